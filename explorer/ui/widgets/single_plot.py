"""The user's own charts, drawn as the dashboard draws its plots."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import traitlets

from explorer.plotting.chart import Chart
from explorer.plotting.content import check_drawable
from explorer.plotting.figure import Charts
from explorer.plotting.files import file_content
from explorer.plotting.marks import Series
from explorer.ui.computing.shown import Shown
from explorer.ui.widgets.live_figure import LiveFigure
from explorer.ui.widgets.page_files import PAGE, STYLE, linked
from explorer.ui.widgets.still import with_still

Drawable = Chart | Series | Sequence[Chart] | Sequence[Series]


class SinglePlot(anywidget.AnyWidget):
    """Charts as an interactive widget. Make one with ``plot``.

    Parameters
    ----------
    chart : Chart, Series, or a list of either
        What to draw.

    Attributes
    ----------
    charts : Charts
        The charts on show, as data.
    """

    _esm = linked(PAGE / "single_plot.js")
    _css = STYLE
    _plots: Any = traitlets.List().tag(sync=True)

    def __init__(self, chart: Drawable) -> None:
        self._figures: list[LiveFigure] = []
        charts = _as_charts(chart)  # before there is a widget that a refusal would leave behind
        super().__init__()
        self.on_msg(self._export)
        self.show(charts)

    def show(self, chart: Drawable) -> None:
        """Draw other charts in the same place.

        Parameters
        ----------
        chart : Chart, Series, or a list of either
            What to draw.
        """
        self.charts = _as_charts(chart)
        self._figures += [LiveFigure(self.layout) for _ in range(len(self.charts) - len(self._figures))]
        pairs = zip(self._figures, self.charts, strict=False)
        self._plots = [figure.draw(Shown.whole(one)) for figure, one in pairs]

    def close(self) -> None:
        """Remove the widget from the notebook, and free its figures."""
        if getattr(self, "comm", None) is not None:
            for figure in self._figures:
                figure.close()
            self.layout.close()
        super().close()

    def __repr__(self) -> str:
        return repr(self.charts)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return with_still(super()._repr_mimebundle_(**options), lambda: self.charts)

    def _export(self, _widget: object, message: Mapping[str, Any], _buffers: object) -> None:
        shown = Shown.whole(self.charts[message["plot"]]).within(message.get("zoom"))
        content = file_content([shown.fresh], message["kind"])
        self.send({**message, "content": base64.b64encode(content).decode()})


def plot(chart: Drawable) -> SinglePlot:
    """Show charts as an interactive widget that reads out values, zooms and exports.

    Parameters
    ----------
    chart : Chart, Series, or a list of either
        What to draw. Series are drawn together, on axes that fit them.

    Returns
    -------
    SinglePlot
        The widget. Its method ``show`` draws other charts in the same place.

    See Also
    --------
    Chart.to_matplotlib : Draw a chart with matplotlib.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.plot([ex.Series("up", [0, 1], [0, 1]), ex.Series("down", [0, 1], [1, 0])]).charts[0].x.high
    1.0
    """
    return SinglePlot(chart)


def _as_charts(given: Drawable) -> Charts:
    several: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    if several and all(isinstance(one, Series) for one in several):
        several = [Chart("", "x", "y", several)]
    if not several or not all(isinstance(one, Chart) for one in several):
        raise ValueError(f"chart must be a Chart, a Series, or a list of either; got {given!r:.60}")
    return Charts(map(check_drawable, several))
