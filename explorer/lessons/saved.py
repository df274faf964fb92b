"""An exercise as a saved notebook shows it, with no kernel and no script."""

import html
import re
from collections.abc import Mapping
from typing import Any

from explorer.lessons.problem import Problem

_RESULTS = {"right": "right", "wrong": "not right", "unread": "not a number"}


def saved_copy(problem: Problem, attempt: Mapping[str, Any]) -> dict[str, str]:
    """The question and the student's last answer, as HTML and as plain text."""
    title, reply = f"Exercise {problem.name}.", attempt.get("reply", "").strip()
    result = f"({_RESULTS.get(attempt.get('kind', ''), 'not checked')})" if reply else "(none yet)"
    question = re.sub(r"_([A-Za-z])\b", r"<sub>\1</sub>", html.escape(problem.question))
    # MathJax leaves the text in <code> alone.
    typed = f"<code>{html.escape(reply)}</code> " if reply else ""
    return {
        "text/plain": f"{title} {problem.question}\nAnswer: {f'{reply} {result}'.strip()}",
        "text/html": f'<div class="dx-saved-exercise"><p><strong>{title}</strong> {question}</p>'
        f"<p><strong>Answer:</strong> {typed}{result}</p></div>",
    }
