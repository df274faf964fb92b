"""What a notebook's code says about its exercises without being run."""

import ast
import sys
from collections.abc import Sequence

# These packages make no exercise of their own.
_LIBRARIES = {"explorer", "numpy", "scipy", "pandas", "matplotlib", "ipywidgets", "bqplot", "IPython"}
_LIBRARIES |= sys.stdlib_module_names - {"importlib", "runpy"}
_RUN_OTHER_CODE = {"exec", "eval", "__import__", "get_ipython"}
_SECRET_ARGUMENTS = ("answer", "solution", "hint")


def named_exercises(cell: str) -> list[str]:
    """Return the name in each statement of the form ``ex.exercise("4.2")``."""
    names = []
    for statement in _parsed(cell).body:
        match statement:
            case ast.Expr(
                ast.Call(ast.Attribute(attr="exercise"), [ast.Constant(str(name))], [])
                | ast.Call(ast.Attribute(attr="exercise"), [], [ast.keyword("name", ast.Constant(str(name)))])
            ):
                names.append(name)
    return names


def must_be_run(cells: Sequence[str]) -> bool:
    """Return whether the cells may make an exercise that ``named_exercises`` does not find."""
    names, packages = [], set()
    for cell in cells:
        try:
            tree = ast.parse(cell)
        except (SyntaxError, ValueError):  # such as IPython's %run
            return True
        for node in ast.walk(tree):
            match node:
                case ast.Name(name) | ast.Attribute(attr=name) | ast.alias(name):
                    names.append(name)
                case ast.Import(aliases):
                    packages |= {alias.name.partition(".")[0] for alias in aliases}
                case ast.ImportFrom(module):
                    packages.add(str(module).partition(".")[0])
    found = sum(len(named_exercises(cell)) for cell in cells)
    return names.count("exercise") > found or bool(packages - _LIBRARIES or _RUN_OTHER_CODE & set(names))


def without_answers(cell: str) -> str:
    """Return a cell's code for students, with "..." for an exercise's answer, hint and solution."""
    # A comment takes the place of each IPython magic, so that the rest can be parsed.
    lines = cell.encode().splitlines(keepends=True)
    python = b"".join(b"#\n" if line.startswith((b"%", b"!")) else line for line in lines).decode()
    secrets = [
        keyword.value
        for call in ast.walk(_parsed(python))
        if isinstance(call, ast.Call) and ast.unparse(call.func).endswith("exercise")
        for keyword in call.keywords
        if keyword.arg in _SECRET_ARGUMENTS
    ]
    for secret in sorted(secrets, key=lambda node: (node.lineno, node.col_offset), reverse=True):
        first, last = secret.lineno - 1, (secret.end_lineno or secret.lineno) - 1
        lines[first : last + 1] = [
            lines[first][: secret.col_offset] + b"..." + lines[last][secret.end_col_offset :]
        ]
    return b"".join(lines).decode()


def _parsed(cell: str) -> ast.Module:
    try:
        return ast.parse(cell)
    except (SyntaxError, ValueError):
        return ast.Module([], [])
