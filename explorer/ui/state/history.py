"""The set-ups that a visitor can go back to. The page keeps them as links, so they survive a reload."""

import itertools
from collections import deque
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from explorer.model.branch_function import Transfer
from explorer.ui.state.links_and_files import link_fragment, link_query, read_link
from explorer.ui.state.setup import Setup

MOST_UNDOS = 30
_MOST_PAGE_CHARACTERS = 500_000  # a browser gives a page about 5 MB, and every edit sends these again
_PICTURE_CHOICE = ("picture_set", "grid", "picture_count", "target")


class Link(NamedTuple):
    query: str
    fragment: str

    @classmethod
    def to(cls, setup: Setup) -> "Link":
        return cls(link_query(setup), link_fragment(setup))


class History:
    """The set-up from before the tour, and those from before each of the last edits of the pictures."""

    def __init__(self, home: Setup) -> None:
        self._before_tour = home
        self._link_before_tour: Link | None = None
        self._before_edits: deque[Link] = deque(maxlen=MOST_UNDOS)

    @property
    def can_undo(self) -> bool:
        return bool(self._before_edits)

    def begin_edit(self, setup: Setup) -> None:
        self._before_edits.append(Link.to(setup))

    def undone(self, setup: Setup) -> Setup:
        """The set-up with its pictures as they were before the last edit."""
        if not self._before_edits:
            return setup
        earlier, _ = read_link(setup.catalogue, *self._before_edits.pop())
        values = {**setup.values, **{name: earlier.values[name] for name in _PICTURE_CHOICE}}
        return replace(setup, values=values, own_album=earlier.own_album, cue_marks=earlier.cue_marks)

    def begin_tour(self, setup: Setup) -> None:
        self._before_tour, self._link_before_tour = setup, Link.to(setup)

    def off_tour(self, setup: Setup) -> Setup:
        """The set-up from before the tour if this one is a step of it, and else this one."""
        return replace(self._before_tour, own_album=setup.own_album) if setup.tour else setup

    def page_data(self) -> dict[str, Any]:
        """What the page keeps: the link from before the tour, and as many of the newest edits as fit."""
        sizes = itertools.accumulate(len(link.fragment) for link in reversed(self._before_edits))
        fitting = sum(size <= _MOST_PAGE_CHARACTERS for size in sizes)
        edits = list(self._before_edits)[len(self._before_edits) - fitting :]
        return {"beforeTour": self._link_before_tour, "beforeEdits": edits}

    def restore(self, kept: Mapping[str, Any], transfer: Transfer | None) -> None:
        """Take back what ``page_data`` gave the page. A kernel that outlived the reload keeps its own."""
        if kept["beforeTour"] and not self._link_before_tour:
            query, fragment = map(str, kept["beforeTour"])
            self.begin_tour(read_link(self._before_tour.catalogue, query, fragment, transfer)[0])
        if not self._before_edits:
            self._before_edits.extend(Link(*map(str, link)) for link in kept["beforeEdits"])
