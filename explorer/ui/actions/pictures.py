"""Drawing on the pictures, and uploading files."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from explorer.simulation.experiments.recall import forget_networks
from explorer.ui.actions.state import Message, State
from explorer.ui.computing.lanes import Lane, Work, describe_error
from explorer.ui.state import album_edits, links_and_files
from explorer.ui.state.preview import Preview
from explorer.ui.state.setup import Setup
from explorer.ui.state.upload import Upload


class PictureActions:
    def __init__(self, state: State) -> None:
        self._state = state
        self._upload = Upload()
        self._reading_file = Lane(state.loop)
        self._preview = Preview()
        self.history = album_edits.History()

    @property
    def busy(self) -> bool:
        return self._reading_file.busy

    def page_data(self) -> dict[str, Any]:
        setup = self._state.setup
        if "album" not in self._state.results.panel.parts:
            return {}
        marks = {"target": setup.target_index, "cueMarks": setup.cue_marks, "canUndo": bool(self.history)}
        return {**vars(setup.album), **marks, "preview": self._preview.page_data()}

    def on_edit(self, message: Message) -> None:
        edited = album_edits.edited(self._state.setup, message)
        self._show_undoably(edited, replacing=self._state.setup.values["picture_set"] != "own")

    def on_undo(self, message: Message) -> None:
        self._state.notices = []
        self._state.results.show(self.history.undone(self._state.setup))

    def on_files(self, message: Message) -> None:
        """Files follow. Pictures among them are to start a new set, or to join this one."""
        self._reading_file.cancel()
        self._state.notices = []
        self._preview = Preview(None if message["fresh"] is True else self._state.setup.album)

    def on_piece(self, message: Message) -> None:
        self._upload.add(message["offset"], message["buffers"][0])

    def on_refused(self, message: Message) -> None:
        self._refuse_file(message["name"], ValueError(message["reason"]))

    def on_setup(self, message: Message) -> None:
        try:
            with self._upload.take() as stream:
                content = stream.read(links_and_files.MOST_SETUP_BYTES + 1)
            setup, notes = links_and_files.read_file(
                self._state.setup.catalogue, content, self._state.transfer
            )
        except ValueError as error:
            return self._refuse_file(message["name"], error)
        self._state.notices = [("done", f"Opened {message['name']}."), *(("problem", note) for note in notes)]
        return self._show_undoably(
            replace(setup, own_album=setup.own_album or self._state.setup.own_album), replacing=True
        )

    def on_pictures(self, message: Message) -> None:
        """A file has arrived. It joins the preview, and nothing is stored yet."""
        name, stream = str(message["name"]), self._upload.take()
        try:
            self._preview.add(name, stream)
        except ValueError as refusal:
            return self._refuse_file(name, refusal)
        return self._read_files()

    def on_choose(self, message: Message) -> None:
        self._preview.choose(message["file"], message["choices"])
        self._read_files()

    def on_destination(self, message: Message) -> None:
        self._preview.joins = None if message["fresh"] is True else self._state.setup.album
        self._read_files()

    def on_store(self, message: Message) -> None:
        self._read_files(then=self._store)

    def on_discard(self, message: Message) -> None:
        self._reading_file.cancel()
        self._preview = Preview()

    def _read_files(self, then: Callable[[], None] = lambda: None) -> None:
        preview = self._preview

        def read() -> Iterator[None]:
            forget_networks()  # a large photo and large networks would not fit a visitor's memory together
            preview.refresh()
            yield

        def finish() -> None:
            for name, cause in preview.take_unreadable():
                self._refuse_file(name, ValueError(cause))
            then()
            self._state.changed()

        def fail(error: Exception) -> None:
            self._preview = Preview()
            self._refuse_file("The upload", error)
            self._state.changed()

        self._reading_file.submit(Work(read, lambda _: None, fail, finish))

    def _store(self) -> None:
        preview, setup = self._preview, self._state.setup
        if preview.obstacle():
            return
        album, first = preview.album(), 0
        if preview.joins:
            album, first = preview.joins.joined(album), len(preview.joins.pictures)
        self._preview = Preview()
        replacing = not preview.joins or setup.values["picture_set"] != "own"
        self._show_undoably(replace(setup.with_album(album, first), cue_marks=""), replacing=replacing)

    def _refuse_file(self, name: str, error: Exception) -> None:
        reason = describe_error(error).rstrip(".")
        self._state.notices.append(("problem", f"{name} was not opened: {reason}. Nothing has changed."))

    def _show_undoably(self, setup: Setup, *, replacing: bool) -> None:
        earlier = self._state.setup.own_album
        if replacing and earlier and earlier != setup.own_album and "#" in "".join(earlier.pictures):
            warning = "This set is now My pictures. Undo in the Memory lab brings back the earlier ones."
            self._state.notices.append(("problem", warning))
        self.history.remember(self._state.setup)
        self._state.results.show(setup)
