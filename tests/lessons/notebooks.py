"""Reading and running the lessons without Jupyter."""

import ast
import json
from pathlib import Path

import nbformat

from explorer.server.files import LESSONS

PATHS = sorted(LESSONS.glob("*.ipynb"))
# The code and the answers of the first release, of which lecturers have copies. Never edit this record.
RELEASED = json.loads((Path(__file__).parent / "fixtures" / "released-v1.json").read_text(encoding="utf-8"))


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def run(source, names):
    """Run a cell, and return the value of its last line as a notebook would."""
    body = ast.parse(source).body
    last = body.pop().value if isinstance(body[-1], ast.Expr) else ast.Constant(None, lineno=1, col_offset=0)
    exec(compile(ast.Module(body, []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last), "cell", "eval"), names)
