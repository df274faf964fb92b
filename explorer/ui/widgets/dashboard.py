"""The dashboard and its panels as widgets, which a notebook can make, read and control."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from explorer.checks import check_flag, check_text
from explorer.model.parameters import PAPER_CIRCUIT, Parameters
from explorer.ui.declaration.panel import Ranges
from explorer.ui.declaration.selection import Selection
from explorer.ui.panels import DASHBOARD
from explorer.ui.settings.album import Album
from explorer.ui.settings.controls import Number
from explorer.ui.state.setup import Setup
from explorer.ui.widgets.setting_traits import setting_traits
from explorer.ui.widgets.view import View

SettingTraits: Any = setting_traits(DASHBOARD)


class Dashboard(View, SettingTraits):
    """The whole dashboard, or one of its panels, as a widget. Make one with ``dashboard`` or ``panel``.

    ``parameters`` and every setting, such as ``temperature``, are traits. You can read, set, ``observe`` and
    ``link`` them. An observer runs once ``charts`` holds the theory for the new value.

    Parameters
    ----------
    setup : Setup
        The panel and the settings to open with.
    whole : bool
        Whether to show the navigation and the prompts, or one panel alone.
    reads_address : bool, default False
        Whether the settings in the page's address replace ``setup``.
    """

    def set(self, panel: str | None = None, **values: Any) -> None:
        """Change settings, as if their sliders were moved.

        Parameters
        ----------
        panel : str, optional
            The name of a panel to go to.
        **values
            New values by the names of their settings, such as ``temperature=2``.

        Raises
        ------
        ValueError
            If a name is unknown, or a value is beyond the ends of its slider. No setting changes then.
        """
        setup = self._visit.setup.changing(values)
        self._visit.results.show(
            self._allowed(setup if panel is None else setup.on_panel(panel)), inline=True
        )

    def simulate(self, *, wait: bool = False) -> None:
        """Start the panel's simulation, as its Simulate button does.

        Parameters
        ----------
        wait : bool, default False
            Whether to return only once the simulated points are in ``charts``.

        Raises
        ------
        ValueError
            If the simulation is refused while this call waits, for example because it needs too much memory.
        """
        results = self._visit.results
        results.simulate(inline=check_flag("wait", wait))
        self._publish()
        if errors := [run.error for run in results.runs if run.error]:
            raise ValueError(errors[0])

    def _allowed(self, setup: Setup) -> Setup:
        """The whole dashboard keeps a circuit for its Circuit panel. A panel by itself would ignore it."""
        if not self._shell["whole"]:
            _check_circuit(setup)
        return setup


def dashboard(parameters: Parameters | None = None, **values: Any) -> Dashboard:
    """Return the whole dashboard as a widget.

    Without arguments it opens at the settings in the page's address. A parameter that is given nowhere has
    the dashboard's default. These differ from ``Parameters()`` in D = 1, α = 0.002 and T = 1, where only the
    dendritic network recalls.

    Parameters
    ----------
    parameters : Parameters, optional
        The model's parameters to open with. A ``transfer`` in them reaches every panel. Their connectivity,
        activity and placement reach only the Circuit panel, so that the other panels stay the paper's.
    **values
        Settings by name, such as ``temperature=2`` or ``seed=5``. They take precedence over ``parameters``.

    Returns
    -------
    Dashboard
        The widget. Its ``values`` lists every setting.

    See Also
    --------
    panel : One panel alone, or a part of it.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.dashboard(temperature=2).parameters.spike_strength
    1.0
    """
    setup = _opening(Setup(DASHBOARD), parameters, values)
    return Dashboard(setup, whole=True, reads_address=parameters is None and not values)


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
    """Return one panel of the dashboard, or a part of it, as a widget.

    A wrong name in any argument is refused with a list of the names that the panel has.

    Parameters
    ----------
    name : str
        One of "overview", "memory", "neuron", "tree", "threshold", "convergence", "retrieval", "capacity",
        "branches", "phase", "paper", "fair" and "learning".
    parameters : Parameters, optional
        The model's parameters to open with. The defaults are those of ``dashboard``. Only the "circuit" panel
        takes another connectivity, activity or placement than the paper's.
    figure : str, optional
        A figure of the paper, such as "5", to show in place of the live plots.
    controls : list of str, optional
        The settings whose controls are shown. By default all are. The others keep their values.
    charts : list of str, optional
        The plots that are shown, in this order. By default all are.
    networks : list of {"linear", "dendritic"}, optional
        The networks that are shown. By default both are.
    parts : list of {"film", "mechanism", "album"}, optional
        The other parts that are shown: the recall of a picture, the drawn neuron, and the stored pictures.
    sliders : dict, optional
        Shorter ranges for sliders, such as ``{"load": (0, 0.2)}``. A value beyond them can still be typed.
    axes : dict, optional
        Fixed ranges for the axes of plots, such as ``{"drift": {"y": (-0.4, 0.4)}}``. They hold on the page
        and in its exports while the settings are within ``sliders``, and do not change ``charts``.
    patterns : array_like of shape (P, N), optional
        Your own pictures, for the "memory" panel.
    shape : tuple of int, optional
        The rows and columns of each of ``patterns``. By default the grid is as near a square as N allows.
    simulate : bool, default False
        Whether to start the panel's simulation at once.
    **values
        Settings by name, such as ``temperature=2`` or ``seed=5``. They take precedence over ``parameters``.

    Returns
    -------
    Dashboard
        The widget.

    See Also
    --------
    dashboard : All the panels, with their navigation and the tour.
    plot : Your own charts as a widget.

    Examples
    --------
    >>> import explorer as ex
    >>> view = ex.panel("threshold", controls=["spike_strength"], charts=["effective_input"])
    >>> view.observe(lambda change: print("D =", change["new"]), "spike_strength")
    >>> view.set(spike_strength=0.5)
    D = 0.5
    """
    setup = Setup(DASHBOARD).on_panel(name)
    if patterns is not None:
        if "album" not in setup.declared.parts:
            raise ValueError(f"patterns are for the 'memory' panel; got the panel {name!r}")
        setup = setup.with_album(Album.from_array(patterns, shape), 0)
    elif shape is not None:
        raise ValueError(f"shape can only be given together with patterns; got {shape!r:.60}")
    setup = _opening(setup, parameters, values)
    _check_circuit(setup)
    if figure is not None and check_text("figure", figure):
        setup = setup.on_figure(figure)
    shows = Selection.checked(
        setup.declared, controls=controls, charts=charts, networks=networks, parts=parts
    ).with_ranges(setup.declared, sliders, axes)
    _check_slider_ranges(shows.sliders, setup)
    view = Dashboard(replace(setup, selection=shows), whole=False)
    if check_flag("simulate", simulate):
        view.simulate()
    return view


def _check_slider_ranges(ranges: Ranges, setup: Setup) -> None:
    for name, (low, high) in ranges.items():
        slider, value = setup.catalogue.controls[name], setup.values[name]
        if not isinstance(slider, Number) or len(slider.stops_within(low, high)) < 2:
            raise ValueError(f"sliders[{name!r}] must hold two or more stops of a slider; got {(low, high)}")
        if not low <= value <= high:
            raise ValueError(f"sliders[{name!r}] must hold its starting value, {value:g}; got {(low, high)}")


def _check_circuit(setup: Setup) -> None:
    """Refuse a circuit that the panel would ignore."""
    for name, value in PAPER_CIRCUIT.items():
        if setup.values[name] != getattr(setup.parameters, name):
            raise ValueError(
                f"The panel {setup.panel!r} has the paper's circuit, so {name} must be {value!r}; got "
                f"{setup.values[name]!r}. The panel 'circuit' and ex.interact take any circuit."
            )


def _opening(setup: Setup, parameters: Parameters | None, values: Mapping[str, Any]) -> Setup:
    if parameters is None:
        return setup.changing(values)
    if not isinstance(parameters, Parameters):
        raise ValueError(f"parameters must be a Parameters or None; got {parameters!r:.60}")
    return setup.with_parameters(parameters, values)
