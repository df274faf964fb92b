"""The widget that carries the page's messages to a visit, and the visit's results back."""

from __future__ import annotations

import itertools
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import anywidget
import ipywidgets
import traitlets

from explorer.ui.actions.visit import Visit
from explorer.ui.computing.lanes import describe_error, log_error, running_loop
from explorer.ui.declaration.panel import Panel
from explorer.ui.state import links_and_files
from explorer.ui.state.setup import Setup
from explorer.ui.widgets import page_data
from explorer.ui.widgets.live_figure import LiveFigure
from explorer.ui.widgets.page_files import PAGE, STYLE, linked

# A notebook makes its widgets in the same order each time, so a number finds one again after a reload.
_widget_numbers = itertools.count()


def _synced(trait: Any) -> Any:
    return trait.tag(sync=True)


class SyncedPage(anywidget.AnyWidget):
    """The kernel's side of ``page/app.js``.

    Each message from the page has a token. The status returns the token of the last message that was
    ``handled``, and that of the last one whose result is drawn, which is then ``answered``.
    """

    _esm = linked(PAGE / "app.js")
    _css = STYLE
    # Separate traits, so that a slider move sends only what it changed.
    _shell = _synced(traitlets.Dict())
    _outline = _synced(traitlets.Dict())
    _status = _synced(traitlets.Dict())
    _plots = _synced(traitlets.List())
    _film = _synced(traitlets.Dict())
    _neuron = _synced(traitlets.Dict())
    _album = _synced(traitlets.Dict())
    _table = _synced(traitlets.Dict())
    _sharing = _synced(traitlets.Dict())

    def __init__(self, setup: Setup, *, whole: bool, reads_address: bool = False) -> None:
        query = os.environ.get("QUERY_STRING", "") if reads_address else ""
        opened, notes = links_and_files.read_link(setup.catalogue, query) if query else (setup, [])
        self._loop = running_loop()
        self._pool: list[LiveFigure] = []
        self._maths: ipywidgets.HTMLMath | None = None
        self._outlined: Panel | None = None
        self._asked = self._answered = ""
        self._handling = False
        self._visit = Visit(setup, self._loop, self._publish)
        self._visit.note_problems(notes)
        shell = page_data.shell(setup.catalogue, whole=whole, reads_address=reads_address, opened_query=query)
        super().__init__(_shell=shell | {"number": next(_widget_numbers)})
        self.on_msg(self._receive)
        self._visit.results.show(opened, inline=True)

    def close(self) -> None:
        """Stop the widget's computations, and remove it and its plots from the page."""
        if getattr(self, "comm", None) is not None:
            self._visit.results.close()
            for part in [*self._pool, self._maths, self.layout]:
                if part is not None:
                    part.close()
        super().close()

    def _receive(self, _widget: object, message: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        self._on_loop(self._act, message, buffers)

    def _on_loop(self, act: Callable[..., None], *arguments: object) -> None:
        # JupyterLab delivers messages on a subshell's thread, and widgets are set on one loop only.
        if self._loop is None or self._loop is running_loop():
            act(*arguments)
        else:
            self._loop.call_soon_threadsafe(act, *arguments)

    def _act(self, message: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        self._asked, self._handling = str(message.get("token", "")), True
        try:
            reply = (
                self._equations()
                if message.get("type") == "equations"
                else self._visit.handle(message, buffers)
            )
        finally:
            self._handling = False
        if reply is not None:
            self.send({**reply, "token": self._asked})
        # A new panel's heading and sliders show at once; anything else waits for its plots.
        if not self._visit.results.computing or not self._visit.results.has_theory:
            self._publish()

    def _equations(self) -> dict[str, Any]:
        # The widget is made on demand, because typesetting would delay the first plot.
        self._maths = self._maths or ipywidgets.HTMLMath(layout=self.layout)
        self._maths.value = page_data.equations(self._visit.results.panel)
        return {"widget": self._maths.model_id}

    def _publish(self) -> None:
        visit, results = self._visit, self._visit.results
        if self._handling or self.comm is None:
            return
        while visit.late_replies:
            self.send(visit.late_replies.pop(0))
        if not visit.answering:
            self._answered = self._asked
        with self.hold_sync():
            try:
                self._draw()
            except Exception as error:
                log_error(error)
                results.error = describe_error(error)
            if results.panel is not self._outlined:
                self._outlined, self._outline = (
                    results.panel,
                    page_data.outline(results.panel, results.setup),
                )
            self._sharing = visit.sharing.page_data()
            self._status = page_data.status(results) | {
                "handled": self._asked,
                "answered": self._answered,
                "notices": list(visit.notices),
                "refusals": visit.refusals,
                "replacement": visit.pictures.question_data(),
            }

    def _draw(self) -> None:
        visit, results = self._visit, self._visit.results
        # While newer results are on their way, the older ones are not drawn over again.
        if not results.computing or not results.has_theory:
            shown = results.on_page()
            self._pool += [LiveFigure(self.layout) for _ in range(len(shown) - len(self._pool))]
            self._plots = [
                plot.draw(one) | page_data.around_plot(one, results)
                for plot, one in zip(self._pool, shown, strict=False)
            ]
        update = results.automatic.update if results.automatic else {}
        self._film, self._album = visit.film.page_data(), visit.pictures.page_data()
        self._neuron = visit.film.neuron_data()
        self._table = update.get("table", {})
