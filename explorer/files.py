"""Write a user's file safely. Every file that the package saves goes through here."""

import errno
import os
import stat
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


def write_file(path: Path, content: bytes) -> None:
    """Write ``content`` to a file, as `replacing` does."""
    with replacing(path) as stream:
        stream.write(content)


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Give a stream whose content becomes the file when the block ends.

    Whatever interrupts the block, the file is the old one or the new one. An existing file keeps its mode,
    and a read-only file is refused. A symbolic link stays, and its target is replaced.
    """
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            with path.open("wb") as stream:
                yield stream
        else:
            with _draft_of(path.resolve()) as stream:
                yield stream
    except OSError as error:  # it should name the user's file, and not the draft
        raise OSError(error.errno, error.strerror, str(path)) from error


@contextmanager
def _draft_of(target: Path) -> Iterator[IO[bytes]]:
    old = target.stat() if target.exists() else None
    # The administrator has access to every file, but should not overwrite a protected one by accident.
    if old and not (old.st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "The file is read-only")
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as stream:
            if old:
                _copy_permissions(old, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _copy_permissions(old: os.stat_result, draft: Path) -> None:
    """Copy the group, the owner and the mode, as far as this user and this file system allow."""
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(draft, -1, old.st_gid)
            os.chown(draft, old.st_uid, -1)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))
