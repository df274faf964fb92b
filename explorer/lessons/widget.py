"""An exercise on the page: the question, a field, feedback and a fold-out solution."""

from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from explorer.lessons import beyond_problems, memory_problems, neuron_problems
from explorer.lessons.problem import LONGEST_REPLY, Problem
from explorer.parameters import check_choice
from explorer.ui.widgets.page_files import STYLE, linked

PROBLEMS = neuron_problems.PROBLEMS | memory_problems.PROBLEMS | beyond_problems.PROBLEMS
_HERE = Path(__file__).parent


class Exercise(anywidget.AnyWidget):
    """Make one with ``exercise()``."""

    _esm = linked(_HERE / "exercise.js")
    _css = STYLE + (_HERE / "exercise.css").read_text(encoding="utf-8")
    _texts = traitlets.Dict().tag(sync=True)
    # A trait, so that a view made later, as after scrolling or a reload in JupyterLab, shows the last try.
    _attempt = traitlets.Dict().tag(sync=True)

    def __init__(self, name: str, problem: Problem) -> None:
        texts = {part: getattr(problem, part) for part in ("question", "label", "solution", "code")}
        super().__init__(_texts={**texts, "title": f"Exercise {name}", "longest": LONGEST_REPLY})
        self._problem = problem
        self.on_msg(self._receive)

    def _receive(self, _widget: object, message: Mapping[str, Any], _buffers: object) -> None:
        reply = str(message.get("reply", ""))
        self._attempt = {
            **asdict(self._problem.judge(reply)),
            "reply": reply[:LONGEST_REPLY],
            "count": self._attempt.get("count", 0) + 1,  # the same reply twice is answered twice
        }


def exercise(name: str) -> Exercise:
    """An exercise of the lessons, such as "1.2", as a widget that checks a typed answer.

    >>> import explorer as ex
    >>> widget = ex.exercise("1.2")
    """
    return Exercise(name, PROBLEMS[check_choice("name", name, tuple(sorted(PROBLEMS)))]())
