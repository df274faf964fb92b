"""The pictures that the Memory lab stores. Pixels are text, # for ink and . for paper, row after row."""

import itertools
import math
import string
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.checks import check_whole
from explorer.patterns.drawings import DRAWINGS, MOST_SIDE, drawing, letters
from explorer.patterns.files.choices import check_shape
from explorer.patterns.signs import check_signs, random_signs

MOST_PICTURES = 64
LONGEST_NAME = 60
_DRAWING = "drawing "  # and a number


def as_patterns(pictures: Sequence[str]) -> NDArray[np.int8]:
    """(P, N) with +1 for ink, -1 for paper and 0 for a space."""
    pixels = np.frombuffer("".join(pictures).encode(), np.uint8).reshape(len(pictures), -1)
    return (pixels == ord("#")).astype(np.int8) - (pixels == ord("."))


def as_pictures(patterns: NDArray[Any]) -> tuple[str, ...]:
    return tuple(row.tobytes().decode() for row in np.where(patterns > 0, b"#", b"."))


def check_pixels(what: str, pixels: object, size: int, allowed: str = "#.") -> str:
    if not isinstance(pixels, str) or len(pixels) != size or not set(pixels) <= set(allowed):
        raise ValueError(f"{what} must be {size} pixels, each one of {allowed!r}")
    return pixels


@dataclass(frozen=True)
class Album:
    """Named pictures on one grid."""

    shape: tuple[int, int]
    names: tuple[str, ...]
    pictures: tuple[str, ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.pictures) <= MOST_PICTURES:
            raise ValueError(f"a set holds 1 to {MOST_PICTURES} pictures; this would be {len(self.pictures)}")
        if self.size < 4:
            raise ValueError(f"a picture needs at least 4 pixels; this has {self.size}")
        for number, picture in enumerate(self.pictures, 1):
            check_pixels(f"picture {number}", picture, self.size)

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @classmethod
    def blank(cls, shape: tuple[int, int]) -> Self:
        return cls(shape, (f"{_DRAWING}1",), ("." * math.prod(shape),))

    @classmethod
    def from_array(cls, patterns: ArrayLike, shape: Sequence[int] | None = None) -> Self:
        """Pictures from (P, N) of ±1, on the squarest grid unless ``shape`` gives (rows, columns)."""
        signs = check_signs("patterns", patterns, 2)
        count, size = signs.shape
        grid = squarest_grid(size) if shape is None else check_shape(shape)
        if math.prod(grid) != size or max(grid) > MOST_SIDE:
            raise ValueError(f"shape must hold {size} pixels, with at most {MOST_SIDE} a side; got {grid}")
        return cls(grid, tuple(f"pattern {number + 1}" for number in range(count)), as_pictures(signs))

    def joined(self, other: Self) -> Self:
        """Both albums' pictures. A drawing whose number is taken gets the next free one."""
        names = list(self.names)
        for name in other.names:
            free = (f"{_DRAWING}{n}" for n in itertools.count(1) if f"{_DRAWING}{n}" not in names)
            names.append(next(free) if name in names and name.startswith(_DRAWING) else name)
        return replace(self, names=tuple(names), pictures=self.pictures + other.pictures)

    def on_grid(self, shape: tuple[int, int]) -> Self:
        """The pictures stretched to another grid, where each pixel takes the colour at its centre."""
        rows, columns = (
            (2 * np.arange(new) + 1) * old // (2 * new) for old, new in zip(self.shape, shape, strict=True)
        )
        stretched = as_patterns(self.pictures)[:, (rows[:, None] * self.shape[1] + columns).ravel()]
        return replace(self, shape=shape, pictures=as_pictures(stretched))

    def redrawn(self, index: int, picture: str) -> Self:
        return replace(self, pictures=(*self.pictures[:index], picture, *self.pictures[index + 1 :]))

    def without(self, index: int) -> Self:
        return self.only([at for at in range(len(self.pictures)) if at != index])

    def only(self, indices: Sequence[int]) -> Self:
        names, pictures = (tuple(items[at] for at in indices) for items in (self.names, self.pictures))
        return replace(self, names=names, pictures=pictures)

    def to_json(self) -> dict[str, Any]:
        rows, columns = self.shape
        pictures = [
            {"name": name, "pixels": [picture[at : at + columns] for at in range(0, self.size, columns)]}
            for name, picture in zip(self.names, self.pictures, strict=True)
        ]
        return {"rows": rows, "columns": columns, "pictures": pictures}

    @classmethod
    def from_json(cls, data: Any) -> Self:
        try:
            rows, columns = (check_whole(side, data[side], 1, MOST_SIDE) for side in ("rows", "columns"))
            names = tuple(picture["name"].encode().decode()[:LONGEST_NAME] for picture in data["pictures"])
            pictures = tuple("".join(picture["pixels"]) for picture in data["pictures"])
        except (KeyError, TypeError, AttributeError):
            raise ValueError("an album needs rows, columns, and pictures with a name and pixels") from None
        return cls((rows, columns), names, pictures)


@lru_cache(maxsize=4)
def built_in(kind: str, side: int, count: int, seed: int) -> Album:
    """Up to ``count`` pictures of a built-in set."""
    if kind == "letters":
        names = tuple(string.ascii_uppercase[:count])
        patterns = letters("".join(names), side)
    elif kind == "random":
        names = tuple(f"random {number + 1}" for number in range(count))
        patterns = random_signs(count, side * side, seed)
    else:
        names = tuple(DRAWINGS[:count])
        patterns = np.array([drawing(name, side) for name in names])
    return Album((side, side), names, as_pictures(patterns))


def squarest_grid(size: int) -> tuple[int, int]:
    columns = next(columns for columns in range(math.isqrt(size), 0, -1) if size % columns == 0)
    if size // columns > MOST_SIDE:
        raise ValueError(f"rows of {size} values do not fill a grid of at most {MOST_SIDE}×{MOST_SIDE}")
    return size // columns, columns
