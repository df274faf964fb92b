"""A user's own function with sliders."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from explorer.model.parameters import Parameters, check_parameters
from explorer.plotting.chart import Chart
from explorer.ui.panels.own_panel import own_catalogue
from explorer.ui.state.setup import Setup
from explorer.ui.widgets.setting_traits import setting_traits
from explorer.ui.widgets.view import View


class Interactive(View):
    """A panel for your own function, as a widget. Make one with ``interact``.

    ``parameters`` and every setting are traits, as on a dashboard. A setting whose name a widget already
    uses, such as ``log`` or ``layout``, is only in ``values`` and ``set``.

    Parameters
    ----------
    setup : Setup
        The panel and the settings to open with.
    """

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup, whole=False)

    def set(self, /, **values: Any) -> None:
        """Change settings, as if their controls were moved.

        Parameters
        ----------
        **values
            New values by the names of their settings, such as ``temperature=2``.

        Raises
        ------
        ValueError
            If a name is unknown, or a value is not one that its control allows. No setting changes then.
        """
        self._visit.results.show(self._visit.setup.changing(values), inline=True)


def interact(
    function: Callable[..., Chart | Sequence[Chart]], p: Parameters | None = None, **controls: Any
) -> Interactive:
    """Return a panel with sliders for a function that returns a chart.

    The function is called in a thread after each move. If it raises an error, the panel shows that until
    the next move.

    Parameters
    ----------
    function : callable
        It takes ``p`` and its other arguments by name, and returns a Chart or a list of up to six. The first
        line of its docstring is the panel's heading.
    p : Parameters, optional
        The model's parameters to open with. By default they are ``Parameters()``.
    **controls
        A control for each name. The name of a parameter, such as ``load``, changes ``p``. Any other name is
        an argument of the function, and starts at that argument's default if it has one.

        - ``(low, high)`` or ``(low, high, step)`` is a slider. An argument gets whole numbers if these are
          all whole numbers, unless its default is a float.
        - A ``range`` or an array is a slider with these stops.
        - A list is a menu. So is a dict, whose keys are the labels.
        - True or False is a switch. For a parameter, True is the dashboard's whole slider or menu.

    Returns
    -------
    Interactive
        The widget, with ``values``, ``charts``, ``parameters`` and ``set``.

    See Also
    --------
    panel : One of the dashboard's own panels.
    plot : Charts as a widget without sliders.

    Examples
    --------
    >>> import explorer as ex
    >>> def curve(p, theory):
    ...     return ex.charts.overlap_by_temperature(p, theory=theory)
    >>> view = ex.interact(curve, load=(0, 0.1), theory=["refined", "low_load"])
    >>> view.set(load=0.02)
    >>> view.parameters.load, view.values["theory"]
    (0.02, 'refined')
    """
    p = Parameters() if p is None else check_parameters("p", p)
    catalogue = own_catalogue(function, p, controls)
    kind: Any = type(
        "Interactive",
        (Interactive, setting_traits(catalogue)),
        {"__module__": __name__, "__doc__": Interactive.__doc__},
    )
    view: Interactive = kind(Setup(catalogue, transfer=None if "transfer" in controls else p.transfer))
    return view
