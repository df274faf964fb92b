"""Changes that the user makes to the pictures, and the question before one of them replaces their own."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from explorer.ui.settings.album import MOST_PICTURES, Album, check_pixels
from explorer.ui.state.setup import Setup


def edited(setup: Setup, edit: Mapping[str, Any]) -> Setup:
    """Apply one edit. Editing a built-in set makes a copy of it the user's own.

    A stroke has a space for each pixel that it leaves alone. So it changes nothing else, even if the page
    still showed an earlier picture when it was drawn.
    """
    album, index = setup.album, setup.target_index
    match edit["kind"]:
        case "picture":
            redrawn = album.redrawn(index, _with_stroke(album.pictures[index], edit["pixels"]))
            return replace(setup.with_album(redrawn, index), cue_marks=setup.cue_marks)
        case "cue":
            return replace(setup, cue_marks=_with_stroke(setup.cue_marks.ljust(album.size), edit["pixels"]))
        case "clean cue":
            return replace(setup, cue_marks="")
        case "add":
            return setup.with_album(album.joined(Album.blank(album.shape)), len(album.pictures))
        case "remove":
            return replace(setup.with_album(album.without(index), max(index - 1, 0)), cue_marks="")
    raise ValueError(f"there is no edit called {edit['kind']!r:.40}")


def _with_stroke(pixels: str, stroke: object) -> str:
    marks = check_pixels("a stroke on this grid", stroke, len(pixels), "#. ")
    return "".join(pixel if mark == " " else mark for pixel, mark in zip(pixels, marks, strict=True))


def lost_pictures(before: Setup, after: Setup) -> list[str]:
    """The user's own pictures that ``after`` no longer has. A blank or a built-in one is no loss."""
    mine, kept = (setup.own_album.pictures if setup.own_album else () for setup in (before, after))
    built_in = before.album.pictures if mine and before.values["picture_set"] != "own" else ()
    return [picture for picture in mine if "#" in picture and picture not in (*kept, *built_in)]


@dataclass(frozen=True)
class Replacement:
    """A change that waits for an answer, because the set of ``after`` would replace the user's own."""

    before: Setup
    after: Setup

    def replacing(self, shown: Setup) -> Setup:
        """``after``, with the settings that have changed since the question was put."""
        moved = {name: value for name, value in shown.values.items() if value != self.before.values[name]}
        return self.after.changing(moved)

    def joining(self, shown: Setup) -> Setup:
        """As ``replacing``, but the user's pictures stay, and the new ones join them."""
        mine, new = self.before.own_album, self._new_pictures()
        if not (mine and new):
            raise ValueError("there are no new pictures to add")
        joined = self.replacing(shown).with_album(mine.joined(new.on_grid(mine.shape)), len(mine.pictures))
        return replace(joined, cue_marks="")

    def page_data(self) -> dict[str, Any]:
        mine, new = self.before.own_album, self._new_pictures()
        assert mine
        added = len(new.pictures) if new else 0
        return {
            "shape": mine.shape,
            "lost": lost_pictures(self.before, self.after),
            "added": added if len(mine.pictures) + added <= MOST_PICTURES else 0,
            "refitted": bool(new and new.shape != mine.shape and "#" in "".join(new.pictures)),
        }

    def _new_pictures(self) -> Album | None:
        """Those that the change has drawn or brought, without the built-in ones that it has only copied."""
        album, mine = self.after.own_album, self.before.own_album
        assert album
        assert mine
        known = {*self.before.album.pictures, *(picture for picture in mine.pictures if "#" in picture)}
        new = [at for at, picture in enumerate(album.pictures) if picture not in known]
        return album.only(new) if new else None
