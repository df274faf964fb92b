"""Exporting a plot as a file or as Python code."""

import base64
from collections.abc import Iterator
from typing import Any

from explorer.plotting.files import file_content
from explorer.ui.actions.state import Message, State
from explorer.ui.computing.lanes import Lane, Work, describe_error
from explorer.ui.computing.python_script import python_script
from explorer.ui.computing.shown import Shown


class ExportActions:
    def __init__(self, state: State) -> None:
        self._state, self._drawing = state, Lane(state.loop)

    @property
    def busy(self) -> bool:
        return self._drawing.busy

    def on_export(self, message: Message) -> None:
        """Drawn in a thread, as matplotlib takes a second to load."""
        state, chart = self._state, self._on_screen(message).fresh

        def draw() -> Iterator[dict[str, Any]]:
            content = base64.b64encode(file_content([chart], message["kind"])).decode()
            yield {"content": content, "token": message.get("token")}

        def fail(error: Exception) -> None:
            state.note_problems([describe_error(error)])
            state.changed()

        self._drawing.submit(Work(draw, state.late_replies.append, fail, state.changed))

    def on_python(self, message: Message) -> dict[str, Any]:
        return {"text": python_script(self._on_screen(message))}

    def _on_screen(self, message: Message) -> Shown:
        """The page zooms by itself, so it tells the ranges only when it asks for an export."""
        self._state.results.complete_theory()
        shown: Shown = self._state.results.on_page()[message["plot"]]
        if shown.refusal:
            raise ValueError(shown.refusal)
        return shown.within(message.get("zoom"))
