"""A file that arrives in pieces, because the server closes a websocket on a very large message."""

from typing import IO

from explorer.checks import check_whole
from explorer.patterns.files.unpacking import MOST_BYTES, scratch_file


class Upload:
    """Collects the pieces on the disk, so that a big set costs no memory."""

    def __init__(self) -> None:
        self._file = scratch_file()

    def add(self, offset: object, piece: memoryview) -> None:
        """Append the piece that starts at byte ``offset``. An offset of 0 begins a new file."""
        if check_whole("offset", offset) == 0:
            self.take().close()
        if offset != self._file.tell() or self._file.tell() + piece.nbytes > MOST_BYTES:
            self.take().close()
            raise ValueError(f"the upload is incomplete, or the file is over {MOST_BYTES / 1e6:.0f} MB")
        self._file.write(piece)

    def take(self) -> IO[bytes]:
        """Return the collected file, which the caller must close, and begin an empty one."""
        file, self._file = self._file, scratch_file()
        file.seek(0)
        return file
