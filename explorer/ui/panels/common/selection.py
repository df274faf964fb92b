"""Showing only part of a panel, as a lesson or a step of the tour does."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from explorer.parameters import check_choice
from explorer.ui.panels.common.declaration import Job, Panel, Plot

NETWORKS = ("linear", "dendritic")
Names = tuple[str, ...]


@dataclass(frozen=True)
class Selection:
    """The names of what shows. None stands for all that the panel has."""

    controls: Names | None = None
    charts: Names | None = None
    parts: Names | None = None
    networks: Names = NETWORKS

    @classmethod
    def checked(cls, panel: Panel, **given: Sequence[str] | None) -> Self:
        offered = {
            "controls": panel.controls + panel.folded + panel.switches,
            "charts": tuple(plot.name for plot in panel.plots),
            "parts": panel.parts,
            "networks": NETWORKS,
        }
        chosen = {
            kind: _names(kind, names, offered[kind]) for kind, names in given.items() if names is not None
        }
        if chosen.get("networks") == ():
            raise ValueError("networks must name 'linear', 'dendritic' or both; got none")
        return cls(**chosen)

    def of(self, panel: Panel) -> Panel:
        """The panel less what is not chosen. Settings without a control keep their values."""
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


def _names(kind: str, names: Sequence[str], offered: Names) -> Names:
    if not isinstance(names, list | tuple):
        raise ValueError(f"{kind} must be a list of names from {list(offered)}; got {names!r:.60}")
    if names and not offered:
        raise ValueError(f"This panel has no {kind}; got {names!r:.60}")
    return tuple(dict.fromkeys(check_choice(f"each of {kind}", name, offered) for name in names))
