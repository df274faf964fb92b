"""Taking a plot away as a file or as Python."""

from typing import Any

from explorer.ui.actions.state import Message, State
from explorer.ui.computing.python_script import python_script


class ExportActions:
    def __init__(self, state: State) -> None:
        self._state = state

    def on_csv(self, message: Message) -> dict[str, Any]:
        return {"text": self._state.results.shown()[message["plot"]].fresh.to_csv()}

    def on_python(self, message: Message) -> dict[str, Any]:
        return {"text": python_script(self._state.results, message["plot"])}
