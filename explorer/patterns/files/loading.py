"""Patterns from users' files. The content decides how a file is read; its name only improves a message."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.parameters import check_whole
from explorer.patterns.drawings import MOST_SIDE
from explorer.patterns.files.pictures import MOST_PIXELS, Shape, read_picture
from explorer.patterns.files.tables import read_array, read_table

__all__ = ["MOST_BYTES", "MOST_PIXELS", "MOST_SIDE", "PatternFile", "load_patterns", "read_patterns"]

MOST_BYTES = 30_000_000

_PICTURES = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "BMP": rb"BM.{13}\0\0\0",
    "WebP": rb"RIFF....WEBP",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
}
_PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".tif", ".tiff")
_AS_PICTURE = "export it as PNG or JPEG"
_AS_TABLE = "save the sheet as CSV"
_AS_ARRAY = "save the array with numpy.save, as .npy"
_UNREADABLE = (
    (rb"....ftypavi[fs]", "an AVIF picture", _AS_PICTURE),
    (rb"....ftyp(he[iv][cxms]|mif1|msf1)", "a HEIC photo", f"{_AS_PICTURE}, or use a screenshot of it"),
    (rb"....ftyp", "a video", "use a screenshot of it"),
    (rb"%PDF", "a PDF document", "export the page as PNG or JPEG, or use a screenshot of it"),
    (rb"%!PS", "a PostScript drawing", _AS_PICTURE),
    (rb"8BPS", "a Photoshop document", _AS_PICTURE),
    (rb"\xff\x0a|\0\0\0\x0c(JXL |jP  )", "a JPEG XL or JPEG 2000 picture", _AS_PICTURE),
    (rb"P[1-6]\s+(#[^\n]*\n\s*)*([2-9]|[1-9]\d+)\s", "a Netpbm picture", _AS_PICTURE),
    (rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<svg", "an SVG drawing", _AS_PICTURE),
    (rb"(\xef\xbb\xbf)?\s*<(\?xml|(?i:!doctype|html))", "a web page or XML", "save its picture or table"),
    (rb"PK\x03\x04.*(xl/|spreadsheet)", "a spreadsheet workbook (xlsx or ods)", _AS_TABLE),
    (rb"PK\x03\x04.{26}[^\0]*\.npy", "an npz archive", _AS_ARRAY),
    (
        rb"PK\x03\x04",
        "a zip archive or an office file",
        f"unpack it, or if it is an xlsx workbook {_AS_TABLE}",
    ),
    (rb"\xd0\xcf\x11\xe0", "an xls workbook or another office file", _AS_TABLE),
    (rb"\{\\rtf", "a rich text document", "save it as plain text"),
    (rb"\x1f\x8b", "a gzip archive", "unpack it first"),
    (rb"\x80[\x02-\x05]", "a Python pickle, which could run code", _AS_ARRAY),
    (rb"MATLAB \d\.\d MAT|\x89HDF", "a MATLAB or HDF5 file", "save the array as CSV or .npy"),
)


class PatternFile(NamedTuple):
    """(P, N) patterns of ±1, their (rows, columns) if they form a grid, and a sentence on what was read."""

    patterns: NDArray[np.int8]
    shape: Shape | None
    note: str


def load_patterns(path: str | os.PathLike[str], shape: Sequence[int] | None = None) -> NDArray[np.int8]:
    """The (P, N) patterns of ±1 in a picture, a table with one pattern a row, or a .npy array.

    Dark ink is +1. A picture is fitted into ``shape``, which is (rows, columns); without one it keeps its
    size up to 64×64. A table must match ``shape``. A file that cannot be read as patterns raises ValueError.
    """
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"path must be the name of a file; got {path!r:.60}")
    file = Path(path).expanduser()
    with file.open("rb") as stream:
        return read_patterns(stream.read(MOST_BYTES + 1), file.name, shape).patterns


def read_patterns(data: bytes, name: str, shape: Sequence[int] | None = None) -> PatternFile:
    """``load_patterns`` for the content of a file called ``name``, with a note for the user."""
    if not isinstance(data, bytes | bytearray | memoryview):
        raise ValueError(f"data must be bytes; got {data!r:.60}")
    grid = None if shape is None else check_shape(shape)
    try:
        return PatternFile(*_read(bytes(data), str(name), grid))
    except ValueError as error:
        raise ValueError(f"Cannot read {name!s:.80}: {error}.") from None


def check_shape(shape: object) -> Shape:
    sides = shape.tolist() if isinstance(shape, np.ndarray) else shape
    if not isinstance(sides, tuple | list) or len(sides) != 2:
        raise ValueError(f"shape must be (rows, columns) or None; got {shape!r:.60}")
    return check_whole("shape's rows", sides[0], 1), check_whole("shape's columns", sides[1], 1)


def _read(data: bytes, name: str, shape: Shape | None) -> tuple[NDArray[np.int8], Shape | None, str]:
    if len(data) > MOST_BYTES:
        raise ValueError(f"the file is larger than the limit of {MOST_BYTES // 10**6} MB")
    if not data:
        raise ValueError("the file is empty")
    head = data[:4096]
    for kind, signature in _PICTURES.items():
        if re.match(signature, head, re.DOTALL):
            return read_picture(data, kind, shape)
    if head.startswith(b"\x93NUMPY"):
        return read_array(data, shape)
    for signature, what, advice in _UNREADABLE:
        if re.match(signature, head, re.DOTALL):
            raise ValueError(f"it is {what}; {advice}")
    try:
        return read_table(data, shape)
    except ValueError as error:
        if name.lower().endswith(_PICTURE_SUFFIXES):
            kinds = ", ".join(_PICTURES)
            raise ValueError(
                f"despite its name it is no picture ({kinds}), and as a table, {error}"
            ) from None
        raise
