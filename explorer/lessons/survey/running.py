"""Running a notebook's code in a process of its own, to learn which exercises it makes."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from explorer.lessons.problem import Answer, Problem

LONGEST_RUN = 600  # seconds


@dataclass
class Survey:
    """The exercises that each code cell makes, the errors of cells, and why the run ended early."""

    cells: list[list[Problem]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    interruption: str = ""


def run_cells(cells: dict[int, str], folder: Path, *, solve: bool = False) -> Survey:
    """Run code cells, given by their numbers, as a served lesson does: in ``folder``, and past any error.

    The problems have their answers only with ``solve``, since computing an answer may take long.
    """
    with tempfile.TemporaryDirectory() as scratch:
        task, report = Path(scratch, "task.json"), Path(scratch, "report.jsonl")
        task.write_text(json.dumps({"cells": cells, "solve": solve}), encoding="utf-8")
        report.touch()
        ending = _run([sys.executable, "-P", "-m", "explorer.lessons.survey.shell", task, report], folder)
        lines = report.read_text(encoding="utf-8").split("\n")[:-1]
    survey = Survey()
    for number, line in zip(cells, lines, strict=False):
        found = json.loads(line)
        survey.cells.append([_problem(**each) for each in found["exercises"]])
        survey.errors += [f"Cell {number} fails with {found['error']}"] if found["error"] else []
    if unfinished := list(cells)[len(lines) :]:
        survey.interruption = f"Cell {unfinished[0]} {ending}, so exercises from there on are not known."
    return survey


def _run(command: Sequence[str | Path], folder: Path) -> str:
    """Run the command, and say why it would have left its work unfinished."""
    # As under Voila, a panel then draws no still picture.
    settings = {**os.environ, "SERVER_SOFTWARE": "voila", "MPLBACKEND": "agg"}
    quiet = subprocess.DEVNULL
    with subprocess.Popen(
        command, cwd=folder, env=settings, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet
    ) as shell:
        try:
            shell.wait(LONGEST_RUN)
        except subprocess.TimeoutExpired:
            return f"had not finished after {LONGEST_RUN} seconds"
        finally:
            shell.kill()
    return "ended Python"


def _problem(name: str, question: str, label: str, choices: list[str], answer: dict[str, Any]) -> Problem:
    def solve() -> Answer:
        if "error" in answer:
            raise ValueError(answer["error"])
        return Answer(**answer)

    return Problem(name, question, label, solve, tuple(choices))
