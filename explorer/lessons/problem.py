"""A question with a number or a choice as its answer, and how a reply is judged."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from explorer.lessons.replies import LONGEST_REPLY, readings

_LONGEST_QUOTE = 60


def shown(value: float, digits: int = 4) -> str:
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


@dataclass(frozen=True)
class Feedback:
    """``verdict`` may quote the reply, so it is plain text. ``advice`` is the author's Markdown."""

    kind: Literal["right", "wrong", "unread"]
    verdict: str
    advice: str = ""


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The right number or choice, and what to tell a student. ``mistakes`` explains likely wrong numbers."""

    value: float | str
    tolerance: float = 1e-9
    hint: str = ""
    solution: str = ""
    code: str = ""
    mistakes: Mapping[float, str] = field(default_factory=dict)

    def is_near(self, value: float, target: float) -> bool:
        """In floating point, 1.78 − 1.76 exceeds 0.02 a little."""
        return abs(value - target) <= self.tolerance + 1e-12 * abs(target)


@dataclass(frozen=True)
class Problem:
    """An exercise, built in or a lecturer's. Its texts are Markdown with formulas, and T_c for a subscript.

    The answer is computed on first use, so neither a lesson's page nor the index waits for it.
    """

    name: str
    question: str
    label: str
    solve: Callable[[], Answer]
    choices: tuple[str, ...] = ()

    @cached_property
    def answer(self) -> Answer:
        return self.solve()

    def judge(self, reply: str) -> Feedback:
        return self._judge_choice(reply) if self.choices else self._judge_number(reply)

    def _judge_choice(self, reply: str) -> Feedback:
        if reply not in self.choices:
            return Feedback("unread", "Choose one of the answers first.")
        if reply == self.answer.value:
            return Feedback("right", "That is right.", "Open the solution to compare your reasoning.")
        return Feedback("wrong", "That is not right.", self.answer.hint)

    def _judge_number(self, reply: str) -> Feedback:
        asked = f"{self.question} {self.label}".lower()
        values = readings(reply, in_percent=any(word in asked for word in ("%", "percent", "per cent")))
        if not values:
            return Feedback("unread", _why_unread(reply), "Write a number such as 1.7 or 1,7 or 17/10.")
        answer, right = self.answer, float(self.answer.value)
        known = (
            value for target in (right, *answer.mistakes) for value in values if answer.is_near(value, target)
        )
        value = next(known, values[0])
        typed = shown(value, 10)
        # A lone point, as in 5.357, is nearly always a decimal point, and needs no remark.
        is_doubtful = len(values) > 1 and ("," in reply or value != values[0])
        reading = _how_read(reply, value, values) if is_doubtful else ""

        if answer.is_near(value, right):
            return Feedback(
                "right", f"{reading}{typed} is right.", "Open the solution to compare your reasoning."
            )
        for mistake, advice in answer.mistakes.items():
            if answer.is_near(value, mistake):
                return Feedback("wrong", f"{reading}{typed} is not right.", advice)
        side = "high" if value > right else "low"
        if abs(value - right) <= 4 * answer.tolerance:
            return Feedback("wrong", f"{reading}{typed} is close, but too {side}.", answer.hint)
        return Feedback("wrong", f"{reading}{typed} is too {side}.", answer.hint)


def problem(
    name: str, question: str, label: str = "Answer", *, choices: Sequence[str] = ()
) -> Callable[[Callable[[], Answer]], Problem]:
    """Make a ``Problem`` of the function that computes its answer. ``label`` names the answer's box."""
    return lambda solve: Problem(name, question, label, solve, tuple(choices))


def _how_read(reply: str, value: float, values: list[float]) -> str:
    others = " or ".join(shown(other, 10) for other in values if other != value)
    return f"“{reply.strip()}” was read as {shown(value, 10)}, and not as {others}. "


def _why_unread(reply: str) -> str:
    text = reply.strip()
    if not text:
        return "Type your answer first."
    if len(reply) > LONGEST_REPLY:
        return f"This answer has more than {LONGEST_REPLY} characters, which is too long for one number."
    quoted = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
    return f"“{quoted}” cannot be read as one number."
