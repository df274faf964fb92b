"""One visitor's dashboard without the widgets: it hands each message to the action of that name."""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any

from explorer.ui.actions.exports import ExportActions
from explorer.ui.actions.film import FilmActions
from explorer.ui.actions.pictures import PictureActions
from explorer.ui.actions.sharing import SharingActions
from explorer.ui.actions.state import Message, State
from explorer.ui.actions.steering import SteeringActions
from explorer.ui.computing.lanes import describe_error, log_error
from explorer.ui.state.setup import Setup


class Visit(State):
    """A message of the type ``name`` calls the method ``on_name`` of one of the groups of actions."""

    def __init__(
        self, home: Setup, loop: asyncio.AbstractEventLoop | None, changed: Callable[[], None]
    ) -> None:
        super().__init__(home, loop, changed)
        self.film, self.pictures, self.sharing = FilmActions(self), PictureActions(self), SharingActions(self)
        self._exports = ExportActions(self)
        groups = (self.film, self.pictures, self.sharing, SteeringActions(self), self._exports)
        self._actions = {
            name.removeprefix("on_"): getattr(group, name)
            for group in groups
            for name in dir(group)
            if name.startswith("on_")
        }

    @property
    def answering(self) -> bool:
        """Whether the answer to the last message is still on its way."""
        return self.results.computing or self.results.following or self.pictures.busy or self._exports.busy

    def handle(self, message: Message, buffers: Sequence[memoryview] = ()) -> dict[str, Any] | None:
        """Act on a message from the page, and return the reply if it asks for one."""
        self.refusals, self.results.dragging = {}, message.get("dragging") is True
        try:
            return self._actions[message["type"]]({**message, "buffers": buffers})
        except Exception as error:
            if not isinstance(error, ValueError):
                log_error(error)
            self.note_problems([describe_error(error)])
            return None
