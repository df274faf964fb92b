"""The numeric variables of a MATLAB file of version 5 to 7.

scipy.io.loadmat is not used: it unpacks without a limit, and a damaged type code can crash the process.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import IO

import numpy as np

from explorer.patterns.files.arrays import Stored, checked, exactly
from explorer.patterns.files.unpacking import PIECE_BYTES, unpacking, write_within_limit

_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15
_NUMERIC_CLASSES, _COMPLEX = range(6, 16), 0x800
_CONTAINER_CLASSES = (1, 2, 5)  # cells, structs and sparse arrays
_MOST_VARIABLES = 1000
_DAMAGED = "the MATLAB file is damaged"


def mat_arrays(stream: IO[bytes], scratch: IO[bytes]) -> dict[str, Stored]:
    """Each array by its name. Compressed ones are unpacked into ``scratch``."""
    order = "<" if exactly(stream, 128).endswith(b"IM") else ">"
    arrays: dict[str, Stored] = {}
    for _ in range(_MOST_VARIABLES):
        if not (tag := stream.read(8)):
            return arrays
        code, length = struct.unpack(order + "II", tag + exactly(stream, 8 - len(tag)))
        following, source = stream.tell() + length, stream
        if code == _COMPRESSED:
            start, source = scratch.seek(0, io.SEEK_END), scratch
            with unpacking("MATLAB file"):
                write_within_limit(_inflated(stream, length), scratch)
            scratch.seek(start)
            code, _ = _tag(scratch, order)
        if code != _MATRIX:
            raise ValueError(_DAMAGED)
        arrays.update(_variable(source, order))
        stream.seek(following)
    raise ValueError(f"it has more than the limit of {_MOST_VARIABLES:,} variables")


def _inflated(stream: IO[bytes], length: int) -> Iterator[bytes]:
    inflater = zlib.decompressobj()
    while not inflater.eof:
        packed = inflater.unconsumed_tail
        if not packed:
            packed = exactly(stream, min(length, PIECE_BYTES))
            length -= len(packed)
        if not (piece := inflater.decompress(packed, PIECE_BYTES)) and not packed:
            raise EOFError
        yield piece


def _variable(stream: IO[bytes], order: str) -> dict[str, Stored]:
    (flags,) = struct.unpack(order + "I", _element(stream, order)[:4].ljust(4))
    if flags & 0xFF not in (*_NUMERIC_CLASSES, *_CONTAINER_CLASSES):
        return {}
    sides = _element(stream, order)
    size = struct.unpack_from(f"{order}{len(sides) // 4}I", sides)
    name = _element(stream, order).decode("ascii", "replace")
    if not name:  # MATLAB's own store for function handles and objects
        return {}
    if flags & 0xFF in _CONTAINER_CLASSES or flags & _COMPLEX:  # listed only to say that it is not read
        return {name: Stored(stream, stream.tell(), size, np.dtype("V"))}
    code, length = _tag(stream, order)
    if code not in _TYPES:
        raise ValueError(_DAMAGED)
    array = Stored(stream, stream.tell(), size, np.dtype(order + _TYPES[code]), "F")
    return {name: checked(array, length, "MATLAB")}


def _tag(stream: IO[bytes], order: str) -> tuple[int, int]:
    """An element's type and length. Up to four bytes of data share a word with both."""
    (word,) = struct.unpack(order + "I", exactly(stream, 4))
    if word >> 16:
        return word & 0xFFFF, word >> 16
    return word, struct.unpack(order + "I", exactly(stream, 4))[0]


def _element(stream: IO[bytes], order: str) -> bytes:
    start = stream.tell()
    _, length = _tag(stream, order)
    if length > 256:
        raise ValueError(_DAMAGED)
    data = exactly(stream, length)
    stream.seek(-(stream.tell() - start) % 8, io.SEEK_CUR)
    return data
