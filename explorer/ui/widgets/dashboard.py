"""The dashboard widget: it carries the page's messages to a visit, and the session's results back."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import ipywidgets
import traitlets

from explorer.charts.chart import Chart
from explorer.parameters import Parameters
from explorer.ui.actions.visit import Visit
from explorer.ui.computing.lanes import describe_error, log_error, running_loop
from explorer.ui.panels.common.declaration import Panel
from explorer.ui.state import links_and_files
from explorer.ui.state.setup import Setup
from explorer.ui.widgets import page_data
from explorer.ui.widgets.live_figure import LiveFigure
from explorer.ui.widgets.page_files import PAGE, STYLE, linked


def _sent(trait: Any) -> Any:
    return trait.tag(sync=True)


class Dashboard(anywidget.AnyWidget):
    """The app, or one panel of it. Make one with ``dashboard()`` or ``panel()``."""

    _esm = linked(PAGE / "app.js")
    _css = STYLE
    # Separate traits, so that a slider move sends only what it changed.
    _shell = _sent(traitlets.Dict())
    _outline = _sent(traitlets.Dict())
    _status = _sent(traitlets.Dict())
    _plots = _sent(traitlets.List())
    _film = _sent(traitlets.Dict())
    _album = _sent(traitlets.Dict())
    _table = _sent(traitlets.Dict())
    _sharing = _sent(traitlets.Dict())

    def __init__(self, setup: Setup, *, whole: bool, reads_address: bool = False) -> None:
        query = os.environ.get("QUERY_STRING", "") if reads_address else ""
        opened, notes = links_and_files.read_link(query) if query else (setup, [])
        self._loop = running_loop()
        self._pool: list[LiveFigure] = []
        self._maths: ipywidgets.HTMLMath | None = None
        self._outlined: Panel | None = None
        self._asked = self._answered = ""
        self._holding = False
        self._visit = Visit(self._loop, self._publish, home=setup)
        self._visit.note_problems(notes)
        super().__init__(_shell=page_data.shell(whole=whole, reads_address=reads_address, opened_query=query))
        self.on_msg(self._receive)
        self._visit.results.show(opened, inline=True)

    @property
    def parameters(self) -> Parameters:
        """Where the model's sliders stand."""
        return self._visit.setup.parameters

    @property
    def values(self) -> dict[str, Any]:
        """Every setting by name."""
        return dict(self._visit.setup.values)

    @property
    def charts(self) -> list[Chart]:
        """The plots on show, as data."""
        return [shown.chart for shown in self._visit.results.shown()]

    def set(self, panel: str | None = None, **values: Any) -> None:
        """Move sliders by their settings' names, and go to another panel if one is given."""
        setup = self._visit.setup.changing(values)
        self._visit.results.show(setup if panel is None else setup.on_panel(panel), inline=True)

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self._visit.results.close()
            for part in [*self._pool, self._maths, self.layout]:
                if part is not None:
                    part.close()
        super().close()

    def _receive(self, _widget: object, message: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        # JupyterLab delivers messages on a subshell's thread, and widgets are set on one loop only.
        if self._loop is None or self._loop is running_loop():
            self._act(message, buffers)
        else:
            self._loop.call_soon_threadsafe(self._act, message, buffers)

    def _act(self, message: Mapping[str, Any], buffers: Sequence[memoryview]) -> None:
        self._asked, self._holding = str(message.get("token", "")), True
        try:
            reply = (
                self._equations()
                if message.get("type") == "equations"
                else self._visit.handle(message, buffers)
            )
        finally:
            self._holding = False
        if reply is not None:
            self.send({**reply, "token": self._asked})
        # A new panel's heading and sliders show at once; anything else waits for its plots.
        if not self._visit.results.computing or not self._visit.results.has_theory:
            self._publish()

    def _equations(self) -> dict[str, Any]:
        # Made on demand: typesetting would slow the first plot.
        self._maths = self._maths or ipywidgets.HTMLMath(layout=self.layout)
        self._maths.value = page_data.equations(self._visit.results.panel)
        return {"widget": self._maths.model_id}

    def _publish(self) -> None:
        visit, results = self._visit, self._visit.results
        if self._holding or self.comm is None:
            return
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
                    page_data.outline(results.panel, results.setup.figure),
                )
            self._sharing = visit.sharing.page_data()
            self._status = page_data.status(results) | {
                "answered": self._answered,
                "notices": list(visit.notices),
                "refusals": visit.refusals,
            }

    def _draw(self) -> None:
        visit, results = self._visit, self._visit.results
        # While newer results are on their way, the older ones are not drawn over again.
        if not results.computing or not results.has_theory:
            shown = results.shown()
            self._pool += [LiveFigure(self.layout) for _ in range(len(shown) - len(self._pool))]
            self._plots = [
                plot.draw(one, hold_axes=visit.dragging) for plot, one in zip(self._pool, shown, strict=False)
            ]
        update = results.automatic.update if results.automatic else {}
        self._film, self._album = visit.film.page_data(), visit.pictures.page_data()
        self._table = update.get("table", {})


def dashboard(parameters: Parameters | None = None, **values: Any) -> Dashboard:
    """The whole app, at the given parameters and settings, or else at those in the page's address."""
    given = _given(parameters, values)
    return Dashboard(Setup().changing(given), whole=True, reads_address=not given)


def panel(name: str, parameters: Parameters | None = None, *, figure: str = "", **values: Any) -> Dashboard:
    """One panel alone, at the given parameters and settings, or showing one of the paper's figures."""
    setup = Setup().on_panel(name).changing(_given(parameters, values))
    return Dashboard(setup.on_figure(figure) if figure else setup, whole=False)


def _given(parameters: Parameters | None, values: Mapping[str, Any]) -> dict[str, Any]:
    if parameters is not None and not isinstance(parameters, Parameters):
        raise ValueError(f"parameters must be a Parameters or None; got {parameters!r:.60}")
    return {**(vars(parameters) if parameters else {}), **values}
