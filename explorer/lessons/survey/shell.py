"""The process that running.py starts. Its report has one line of JSON for each cell that it has run."""

import json
import os
import sys
import threading
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from ipywidgets import Widget
from traitlets.config import Config

from explorer.lessons.problem import Problem
from explorer.lessons.widget import Exercise


class _Shell(InteractiveShell):
    def enable_gui(self, gui: object = None) -> None:
        """``%matplotlib inline`` calls this."""


def main(task_file: Path, report_file: Path) -> None:
    task = json.loads(task_file.read_text(encoding="utf-8"))
    shell = _Shell.instance(config=Config(HistoryManager={"enabled": False}), ast_node_interactivity="none")
    sys.path.insert(0, "")
    widgets: list[Widget] = []
    Widget.on_widget_constructed(widgets.append)
    found = []
    for cell in task["cells"].values():
        widgets.clear()
        result = shell.run_cell(cell)
        error = result.error_before_exec or result.error_in_exec
        problems = [widget._problem for widget in widgets if isinstance(widget, Exercise)]
        found.append((problems, _in_words(error) if error else ""))
        _write(report_file, found, solve=False)
    # An answer's function may use names that a later cell defines, so the answers wait for the end.
    _write(report_file, found, solve=task["solve"])


def _write(report_file: Path, cells: list[tuple[list[Problem], str]], *, solve: bool) -> None:
    lines = [
        json.dumps({"exercises": [_described(problem, solve) for problem in problems], "error": error}) + "\n"
        for problems, error in cells
    ]
    report_file.write_text("".join(lines), encoding="utf-8")


def _described(problem: Problem, solve: bool) -> dict[str, Any]:
    answer: dict[str, Any] = {"error": "the notebook did not finish"}
    if solve:
        try:
            value = problem.answer.value
            answer = {
                "value": value if problem.choices else float(value),
                "tolerance": problem.answer.tolerance,
            }
        except Exception as error:  # the lecturer's function may raise anything
            answer = {"error": _in_words(error)}
    texts = {part: getattr(problem, part) for part in ("name", "question", "label", "choices")}
    return {**texts, "answer": answer}


def _in_words(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def _end_with_the_parent() -> None:
    """The parent holds our standard input open while it lives. A cell that calls input() gets none."""
    lifeline = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)

    def wait() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


if __name__ == "__main__":
    _end_with_the_parent()
    main(Path(sys.argv[1]), Path(sys.argv[2]))
    os._exit(0)  # a cell may have started threads that never end
