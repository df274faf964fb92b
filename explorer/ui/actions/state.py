"""What all of one visitor's actions work on."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from explorer.ui.computing.panel_results import PanelResults
from explorer.ui.state.setup import Setup

Message = Mapping[str, Any]


class State:
    """The open panel's results and the notices above them. ``changed`` says that there is more to show."""

    def __init__(self, loop: asyncio.AbstractEventLoop | None, changed: Callable[[], None]) -> None:
        self.loop, self.changed = loop, changed
        self.results = PanelResults(loop, changed)
        self.notices: list[tuple[str, str]] = []
        self.refusals: dict[str, str] = {}
        self.late_replies: list[dict[str, Any]] = []  # to messages whose answer took a thread

    @property
    def setup(self) -> Setup:
        return self.results.setup

    def note_problems(self, notes: Sequence[str]) -> None:
        self.notices = [("problem", note) for note in notes]
