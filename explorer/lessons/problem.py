"""A question with a numeric answer, and how a typed reply is read and judged."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

LONGEST_REPLY = 60
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
# A name and "=" may come first, as in "m = 3/4".
_REPLY = re.compile(rf"(?:[^=]*=)? *({_NUMBER}) *(?:/ *({_NUMBER})|(%))?", re.IGNORECASE)
_SPELLINGS = str.maketrans({",": ".", "−": "-", "–": "-", "≈": "="})


def read_number(reply: str) -> float | None:
    """The finite number in a reply such as 0.25, 0,25, 1/4 or 25%, or None."""
    if len(reply) > LONGEST_REPLY:
        return None
    match = _REPLY.fullmatch(" ".join(reply.translate(_SPELLINGS).split()))
    if not match:
        return None
    divisor = 100 if match[3] else float(match[2] or 1)
    value = float(match[1]) / divisor if divisor else math.nan
    return value if math.isfinite(value) else None


def shown(value: float, digits: int = 4) -> str:
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


@dataclass(frozen=True)
class Feedback:
    """``verdict`` may quote the reply, so it is plain text. ``advice`` is our own prose."""

    kind: Literal["right", "wrong", "unread"]
    verdict: str
    advice: str = ""


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The right value, and what to tell a student. ``mistakes`` explains wrong values that are likely."""

    value: float
    tolerance: float = 1e-9
    hint: str
    solution: str
    code: str = ""
    mistakes: Mapping[float, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    """An exercise. Its texts take **bold**, and T_c for a subscript.

    The answer is computed on first use, so neither a lesson's page nor the index waits for it.
    """

    name: str
    question: str
    label: str
    solve: Callable[[], Answer]

    @cached_property
    def answer(self) -> Answer:
        return self.solve()

    def judge(self, reply: str) -> Feedback:
        value = read_number(reply)
        if value is None:
            quoted = reply.strip()[:LONGEST_REPLY]
            verdict = f"“{quoted}” cannot be read as one number." if quoted else "Type your answer first."
            return Feedback("unread", verdict, "Write a number such as 1.7 or 1,7 or 17/10.")
        answer, typed = self.answer, shown(value, 10)
        error = abs(value - answer.value)
        if error <= answer.tolerance:
            return Feedback("right", f"{typed} is right.", "Open the solution to compare your reasoning.")
        for mistake, advice in answer.mistakes.items():
            if abs(value - mistake) <= answer.tolerance:
                return Feedback("wrong", f"{typed} is not right.", advice)
        side = "high" if value > answer.value else "low"
        if error <= 4 * answer.tolerance:
            return Feedback("wrong", f"{typed} is close, but too {side}.", answer.hint)
        return Feedback("wrong", f"{typed} is too {side}.", answer.hint)


def problem(name: str, question: str, label: str) -> Callable[[Callable[[], Answer]], Problem]:
    """Make a ``Problem`` of the function that computes its answer. ``label`` names the answer's box."""
    return lambda solve: Problem(name, question, label, solve)
