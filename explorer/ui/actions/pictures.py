"""Drawing on the pictures, and bringing files."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from explorer.ui.actions.state import Message, State
from explorer.ui.computing.lanes import Lane, Work, describe_error
from explorer.ui.state import album_edits, links_and_files
from explorer.ui.state.album import Album
from explorer.ui.state.setup import Setup


class PictureActions:
    def __init__(self, state: State) -> None:
        self._state = state
        self._upload = album_edits.Upload()
        self._reading_file = Lane(state.loop)
        self._starts_album = False
        self.history = album_edits.History()

    @property
    def busy(self) -> bool:
        return self._reading_file.busy

    def page_data(self) -> dict[str, Any]:
        setup = self._state.setup
        if "album" not in self._state.results.panel.parts:
            return {}
        marks = {"target": setup.target_index, "cueMarks": setup.cue_marks, "canUndo": bool(self.history)}
        return {**vars(setup.album), **marks}

    def on_edit(self, message: Message) -> None:
        edited = album_edits.edited(self._state.setup, message)
        self._show_undoably(edited, replacing=self._state.setup.values["picture_set"] != "own")

    def on_undo(self, message: Message) -> None:
        self._state.notices = []
        self._state.results.show(self.history.undone(self._state.setup))

    def on_files(self, message: Message) -> None:
        """Files follow. The first that can be read may start a new set."""
        self._state.notices, self._starts_album = [], message["fresh"] is True

    def on_piece(self, message: Message) -> None:
        self._upload.add(message["offset"], message["buffers"][0])

    def on_refused(self, message: Message) -> None:
        self._refuse_file(message["name"], ValueError(message["reason"]))

    def on_setup(self, message: Message) -> None:
        try:
            setup, notes = links_and_files.read_file(self._upload.take())
        except ValueError as error:
            return self._refuse_file(message["name"], error)
        self._state.notices = [("done", f"Opened {message['name']}."), *(("problem", note) for note in notes)]
        return self._show_undoably(
            replace(setup, own_album=setup.own_album or self._state.setup.own_album), replacing=True
        )

    def on_pictures(self, message: Message) -> None:
        name, content = str(message["name"]), self._upload.take()
        shape = None if self._starts_album else self._state.setup.album.shape

        def read() -> Iterator[tuple[Album, str] | ValueError]:
            try:
                yield album_edits.read_album(content, name, shape)
            except ValueError as refusal:  # the user's to mend, so it stays out of the log
                yield refusal

        def fail(error: Exception) -> None:
            self._refuse_file(name, error)
            self._state.changed()

        self._reading_file.submit(Work(read, partial(self._take_pictures, name), fail, self._state.changed))

    def _take_pictures(self, name: str, result: tuple[Album, str] | ValueError) -> None:
        if isinstance(result, ValueError):
            return self._refuse_file(name, result)
        album, note = result
        first = 0 if self._starts_album else len(self._state.setup.album.pictures)
        try:
            album = album if self._starts_album else self._state.setup.album.joined(album)
        except ValueError as refusal:
            return self._refuse_file(name, refusal)
        replacing = self._starts_album or self._state.setup.values["picture_set"] != "own"
        self._starts_album = False
        self._state.notices.append(("done", f"{name}: {note}"))
        return self._show_undoably(
            replace(self._state.setup.with_album(album, first), cue_marks=""), replacing=replacing
        )

    def _refuse_file(self, name: str, error: Exception) -> None:
        reason = describe_error(error).removeprefix(f"Cannot read {name}: ").rstrip(".")
        advice = " To keep a file's own size, add it as a new set." * ("the shape (" in reason)
        self._state.notices.append(
            ("problem", f"{name} was not opened: {reason}. Nothing has changed.{advice}")
        )

    def _show_undoably(self, setup: Setup, *, replacing: bool) -> None:
        earlier = self._state.setup.own_album
        if replacing and earlier and earlier != setup.own_album and "#" in "".join(earlier.pictures):
            warning = "This set is now My pictures. Undo in the Memory lab brings back the earlier ones."
            self._state.notices.append(("problem", warning))
        self.history.remember(self._state.setup)
        self._state.results.show(setup)
