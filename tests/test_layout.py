import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import explorer
from explorer.ui.panels import PANELS

PACKAGE = Path(explorer.__file__).parent
LAYERS = [
    {"display", "version", "checks", "files"},
    {"numerics", "budget", "seeds"},
    {"model"},
    {"theory", "patterns"},
    {"simulation", "plotting"},
    {"charts"},
    {"paper"},
    {"ui"},
    {"cli", "server", "lessons"},
]
RANK = {part: rank for rank, layer in enumerate(LAYERS) for part in layer}


ROOMS_OF_UI = [{"settings"}, {"declaration"}, {"state", "panels"}, {"computing"}, {"actions"}, {"widgets"}]


def imported_parts(path, within=("explorer",)):
    """The parts of the package, or of a folder in it, that a module imports."""
    package = ["explorer", *path.relative_to(PACKAGE).parent.parts]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name.split(".") for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else []
            module = node.module.split(".") if node.module else []
            names = [[*base, *module, alias.name] for alias in node.names]
        depth = len(within)
        yield from (name[depth] for name in names if tuple(name[:depth]) == within and name[depth:])


def test_imports_run_one_way():
    modules = [path for path in PACKAGE.rglob("*.py") if path != PACKAGE / "__init__.py"]
    upwards = [
        f"{path.relative_to(PACKAGE)} imports {part}"
        for path in modules
        for part in imported_parts(path)
        if RANK[part] > RANK[path.relative_to(PACKAGE).parts[0].removesuffix(".py")]
    ]
    assert set(imported_parts(PACKAGE / "ui" / "state" / "setup.py")) >= {"model", "ui"}
    assert upwards == []


def test_a_room_of_the_ui_imports_only_from_earlier_rooms():
    """So the state and the panels know nothing of each other."""
    rank = {room: rank for rank, rooms in enumerate(ROOMS_OF_UI) for room in rooms}
    imports = {
        (path.relative_to(PACKAGE / "ui").parts[0], room)
        for path in (PACKAGE / "ui").glob("*/**/*.py")
        for room in imported_parts(path, ("explorer", "ui"))
    }
    assert {("state", "declaration"), ("panels", "declaration")} <= imports
    assert {(room, other) for room, other in imports if room != other and rank[other] >= rank[room]} == set()


@pytest.mark.parametrize(
    ("code", "unloaded"),
    [
        ("ex.overlap(ex.Parameters()); ex.Network", ["numba", "ipywidgets", "bqplot", "scipy.optimize"]),
        (
            "assert len(ex.dashboard().charts) == 3",
            ["numba", "scipy.optimize", "scipy.stats", "PIL", "matplotlib", "skimage"],
        ),
    ],
)
def test_heavy_modules_wait_until_they_are_needed(code, unloaded):
    script = (
        f"import sys, explorer as ex; {code}; print([name for name in {unloaded} if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_the_reference_lists_every_public_name():
    reference = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    assert all(getattr(explorer, name) for name in explorer.__all__)
    names = [*explorer.__all__, *explorer.charts.__all__]
    assert [name for name in names if f"`{name}" not in reference] == []


def test_every_public_name_has_an_example():
    public = [getattr(module, name) for module in (explorer, explorer.charts) for name in module.__all__]
    assert [one.__name__ for one in public if one is not explorer.charts and ">>>" not in one.__doc__] == []


def test_the_package_imports_in_one_style():
    sources = {path: path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
    assert [path.name for path, text in sources.items() if re.search(r"(?m)^import explorer", text)] == []


def test_every_plot_of_the_dashboard_is_a_public_function():
    functions = {plot.chart for panel in PANELS.values() for plot in panel.plots}
    assert functions == {getattr(explorer.charts, name) for name in explorer.charts.__all__}
