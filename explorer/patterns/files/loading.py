"""Patterns from users' files."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from explorer.checks import warn
from explorer.patterns.files.choices import Choices, PatternFile, Pick, check_shape
from explorer.patterns.files.opening import Labels, Opened, open_file
from explorer.patterns.files.sheet import Sheet, as_labels
from explorer.patterns.files.unpacking import MOST_BYTES
from explorer.patterns.signs import CompactSigns

__all__ = ["MOST_BYTES", "load_patterns", "read_opened", "read_patterns"]

FileName = str | os.PathLike[str]


def load_patterns(
    path: FileName,
    shape: Sequence[int] | None = None,
    *,
    reading: str | None = None,
    invert: bool = False,
    transpose: bool = False,
    threshold: float | None = None,
    pick: Pick = None,
    part: str | None = None,
    labels: FileName | Iterable[object] | None = None,
) -> np.ndarray:
    """Read patterns from a picture, a table, text art or an array file.

    The file's content decides how it is read, whatever its extension. Dark parts of a picture become +1,
    and light parts become -1. The manual's page on pattern files lists the formats and their limits.

    Parameters
    ----------
    path : str or path-like
        The file to read.
    shape : (int, int), optional
        The rows and columns of each pattern. A picture is fitted into this grid, or without one is kept
        at up to 64×64. A table must hold patterns of this size.
    reading : {"rows", "columns", "grid", "blocks", "line"}, optional
        How a table holds its patterns: one in each row, one in each column, as a single picture, as
        pictures one below another, or end to end in one line. A ``shape`` usually settles it.
    invert : bool, default False
        Whether to swap +1 and -1.
    transpose : bool, default False
        Whether the pictures were flattened column by column, as MATLAB does.
    threshold : float, optional
        How strong a shade must be to count as +1, from 0 to 1. The usual level is 0.5.
    pick : int, list of int or "each label", optional
        Which patterns to return: the first few, those at the given positions (counted from 0), or the
        first with each label. By default all are returned.
    part : str, optional
        The name of an array in an .npz or .mat file, or of a sheet in a workbook. "all" takes each of
        several arrays of one size as a picture.
    labels : iterable, str or path-like, optional
        One label for each pattern, or the name of an idx file of labels.

    Returns
    -------
    ndarray of shape (P, N)
        The patterns, as whole numbers ±1. A picture is flattened row by row.

    Raises
    ------
    ValueError
        If the file cannot be read as patterns. The message gives the cause.

    Warns
    -----
    UserWarning
        If a part of the file is left out, or if the file has another plausible reading.

    See Also
    --------
    show : Display patterns as pictures.

    Examples
    --------
    >>> import explorer as ex, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (file := pathlib.Path(folder, "art.txt")).write_text("##\\n#.\\n\\n.#\\n.#")
    ...     ex.load_patterns(file, pick=[1]).tolist()
    [[-1, 1, -1, 1]]
    """
    grid = None if shape is None else check_shape(shape)
    choices = Choices(grid, reading, invert, transpose, threshold, pick, _labels(labels))
    with _opened("path", path) as stream:
        file = _read(stream, Path(path).name, choices, part)
    for caveat in file.caveats:
        warn(f"{Path(path).name}: {caveat.fact} {caveat.advice}".rstrip())
    return CompactSigns(file.patterns).wide


def read_patterns(
    data: bytes, name: str, shape: Sequence[int] | None = None, *, part: str | None = None, **choices: Any
) -> PatternFile:
    """``load_patterns`` for the content of a file called ``name``, with all that was found out about it."""
    if not isinstance(data, bytes | bytearray | memoryview):
        raise ValueError(f"data must be bytes; got {data!r:.60}")
    grid = None if shape is None else check_shape(shape)
    return _read(io.BytesIO(data), name, Choices(grid, **choices), part)


def read_opened(opened: Opened, choices: Choices, *, rows_first: bool = False) -> PatternFile:
    if isinstance(opened.content, Labels):
        raise ValueError("it holds labels only; upload it together with the file of their pictures")
    if isinstance(opened.content, Sheet):
        return opened.content.read(choices, rows_first=rows_first)
    return opened.content.read(choices)


def _read(stream: IO[bytes], name: str, choices: Choices, part: str | None) -> PatternFile:
    with _naming(name):
        return read_opened(open_file(stream, str(name), choices.shape, part), choices, rows_first=True)


@contextmanager
def _naming(name: object) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"Cannot read {name!s:.80}: {error}.") from None


def _opened(argument: str, path: FileName) -> IO[bytes]:
    if not isinstance(path, str | os.PathLike):
        raise ValueError(f"{argument} must be the name of a file; got {path!r:.60}")
    stream = Path(path).expanduser().open("rb")
    if stream.seekable():
        return stream
    with stream:  # a pipe
        return io.BytesIO(stream.read(MOST_BYTES + 1))


def _labels(labels: FileName | Iterable[object] | None) -> tuple[str, ...]:
    if labels is None:
        return ()
    if isinstance(labels, Iterable) and not isinstance(labels, str):
        return as_labels(labels)
    with _opened("labels", labels) as stream, _naming(Path(labels).name):
        content = open_file(stream, "").content
        if not isinstance(content, Labels):
            raise ValueError("labels must be a list, or the name of an idx file of labels")
        return content.names
