"""Opening links, and giving the page what it needs to make links and set-up files."""

from dataclasses import replace
from typing import Any

from explorer.ui.actions.state import Message, State
from explorer.ui.state import links_and_files
from explorer.ui.state.album_edits import lost_pictures
from explorer.ui.state.hosts import binder_launch_address, hub_addresses


class SharingActions:
    def __init__(self, state: State) -> None:
        self._state = state
        self._host = {"binder": binder_launch_address(), "hub": hub_addresses()}

    def page_data(self) -> dict[str, Any]:
        setup = self._state.setup
        return {
            "fragment": links_and_files.link_fragment(setup),
            "file": links_and_files.file_of_drawings(setup.catalogue, setup.own_album, setup.cue_marks),
            "history": self._state.history.page_data(),
            **self._host,
        }

    def on_ready(self, message: Message) -> None:
        """The page has started. Take the history and the link that it has sent, if any, and let jobs run."""
        if message.get("history"):
            self._state.history.restore(message["history"], self._state.transfer)
        if "query" in message:
            self.on_link(message)
        self._state.results.wake()

    def on_link(self, message: Message) -> None:
        """Show the view of a link, with a warning for each part of it that cannot be used."""
        shown = self._state.setup
        setup, notes = links_and_files.read_link(
            shown.catalogue, message["query"], message["fragment"], self._state.transfer
        )
        if (
            setup.values.get("picture_set") == "own"
            and "pictures=" not in message["query"] + message["fragment"]
        ):
            notes.append(
                "This link came without its pictures. If you have just signed in, open it once more."
            )
        if setup.panel == shown.panel and not setup.tour and not shown.tour:
            # A link does not say which controls and plots a lesson has chosen for its panel.
            setup = replace(setup, selection=shown.selection)
        if lost_pictures(shown, setup):
            self._state.history.begin_edit(shown)
            notes.append("This link has replaced My pictures. Undo in the Memory lab brings yours back.")
        self._state.note_problems(notes)
        self._state.results.start_over()
        self._state.results.show(setup)
