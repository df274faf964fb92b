"""Patterns from users' files."""

import io
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from explorer.patterns.files.choices import Choices, PatternFile, Pick, check_shape
from explorer.patterns.files.opening import Labels, Opened, open_file
from explorer.patterns.files.sheet import Sheet, as_labels
from explorer.patterns.files.unpacking import MOST_BYTES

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
) -> NDArray[np.int8]:
    """The (P, N) patterns of ±1 in a picture, a table, text art or an array file. Ink is +1.

    - ``shape`` is (rows, columns). A picture is fitted into it, or without one kept at up to 64×64.
    - ``reading`` says how a table holds its patterns: "rows", "columns", "grid" (it is one picture),
      "blocks" (one below another) or "line" (end to end). A ``shape`` usually settles it.
    - ``invert`` swaps ink and paper. ``transpose`` is for pictures that were flattened column by column.
    - ``threshold``, from 0 to 1, is how strong a shade must be to count as ink; 0.5 is the usual.
    - ``pick`` is a count (the first few), a list of positions from 0, or "each label".
    - ``part`` names an array of an .npz or .mat file, or a sheet of a workbook.
    - ``labels`` are one for each pattern, or the name of an idx file of them.

    A file that cannot be read as patterns raises ValueError, which gives the cause.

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
    if reading is None and shape is None and file.readings and file.readings[0][0] != file.reading:
        likelier, gives = file.readings[0]
        warnings.warn(
            f"{Path(path).name} was read as {dict(file.readings)[file.reading]} (reading={file.reading!r}), "
            f"but may be {gives} (reading={likelier!r}).",
            stacklevel=2,
        )
    return file.patterns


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
        raise ValueError("it holds labels only; bring it together with the file of their pictures")
    if isinstance(opened.content, Sheet):
        return opened.content.read(choices, rows_first=rows_first)
    return opened.content.read(choices)


def _read(stream: IO[bytes], name: str, choices: Choices, part: str | None) -> PatternFile:
    with _naming(name):
        # Programs rely on a plain table being one pattern a row, whatever it looks like.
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
