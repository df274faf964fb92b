"""One neuron with its synapses, which shows what dilution, sparse patterns and each placement mean."""

from dataclasses import replace

import numpy as np

from explorer.charts.common.arguments import records_arguments
from explorer.model.parameters import Parameters
from explorer.patterns.signs import random_patterns
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Marker, Series
from explorer.plotting.sketches import BLANK, fan, soma
from explorer.simulation.network import Network

_AXONS, _MOST_BRANCHES = 20, 16
_MEMORY_COLOURS = ("contrast", "other", "shade4")
_FOOT, _LEFT, _WIDEST_GAP = 0.24, 0.04, 0.026
_UNUSED = dict.fromkeys(
    (
        "dendritic_threshold",
        "spike_strength",
        "neuron_threshold",
        "load",
        "temperature",
        "weight_variance",
        "transfer",
    )
)
_TITLES = {
    "shared": "Each synapse on every branch",
    "random": "Each synapse on a random branch",
    "clustered": "Each memory on one branch",
}


@records_arguments
def synapses_by_memory(p: Parameters, *, seed: int = 0) -> Chart:
    """Draw one neuron of a small network, with its synapses on the branches, coloured by memory.

    The network stores three patterns. The axons of 20 other neurons cross the neuron's branches. A dot marks
    a synapse that stores a pattern in which the sending neuron is on. An axon without a synapse is left out.

    Parameters
    ----------
    p : Parameters
        The network, of which the branches, connectivity, activity and placement are used. At most 16
        branches are drawn.
    seed : int, default 0
        The seed of the patterns and of the wiring.

    Returns
    -------
    Chart
        The drawing, with a series of dots for each memory.

    See Also
    --------
    explorer.Network.synapses : The synapses of any neuron as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.synapses_by_memory(ex.Parameters(placement="clustered")).title
    'Each memory on one branch'
    """
    size, branches = _AXONS + 1, min(p.branches, _MOST_BRANCHES)
    circuit = {"connectivity": p.connectivity, "placement": p.placement}
    small = Parameters(branches=branches, activity=min(max(p.activity, 1 / size), 1 - 1 / size), **circuit)
    patterns = random_patterns(len(_MEMORY_COLOURS), size, seed, activity=small.activity)
    synapses = Network(patterns, small, seed).synapses(_AXONS)

    x = _LEFT + (1 - 2 * _LEFT) * (np.arange(branches) + 0.5) / branches
    y = np.linspace(_FOOT + 0.03, 0.97, _AXONS)
    connected = y[np.unique(synapses.source)]
    axons = np.tile([0, 1, np.nan], connected.size), np.outer(connected, [1, 1, np.nan]).ravel()
    series = [
        Series("axon", *axons, "linear", "thin", faint=True),
        Series("branch", *fan((0.5, 0.1), (x, _FOOT), straight_on_to=np.ones(branches)), "dendritic", "thin"),
        replace(soma(0), label="soma", listed=False),
    ]
    stored = synapses.memories & (patterns[:, synapses.source].T > 0)
    gap = min(_WIDEST_GAP, 0.27 / branches) if (stored.sum(axis=1) > 1).any() else 0
    marker: Marker = "dot" if 0 < gap < _WIDEST_GAP else "circle"
    for memory, (shown, colour) in enumerate(zip(stored.T, _MEMORY_COLOURS, strict=True)):
        beside = x[synapses.branch[shown]] + gap * (memory - 1)
        series.append(Series(f"memory {memory + 1}", beside, y[synapses.source[shown]], colour, marker))
    title = _TITLES[p.placement] + (f", drawn for B = {branches}" if branches < p.branches else "")
    return Chart(title, BLANK, BLANK, series, about=_UNUSED)
