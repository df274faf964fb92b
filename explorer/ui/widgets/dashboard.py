"""The dashboard and its panels as a notebook makes, reads and drives them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from explorer.charts.chart import Chart
from explorer.parameters import Parameters, check_flag
from explorer.ui.computing.lanes import describe_error, log_error
from explorer.ui.panels import PANELS
from explorer.ui.panels.common.declaration import Ranges
from explorer.ui.panels.common.selection import Selection
from explorer.ui.state.album import Album
from explorer.ui.state.controls import Number
from explorer.ui.state.settings import SETTINGS
from explorer.ui.state.setup import Setup
from explorer.ui.widgets.setting_traits import SettingTraits, as_settings, traits_of
from explorer.ui.widgets.still import with_still
from explorer.ui.widgets.synced_page import SyncedPage


class Dashboard(SyncedPage, SettingTraits):
    """The app, or one panel of it. Make one with ``dashboard()`` or ``panel()``.

    ``parameters`` and every setting, such as ``temperature``, are traits: read, set, ``observe`` or ``link``
    them. An observer runs once the new theory is in ``charts``.
    """

    def __init__(self, setup: Setup, *, whole: bool, reads_address: bool = False) -> None:
        self._reported: dict[str, Any] = {}
        super().__init__(setup, whole=whole, reads_address=reads_address)
        self.observe(self._follow_trait, list(traits_of(setup)))

    def __repr__(self) -> str:
        return f"<Dashboard: {self._visit.results.panel.title}>"

    @property
    def values(self) -> dict[str, Any]:
        """Every setting by name."""
        return dict(self._visit.setup.values)

    @property
    def charts(self) -> list[Chart]:
        """The plots on show, as data."""
        self._visit.results.complete_theory()
        return [shown.chart for shown in self._visit.results.shown()]

    def set(self, panel: str | None = None, **values: Any) -> None:
        """Move sliders by their settings' names, and go to another panel if one is given."""
        setup = self._visit.setup.changing(values)
        self._visit.results.show(setup if panel is None else setup.on_panel(panel), inline=True)

    def simulate(self, *, wait: bool = False) -> None:
        """Start the panel's simulation, as its button does. With ``wait``, return once it's in ``charts``."""
        results = self._visit.results
        results.simulate(inline=check_flag("wait", wait))
        self._publish()
        if errors := [run.error for run in results.runs if run.error]:
            raise ValueError(errors[0])

    def _repr_mimebundle_(self, **options: Any) -> Any:
        results = self._visit.results
        return with_still(
            super()._repr_mimebundle_(**options), results.finished_charts, lambda: results.sentence
        )

    def _follow_trait(self, change: Mapping[str, Any]) -> None:
        name, value = change["name"], change["new"]
        if value != self._reported[name]:
            self._reported[name] = value
            self._on_loop(lambda: self.set(**as_settings(name, value)))

    def _publish(self) -> None:
        if not self._visit.results.computing:
            self._report(traits_of(self._visit.setup))
        super()._publish()

    def _report(self, traits: dict[str, Any]) -> None:
        if traits == self._reported:
            return
        self._reported = dict(traits)
        try:
            with self.hold_trait_notifications():
                for name, value in traits.items():
                    setattr(self, name, value)
        except Exception as error:  # in one of the user's observers, which must not stop the page
            log_error(error)
            self._visit.note_problems([f"An observer failed. {describe_error(error)}"])


def dashboard(parameters: Parameters | None = None, **values: Any) -> Dashboard:
    """The whole app, at the given parameters and settings, or else at those in the page's address.

    What is not given opens at D=1, α=0.002 and T=1, where dendrites make the difference, and not at the
    values of ``Parameters()``.

    >>> import explorer as ex
    >>> ex.dashboard(temperature=2).parameters.spike_strength
    1.0
    """
    given = _given(parameters, values)
    return Dashboard(Setup().changing(given), whole=True, reads_address=not given)


def panel(
    name: str,
    parameters: Parameters | None = None,
    *,
    figure: str = "",
    controls: Sequence[str] | None = None,
    charts: Sequence[str] | None = None,
    networks: Sequence[str] | None = None,
    parts: Sequence[str] | None = None,
    sliders: Mapping[str, tuple[float, float]] | None = None,
    axes: Mapping[str, Mapping[str, tuple[float, float]]] | None = None,
    patterns: ArrayLike | None = None,
    shape: tuple[int, int] | None = None,
    simulate: bool = False,
    **values: Any,
) -> Dashboard:
    """One panel alone, at the given parameters and settings, or showing one of the paper's figures.

    ``controls`` (settings), ``charts``, ``networks`` ("linear", "dendritic") and ``parts`` ("film",
    "mechanism", "album") list all that is to show; a wrong name is refused with those that the panel has.
    ``sliders`` shortens sliders, as in ``{"load": (0, 0.2)}``, and ``axes`` fixes the charts' axes, as in
    ``{"drift": {"y": (-0.4, 0.4)}}``.
    ``patterns`` (P, N) are pictures of ``shape`` for the "memory" panel. ``simulate`` presses Simulate.
    Other values open as in ``dashboard()``.

    >>> import explorer as ex
    >>> view = ex.panel("threshold", controls=["spike_strength"], charts=["effective_input"])
    >>> view.observe(lambda change: print("D =", change["new"]), "spike_strength")
    >>> view.set(spike_strength=0.5)
    D = 0.5
    """
    setup = Setup().on_panel(name)
    if patterns is not None:
        if "album" not in PANELS[name].parts:
            raise ValueError(f"patterns are for the 'memory' panel; got the panel {name!r}")
        setup = setup.with_album(Album.from_array(patterns, shape), 0)
    elif shape is not None:
        raise ValueError(f"shape is the grid of patterns, and none are given; got {shape!r:.60}")
    setup = setup.changing(_given(parameters, values))
    if figure:
        setup = setup.on_figure(figure)
    shows = Selection.checked(
        PANELS[setup.panel], controls=controls, charts=charts, networks=networks, parts=parts
    ).with_ranges(PANELS[setup.panel], sliders, axes)
    _check_slider_ranges(shows.sliders, setup)
    view = Dashboard(replace(setup, selection=shows), whole=False)
    if check_flag("simulate", simulate):
        view.simulate()
    return view


def _check_slider_ranges(ranges: Ranges, setup: Setup) -> None:
    for name, (low, high) in ranges.items():
        slider, value = SETTINGS[name], setup.values[name]
        if not isinstance(slider, Number) or len(slider.stops_within(low, high)) < 2:
            raise ValueError(f"sliders[{name!r}] must hold two or more stops of a slider; got {(low, high)}")
        if not low <= value <= high:
            raise ValueError(f"sliders[{name!r}] must hold its starting value, {value:g}; got {(low, high)}")


def _given(parameters: Parameters | None, values: Mapping[str, Any]) -> dict[str, Any]:
    if parameters is not None and not isinstance(parameters, Parameters):
        raise ValueError(f"parameters must be a Parameters or None; got {parameters!r:.60}")
    return {**(vars(parameters) if parameters else {}), **values}
