"""The state that all of one visitor's actions share."""

import asyncio
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from explorer.model.branch_function import Transfer
from explorer.ui.computing.panel_results import PanelResults
from explorer.ui.state.history import History
from explorer.ui.state.setup import Setup

Message = Mapping[str, Any]


class State:
    """The open panel's results and the notices above them. ``changed`` is called to show new ones.

    ``home`` is the set-up that the dashboard or the panel was made with.
    """

    def __init__(
        self, home: Setup, loop: asyncio.AbstractEventLoop | None, changed: Callable[[], None]
    ) -> None:
        self.home, self.loop, self.changed = home, loop, changed
        self.results = PanelResults(home, loop, changed)
        self.history = History(home)
        self.notices: list[tuple[str, str]] = []
        self.refusals: dict[str, str] = {}
        self.late_replies: list[dict[str, Any]] = []  # replies that were computed in a thread

    @property
    def setup(self) -> Setup:
        return self.results.setup

    @property
    def transfer(self) -> Transfer | None:
        """The notebook's own branch function, even while a view with the paper's spike is shown."""
        return self.home.transfer if self.setup.transfer is None else self.setup.transfer

    def note_problems(self, notes: Sequence[str]) -> None:
        """Replace the notices with these warnings."""
        self.notices = [("problem", note) for note in notes]
