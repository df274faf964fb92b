"""An exercise on the page: the question, the student's answer, feedback and a fold-out solution."""

from __future__ import annotations

import html
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import anywidget
import traitlets
from IPython.display import DisplayHandle, display

from explorer.checks import check_choice
from explorer.lessons.markup import line_html, text_html
from explorer.lessons.own_problems import own_problem
from explorer.lessons.problem import Problem
from explorer.lessons.problems import PROBLEMS
from explorer.lessons.questions import exercise_question
from explorer.lessons.saved import saved_copy
from explorer.lessons.storage import PAGE, answer_owner
from explorer.ui.widgets.page_files import STYLE, linked
from explorer.ui.widgets.still import served_by_voila

_SHEETS = [(PAGE / name).read_text(encoding="utf-8") for name in ("exercise.css", "predictions.css")]
_BROKEN = "This exercise has a fault, so its answer cannot be computed. Please tell your lecturer."


class Exercise(anywidget.AnyWidget):
    """The widget of one exercise. Make one with ``exercise()``.

    Parameters
    ----------
    problem : Problem
        The question, and the function that computes its answer.
    """

    _esm = linked(PAGE / "exercise.js")
    _css = "\n".join([STYLE, *_SHEETS])
    _texts = traitlets.Dict().tag(sync=True)
    _attempt = traitlets.Dict().tag(sync=True)
    _solution = traitlets.Unicode().tag(sync=True)

    def __init__(self, problem: Problem) -> None:
        question = asdict(exercise_question(problem))
        super().__init__(
            _texts={"question": question, "label": line_html(problem.label), "owner": answer_owner()}
        )
        self._problem = problem
        self._saved_output: DisplayHandle | None = None
        self.on_msg(self._receive)

    def __repr__(self) -> str:
        return f"<Exercise {self._problem.name}>"

    def _ipython_display_(self) -> None:
        """Show the widget, and then a copy in plain HTML for a saved notebook.

        The copy is an output of its own, because updating the widget's output would take the cursor away.
        """
        data, metadata = self._repr_mimebundle_() or ({}, {})
        display(data, metadata=metadata, raw=True)
        if not served_by_voila():
            self._saved_output = self._saved_output or DisplayHandle()
            self._saved_output.display(saved_copy(self._problem, self._attempt), raw=True)

    def _receive(self, _widget: object, message: Mapping[str, Any], _buffers: object) -> None:
        match message.get("type"):
            case "solution":
                self._show_solution()
            case "predictions":
                self._send_predictions(message["texts"])
            case kind:
                self._take_reply(str(message.get("reply", "")), check=kind == "check")

    def _show_solution(self) -> None:
        try:
            answer = self._problem.answer
        except Exception as error:  # the lecturer's function may raise anything
            self._solution = f"<p>{html.escape(self._report(error))}</p>"
        else:
            code = f"<pre>{html.escape(answer.code)}</pre>" if answer.code else ""
            self._solution = text_html(answer.solution) + code

    def _take_reply(self, reply: str, *, check: bool) -> None:
        attempt: dict[str, Any] = {"reply": reply}
        if check:
            try:
                feedback = self._problem.judge(reply)
            except Exception as error:
                attempt |= {"kind": "", "verdict": self._report(error), "advice": ""}
            else:
                attempt |= asdict(feedback) | {"advice": text_html(feedback.advice)}
        saved = saved_copy(self._problem, attempt)
        count = self._attempt.get("count", 0) + 1  # so that the same reply twice is answered twice
        self._attempt = {**attempt, "saved": saved, "count": count}
        if self._saved_output:
            self._saved_output.update(saved, raw=True)

    def _report(self, error: Exception) -> str:
        """Log why the answer cannot be computed. A served page is not told, as the error may quote it."""
        lines = "".join(traceback.format_exception(error))
        print(
            f"The answer to exercise {self._problem.name} cannot be computed:\n{lines}", file=sys.__stderr__
        )
        return _BROKEN if served_by_voila() else f"{_BROKEN} ({type(error).__name__}: {error})"

    def _send_predictions(self, texts: Sequence[str]) -> None:
        """In JupyterLab no server has read the notebook, so the page asks about its text cells."""
        from explorer.lessons.predictions import find_predictions

        cells = [list(map(asdict, cell)) for cell in find_predictions(map(str, texts))]
        self.send({"texts": texts, "predictions": cells})


def exercise(
    name: str,
    question: str | None = None,
    *,
    answer: float | str | Callable[[], float | str] | None = None,
    tolerance: float | None = None,
    choices: Sequence[str | float] | None = None,
    label: str | None = None,
    hint: str | None = None,
    solution: str | None = None,
) -> Exercise:
    r"""Show a question of your own, or an exercise of the lessons, as a widget that checks the answer.

    The texts are Markdown, with formulas between dollar signs. The page receives the answer only when the
    student opens the solution. ``dendrite-explorer marks`` marks the answer sheets that students hand in.

    Parameters
    ----------
    name : str
        The name that heads the exercise, and its column in the table of marks. Without a question, it is
        the number of a built-in exercise, such as "4.2".
    question : str, optional
        Your own question.
    answer : float, str or callable, optional
        The right number, or the right one of ``choices``. It may be a function without arguments, which is
        called once, when the answer is first needed.
    tolerance : float, optional
        How far a reply may lie from the right number. By default an int must be met exactly, and any other
        number to within 1%.
    choices : sequence of str or float, optional
        Two or more answers, of which the student picks one.
    label : str, optional
        The words beside the box for a number. The default is "Answer".
    hint : str, optional
        Shown after a wrong reply.
    solution : str, optional
        Shown below the right answer, when the student opens the solution.

    Returns
    -------
    Exercise
        A widget with the question, a box or choices for the answer, feedback and a fold-out solution.

    Raises
    ------
    ValueError
        If no built-in exercise has this name, or an argument of your own question is not valid.

    See Also
    --------
    panel : One panel of the dashboard, with the controls and plots that a task needs.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.exercise("1.2")
    <Exercise 1.2>
    >>> ex.exercise("hw1", question=r"What is $B\theta$ at the defaults?", answer=0.2, tolerance=0.01)
    <Exercise hw1>
    >>> ex.exercise("hw2", "Which network recalls?", choices=["linear", "dendritic"], answer="dendritic")
    <Exercise hw2>
    """
    options = {"tolerance": tolerance, "choices": choices, "label": label, "hint": hint, "solution": solution}
    given = {option: value for option, value in options.items() if value is not None}
    if question is not None:
        return Exercise(own_problem(name, question, answer, **given))
    if own := [*given, *(["answer"] if answer is not None else [])]:
        raise ValueError(f"{own[0]} is for an exercise of your own, so question must be a string; got None")
    try:
        return Exercise(PROBLEMS[check_choice("name", name, tuple(sorted(PROBLEMS)))])
    except ValueError as error:
        raise ValueError(f"{error}. For an exercise of your own, give its question and answer too.") from None
