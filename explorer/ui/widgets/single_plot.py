"""One chart of the user's own, drawn as the dashboard draws its plots."""

import anywidget
import traitlets

from explorer.charts.chart import Chart
from explorer.ui.computing.shown import Shown
from explorer.ui.widgets.live_figure import LiveFigure
from explorer.ui.widgets.page_files import PAGE, STYLE, linked


class SinglePlot(anywidget.AnyWidget):
    _esm = linked(PAGE / "single_plot.js")
    _css = STYLE
    _plot = traitlets.Dict().tag(sync=True)
    _csv = traitlets.Unicode().tag(sync=True)

    def __init__(self, chart: Chart) -> None:
        super().__init__()
        self._figure = LiveFigure(self.layout)
        self.show(chart)

    def show(self, chart: Chart) -> None:
        """Draw another chart in the same place."""
        if not isinstance(chart, Chart):
            raise ValueError(f"chart must be a Chart; got {chart!r:.60}")
        for axis in (chart.x, chart.y):
            if not 0 < axis.high - axis.low < float("inf"):
                raise ValueError(f"an axis must run from a finite low to a larger high; got {axis}")
        self._plot = self._figure.draw(Shown.whole(chart), hold_axes=False)
        self._csv = chart.to_csv()


def plot(chart: Chart) -> SinglePlot:
    """A chart as a widget, with its legend and exports. ``.show(chart)`` redraws it."""
    return SinglePlot(chart)
