"""Results kept on disk for the next visitor, by the code's version and their arguments."""

import contextlib
import hashlib
import json
import os
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs

from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series
from explorer.plotting.tables import in_words

FOLDER_VARIABLE = "DENDRITE_CACHE_DIR"
MOST_FILES = 200


def load(*arguments: object) -> Any:
    """What was stored under these arguments, or None."""
    try:
        return json.loads(_file(arguments).read_bytes())
    except (OSError, ValueError):
        return None


def store(result: object, *arguments: object) -> None:
    """Write atomically, as other kernels may be reading. A folder that cannot be written stores nothing."""
    file = _file(arguments)
    with contextlib.suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=file.parent, suffix=".kept", delete=False) as draft:
            json.dump(result, draft, default=lambda array: array.tolist())
        os.replace(draft.name, file)
        for old in sorted(file.parent.glob("*.kept"), key=os.path.getmtime)[:-MOST_FILES]:
            old.unlink()


def forget(*arguments: object) -> None:
    with contextlib.suppress(OSError):
        _file(arguments).unlink()


def as_data(chart: Chart) -> dict[str, Any]:
    return {
        "title": chart.title,
        "axes": [[axis.label, axis.low, axis.high] for axis in (chart.x, chart.y)],
        "series": [vars(series) for series in chart.series],
        "heatmap": chart.heatmap and vars(chart.heatmap),
        "about": in_words(chart.about),
    }


def as_chart(data: dict[str, Any]) -> Chart:
    grid = data["heatmap"]
    heatmap = grid and Heatmap(**grid | {name: np.array(grid[name]) for name in ("x", "y", "values")})
    x, y = (Axis(*axis) for axis in data["axes"])
    about = dict(word.split("=", 1) for word in data["about"].split(", ") if "=" in word)
    return Chart(data["title"], x, y, [Series(**series) for series in data["series"]], heatmap, about)


def _file(arguments: tuple[object, ...]) -> Path:
    folder = os.environ.get(FOLDER_VARIABLE) or platformdirs.user_cache_path("dendrite-explorer") / "results"
    return Path(folder, hashlib.sha256(f"{_code_version()}{arguments}".encode()).hexdigest()[:32] + ".kept")


@cache
def _code_version() -> str:
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest() + np.__version__
