"""Links and set-up files."""

from typing import Any

from explorer.ui.actions.state import Message, State
from explorer.ui.state import links_and_files


class SharingActions:
    def __init__(self, state: State) -> None:
        self._state = state

    def page_data(self) -> dict[str, Any]:
        return {"fragment": links_and_files.link_fragment(self._state.setup)}

    def on_ready(self, message: Message) -> None:
        if "query" in message:
            self.on_link(message)
        self._state.results.wake()

    def on_link(self, message: Message) -> None:
        setup, notes = links_and_files.read_link(message["query"], message["fragment"])
        self._state.note_problems(notes)
        self._state.results.show(setup)

    def on_save(self, message: Message) -> dict[str, Any]:
        return {"text": links_and_files.write_file(self._state.setup)}
