"""Binary arrays: .npy, MNIST's idx and MATLAB's variables. A header is checked before any data is touched."""

import math
import struct
import warnings
from collections.abc import Iterator, Sequence
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.patterns.files.sheet import PIECE, Sheet, as_labels, gathered

_IDX_TYPES = {8: "u1", 9: "i1", 11: ">i2", 12: ">i4", 13: ">f4", 14: ">f8"}
MOST_LABELS = 1_000_000


class Stored(NamedTuple):
    """An array that is still in its file."""

    stream: IO[bytes]
    start: int
    size: tuple[int, ...]
    dtype: np.dtype[Any]
    order: str = "C"

    @property
    def is_numeric(self) -> bool:
        return self.dtype.kind in "biuf"

    @property
    def is_list(self) -> bool:
        return math.prod(self.size) == max(self.size, default=0)

    def values(self) -> NDArray[Any]:
        if not self.is_numeric:
            objects = self.dtype.hasobject
            held = "Python objects, which are never unpickled" if objects else f"the type {self.dtype!s:.60}"
            raise ValueError(f"the array holds {held}; save a plain array of numbers, all rows equally long")
        if not self.size or min(self.size) < 1:
            raise ValueError(_wrong_shape(self.size))
        flat = gathered(self._pieces())
        return flat.reshape(self.size[::-1]).T if self.order == "F" else flat.reshape(self.size)

    def labels(self) -> tuple[str, ...]:
        if math.prod(self.size) > MOST_LABELS:
            raise ValueError(f"it has more than the limit of {MOST_LABELS:,} labels")
        pieces = (piece.astype(str) if piece.dtype.kind == "S" else piece for piece in self._pieces())
        return as_labels(value for piece in pieces for value in piece.tolist())

    def _pieces(self) -> Iterator[NDArray[Any]]:
        self.stream.seek(self.start)
        total = math.prod(self.size)
        for done in range(0, total, PIECE):
            yield np.frombuffer(
                exactly(self.stream, min(PIECE, total - done) * self.dtype.itemsize), self.dtype
            )


def exactly(stream: IO[bytes], count: int) -> bytes:
    if len(data := stream.read(count)) != count:
        raise ValueError("the file is cut short")
    return data


def npy_array(stream: IO[bytes], length: int) -> Stored:
    try:
        with warnings.catch_warnings(action="ignore"):  # about the spelling of headers from Python 2
            old = np.lib.format.read_magic(stream) == (1, 0)
            read_header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
            size, fortran, dtype = read_header(stream)
    except Exception:  # the header is Python source, and its parser raises many kinds of error
        raise ValueError("the header of the .npy file is damaged") from None
    array = Stored(stream, stream.tell(), tuple(map(int, size)), dtype, "F" if fortran else "C")
    return array if dtype.hasobject else checked(array, length - array.start, ".npy")


def idx_array(stream: IO[bytes], length: int) -> Stored:
    code, dimensions = struct.unpack(">2xBB", exactly(stream, 4))
    size = struct.unpack(f">{dimensions}I", exactly(stream, 4 * dimensions))
    array = Stored(stream, stream.tell(), size, np.dtype(_IDX_TYPES[code]))
    return checked(array, length - array.start, "idx")


def checked(array: Stored, held: int, kind: str) -> Stored:
    if math.prod(array.size) * array.dtype.itemsize != held:
        raise ValueError(
            f"the {kind} file is cut short, damaged or holds several arrays: its header announces "
            f"{array.size!s:.60} values of {array.dtype.name}, and {held:,} bytes follow"
        )
    return array


def as_sheet(values: NDArray[Any], kind: str, labels: Sequence[str] = ()) -> Sheet:
    """An array of shape (N,), (P, N) or (P, rows, columns), the last also with one colour channel."""
    if values.ndim == 4 and 1 in (values.shape[1], values.shape[3]):
        values = values[..., 0] if values.shape[3] == 1 else values[:, 0]
    if values.ndim > 3 or (values.ndim == 3 and values[0].size == 1):
        raise ValueError(_wrong_shape(values.shape))
    if values.ndim < 3:
        return Sheet(np.atleast_2d(values), kind, labels=labels)
    _, rows, columns = values.shape
    return Sheet(values.reshape(-1, columns), kind, labels=labels, block_height=rows, reading="blocks")


def _wrong_shape(size: tuple[int, ...]) -> str:
    return f"the array has the shape {size!s:.60}; it must be (N,), (P, N) or (P, rows, columns)"
