"""The exercises: their answers, a lecturer's own, and what a saved notebook shows."""

import json
import math
import re

import numpy as np
import pytest

import explorer as ex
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
    "9.2": "0.9 - 0.1 = 0.8",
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


def test_an_unknown_exercise_is_refused_with_the_names():
    with pytest.raises(ValueError, match=r"name must be one of '1\.1', .*; got '9\.9'"):
        ex.exercise("9.9")


@pytest.mark.parametrize(("name", "value"), RELEASED["answers"].items())
def test_a_released_exercise_still_accepts_its_answer(name, value):
    widget = ex.exercise(name)
    widget._receive(widget, {"type": "check", "reply": str(value)}, [])
    assert widget._attempt["kind"] == "right"
    widget.close()


def ask(widget, kind, reply=""):
    widget._receive(widget, {"type": kind, "reply": reply}, [])
    return widget._attempt


def page_holds(widget):
    return json.dumps(
        {name: value for name, value in widget.get_state().items() if name not in ("_esm", "_css")}
    )


def test_an_own_exercise_is_the_same_kind_of_object_as_ours():
    own, ours = ex.exercise("1.1", "Mine?", answer=2), ex.exercise("1.1")
    assert type(own._problem) is type(ours._problem)
    assert own._texts["question"]["id"] != ours._texts["question"]["id"] == "1.1"


@pytest.mark.parametrize(
    ("arguments", "right", "wrong"),
    [
        ({"answer": 1.76, "tolerance": 0.02}, ["1.74", "1,78"], ["1.739", "1.79"]),
        ({"answer": 200.0}, ["198", "202"], ["203"]),
        ({"answer": np.int64(200)}, ["200"], ["201"]),
        ({"answer": 0.1 + 0.2, "tolerance": 0}, ["0.3"], ["0.3001"]),
        ({"answer": 0.0}, ["0", "-0"], ["0.001"]),
        ({"answer": 1234567}, ["1,234,567"], ["1235000"]),
        (
            {"answer": lambda: ex.critical_temperature(ex.Parameters(neuron_threshold=0).linear())},
            ["1"],
            ["2"],
        ),
    ],
)
def test_an_own_number_is_judged_by_its_tolerance_and_its_solution_is_right(arguments, right, wrong):
    problem = ex.exercise("q", "How much?", **arguments)._problem
    (printed,) = re.findall(r"\*\*(.+?)\*\*", problem.answer.solution)
    assert {problem.judge(reply).kind for reply in [*right, printed]} == {"right"}
    assert {problem.judge(reply).kind for reply in wrong} == {"wrong"}


@pytest.mark.parametrize(
    ("choices", "answer", "replies"),
    [
        (["a", "b"], lambda: "b", ["b", "a"]),
        ([1, 2.5], 1.0, ["1", "2.5"]),
        ([True, False], False, ["False", "True"]),
    ],
)
def test_a_choice_is_judged(choices, answer, replies):
    widget = ex.exercise("q", "Which?", choices=choices, answer=answer)
    assert [ask(widget, "check", reply)["kind"] for reply in [*replies, ""]] == ["right", "wrong", "unread"]


def test_the_answer_is_computed_once_and_reaches_the_page_only_with_the_solution():
    calls = []
    widget = ex.exercise(
        "q", "?", answer=lambda: calls.append(1) or 1.7654, hint="A *nudge*", solution="The $way$"
    )
    ask(widget, "draft", "3")
    assert not calls
    assert not re.search("1\\.76|nudge|way", page_holds(widget))
    assert ask(widget, "check", "3")["advice"] == "<p>A <em>nudge</em></p>"
    assert not re.search("1\\.76|way", page_holds(widget))
    ask(widget, "solution")
    assert re.search(r"1\.765.*<math", widget._solution, re.DOTALL)
    assert calls == [1]


@pytest.mark.parametrize("answer", [lambda: {}[1.7654], lambda: "1.7654", lambda: math.nan])
def test_a_failing_answer_is_logged_and_marks_nobody_wrong(answer, monkeypatch, capfd):
    monkeypatch.setenv("SERVER_SOFTWARE", "voila")
    widget = ex.exercise("q", "?", answer=answer)
    assert ask(widget, "check", "3")["kind"] == ""
    ask(widget, "solution")
    assert page_holds(widget).count("tell your lecturer") == 2
    assert "1.76" not in page_holds(widget)
    assert "exercise q cannot be computed:\nTraceback" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": " "}, "name must have from 1 to 60"),
        ({"name": 3}, "name must be a string; got 3"),
        ({"question": None}, "question must be a string; got None"),
        ({"question": "What is $\theta$?"}, "question with a backslash must be a raw string"),
        ({"hint": "$\frac12$"}, "hint with a backslash must be a raw string"),
        ({"answer": None}, "answer must be a finite number; got None"),
        ({"answer": "dendritic"}, "answer must be a number, unless choices are given"),
        ({"tolerance": -1}, "tolerance must be a finite number ≥ 0; got -1"),
        ({"choices": "ab"}, "choices must be a list of two or more"),
        ({"choices": ["a", "a"]}, "choices must be a list of two or more"),
        ({"choices": ["a", "b"], "answer": "c"}, "answer must be one of 'a', 'b'; got 'c'"),
        ({"choices": [1, 2], "tolerance": 0.1}, "tolerance is only for a numeric answer"),
    ],
)
def test_a_bad_own_exercise_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        ex.exercise(**{"name": "q", "question": "How much?", "answer": 1} | arguments)


def test_a_saved_copy_has_the_question_and_keeps_the_reply_as_text():
    saved = saved_copy(PROBLEMS["8.3"], {"reply": "<b>T_c</b>", "kind": "unread"})
    assert "What is T<sub>c</sub> for" in saved["text/html"]
    assert "<code>&lt;b&gt;T_c&lt;/b&gt;</code> (not a number)" in saved["text/html"]
    assert saved["text/plain"].endswith("f(u) = 2u? Give one decimal.\nAnswer: <b>T_c</b> (not a number)")
