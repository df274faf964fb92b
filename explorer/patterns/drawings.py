"""Built-in pictures: drawings made from a few shapes, and a bold bitmap font.

A shape is its signed distance field on the unit square (positive inside, y pointing down), so that one
description serves every grid size: a union is a maximum and a cut is a minimum with the negative.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_choice, check_whole

LEAST_SIDE, MOST_SIDE = 8, 64
_LEEWAY = 0.018  # how far an outline may move towards half ink, as a share of the side

Field = NDArray[np.float64]
Points = NDArray[np.complex128]  # x + iy, with x from -0.5 to 0.5 and y from 0 to 1


def _union(*shapes: Field) -> Field:
    return reduce(np.maximum, shapes)


def _oval(z: Points, centre: complex, across: float, down: float) -> Field:
    offset = z - centre
    return (1 - np.hypot(offset.real / across, offset.imag / down)) * min(across, down)


def _disc(z: Points, centre: complex, radius: float) -> Field:
    return radius - np.abs(z - centre)


def _box(z: Points, centre: complex, across: float, down: float) -> Field:
    return np.minimum(across - np.abs((z - centre).real), down - np.abs((z - centre).imag))


def _stroke(z: Points, start: complex, end: complex, radius: float) -> Field:
    along = np.clip(((z - start) / (end - start)).real, 0, 1)
    return radius - np.abs(z - start - along * (end - start))


def _polygon(z: Points, *corners: complex) -> Field:
    """A convex polygon, its corners listed clockwise."""
    edges = zip(corners, corners[1:] + corners[:1], strict=True)
    return reduce(np.minimum, [((z - a) * abs(b - a) / (b - a)).imag for a, b in edges])


def _mirrored(z: Points) -> Points:
    return np.abs(z.real) + 1j * z.imag


# Each drawing is a body, whose outline may move to ink half the grid, and the details cut out of it.
def _cat(z: Points) -> tuple[Field, Field]:
    z = _mirrored(z)
    head = _oval(z, 0.585j, 0.42, 0.345)
    ear = _polygon(z, 0.06 + 0.32j, 0.385 + 0.03j, 0.415 + 0.52j)
    eye = np.minimum(_oval(z, 0.1875 + 0.515j, 0.1, 0.085), -_box(z, 0.1875 + 0.515j, 0.03, 0.055))
    nose = _polygon(z, -0.085 + 0.655j, 0.085 + 0.655j, 0.745j)
    smile = _union(
        _stroke(z, 0.72j, 0.765j, 0.02),
        _stroke(z, 0.765j, 0.06 + 0.797j, 0.019),
        _stroke(z, 0.06 + 0.797j, 0.11 + 0.797j, 0.019),
        _stroke(z, 0.11 + 0.797j, 0.14 + 0.765j, 0.019),
    )
    return _union(head, ear), _union(eye, nose, smile)


def _house(z: Points) -> tuple[Field, Field]:
    roof = _polygon(z, 0.03j, 0.52 + 0.47j, -0.52 + 0.47j)
    body = _union(roof, _box(z, 0.75j, 0.39, 0.3), _box(z, 0.3 + 0.22j, 0.06, 0.15))
    door = _box(z, -0.16 + 0.85j, 0.11, 0.26)
    return body, _union(door, _box(z, 0.16 + 0.69j, 0.115, 0.11), _disc(z, 0.31j, 0.085))


def _fish(z: Points) -> tuple[Field, Field]:
    tail = np.minimum(_polygon(z, 0.12 + 0.5j, 0.5 + 0.14j, 0.5 + 0.86j), -_disc(z, 0.72 + 0.5j, 0.29))
    fins = _polygon(z, -0.25 + 0.28j, 0.04 + 0.08j, 0.02 + 0.5j, 0.02 + 0.88j, -0.2 + 0.72j)
    body = _union(_oval(z, -0.13 + 0.5j, 0.36, 0.27), tail, fins)
    gill = np.minimum(0.028 - np.abs(_disc(z, -0.34 + 0.5j, 0.23)), z.real + 0.18)
    return body, _union(_disc(z, -0.3 + 0.43j, 0.06), gill, _stroke(z, -0.52 + 0.56j, -0.38 + 0.58j, 0.025))


def _tree(z: Points) -> tuple[Field, Field]:
    z = _mirrored(z)
    crown = _union(_disc(z, 0.21j, 0.21), _disc(z, 0.21 + 0.24j, 0.16), _disc(z, 0.3 + 0.42j, 0.17))
    trunk = _union(_box(z, 0.6j, 0.07, 0.4), _oval(z, 0.42j, 0.3, 0.14), _oval(z, 1.02j, 0.46, 0.11))
    apples = _union(_disc(z, 0.19j, 0.055), _disc(z, 0.25 + 0.38j, 0.055))
    return _union(crown, trunk), apples


def _moon(z: Points) -> tuple[Field, Field]:
    """A paper crescent and star on an inked night sky."""
    crescent = np.minimum(_disc(z, -0.03 + 0.5j, 0.44), -_disc(z, 0.19 + 0.36j, 0.33))
    stars = [(0.24 + 0.33j, 0.2), (0.41 + 0.9j, 0.11), (-0.41 + 0.09j, 0.11)]
    sparkles = [size**0.7 - np.abs((z - at).real) ** 0.7 - np.abs((z - at).imag) ** 0.7 for at, size in stars]
    return -crescent, _union(*sparkles)


def _key(z: Points) -> tuple[Field, Field]:
    z = (z - 0.5j) * np.exp(0.25j * np.pi)  # it lies along the rising diagonal
    body = _union(_disc(z, -0.27, 0.3), _stroke(z, -0.1, 0.5, 0.09), _box(z, 0.285 + 0.13j, 0.155, 0.13))
    notch = _box(z, 0.285 + 0.3j, 0.05, 0.19)
    return body, _union(_disc(z, -0.31, 0.12), notch)


# The drawings with the smallest overlaps come first, so that the Hebb rule can store the first few.
_SHAPES: dict[str, Callable[[Points], tuple[Field, Field]]] = {
    "cat": _cat,
    "tree": _tree,
    "key": _key,
    "moon": _moon,
    "fish": _fish,
    "house": _house,
}
DRAWINGS = tuple(_SHAPES)


def drawing(name: str, side: int) -> np.ndarray:
    """Return a built-in picture as one pattern, with +1 for ink and −1 for paper.

    The theory assumes that half of the pixels are ink. The cat has exactly half, and the others come close.

    Parameters
    ----------
    name : {"cat", "tree", "key", "moon", "fish", "house"}
        The picture.
    side : int
        The number of pixels along each side, from 8 to 64.

    Returns
    -------
    numpy.ndarray
        The pixels row by row, in int64, with shape (side·side,).

    See Also
    --------
    letters : Letters as patterns.
    show : Display patterns as pictures.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.drawing("cat", 32).shape
    (1024,)
    """
    shape = _SHAPES[check_choice("name", name, DRAWINGS)]
    side = check_whole("side", side, LEAST_SIDE, MOST_SIDE)
    steps = (np.arange(side) - (side - 1) / 2) / side
    body, details = shape((steps + 1j * (steps[:, None] + 0.5)).ravel())
    depth = np.where(details > 0, -np.inf, body)
    inked = side * side // 2
    if name != DRAWINGS[0]:
        inked = int(np.clip(inked, (depth > _LEEWAY).sum(), (depth > -_LEEWAY).sum()))
    pattern = np.full(side * side, -1, dtype=np.int64)
    pattern[np.argsort(-depth, kind="stable")[:inked]] = 1
    return pattern


# Seven columns by eight rows a letter; each pair of hexadecimal digits is one row.
_FONT = {
    "A": "1c3663637f636363", "B": "7e63637e6363637e", "C": "3e6360606060633e", "D": "7c6663636363667c",
    "E": "7f60607e6060607f", "F": "7f60607e60606060", "G": "3e6360606f63633e", "H": "6363637f63636363",
    "I": "7f1c1c1c1c1c1c7f", "J": "1f0606060666663c", "K": "63666c78786c6663", "L": "606060606060607f",
    "M": "63777f6b63636363", "N": "63737b6b6f676363", "O": "3e6363636363633e", "P": "7e6363637e606060",
    "Q": "3e6363636b6f663b", "R": "7e63637e6c666363", "S": "3e63603e0303633e", "T": "7f7f1c1c1c1c1c1c",
    "U": "636363636363633e", "V": "6363636336361c08", "W": "636363636b7f7763", "X": "6363361c1c366363",
    "Y": "6363361c1c1c1c1c", "Z": "7f03060c1830607f",
}  # fmt: skip


def letters(text: str, side: int) -> np.ndarray:
    """Return one pattern for each letter of a text, with +1 for ink and −1 for paper.

    Parameters
    ----------
    text : str
        One or more of the letters A to Z, without spaces. Small letters are drawn as capitals.
    side : int
        The number of pixels along each side, from 8 to 64.

    Returns
    -------
    numpy.ndarray
        The patterns, in int64, with shape (len(text), side·side).

    See Also
    --------
    drawing : A built-in picture as a pattern.
    show : Display patterns as pictures.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.letters("ABC", 10).shape
    (3, 100)
    """
    side = check_whole("side", side, LEAST_SIDE, MOST_SIDE)
    if not isinstance(text, str) or not (text.isascii() and text.isalpha()):
        raise ValueError(f"text must be one or more of the letters A to Z, without spaces; got {text!r:.60}")
    margin = side // 16
    inner = side - 2 * margin
    rows, columns = (((np.arange(inner) + 0.5) * cells / inner).astype(int) for cells in (8, 7))
    patterns = np.full((len(text), side, side), -1, dtype=np.int64)
    for pattern, letter in zip(patterns, text.upper(), strict=True):
        bits = np.unpackbits(np.frombuffer(bytes.fromhex(_FONT[letter]), np.uint8)).reshape(8, 8)[:, 1:]
        pattern[margin : margin + inner, margin : margin + inner] = np.where(bits[rows][:, columns], 1, -1)
    return patterns.reshape(len(text), -1)
