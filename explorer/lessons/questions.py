"""An exercise or a prediction as the page, the sheet and the table of marks know it: with no answer."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from typing import Literal

from explorer.lessons.markup import line_html, text_html
from explorer.lessons.problem import Problem


@dataclass(frozen=True)
class Question:
    """``id`` tells a question from the others of its lesson, and page/keys.js stores the answer under it.

    The id of a built-in exercise is its name. Any other ends in "#" and a fingerprint of the wording.
    """

    group: Literal["exercises", "predictions"]
    id: str
    name: str  # an exercise's name, or a prediction's number in its lesson
    question: str
    html: str
    choices: tuple[tuple[str, str], ...] = ()  # each as written, and as HTML
    # A stored prediction or a sheet's row may have no id. It then has this key, and one of these wordings.
    earlier_key: str = ""
    earlier_wordings: tuple[str, ...] = ()


def letters(text: str) -> str:
    """Return the letters and digits of a text, by which two spellings of one question are compared."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text))


def fingerprint(wording: str) -> str:
    return hashlib.sha256(wording.encode(errors="replace")).hexdigest()[:10]


def exercise_question(problem: Problem) -> Question:
    from explorer.lessons.problems import PROBLEMS  # loads SciPy, which the server's start does not need

    built_in = PROBLEMS.get(problem.name)
    is_built_in = built_in is not None and built_in.question == problem.question
    wording = "\n".join([problem.question, *sorted(problem.choices)])
    return Question(
        "exercises",
        problem.name if is_built_in else f"{problem.name}#{fingerprint(wording)}",
        problem.name,
        problem.question,
        text_html(problem.question),
        tuple((choice, line_html(choice)) for choice in problem.choices),
    )
