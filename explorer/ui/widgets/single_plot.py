"""The user's own charts, drawn as the dashboard draws its plots."""

import base64
from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import traitlets

from explorer.charts.chart import Chart
from explorer.charts.figure import Charts
from explorer.charts.files import file_content
from explorer.charts.marks import Series
from explorer.ui.computing.shown import Shown
from explorer.ui.widgets.live_figure import LiveFigure
from explorer.ui.widgets.page_files import PAGE, STYLE, linked
from explorer.ui.widgets.still import with_still

Drawable = Chart | Series | Sequence[Chart] | Sequence[Series]


class SinglePlot(anywidget.AnyWidget):
    _esm = linked(PAGE / "single_plot.js")
    _css = STYLE
    _plots: Any = traitlets.List().tag(sync=True)

    def __init__(self, chart: Drawable) -> None:
        super().__init__()
        self._figures: list[LiveFigure] = []
        self.on_msg(self._export)
        self.show(chart)

    def show(self, chart: Drawable) -> None:
        """Draw other charts in the same place."""
        self.charts = _as_charts(chart)
        self._figures += [LiveFigure(self.layout) for _ in range(len(self.charts) - len(self._figures))]
        pairs = zip(self._figures, self.charts, strict=False)
        self._plots = [figure.draw(Shown.whole(one), hold_axes=False) for figure, one in pairs]

    def __repr__(self) -> str:
        return repr(self.charts)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return with_still(super()._repr_mimebundle_(**options), lambda: self.charts)

    def _export(self, _widget: object, message: Mapping[str, Any], _buffers: object) -> None:
        content = file_content([self.charts[message["plot"]]], message["kind"])
        self.send({**message, "content": base64.b64encode(content).decode()})


def plot(chart: Drawable) -> SinglePlot:
    """A chart, a list of charts, or a list of series on axes that fit them, as a widget.

    It reads out values, zooms and exports. ``.show(chart)`` redraws it.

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
    for axis in (axis for chart in several for axis in (chart.x, chart.y)):
        if not 0 < axis.high - axis.low < float("inf"):
            raise ValueError(f"an axis must run from a finite low to a larger high; got {axis}")
    return Charts(several)
