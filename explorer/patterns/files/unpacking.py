"""Unpacking within the limit on a file's size, onto the disk and not into memory."""

import gzip
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO

MOST_BYTES = 200_000_000  # MNIST's 60,000 digits are 110 MB as CSV, and 188 MB as 32-bit floats
PIECE_BYTES = 1 << 20


def scratch_file() -> IO[bytes]:
    """A file without a name, which is gone when it is closed."""
    return tempfile.SpooledTemporaryFile(PIECE_BYTES)


def check_unpacked(size: int, most: int = MOST_BYTES) -> None:
    if size > most:
        raise ValueError(f"unpacked, it is larger than the limit of {most // 10**6} MB")


@contextmanager
def unpacking(kind: str) -> Iterator[None]:
    """Gives the unpackers' many errors one form."""
    try:
        yield
    except (OSError, EOFError, zlib.error, zipfile.BadZipFile, RuntimeError, UnicodeError):
        raise ValueError(f"the {kind} is damaged, cut short or locked with a password") from None


def write_within_limit(pieces: Iterable[bytes], target: IO[bytes]) -> None:
    for piece in pieces:
        check_unpacked(target.tell() + len(piece))
        target.write(piece)


def gunzip(stream: IO[bytes], target: IO[bytes]) -> None:
    with unpacking("gzip archive"), gzip.GzipFile(fileobj=stream, mode="rb") as archive:
        write_within_limit(iter(lambda: archive.read(PIECE_BYTES), b""), target)


def open_zip(stream: IO[bytes]) -> zipfile.ZipFile:
    """An archive within the limit. Deflated members are never unpacked past the size that they declare."""
    archive = zipfile.ZipFile(stream)
    members = archive.infolist()
    check_unpacked(sum(member.file_size for member in members))
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise ValueError("the archive is packed in an unusual way; unpack it first")
    return archive
