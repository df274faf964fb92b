"""Changes that the user makes to the pictures and files that they bring, each of which can be undone."""

from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from explorer.parameters import check_whole
from explorer.patterns.files.loading import MOST_BYTES, read_patterns
from explorer.simulation.recall import forget_networks
from explorer.ui.state.album import Album, check_pixels
from explorer.ui.state.setup import Setup

MOST_UNDOS = 30
_PICTURE_CHOICE = ("picture_set", "grid", "picture_count", "target")


def edited(setup: Setup, edit: Mapping[str, Any]) -> Setup:
    """Apply one edit. Editing a built-in set makes a copy of it the user's own."""
    album, index = setup.album, setup.target_index
    match edit["kind"]:
        case "picture":
            return setup.with_album(album.redrawn(index, edit["pixels"]), index)
        case "cue":
            return replace(setup, cue_marks=check_pixels("the cue", edit["pixels"], album.size, "#. "))
        case "clean cue":
            return replace(setup, cue_marks="")
        case "add":
            return setup.with_album(album.joined(Album.blank(album.shape)), len(album.pictures))
        case "remove":
            return replace(setup.with_album(album.without(index), max(index - 1, 0)), cue_marks="")
    raise ValueError(f"there is no edit called {edit['kind']!r:.40}")


def read_album(content: bytes, name: str, shape: tuple[int, int] | None) -> tuple[Album, str]:
    """The file's pictures, and a sentence on what was read."""
    forget_networks()  # a large photo and large networks would not fit a visitor's memory together
    file = read_patterns(content, name, shape)
    return Album.from_file(file, name), file.note


class History:
    """The pictures as they were before each of the last edits."""

    def __init__(self) -> None:
        self._earlier: deque[Setup] = deque(maxlen=MOST_UNDOS)

    def __bool__(self) -> bool:
        return bool(self._earlier)

    def remember(self, setup: Setup) -> None:
        self._earlier.append(setup)

    def undone(self, setup: Setup) -> Setup:
        if not self._earlier:
            return setup
        earlier = self._earlier.pop()
        values = {**setup.values, **{name: earlier.values[name] for name in _PICTURE_CHOICE}}
        return replace(setup, values=values, own_album=earlier.own_album, cue_marks=earlier.cue_marks)


class Upload:
    """A file that arrives in pieces, since a websocket drops a large message without a word."""

    def __init__(self) -> None:
        self._content = bytearray()

    def add(self, offset: object, piece: memoryview) -> None:
        if check_whole("offset", offset) == 0:
            self._content = bytearray()
        if offset != len(self._content) or len(self._content) + piece.nbytes > MOST_BYTES:
            self._content = bytearray()
            raise ValueError(f"the upload broke off, or is larger than {MOST_BYTES / 1e6:.0f} MB")
        self._content += piece

    def take(self) -> bytes:
        content, self._content = bytes(self._content), bytearray()
        return content
