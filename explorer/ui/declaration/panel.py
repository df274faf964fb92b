"""What a panel declares: its controls, plots, sentence and jobs. The dashboard does the rest.

A panel's functions name what they need as arguments: ``p`` for the model's parameters, any setting, or one
of the values in ``Setup.argument``. They run again only when one of these changes. ``p`` has the
connectivity, the activity or the placement only if the panel names that setting among its controls.
"""

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, NamedTuple, Self, TypedDict

from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Heatmap, Series

Drag = Callable[[float, float], Mapping[str, float]]
Ranges = Mapping[str, tuple[float, float]]  # the low and the high end of each named slider or axis
FixedAxes = Mapping[str, Ranges]  # by the plot's name, the range of "x", of "y" or of both


class Plot:
    """One call of a function that returns a chart, which "Show as Python" writes out.

    ``settings`` are passed under their own names, and "**neuron" unpacks that bundle. Each of ``arguments``
    is a constant, or a function of settings, as in ``cue=lambda damage: 1 - 2 * damage``.

    - ``name`` is the plot's name in ``ex.panel(charts=…)`` and in a job's layers; by default the function's.
    - ``when`` is a function of settings that says whether the plot shows.
    - ``drags`` gives, by the start of a series' label, the settings that follow when it is dragged to (x, y).
    - ``on_axes`` gives the arguments with which the chart function fills other axes x and y than its own.
      With it, the page can hold the x axis still, and both axes of a map.
    - ``curves`` is a function of settings that lists the slow curves in the chart, each as a call that lacks
      only its argument ``similar``. They are solved first, with those of the last move as a warm start, and
      the chart then finds them in the theory's cache.
    """

    def __init__(
        self,
        chart: Callable[..., Chart],
        *settings: str,
        name: str = "",
        when: Callable[..., bool] = lambda: True,
        drags: Mapping[str, Drag] | None = None,
        on_axes: Callable[[Axis, Axis], Mapping[str, object]] | None = None,
        curves: Callable[..., Sequence[Callable[..., Any]]] = lambda: (),
        **arguments: object,
    ) -> None:
        self.chart, self.settings, self.arguments = chart, settings, arguments
        self.name, self.when, self.drags = name or chart.__name__, when, drags or {}
        self.on_axes, self.curves = on_axes, curves

    def call(self, arguments: Mapping[str, object]) -> "Call":
        """The call that draws this plot, for a script."""
        return Call(self.chart, arguments)


class Call(NamedTuple):
    """A call that gives a chart, or else several charts of which ``item`` is meant."""

    function: Callable[..., Any]
    arguments: Mapping[str, object]
    item: int | None = None


@dataclass(frozen=True)
class Written:
    """A plot's argument that has no short literal, such as an array, with the Python that makes it."""

    source: str
    value: object = field(compare=False)


class Remedy(NamedTuple):
    """A button after the sentence, which sets ``values``. It may also remove what was drawn on the cue."""

    label: str
    values: Mapping[str, object]
    cleans_cue: bool = False


class Update(TypedDict, total=False):
    """What a job yields. Each replaces the one before."""

    progress: float
    reading: str
    remedies: Sequence[Remedy]
    layers: Mapping[str, Sequence[Series | Heatmap]]  # marks to add, by the plot's name
    calls: Mapping[str, Mapping[str, object]]  # further arguments with which its function draws these marks
    about: Mapping[str, object]  # what these marks change in their charts' captions, beside those arguments
    charts: list[Chart]  # whole charts, in place of the panel's
    film: Any
    table: dict[str, Any]


@dataclass(frozen=True)
class Job:
    """Work too slow for a slider move. It starts with each move, when the sliders rest, or on request."""

    run: Callable[..., Iterator[Update]]
    start: Literal["move", "rest", "request"]
    label: str = ""
    ignores: tuple[str, ...] = ()  # parameters that it sweeps over, whose sliders leave its result valid
    draws: tuple[str, ...] = ()  # its plots, if it is of no use where none of them shows
    forget: Callable[..., None] | None = None  # given the same arguments, drops a result kept on disk
    is_theory: bool = False  # it completes the theory, so a widget's `charts` and exports wait for it


@dataclass(frozen=True)
class Prompt:
    """A "try this": from the panel's defaults it sets ``values``, then says what to notice.

    ``sliders`` has the range of each slider that the notice asks the visitor to move. ``axes`` fixes axes for
    as long as only these move, and within these ranges. ``watch`` names the plot that the notice is about,
    which a phone then shows first.
    """

    text: str
    notice: str
    values: Mapping[str, object]
    sliders: Ranges = field(default_factory=dict)
    axes: FixedAxes = field(default_factory=dict)
    watch: str = ""


def no_reading() -> str:
    """For a panel that has no result sentence, and keeps no room for one."""
    return ""


@dataclass(frozen=True, kw_only=True)
class Panel:
    name: str
    title: str
    question: str
    reading: Callable[..., str] = no_reading
    controls: tuple[str, ...] = ()  # the first is the one to try first; all show in the catalogue's order
    folded: tuple[str, ...] = ()
    switches: tuple[str, ...] = ()  # toggles and lists that choose what is drawn, shown with the plots
    elsewhere: tuple[str, ...] = ()  # settings that the panel's own parts change, with no slider
    opening: Mapping[str, object] = field(default_factory=dict)  # for a visitor who has moved no slider yet
    plots: tuple[Plot, ...] = ()  # a y axis from 0 to 0 is fitted to what the jobs add
    automatic: Job | None = None
    requested: Job | None = None
    parts: tuple[Literal["film", "mechanism", "album", "claims"], ...] = ()
    click_sets: tuple[str, ...] = ()  # the settings on a plot's x and y axes
    note: str = ""
    equations: Mapping[str, str] = field(default_factory=dict)  # LaTeX by caption
    prompts: tuple[Prompt, ...] = ()
    figures: tuple[str, ...] = ()
    looks_ahead: bool = True  # whether its functions may be called for a slider's likely next stop
    # With a branch function of the user's own:
    needs_spike: bool = False  # the panel refuses it
    spike_settings: tuple[str, ...] = ()  # these controls and switches leave, as θ and D do
    own_branch_note: str = ""  # this replaces a note that speaks of the paper's spike

    @property
    def settings(self) -> tuple[str, ...]:
        return self.controls + self.folded + self.switches + self.elsewhere

    def hiding(self, names: tuple[str, ...]) -> Self:
        """A copy without the sliders and switches of these settings."""
        controls, folded, switches = (
            tuple(one for one in some if one not in names)
            for some in (self.controls, self.folded, self.switches)
        )
        return replace(self, controls=controls, folded=folded, switches=switches)


@cache
def argument_names(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)
