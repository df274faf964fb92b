"""The ways in which a rectangle of values can be a set of patterns, and which of them is meant."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.patterns.files.choices import Shape, counted, is_square

_MEANINGS = {
    "rows": "one a row",
    "columns": "one a column",
    "grid": "the whole table",
    "blocks": "one below another",
    "line": "end to end",
}


class Layout(NamedTuple):
    reading: str
    total: int
    length: int
    shape: Shape | None

    def __str__(self) -> str:
        if self.shape and self.reading in ("grid", "blocks"):
            what = f"{counted(self.total, 'picture')} of {self.shape[0]} rows and {self.shape[1]} columns"
        else:
            what = f"{counted(self.total, 'pattern')} of {self.length:,} values"
        return f"{what}, {_MEANINGS[self.reading]}"

    def patterns(self, values: NDArray[Any]) -> NDArray[Any]:
        """The values with one pattern a row."""
        return values.T if self.reading == "columns" else values.reshape(self.total, self.length)

    def fits(self, shape: Shape) -> bool:
        return self.shape == shape if self.reading in ("grid", "blocks") else self.length == math.prod(shape)


def layouts(values: NDArray[Any], block_height: int, shape: Shape | None) -> list[Layout]:
    """Every reading of the values, the likeliest first. ``shape`` may cut them into pictures."""
    rows, columns = values.shape
    found = []
    if columns > 1 or shape == (1, 1):
        found.append(_flat("rows", rows, columns))
    if rows > 1:
        found.append(_flat("columns", columns, rows))
    if min(rows, columns) > 1:
        found.append(Layout("grid", 1, values.size, (rows, columns)))
    likeliest = _likeliest(values, block_height)
    height = shape[0] if shape and shape[1] == columns else columns if 5 <= columns <= 64 else 0
    if not block_height and 1 < height < rows and rows % height == 0:
        block_height = height
    if block_height > 1 and columns > 1:
        found.append(Layout("blocks", rows // block_height, block_height * columns, (block_height, columns)))
    if min(rows, columns) == 1 and (piece := shape or _square_piece(values.size)):
        total, rest = divmod(values.size, math.prod(piece))
        if total > 1 and not rest:
            found.append(Layout("line", total, math.prod(piece), piece))
    return sorted(found, key=lambda layout: layout.reading != likeliest)


def chosen_layout(possible: list[Layout], reading: str | None, shape: Shape | None) -> Layout:
    """The layout that is asked for, or that fits the shape, or else the first."""
    if not possible:
        raise ValueError("it holds a single value for a pattern, and a pattern needs at least two")
    allowed = [layout for layout in possible if reading in (None, layout.reading)]
    if not allowed:
        raise ValueError(f"it has no reading {reading!r}; it can be read as {named(possible)}")
    if shape is None:
        return allowed[0]
    fitting = [layout._replace(shape=shape) for layout in allowed if layout.fits(shape)]
    if not fitting:
        raise ValueError(
            f"its patterns have {allowed[0].length:,} values, but the shape {shape} needs "
            f"{math.prod(shape):,}; it can be read as {named(possible)}"
        )
    plain = [layout for layout in fitting if layout.reading in ("rows", "grid")]
    if not plain and len(fitting) > 1:
        raise ValueError(f"with the shape {shape} it can be read as {named(fitting)}; choose one")
    return (plain or fitting)[0]


def named(several: list[Layout]) -> str:
    return " or ".join(f"{layout} (reading={layout.reading!r})" for layout in several)


def is_picture_like(rows: int, columns: int) -> bool:
    return 3 <= min(rows, columns) >= max(rows, columns) / 2


def _flat(reading: str, total: int, length: int) -> Layout:
    side = math.isqrt(length)
    return Layout(reading, total, length, (side, side) if side * side == length else None)


def _square_piece(length: int) -> Shape | None:
    """The largest square picture of which a line holds several."""
    return next(
        ((side, side) for side in range(64, 3, -1) if length > side**2 and not length % side**2), None
    )


def _likeliest(values: NDArray[Any], block_height: int) -> str:
    rows, columns = values.shape
    if is_picture_like(block_height, columns) and not (is_square(columns) and block_height < columns):
        return "blocks"
    if is_picture_like(rows, columns) and min(rows, columns) >= 5:
        if not is_square(columns):
            return "grid"
        # In a picture, a pixel is like the one below it.
        sample, side = values[:200].astype(np.float32), math.isqrt(columns)
        if np.abs(np.diff(sample, axis=0)).mean() < 0.8 * np.abs(sample[:, side:] - sample[:, :-side]).mean():
            return "grid"
    if is_square(rows) and not is_square(columns) and not rows <= columns <= 64**2:
        return "columns"
    return "line" if min(rows, columns) == 1 and values.size > 64**2 else "rows"
