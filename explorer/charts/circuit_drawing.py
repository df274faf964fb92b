"""One neuron with its synapses, which shows what dilution, sparse patterns and each placement mean."""

from dataclasses import replace

import numpy as np

from explorer.charts.common.arguments import records_arguments
from explorer.model.parameters import Parameters
from explorer.plotting.chart import Chart
from explorer.plotting.marks import Marker, Series
from explorer.plotting.sketches import BLANK, fan, soma
from explorer.seeds import generator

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
    "random": "Each synapse on one branch",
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
    branches = min(p.branches, _MOST_BRANCHES)
    exists, stored = _sample(p, branches, seed)
    x = _LEFT + (1 - 2 * _LEFT) * (np.arange(branches) + 0.5) / branches
    y = np.linspace(_FOOT + 0.03, 0.97, _AXONS)
    connected = y[exists]
    axons = np.tile([0, 1, np.nan], connected.size), np.outer(connected, [1, 1, np.nan]).ravel()
    series = [
        Series("axon", *axons, "linear", "thin", faint=True),
        Series("branch", *fan((0.5, 0.1), (x, _FOOT), straight_on_to=np.ones(branches)), "dendritic", "thin"),
        replace(soma(0), label="soma", listed=False),
    ]
    gap = min(_WIDEST_GAP, 0.27 / branches) if (stored.sum(axis=0) > 1).any() else 0
    marker: Marker = "dot" if 0 < gap < _WIDEST_GAP else "circle"
    for memory, colour in enumerate(_MEMORY_COLOURS):
        axon, branch = np.nonzero(stored[memory])
        series.append(Series(f"memory {memory + 1}", x[branch] + gap * (memory - 1), y[axon], colour, marker))
    title = _TITLES[p.placement] + (f", drawn for B = {branches}" if branches < p.branches else "")
    return Chart(title, BLANK, BLANK, series, about=_UNUSED)


def _sample(p: Parameters, branches: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Which axons have a synapse, and where a dot lies, as [memory, axon, branch].

    A ``Network`` would make the plot wait for numba. These draws also stay the same while c or a changes, so
    that a slider only adds or removes dots.
    """
    random, memories = generator(seed, "weights"), len(_MEMORY_COLOURS)
    exists = random.permutation(_AXONS) < max(1, round(p.connectivity * _AXONS))
    ranks = np.array([random.permutation(_AXONS) for _ in range(memories)])
    on = ranks < max(1, round(p.activity * _AXONS))
    by_axon, by_memory = random.random((1, _AXONS, 1)), random.random((memories, 1, 1))
    everywhere = np.arange(branches)
    reached = {
        "shared": np.ones(branches, bool),
        "random": everywhere == (by_axon * branches).astype(int),
        "clustered": everywhere == (by_memory * branches).astype(int),
    }
    return exists, (on & exists)[..., None] & reached[p.placement]
