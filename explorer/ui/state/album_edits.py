"""Changes that the user makes to the pictures, each of which can be undone."""

from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from explorer.ui.settings.album import Album, check_pixels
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
