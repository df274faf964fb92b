"""The parameters that the paper's captions give, shared by its figures and its claims."""

import math

from explorer.model.parameters import Parameters

PAPER_SIZE = 4000

# Fig. 2 and Fig. A3.2 are the defaults of ``somatic_input`` and ``two_level_map``.
NEURON_SAMPLES = 2000
TREE_INNER, TREE_OUTER = range(1, 17), range(1, 41, 3)  # the caption gives no ranges

# Figs. 3 and A5.1 give only the product α·Var[w] = 0.8.
THRESHOLD = Parameters(
    dendritic_threshold=1, spike_strength=4, neuron_threshold=6, load=0.8, weight_variance=1
)

# Figs. 4 and A6.1: N=100 and P=8, followed for 2000 updates.
SMALL_SIZE, SMALL_SWEEPS = 100, 20
STRONG = Parameters(spike_strength=2, load=8 / SMALL_SIZE)
WEAK = STRONG.replace(dendritic_threshold=0.6, spike_strength=1)
ASYMMETRIC = STRONG.replace(weight_variance=0.5)

# Fig. 5, from which Figs. 6, 7, A6.2, A8.1 and A10.1 take what they do not state.
MEMORY = Parameters(load=1 / PAPER_SIZE)
STRENGTHS = (0.4, 0.6, 0.8)
STRONGEST = MEMORY.replace(spike_strength=STRENGTHS[-1])
CLASSICAL = MEMORY.linear().replace(neuron_threshold=0)
ASYMMETRIC_MEMORY = STRONGEST.replace(weight_variance=0.5)
BRANCHED = MEMORY.replace(dendritic_threshold=0.005, spike_strength=0.6, branches=30, temperature=25)
DENDRITIC_THRESHOLDS = (math.inf, 0.1, 0.05, 0.0)
PHASE_REPEATS = 20


def size_note(size: int) -> str:
    """What a reader must know about the size of the simulated networks."""
    if size >= PAPER_SIZE:
        return f"The simulated networks have N = {size} neurons."
    return (
        f"The simulated networks have only N = {size} neurons, where the paper has {PAPER_SIZE}. "
        "Their small size blurs the transitions at T_c and at α_c."
    )
