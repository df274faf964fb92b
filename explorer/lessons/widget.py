"""An exercise on the page: the question, a box for the answer, feedback and a fold-out solution."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import anywidget
import traitlets
from IPython.display import DisplayHandle, display

from explorer.checks import check_choice
from explorer.lessons.problem import LONGEST_REPLY, Problem
from explorer.lessons.problems import PROBLEMS
from explorer.lessons.saved import saved_copy
from explorer.lessons.storage import PAGE, answer_owner
from explorer.ui.widgets.page_files import STYLE, linked
from explorer.ui.widgets.still import served_by_voila

_SHEETS = [(PAGE / name).read_text(encoding="utf-8") for name in ("exercise.css", "predictions.css")]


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
    _solution = traitlets.Dict().tag(sync=True)

    def __init__(self, problem: Problem) -> None:
        texts = {part: getattr(problem, part) for part in ("name", "question", "label")}
        super().__init__(_texts={**texts, "longest": LONGEST_REPLY, "owner": answer_owner()})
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
        if message.get("type") == "solution":
            self._solution = {"text": self._problem.answer.solution, "code": self._problem.answer.code}
            return
        reply = str(message.get("reply", ""))
        feedback = asdict(self._problem.judge(reply)) if message.get("type") == "check" else {}
        attempt = {**feedback, "reply": reply[:LONGEST_REPLY]}
        saved = saved_copy(self._problem, attempt)
        count = self._attempt.get("count", 0) + 1  # so that the same reply twice is answered twice
        self._attempt = {**attempt, "saved": saved, "count": count}
        if self._saved_output:
            self._saved_output.update(saved, raw=True)


def exercise(name: str) -> Exercise:
    """Show an exercise of the lessons, as a widget that checks a typed answer.

    The answer is kept in the student's browser. A saved notebook shows the question and the answer, even
    where it is opened without a kernel.

    Parameters
    ----------
    name : str
        The number of the lesson and of the exercise in it, from "1.1" to "8.3".

    Returns
    -------
    Exercise
        A widget with the question, a box for the answer, feedback and a fold-out solution.

    Raises
    ------
    ValueError
        If no exercise has this name. The message lists the names.

    See Also
    --------
    panel : One panel of the dashboard, with the controls and plots that a task needs.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.exercise("1.2")
    <Exercise 1.2>
    """
    return Exercise(PROBLEMS[check_choice("name", name, tuple(sorted(PROBLEMS)))])
