"""Patterns as pictures, for a notebook."""

from __future__ import annotations

import io
import math
import os
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_choice, check_path, check_whole
from explorer.files import write_file
from explorer.patterns.signs import CompactSigns, check_signs

MOST_SHOWN = 64
_ACROSS, _TILE, _GAP = 8, 128, 8
_AROUND = 200
_GREYS = np.array([255, 150, 28], np.uint8)  # of paper (−1), an unknown pixel (0) and ink (+1)


@dataclass(frozen=True, eq=False, repr=False)
class Gallery:
    """Patterns as pictures side by side, as `show` returns them. A notebook displays the first 64.

    Parameters
    ----------
    _patterns : CompactSigns
        The values behind ``patterns``.
    shape : tuple of int
        The rows and columns of each picture.
    """

    _patterns: CompactSigns
    shape: tuple[int, int]

    @property
    def patterns(self) -> np.ndarray:
        """The patterns, with shape (P, N)."""
        return self._patterns.wide

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the pictures to a PNG file.

        Parameters
        ----------
        path : str or path-like
            The name of the file, which must end in ".png".
        """
        file = check_path("path", path)
        check_choice("the ending of path", file.suffix.lower(), (".png",))
        write_file(file, self._repr_png_())

    def __repr__(self) -> str:
        count = len(self._patterns.compact)
        shown = f", the first {MOST_SHOWN} shown" if count > MOST_SHOWN else ""
        return f"<{count} × {self.shape[0]}×{self.shape[1]} pixels{shown}>"

    def _repr_png_(self) -> bytes:
        from PIL import Image

        shown, zoom = self._patterns.compact[:MOST_SHOWN], max(1, _TILE // max(self.shape))
        across = min(len(shown), _ACROSS)
        pixels = np.full((-(-len(shown) // across) * across, math.prod(self.shape)), _AROUND, np.uint8)
        pixels[: len(shown), : shown.shape[1]] = _GREYS[shown + 1]
        tiles = pixels.reshape(-1, across, *self.shape).repeat(zoom, axis=2).repeat(zoom, axis=3)
        tiles = np.pad(tiles, [(0, 0), (0, 0), *[(_GAP // 2, _GAP // 2)] * 2], constant_values=_AROUND)
        Image.fromarray(np.vstack([np.hstack(list(row)) for row in tiles])).save(
            content := io.BytesIO(), "PNG"
        )
        return content.getvalue()


def show(patterns: ArrayLike, shape: tuple[int, int] | None = None) -> Gallery:
    """Display patterns or states as pictures in a notebook.

    Parameters
    ----------
    patterns : array_like
        One pattern with shape (N,), or several with shape (P, N). The value +1 is drawn black, −1 white, and
        0 (unknown) grey.
    shape : tuple of int, optional
        The rows and columns of each picture. By default the pictures are as near to square as possible.

    Returns
    -------
    Gallery
        The pictures, which a notebook displays and ``save`` writes to a PNG file.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.show(ex.letters("AB", 16))
    <2 × 16×16 pixels>
    """
    one = np.ndim(np.asarray(patterns, object)[:1] if isinstance(patterns, list) else patterns) == 1
    signs = np.atleast_2d(check_signs("patterns", patterns, 1 if one else 2, unknown=True))
    kept = CompactSigns(signs)
    size = signs.shape[1]
    if shape is None:
        columns = math.isqrt(size - 1) + 1
        return Gallery(kept, (-(-size // columns), columns))
    if not isinstance(shape, tuple | list) or len(shape) != 2:
        raise ValueError(f"shape must be (rows, columns); got {shape!r:.60}")
    rows, columns = (check_whole("shape", side, 1) for side in shape)
    if rows * columns != size:
        raise ValueError(f"shape must have the patterns' {size} pixels; got {rows}×{columns}")
    return Gallery(kept, (rows, columns))
