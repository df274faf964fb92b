"""A step of the guided tour."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace

from explorer.ui.declaration.panel import FixedAxes, Panel, Plot, no_reading
from explorer.ui.declaration.selection import NETWORKS, Names, Selection


@dataclass(frozen=True, kw_only=True)
class Step:
    """One claim, shown with one slider of a panel, which starts at its defaults and ``values``.

    The slider is shortened to ``slider_range``, and ``axes`` fit the plot over all of that range.
    ``plot_arguments`` replace those of the panel's plot, to leave out what the step does not speak of.
    """

    name: str
    claim: str
    text: str
    task: str
    panel: str
    slider: str
    slider_range: tuple[float, float]
    charts: Names = ()
    axes: FixedAxes = field(default_factory=dict)
    plot_arguments: Mapping[str, object] = field(default_factory=dict)
    parts: Names = ()
    networks: Names = NETWORKS
    values: Mapping[str, object] = field(default_factory=dict)

    @property
    def shows(self) -> Selection:
        sliders = {self.slider: self.slider_range}
        return Selection((self.slider,), self.charts, self.parts, self.networks, sliders, self.axes)

    def of(self, panel: Panel) -> Panel:
        shown = self.shows.of(panel)
        plots = tuple(map(self._simplified, shown.plots))
        return replace(
            shown, plots=plots, question=self.claim, reading=no_reading, requested=None, equations={}
        )

    def _simplified(self, plot: Plot) -> Plot:
        """Nothing can be dragged, as that would change settings that the step does not show."""
        simple = copy(plot)
        simple.arguments, simple.drags = {**plot.arguments, **self.plot_arguments}, {}
        return simple
