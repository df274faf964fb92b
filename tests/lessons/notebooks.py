"""Reading and running the lessons without Jupyter."""

import ast
import json
import re
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

from explorer.server.files import LESSONS

FIXTURES = Path(__file__).parent / "fixtures"
PANEL_CALL = re.compile(r"(?m)^ex\.(panel|interact)\(")
PATHS = sorted(LESSONS.glob("*.ipynb"))
# The code and the answers of the first release, of which lecturers have copies. Never edit this record.
RELEASED = json.loads((FIXTURES / "released-v1.json").read_text(encoding="utf-8"))

HOMEWORK_TEXT = r"""# Homework on $T_c$

1. **Predict:** Is $m_c$ near $\frac{B\theta}{2}$? **Try:** Read it off.
2. **Predict:** Is $m_c$ near $B\theta$? **Try:** Read it off.

**Predict:**

Which network fails first?

**Predict:**

Which network fails last?

## Exercises"""
HOMEWORK_CODE = [
    r"""import explorer as ex
ex.exercise("hw1", question=r"What is $\frac{T_c}{2}$?", answer=1.7654, tolerance=0.02,
            hint="Halve $T_c$.", solution="Read it off the plot.")""",
    'ex.exercise("hw2", "Which recalls?", choices=["linear", r"$\\theta$ small"], answer=r"$\\theta$ small")',
    """for n in (2, 3):
    display(ex.exercise(f"cube {n}", f"What is {n} cubed, times 125?", answer=lambda n=n: 125 * n**3))""",
    """import ipywidgets, my_questions
ipywidgets.VBox([ex.exercise("1.1"), my_questions.last()])""",
]
HOMEWORK_MODULE = """import explorer as ex

def last():
    return ex.exercise("last", "What is half of one?", answer=0.5)
"""


def write_lesson(path, *cells):
    path.parent.mkdir(exist_ok=True)
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells), metadata={"kernelspec": kernel}), path)


def write_homework(folder):
    """A lecturer's lesson with an exercise of each kind, in a loop, in a VBox and in a module."""
    cells = [new_markdown_cell(HOMEWORK_TEXT), *map(new_code_cell, HOMEWORK_CODE)]
    cells[1].metadata.tags = ["show-code"]
    write_lesson(folder / "homework.ipynb", *cells)
    (folder / "my_questions.py").write_text(HOMEWORK_MODULE, encoding="utf-8")


def write_lesson_of_the_manual(folder):
    """The lesson with which docs/teaching.md begins."""
    page = (Path(__file__).parents[2] / "docs" / "teaching.md").read_text(encoding="utf-8")
    text, *code = re.findall(r"(?ms)^```(?:markdown|python)\n(.*?)\n```", page.partition("![")[0])
    write_lesson(folder / "noise.ipynb", new_markdown_cell(text), *map(new_code_cell, code))
    return folder / "noise.ipynb"


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def run(source, names):
    """Run a cell, and return the value of its last line as a notebook would."""
    body = ast.parse(source).body
    last = body.pop().value if isinstance(body[-1], ast.Expr) else ast.Constant(None, lineno=1, col_offset=0)
    exec(compile(ast.Module(body, []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last), "cell", "eval"), names)
