"""Networks without noise, update by update (Figs. 4 and A6.1)."""

from collections.abc import Collection, Mapping
from itertools import cycle

from explorer.charts.arguments import records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.marks import Series, corners
from explorer.charts.styles import DENDRITIC, FAMILY, LINEAR, NetworkStyle
from explorer.parameters import Parameters, check_whole
from explorer.simulation.convergence import Trace, trace_convergence

Named = Parameters | Mapping[str, Parameters]
_LOOKS = {
    "linear": LINEAR,
    "dendritic": DENDRITIC,
    "strong": DENDRITIC,
    "weak": NetworkStyle("other", "dashed", "circle"),
    "weak, Var[w]=0": NetworkStyle("shade1", "thick", "circle"),
    "split": NetworkStyle("contrast", "dashdot", "circle"),
}


@records_arguments
def convergence_energy(
    p: Named, *, split: Collection[str] = (), size: int = 100, sweeps: int = 10, seed: int | None = 0
) -> Chart:
    """The energy (Eqs. 15 and 27) of ``p`` and its linear network, from one random start.

    ``p`` may also name several networks, as for ``ex.trace_convergence``. Without a seed nothing is run.

    >>> import explorer as ex
    >>> [series.label for series in ex.charts.convergence_energy(ex.Parameters(load=0.08)).series]
    ['dendritic', 'linear', 'dendritic: rises']
    """
    series = [] if seed is None else energies(_traced(p, split, size, sweeps, seed))
    return _chart("Energy", "energy E", series, size, sweeps)


@records_arguments
def convergence_distance(
    p: Named, *, split: Collection[str] = (), size: int = 100, sweeps: int = 10, seed: int | None = 0
) -> Chart:
    """The share of neurons that differ from the first network's, in the runs of ``convergence_energy``.

    >>> import explorer as ex
    >>> ex.charts.convergence_distance(ex.Parameters(load=0.08)).title
    'Distance from the linear network'
    """
    series = [] if seed is None else distances(_traced(p, split, size, sweeps, seed))
    first = next(iter(p), "") if isinstance(p, Mapping) else "linear"
    return _chart(f"Distance from the {first} network", "Hamming distance d", series, size, sweeps)


def energies(traces: Mapping[str, Trace]) -> list[Series]:
    """The first network goes on top, as another may follow it exactly. The orange one's rises are marked."""
    first, *others = traces
    styles = _styles(traces)
    lines = [
        Series(name, *corners(traces[name].energy), styles[name].colour, styles[name].line)
        for name in (*others, first)
    ]
    return lines + [
        Series(f"{name}: rises", run.rises, run.energy[run.rises], "shade3", "square")
        for name, run in traces.items()
        if styles[name] == DENDRITIC
    ]


def distances(traces: Mapping[str, Trace]) -> list[Series]:
    styles = _styles(traces)
    return [
        Series(name, *corners(traces[name].distance), styles[name].colour, styles[name].line)
        for name in list(traces)[1:]
    ]


def _styles(names: Collection[str]) -> dict[str, NetworkStyle]:
    spare = cycle(FAMILY)
    return {name: _LOOKS.get(name) or next(spare) for name in names}


def _traced(p: Named, split: Collection[str], size: int, sweeps: int, seed: int) -> dict[str, Trace]:
    networks = {"linear": p.linear(), "dendritic": p} if isinstance(p, Parameters) else p
    return trace_convergence(networks, split=split, size=size, sweeps=sweeps, seed=seed)


def _chart(title: str, label: str, series: list[Series], size: int, sweeps: int) -> Chart:
    time = Axis("updates t", 0, check_whole("sweeps", sweeps, 1) * check_whole("size", size, 1))
    y = Axis.covering(label, *(one.y for one in series)) if series else Axis(label, 0, 0)
    return Chart(title, time, y, series)
