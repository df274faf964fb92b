"""Drawing on the pictures, and uploading files."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from explorer.checks import check_choice
from explorer.simulation.experiments.recall import forget_networks
from explorer.ui.actions.state import Message, State
from explorer.ui.computing.lanes import Lane, Work, describe_error
from explorer.ui.state import links_and_files
from explorer.ui.state.album_edits import Replacement, edited, lost_pictures
from explorer.ui.state.preview import Preview
from explorer.ui.state.setup import Setup
from explorer.ui.state.upload import Upload


class PictureActions:
    def __init__(self, state: State) -> None:
        self._state = state
        self._upload = Upload()
        self._reading_file = Lane(state.loop)
        self._preview = Preview()
        self._waiting: Replacement | None = None

    @property
    def busy(self) -> bool:
        return self._reading_file.busy

    def page_data(self) -> dict[str, Any]:
        setup = self._state.setup
        if "album" not in self._state.results.panel.parts:
            return {}
        marks = {
            "target": setup.target_index,
            "cueMarks": setup.cue_marks,
            "canUndo": self._state.history.can_undo,
        }
        return {**vars(setup.album), **marks, "preview": self._preview.page_data()}

    def question_data(self) -> dict[str, Any] | None:
        return self._waiting.page_data() if self._waiting else None

    def on_edit(self, message: Message) -> None:
        shown = self._state.setup
        if self._waiting:  # it was sent before the question had reached the page
            self._waiting = Replacement(shown, edited(self._waiting.replacing(shown), message))
        else:
            self._show_undoably(edited(shown, message), replacing=shown.values["picture_set"] != "own")

    def on_answer(self, message: Message) -> None:
        """Replace the user's pictures with the set that waits, add its new ones to them, or do neither."""
        answer = check_choice("answer", message["answer"], ("replace", "add", "cancel"))
        waiting, self._waiting = self._waiting, None
        if waiting and answer != "cancel":
            change = waiting.replacing if answer == "replace" else waiting.joining
            self._show_undoably(change(self._state.setup), replacing=False)
        else:
            self._state.notices = []

    def on_undo(self, message: Message) -> None:
        self._state.notices = []
        self._state.results.show(self._state.history.undone(self._state.setup))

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
        """A set-up that is ``replacing`` the user's own set waits for an answer, if that loses a picture."""
        if replacing and lost_pictures(self._state.setup, setup):
            self._waiting = Replacement(self._state.setup, setup)
        else:
            self._state.history.begin_edit(self._state.setup)
            self._state.results.show(setup)
