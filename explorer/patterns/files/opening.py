"""Telling what kind of file it is. The content decides; the name only improves a message."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import IO, NamedTuple

from explorer.patterns.files.arrays import as_sheet, idx_array, npy_array
from explorer.patterns.files.cells import Line, read_lines
from explorer.patterns.files.choices import Shape
from explorer.patterns.files.containers import Parts, npz_arrays, read_arrays, unread_parts, workbook_lines
from explorer.patterns.files.matlab import mat_arrays
from explorer.patterns.files.pictures import PictureFile
from explorer.patterns.files.sheet import Sheet
from explorer.patterns.files.sizes import read_text
from explorer.patterns.files.tables import read_table, take
from explorer.patterns.files.unpacking import MOST_BYTES, gunzip, open_zip, scratch_file, unpacking

_MOST_ART = 1_000_000  # characters
_PICTURES = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "BMP": rb"BM.{13}\0\0\0",
    "WebP": rb"RIFF....WEBP",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "Netpbm": rb"P[1-6]\s+(#[^\n]*\n\s*)*([2-9]|[1-9]\d+)\s",
}
_PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".webp", ".tif", ".tiff")
_AS_PICTURE = "export it as PNG or JPEG"
_AS_TABLE = "save the sheet as xlsx or CSV"
_AS_ARRAY = "save its arrays with numpy.savez, as .npz"
# Pickles begin with their protocol's number or, in the oldest two, with a dict, a list or a class.
_PICKLE = rb"\x80[\x02-\x05]|\(+[dl]p\d+\n|[}\]]q[\0\x01]|\(*c[\w.]+\n\w+\n(p\d+\n|q[\0\x01])"
_UNREADABLE = (
    (rb"....ftypavi[fs]", "an AVIF picture", _AS_PICTURE),
    (rb"....ftyp(he[iv][cxms]|mif1|msf1)", "a HEIC photo", f"{_AS_PICTURE}, or use a screenshot of it"),
    (rb"....ftyp", "a video", "use a screenshot of it"),
    (rb"%PDF", "a PDF document", "export the page as PNG or JPEG, or use a screenshot of it"),
    (rb"%!PS", "a PostScript drawing", _AS_PICTURE),
    (rb"8BPS", "a Photoshop document", _AS_PICTURE),
    (rb"\xff\x0a|\0\0\0\x0c(JXL |jP  )", "a JPEG XL or JPEG 2000 picture", _AS_PICTURE),
    (rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<svg", "an SVG drawing", _AS_PICTURE),
    (rb"(\xef\xbb\xbf)?\s*<(\?xml|(?i:!doctype|html))", "a web page or XML", "save its picture or table"),
    (rb"\xd0\xcf\x11\xe0", "an xls workbook or another office file", _AS_TABLE),
    (rb"\{\\rtf", "a rich text document", "save it as plain text"),
    (rb"\x1f\x8b", "a gzip archive within another", "unpack it first"),
    (_PICKLE, "a Python pickle, which could run code", _AS_ARRAY),
    (rb"MATLAB 7\.3 MAT|\x89HDF", "an HDF5 or MATLAB 7.3 file", "save it with -v7, or as CSV or .npy"),
)


class Labels(NamedTuple):
    """A file that only names the patterns of another, as MNIST's does."""

    names: tuple[str, ...]


class Opened(NamedTuple):
    content: PictureFile | Sheet | Labels
    parts: Parts = ()


def open_file(stream: IO[bytes], name: str, shape: Shape | None = None, part: str | None = None) -> Opened:
    """The file's content, ready for any ``Choices``. ``part`` names one of its arrays or sheets."""
    if stream.seek(0, io.SEEK_END) > MOST_BYTES:
        raise ValueError(f"the file is larger than the limit of {MOST_BYTES // 10**6} MB")
    with scratch_file() as unpacked:
        if _head(stream).startswith(b"\x1f\x8b"):
            gunzip(stream, unpacked)
            stream = unpacked
        opened = _open_unpacked(stream, name, shape, part)
    if part is not None and not opened.parts:
        raise ValueError(f"part names an array or sheet of an .npz, .mat or .xlsx file; got {part!r:.60}")
    return opened


def _head(stream: IO[bytes]) -> bytes:
    stream.seek(0)
    head = stream.read(4096)
    stream.seek(0)
    return head


def _open_unpacked(stream: IO[bytes], name: str, shape: Shape | None, part: str | None) -> Opened:
    length, head = stream.seek(0, io.SEEK_END), _head(stream)
    if not head:
        raise ValueError("the file is empty")
    for kind, signature in _PICTURES.items():
        if re.match(signature, head, re.DOTALL):
            return Opened(PictureFile(stream, kind))
    if head.startswith(b"\x93NUMPY"):
        return Opened(as_sheet(npy_array(stream, length).values(), "NumPy array"))
    if re.match(rb"\0\0[\x08\x09\x0b-\x0e][\x01-\x04]", head):
        array = idx_array(stream, length)
        return Opened(
            Labels(array.labels()) if len(array.size) == 1 else as_sheet(array.values(), "idx array")
        )
    if head.startswith(b"MATLAB 5.0 MAT"):
        with scratch_file() as scratch:
            return Opened(*read_arrays(mat_arrays(stream, scratch), part, "MATLAB array", shape))
    if head.startswith(b"PK\x03\x04"):
        return _open_zip(stream, shape, part)
    for signature, what, advice in _UNREADABLE:
        if re.match(signature, head, re.DOTALL):
            raise ValueError(f"it is {what}; {advice}")
    try:
        return Opened(_read_lines(read_lines(stream), shape, "Table"))
    except ValueError as error:
        if name.lower().endswith(_PICTURE_SUFFIXES):
            kinds = ", ".join(_PICTURES)
            raise ValueError(
                f"despite its name it is no picture ({kinds}), and as a table, {error}"
            ) from None
        raise


def _open_zip(stream: IO[bytes], shape: Shape | None, part: str | None) -> Opened:
    with unpacking("zip archive"), open_zip(stream) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            lines, parts = workbook_lines(archive, stream, part)
            sheet = _read_lines(iter(lines), shape, f"Sheet {parts[0]!r}")
            unread = unread_parts(parts[1:] if part is None else (), parts)
            return Opened(replace(sheet, caveats=unread), parts)
        if any(name.endswith(".npy") for name in names):
            return Opened(*read_arrays(npz_arrays(archive), part, "NumPy array", shape))
    raise ValueError(
        f"it is a zip archive or an office file; unpack it, or if it is a spreadsheet {_AS_TABLE}"
    )


def _read_lines(lines: Iterator[Line], shape: Shape | None, kind: str) -> Sheet:
    head = take(lines, _MOST_ART)
    following = take(lines, 0)
    if following:
        return read_table(chain(head, following, lines), shape, kind)
    return read_text(head, shape, kind)
