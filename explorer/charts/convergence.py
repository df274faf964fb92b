"""Networks without noise, update by update (Figs. 4 and A6.1)."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import cycle

from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.styles import DENDRITIC, FAMILY, LINEAR, NetworkStyle
from explorer.checks import check_whole
from explorer.model.parameters import Parameters
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import legend_entry
from explorer.plotting.marks import Series, corners
from explorer.simulation.experiments.convergence import Trace, trace_convergence

Named = Parameters | Mapping[str, Parameters]
# The names of the Convergence panel's networks. The paper's figures use the shorter ones below.
WEAK, STRONG, SPLIT = "weakly nonlinear", "strongly nonlinear", "somatic inhibition"
_STYLES = {
    "linear": LINEAR,
    **dict.fromkeys((STRONG, "strong", "dendritic"), DENDRITIC),
    **dict.fromkeys((WEAK, "weak"), NetworkStyle("other", "dashed", "circle")),
    **dict.fromkeys((SPLIT, "split"), NetworkStyle("contrast", "dashdot", "circle")),
    "weak, Var[w]=0": NetworkStyle("shade1", "thick", "circle"),
}


@records_arguments
def convergence_energy(
    p: Named, *, split: Collection[str] = (), size: int = 100, sweeps: int = 10, seed: int | None = 0
) -> Chart:
    """Plot the energy of networks after each update, from one random initial state (Fig. 4).

    The energy is E = −½ Σ w[n, m] v[n] v[m] + ϑ Σ v[n] (Eq. 27). For the linear network, Θ takes the place
    of ϑ (Eq. 15). Squares mark the updates that raise a network's energy.

    Parameters
    ----------
    p : Parameters or dict of str to Parameters
        One dendritic network, which is compared with its linear network, or several networks by name.
        All must have the same load.
    split : collection of str, default ()
        The names of the networks whose inhibitory inputs bypass the branches and go to the soma.
    size : int, default 100
        The number of neurons N.
    sweeps : int, default 10
        The length of the run. A sweep is N updates of single neurons.
    seed : int or None, default 0
        The seed of the patterns, weights, initial state and order of updates. With None, nothing is
        simulated and the chart is empty.

    Returns
    -------
    Chart
        The energy against the number of updates.

    See Also
    --------
    convergence_distance : How far the same runs are from each other.
    explorer.trace_convergence : The same runs as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> [series.label for series in ex.charts.convergence_energy(ex.Parameters(load=0.08)).series][:3]
    ['dendritic', 'linear', 'dendritic: rises']
    """
    series = [] if seed is None else energies(_traced(p, split, size, sweeps, seed))
    return _chart("Energy", "energy E", series, size, sweeps)


@records_arguments
def convergence_distance(
    p: Named, *, split: Collection[str] = (), size: int = 100, sweeps: int = 10, seed: int | None = 0
) -> Chart:
    """Plot the Hamming distance of each network from the first one, after each update (Fig. 4).

    The distance d = Σ |v[n] − v′[n]| / 2N is the share of neurons whose states differ. The runs are those
    of ``convergence_energy``.

    Parameters
    ----------
    p : Parameters or dict of str to Parameters
        One dendritic network, which is compared with its linear network, or several networks by name.
        All must have the same load.
    split : collection of str, default ()
        The names of the networks whose inhibitory inputs bypass the branches and go to the soma.
    size : int, default 100
        The number of neurons N.
    sweeps : int, default 10
        The length of the run. A sweep is N updates of single neurons.
    seed : int or None, default 0
        The seed of the patterns, weights, initial state and order of updates. With None, nothing is
        simulated and the chart is empty.

    Returns
    -------
    Chart
        The Hamming distance against the number of updates.

    See Also
    --------
    convergence_energy : The energy in the same runs.
    explorer.trace_convergence : The same runs as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.convergence_distance(ex.Parameters(load=0.08)).title
    'Distance from the linear network'
    """
    series = [] if seed is None else distances(_traced(p, split, size, sweeps, seed))
    first = next(iter(p), "") if isinstance(p, Mapping) else "linear"
    return _chart(f"Distance from the {first} network", "Hamming distance d", series, size, sweeps)


def energies(traces: Mapping[str, Trace]) -> list[Series]:
    """Each network's energy, and markers where it rises.

    The first network is drawn last, so that it stays visible if another follows it exactly.
    """
    first, *others = traces
    styles = _styles(traces)
    lines = [
        Series(name, *corners(traces[name].energy), styles[name].colour, styles[name].line)
        for name in (*others, first)
    ]
    rises = [
        Series(
            f"{name}: rises", run.rises, run.energy[run.rises], styles[name].colour, "square", listed=False
        )
        for name, run in traces.items()
        if run.rises.size or styles[name] == DENDRITIC
    ]
    if any(one.x.size for one in rises):
        rises.append(legend_entry("rise in energy", "ink", "square"))
    return lines + rises


def distances(traces: Mapping[str, Trace]) -> list[Series]:
    styles = _styles(traces)
    return [
        Series(name, *corners(traces[name].distance), styles[name].colour, styles[name].line)
        for name in list(traces)[1:]
    ]


def _styles(names: Collection[str]) -> dict[str, NetworkStyle]:
    spare = cycle(FAMILY)
    return {name: _STYLES.get(name) or next(spare) for name in names}


def _traced(p: Named, split: Collection[str], size: int, sweeps: int, seed: int) -> dict[str, Trace]:
    networks = {"linear": p.linear(), "dendritic": p} if isinstance(p, Parameters) else p
    return trace_convergence(networks, split=split, size=size, sweeps=sweeps, seed=seed)


def _chart(title: str, label: str, series: list[Series], size: int, sweeps: int) -> Chart:
    time = Axis("updates t", 0, check_whole("sweeps", sweeps, 1) * check_whole("size", size, 1))
    y = Axis.covering(label, *(one.y for one in series)) if series else Axis(label, 0, 0)
    return Chart(title, time, y, series)
