"""Showing only part of a panel, as a lesson or a step of the tour does."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from explorer.checks import check_choice, check_number
from explorer.ui.declaration.panel import FixedAxes, Job, Panel, Plot, Ranges

NETWORKS = ("linear", "dendritic")
_FARTHEST = 1e9  # the page draws in single precision
Names = tuple[str, ...]


@dataclass(frozen=True)
class Selection:
    """The names of what shows. None stands for all that the panel has.

    ``sliders`` shortens sliders to the range of a task, and ``axes`` fixes axes while they stay within it.
    """

    controls: Names | None = None
    charts: Names | None = None
    parts: Names | None = None
    networks: Names = NETWORKS
    sliders: Ranges = field(default_factory=dict)
    axes: FixedAxes = field(default_factory=dict)

    @classmethod
    def checked(cls, panel: Panel, **given: Sequence[str] | None) -> Self:
        offered = {
            "controls": panel.controls + panel.folded + panel.switches,
            "charts": tuple(plot.name for plot in panel.plots),
            "parts": panel.parts,
            "networks": NETWORKS,
        }
        chosen: dict[str, Any] = {
            kind: _names(kind, names, offered[kind]) for kind, names in given.items() if names is not None
        }
        if chosen.get("networks") == ():
            raise ValueError("networks must name 'linear', 'dendritic' or both; got none")
        return cls(**chosen)

    def with_ranges(self, panel: Panel, sliders: object, axes: object) -> Self:
        """A copy with a user's ranges, which may name only the sliders and the plots that show."""
        shown = self.of(panel)
        plots = _by_name("axes", axes, tuple(plot.name for plot in shown.plots))
        return replace(
            self,
            sliders=_ranges("sliders", sliders, shown.controls + shown.folded),
            axes={name: _ranges(f"axes[{name!r}]", sides, ("x", "y")) for name, sides in plots.items()},
        )

    def of(self, panel: Panel) -> Panel:
        """The panel with only the chosen controls, plots and parts. Hidden settings keep their values."""
        if self.controls is not None:
            panel = replace(
                panel,
                controls=tuple(name for name in self.controls if name not in panel.switches),
                folded=(),
                switches=tuple(name for name in self.controls if name in panel.switches),
                elsewhere=tuple(name for name in panel.settings if name not in self.controls),
                figures=(),
            )
        if self.charts is not None:
            plots = tuple(plot for name in self.charts for plot in panel.plots if plot.name == name)
            panel = replace(
                panel,
                plots=plots,
                note="",
                automatic=_if_shown(panel.automatic, plots),
                requested=_if_shown(panel.requested, plots),
            )
        if self.parts is not None:
            panel = replace(panel, parts=tuple(part for part in panel.parts if part in self.parts))
        return panel


def _if_shown(job: Job | None, plots: tuple[Plot, ...]) -> Job | None:
    """A job is left out with the plots that it draws on."""
    return job if job and (not job.draws or any(plot.name in job.draws for plot in plots)) else None


def _by_name(kind: str, given: object, offered: Names) -> Mapping[str, object]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise ValueError(f"{kind} must be a dict with keys from {list(offered)}; got {given!r:.60}")
    _names(kind, list(given), offered)
    return given


def _ranges(kind: str, given: object, offered: Names) -> Ranges:
    return {name: _range(f"{kind}[{name!r}]", ends) for name, ends in _by_name(kind, given, offered).items()}


def _range(name: str, ends: object) -> tuple[float, float]:
    if isinstance(ends, list | tuple) and len(ends) == 2:
        low, high = (check_number(f"each end of {name}", end, -_FARTHEST, _FARTHEST) for end in ends)
        if high - low >= 1 / _FARTHEST:
            return low, high
    raise ValueError(f"{name} must be a low end and a larger high end; got {ends!r:.60}")


def _names(kind: str, names: Sequence[str], offered: Names) -> Names:
    if not isinstance(names, list | tuple):
        raise ValueError(f"{kind} must be a list of names from {list(offered)}; got {names!r:.60}")
    if names and not offered:
        raise ValueError(f"This panel has no {kind}; got {names!r:.60}")
    return tuple(dict.fromkeys(check_choice(f"each of {kind}", name, offered) for name in names))
