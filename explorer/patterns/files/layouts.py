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
_CLEARLY = 0.8  # one measure of roughness is clearly below another at this ratio
_LEAST_PICTURE = 15  # pixels, as in a letter of 5×3


class Layout(NamedTuple):
    reading: str
    total: int
    length: int
    shape: Shape | None
    gap: int = 0  # the empty rows between two blocks
    is_guessed: bool = False  # nothing in the file says how high its blocks are

    def __str__(self) -> str:
        if self.shape and self.reading in ("grid", "blocks"):
            what = f"{counted(self.total, 'picture')} of {self.shape[0]} rows and {self.shape[1]} columns"
        else:
            what = f"{counted(self.total, 'pattern')} of {self.length:,} values"
        return f"{what}, {_MEANINGS[self.reading]}"

    def patterns(self, values: NDArray[Any]) -> NDArray[Any]:
        """The values with one pattern a row."""
        if self.reading == "columns":
            return values.T
        if self.gap:
            values = np.pad(values, [(0, self.gap), (0, 0)])
        return values.reshape(self.total, -1)[:, : self.length]

    @property
    def arguments(self) -> str:
        """What makes ``load_patterns`` read the file in this way."""
        return f"reading={self.reading!r}" + (f", shape={self.shape}" if self.is_guessed else "")

    def fits(self, shape: Shape) -> bool:
        return self.shape == shape if self.reading in ("grid", "blocks") else self.length == math.prod(shape)


def layouts(values: NDArray[Any], block_height: int, shape: Shape | None, gap: int = 0) -> list[Layout]:
    """Every reading of the values, the likeliest first. ``shape`` may cut them into pictures."""
    rows, columns = values.shape
    found = []
    if columns > 1 or shape == (1, 1):
        found.append(_flat("rows", rows, columns))
    if rows > 1:
        found.append(_flat("columns", columns, rows))
    if min(rows, columns) > 1:
        found.append(Layout("grid", 1, values.size, (rows, columns)))
    height = block_height or _stacked_height(values, shape)
    if height > 1 and columns > 1:
        total, is_guessed = (rows + gap) // (height + gap), not (block_height or shape)
        found.append(Layout("blocks", total, height * columns, (height, columns), gap, is_guessed))
    if min(rows, columns) == 1 and (piece := shape or _square_piece(values.size)):
        total, rest = divmod(values.size, math.prod(piece))
        if total > 1 and not rest:
            found.append(Layout("line", total, math.prod(piece), piece))
    likeliest = _likeliest(values, block_height, is_stack=height > 1)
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
    return " or ".join(f"{layout} ({layout.arguments})" for layout in several)


def is_picture_like(rows: int, columns: int) -> bool:
    return 3 <= min(rows, columns) >= max(rows, columns) / 2


def smoothest_grid(patterns: NDArray[Any], usual: Shape) -> Shape:
    """The grid on which the patterns look most like pictures. A wrong grid breaks strokes into corners."""
    length = patterns.shape[1]
    grids = [(length // columns, columns) for columns in range(3, 65) if length % columns == 0]
    others = [grid for grid in grids if is_picture_like(*grid) and grid[0] <= 64]
    if not others or length <= _LEAST_PICTURE:  # too few pixels to tell
        return usual

    def corners(grid: Shape) -> float:
        pictures = patterns.reshape(-1, *grid)
        return float(np.abs(np.diff(np.diff(pictures, axis=1), axis=2)).mean())

    return min([usual, *others], key=corners)


def _change(values: NDArray[Any], distance: int) -> float:
    """The mean difference between rows that are so far apart."""
    return float(np.abs(values[distance:].astype(np.float32) - values[:-distance]).mean())


def _stacked_height(values: NDArray[Any], shape: Shape | None) -> int:
    """The height of pictures that stand one below another without gaps, or 0 if there can be none."""
    rows, columns = values.shape
    if shape and shape[1] == columns:
        return shape[0] if shape[0] < rows and rows % shape[0] == 0 else 0
    heights = [height for height in range(3, min(rows, 65)) if rows % height == 0]
    heights = [height for height in heights if is_picture_like(height, columns) and columns <= 64]

    def irregularity(height: int) -> float:
        # The change from row to row repeats with each picture: it has margins, or else a seam.
        sample = values[: 100 * height].astype(np.float32)
        changes = np.abs(sample - np.roll(sample, 1, axis=0)).sum(axis=1).reshape(-1, height)
        return float(changes.var(axis=0, ddof=1).mean()) * (_CLEARLY**2 if height == columns else 1)

    return min(heights, key=lambda height: (irregularity(height), height != columns), default=0)


def _flat(reading: str, total: int, length: int) -> Layout:
    side = math.isqrt(length)
    return Layout(reading, total, length, (side, side) if side * side == length else None)


def _square_piece(length: int) -> Shape | None:
    """The largest square picture of which a line holds several."""
    return next(
        ((side, side) for side in range(64, 3, -1) if length > side**2 and not length % side**2), None
    )


def _likeliest(values: NDArray[Any], block_height: int, is_stack: bool) -> str:
    rows, columns = values.shape
    sample = values[:200]
    if is_picture_like(block_height, columns) and not (is_square(columns) and block_height < columns):
        return "blocks"
    if is_picture_like(rows, columns) and min(rows, columns) >= 5:
        if not is_square(columns):
            return "grid"
        # In a picture, a pixel is like the one below it.
        if _change(sample, 1) < _CLEARLY * _change(sample.T, math.isqrt(columns)):
            return "grid"
    if is_square(rows) and not is_square(columns) and not rows <= columns <= 64**2:
        return "columns"
    if is_stack and not block_height and rows > 2 * columns:
        is_too_short = columns < _LEAST_PICTURE and not is_square(columns)
        if is_too_short or _change(sample, 1) < _CLEARLY * _change(sample, 4):  # a picture changes gradually
            return "blocks"
    return "line" if min(rows, columns) == 1 and values.size > 64**2 else "rows"
