"""A lecturer's own question as a ``Problem``, from the arguments of ``exercise``."""

import inspect
import numbers
import re
from collections.abc import Iterable, Mapping
from typing import Any

from explorer.checks import check_choice, check_number, check_text
from explorer.checks import shown as quoted
from explorer.lessons.markup import FORMULA
from explorer.lessons.problem import Answer, Problem, shown

RELATIVE_TOLERANCE = 0.01
LONGEST_NAME = 60


def own_problem(
    name: object,
    question: object,
    answer: Any,
    *,
    tolerance: object = None,
    choices: object = None,
    label: object = "Answer",
    hint: object = "",
    solution: object = "",
) -> Problem:
    """Check the arguments at once, and an answer that is a function when it is first needed."""
    options = () if choices is None else _checked_choices(choices)
    if options and tolerance is not None:
        raise ValueError(
            f"tolerance is only for a numeric answer, and not for choices; got {quoted(tolerance)}"
        )
    margin = None if tolerance is None else check_number("tolerance", tolerance, 0)
    advice, working = _checked_text("hint", hint), _checked_text("solution", solution)

    def solve() -> Answer:
        value = answer() if callable(answer) else answer
        if options:
            choice = check_choice("answer", _as_choice(value), options)
            return Answer(value=choice, hint=advice, solution=f"The answer is: {choice}\n\n{working}")
        number = _checked_number(value)
        default = 0 if isinstance(value, numbers.Integral) else RELATIVE_TOLERANCE * abs(number)
        allowed = default if margin is None else margin
        stated = f"The answer is **{_rounded(number, allowed)}**."
        return Answer(value=number, tolerance=allowed, hint=advice, solution=f"{stated}\n\n{working}")

    if not (asked := _checked_text("question", question)):
        raise ValueError(f"question must be a string that is not empty; got {quoted(question)}")
    made = Problem(_checked_name(name), asked, _checked_text("label", label), solve, options)
    if not callable(answer):
        solve()
    return made


def _checked_name(name: object) -> str:
    text = " ".join(check_text("name", name).split())
    if not 0 < len(text) <= LONGEST_NAME:
        raise ValueError(f"name must have from 1 to {LONGEST_NAME} characters; got {quoted(name)}")
    return text


def _checked_text(argument: str, value: object) -> str:
    text = check_text(argument, value)
    # Python reads the start of \alpha, \beta, \frac, \vartheta, \theta and \rho as a control character.
    formulas = "".join(found[0] for found in FORMULA.finditer(text))
    if re.search("[\a\b\f\v]", text) or re.search("[\t\r][a-z]", formulas):
        raise ValueError(
            f'{argument} with a backslash must be a raw string, as in r"$\\theta$"; got {quoted(value)}'
        )
    return inspect.cleandoc(text).strip()


def _checked_choices(choices: object) -> tuple[str, ...]:
    if isinstance(choices, Iterable) and not isinstance(choices, str | set | frozenset | Mapping):
        options = tuple(_checked_text("each of choices", _as_choice(choice)) for choice in choices)
        if all(options) and len(set(options)) == len(options) >= 2:
            return options
    raise ValueError(f"choices must be a list of two or more different answers; got {quoted(choices)}")


def _as_choice(value: object) -> object:
    if isinstance(value, str):
        return value.strip()
    if type(value).__name__ in ("bool", "bool_"):
        return str(value)
    return shown(float(value), 10) if isinstance(value, numbers.Real) else value


def _checked_number(value: Any) -> float:
    if isinstance(value, str):
        raise ValueError(f"answer must be a number, unless choices are given; got {quoted(value)}")
    # A Transition, such as a critical temperature, stands for its value, and so does an array of one number.
    value = getattr(value, "value", value)
    return check_number("answer", value.item() if getattr(value, "size", 0) == 1 else value)


def _rounded(number: float, tolerance: float) -> str:
    """The number with four digits, or with as many more as it needs to be marked right."""
    digits = max(4, len(f"{abs(number):.0f}"))
    while digits < 15 and abs(float(f"{number:.{digits}g}") - number) > tolerance / 2:
        digits += 1
    return shown(number, digits)
