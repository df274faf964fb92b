"""Patterns as pictures, for a notebook."""

import io
import math
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from explorer.parameters import check_choice, check_whole
from explorer.patterns.signs import check_signs

MOST_SHOWN = 64
_ACROSS, _TILE, _GAP = 8, 128, 8
_INK, _PAPER, _AROUND = 28, 255, 200


@dataclass(frozen=True, eq=False, repr=False)
class Gallery:
    """Up to 64 patterns side by side, with +1 as ink."""

    patterns: np.ndarray
    shape: tuple[int, int]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture as a .png file."""
        check_choice("the ending of path", Path(path).suffix.lower(), (".png",))
        Path(path).expanduser().write_bytes(self._repr_png_())

    def __repr__(self) -> str:
        shown = f", the first {MOST_SHOWN} shown" if len(self.patterns) > MOST_SHOWN else ""
        return f"<{len(self.patterns)} × {self.shape[0]}×{self.shape[1]} pixels{shown}>"

    def _repr_png_(self) -> bytes:
        from PIL import Image

        shown, zoom = self.patterns[:MOST_SHOWN], max(1, _TILE // max(self.shape))
        across = min(len(shown), _ACROSS)
        pixels = np.full((-(-len(shown) // across) * across, math.prod(self.shape)), _AROUND, np.uint8)
        pixels[: len(shown), : shown.shape[1]] = np.where(shown > 0, np.uint8(_INK), np.uint8(_PAPER))
        tiles = pixels.reshape(-1, across, *self.shape).repeat(zoom, axis=2).repeat(zoom, axis=3)
        tiles = np.pad(tiles, [(0, 0), (0, 0), *[(_GAP // 2, _GAP // 2)] * 2], constant_values=_AROUND)
        Image.fromarray(np.vstack([np.hstack(list(row)) for row in tiles])).save(
            content := io.BytesIO(), "PNG"
        )
        return content.getvalue()


def show(patterns: ArrayLike, shape: tuple[int, int] | None = None) -> Gallery:
    """One pattern or state, or several as rows, as pictures of ``shape`` (rows, columns) or else square.

    >>> import explorer as ex
    >>> ex.show(ex.letters("AB", 16))
    <2 × 16×16 pixels>
    """
    one = np.ndim(np.asarray(patterns, object)[:1] if isinstance(patterns, list) else patterns) == 1
    signs = np.atleast_2d(check_signs("patterns", patterns, 1 if one else 2))
    size = signs.shape[1]
    if shape is None:
        columns = math.isqrt(size - 1) + 1
        return Gallery(signs, (-(-size // columns), columns))
    if not isinstance(shape, tuple | list) or len(shape) != 2:
        raise ValueError(f"shape must be (rows, columns); got {shape!r:.60}")
    rows, columns = (check_whole("shape", side, 1) for side in shape)
    if rows * columns != size:
        raise ValueError(f"shape must have the patterns' {size} pixels; got {rows}×{columns}")
    return Gallery(signs, (rows, columns))
