"""The exercises: their answers, how a reply is read, and what a saved notebook shows."""

import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import explorer as ex
from explorer.lessons.problem import read_number
from explorer.lessons.problems import PROBLEMS
from explorer.lessons.saved import saved_copy
from tests.lessons.notebooks import RELEASED, run

# Worked out by hand, or known from the paper and the literature.
KNOWN = {
    "1.1": "0,75",
    "1.2": "−1/4",
    "1.3": "2/5",
    "2.1": "53",
    "2.2": "150",
    "3.1": "1.5",
    "3.2": "5",
    "3.3": f"{6 - 1 + 0.8**0.5 / (2 * math.pi) ** 0.5:.1f}",  # Eq. 23 at u = Bθ
    "4.1": f"{1 / (1 + math.exp(-1)):.2f}",
    "5.1": f"{0.138 * 2000:.0f}",
    "6.2": "0.6",
    "7.3": "1/200",
    "8.1": "0.2",
    "8.2": f"{math.tanh(1) / 2:.2f}",
    "8.3": "2",
}


@pytest.mark.parametrize(("name", "reply"), KNOWN.items())
def test_an_answer_found_without_the_library_is_right(name, reply):
    assert PROBLEMS[name].judge(reply).kind == "right"


@pytest.mark.parametrize("name", PROBLEMS)
def test_an_exercise_accepts_its_solution_and_no_mistake(name):
    problem = PROBLEMS[name]
    answer = problem.answer
    (printed,) = re.findall(r"\*\*(.+?)\*\*", answer.solution)
    assert problem.judge(printed).kind == "right"
    for mistake, advice in answer.mistakes.items():
        feedback = problem.judge(str(mistake))
        assert (feedback.kind, feedback.advice) == ("wrong", advice)
    for factor, side in ((0.81, "low"), (1.19, "high")):
        feedback = problem.judge(str(answer.value + (factor - 1) * abs(answer.value)))
        assert feedback.verdict.endswith(f"too {side}.")
    if answer.code:
        assert run(answer.code, {"ex": ex}) == pytest.approx(answer.value)


@pytest.mark.parametrize(
    "reply", ["-0.25", "-0,25", " −,25 ", "-1/4", "-1 / 4", "-25%", "-2.5E-1", "w = -0.25", "≈\u00a0–0,25"]
)
def test_numbers_are_read_as_people_write_them(reply):
    assert read_number(reply) == -0.25


@pytest.mark.parametrize("reply", ["", "half", "1 2", "1,2,3", "1/0", "nan", "inf", "1e999", "1_0", "9" * 61])
def test_anything_else_is_not_marked_wrong(reply):
    assert PROBLEMS["2.1"].judge(reply).kind == "unread"


@given(st.text() | st.text("0123456789,.-+e/%= "))
def test_any_reply_gives_a_finite_number_or_none(reply):
    value = read_number(reply)
    assert value is None or math.isfinite(value)


def test_an_unknown_exercise_is_refused_with_the_names():
    with pytest.raises(ValueError, match=r"name must be one of '1\.1', .*; got '9\.9'"):
        ex.exercise("9.9")


@pytest.mark.parametrize(("name", "value"), RELEASED["answers"].items())
def test_a_released_exercise_still_accepts_its_answer(name, value):
    widget = ex.exercise(name)
    widget._receive(widget, {"type": "check", "reply": str(value)}, [])
    assert widget._attempt["kind"] == "right"
    widget.close()


def test_a_saved_copy_has_the_question_and_keeps_the_reply_as_text():
    saved = saved_copy(PROBLEMS["8.3"], {"reply": "<b>T_c</b>", "kind": "unread"})
    assert "What is T<sub>c</sub> for" in saved["text/html"]
    assert "<code>&lt;b&gt;T_c&lt;/b&gt;</code> (not a number)" in saved["text/html"]
    assert saved["text/plain"].endswith("f(u) = 2u? Give one decimal.\nAnswer: <b>T_c</b> (not a number)")
