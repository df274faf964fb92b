"""The state that all of one visitor's actions share."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from explorer.ui.computing.panel_results import PanelResults
from explorer.ui.state.setup import Setup

Message = Mapping[str, Any]


class State:
    """The open panel's results and the notices above them. ``changed`` is called to show new ones."""

    def __init__(self, loop: asyncio.AbstractEventLoop | None, changed: Callable[[], None]) -> None:
        self.loop, self.changed = loop, changed
        self.results = PanelResults(loop, changed)
        self.notices: list[tuple[str, str]] = []
        self.refusals: dict[str, str] = {}
        self.late_replies: list[dict[str, Any]] = []  # replies that were computed in a thread

    @property
    def setup(self) -> Setup:
        return self.results.setup

    def note_problems(self, notes: Sequence[str]) -> None:
        """Replace the notices with these warnings."""
        self.notices = [("problem", note) for note in notes]
