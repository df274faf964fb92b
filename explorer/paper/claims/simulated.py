"""What the paper says about its simulated memory networks (Figs. 5, A6.2, A8.1 and A10.1).

To answer in seconds they simulate fewer points and networks than the figures do.
"""

from collections import deque
from collections.abc import Sequence

import numpy as np

from explorer.model.parameters import Parameters
from explorer.paper.captions import ASYMMETRIC_MEMORY, MEMORY, PAPER_SIZE, STRONGEST
from explorer.paper.claims.verdicts import Finding, claim, judged
from explorer.paper.experiments import (
    MARGIN,
    TOLERANCE,
    Experiment,
    Measurement,
    load_experiment,
    measure,
    temperature_experiment,
)
from explorer.paper.figures.phase import plane
from explorer.theory.finite_load.capacity import zero_temperature_overlap
from explorer.theory.retrieval import capacity

_SIZE = 1500  # for comparisons between two kinds of network, which need many of each
_HIGHEST_TEMPERATURE = 6


def _measured(
    experiments: Sequence[Experiment], size: int, repeats: int, seed: int, normalise: bool = False
) -> tuple[Measurement, ...]:
    return deque(measure(experiments, size, repeats, seed, normalise=normalise), maxlen=1)[0][1]


def _agreement(
    experiments: Sequence[Experiment], repeats: int, seed: int, if_held: str, if_lost: str
) -> Finding:
    """Within TOLERANCE away from transitions, both with retrieval and without, at the paper's N."""
    measurements = _measured(experiments, PAPER_SIZE, repeats, seed)
    held, lost = np.nanmax([[gap.largest for gap in found.gaps()] for found in measurements], axis=0)
    return judged(
        f"At N={PAPER_SIZE}, m differs from the theory by up to {held:.3f} where there is retrieval, "
        f"and by up to {lost:.3f} where there is none.",
        held <= TOLERANCE,
        lost <= TOLERANCE,
        reason=f"More than {MARGIN:.0%} from the transition, the difference should be at most {TOLERANCE}. "
        + " ".join(why for gap, why in ((held, if_held), (lost, if_lost)) if gap > TOLERANCE),
    )


def _thinned(experiment: Experiment, step: int) -> Experiment:
    return experiment._replace(points=experiment.points[step - 1 :: step])


def _under_noise(networks: Sequence[Parameters], seed: int) -> Finding:
    return _agreement(
        [_thinned(temperature_experiment("", p, _HIGHEST_TEMPERATURE), 2) for p in networks],
        2,
        seed,
        "Finite-size fluctuations can end retrieval below T_c.",
        "Above T_c the overlap of a finite network fluctuates around 0. The few runs of this check may not "
        "average that out.",
    )


@claim(
    "As the temperature rises, simulated networks follow the theory.",
    "Fig. 5A",
    "points on the lines",
    "retrieval",
    STRONGEST,
    slow=True,
)
def noise_agrees(seed: int) -> Finding:
    return _under_noise([STRONGEST.linear(), STRONGEST], seed)


@claim(
    "Without a neuron threshold, simulated networks follow the theory as the temperature rises.",
    "Fig. A8.1",
    "points on the lines",
    "retrieval",
    MEMORY,
    slow=True,
    neuron_threshold=0,
)
def unbiased_agrees(seed: int) -> Finding:
    p = MEMORY.replace(neuron_threshold=0)
    return _under_noise([p.linear(), p], seed)


@claim(
    "At Var[w]=0.5, simulated networks still follow the theory as the temperature rises.",
    "Fig. A6.2A",
    "good agreement",
    "retrieval",
    ASYMMETRIC_MEMORY,
    slow=True,
)
def asymmetric_agrees(seed: int) -> Finding:
    return _under_noise([ASYMMETRIC_MEMORY], seed)


@claim(
    "At T=0, simulated networks follow the theory as the load grows.",
    "Fig. 5B",
    "points on the lines",
    "capacity",
    STRONGEST,
    slow=True,
)
def load_agrees(seed: int) -> Finding:
    return _agreement(
        [_thinned(load_experiment("", p, PAPER_SIZE), 4) for p in (STRONGEST.linear(), STRONGEST)],
        2,
        seed,
        "A finite network can lose its pattern below α_c.",
        "Above α_c the theory has m=0. But a network that starts in its pattern ends in a spin-glass state "
        "with a small remanent overlap.",
    )


def _near_capacity(p: Parameters) -> Experiment:
    """Loads just below α_c, where small changes of the weights matter most."""
    loads = capacity(STRONGEST).value * np.linspace(1 - MARGIN, 1, 5)[:-1]
    return Experiment("", [p.replace(load=load) for load in loads], zero_temperature_overlap)


@claim(
    "Normalising the branch weights to the Hebbian weight brings simulation closer to theory.",
    "Text on Fig. 5B",
    "even better agreement",
    "capacity",
    STRONGEST,
    slow=True,
    variant="normalised",
)
def normalising_helps(seed: int) -> Finding:
    experiment = _near_capacity(STRONGEST)
    theory = [experiment.theory(p) for p in experiment.points]
    sampled, normalised = (
        np.abs(_measured([experiment], _SIZE, 8, seed, normalise=flag)[0].overlap - theory).mean()
        for flag in (False, True)
    )
    return judged(
        f"Just below α_c, at N={_SIZE}, normalising changes the mean difference from the theory "
        f"from {sampled:.3f} to {normalised:.3f}.",
        normalised < sampled,
        reason="At this size, random differences between networks outweigh the effect.",
    )


@claim(
    "A larger variance of the weights makes retrieval fail at a lower load.",
    "Fig. A6.2B",
    "earlier drop",
    "capacity",
    ASYMMETRIC_MEMORY,
    slow=True,
)
def asymmetry_costs_capacity(seed: int) -> Finding:
    found = _measured([_near_capacity(p) for p in (ASYMMETRIC_MEMORY, STRONGEST)], _SIZE, 8, seed)
    noisy, usual = (each.overlap.mean() for each in found)
    return judged(
        f"Just below α_c, at N={_SIZE}, the larger variance changes m from {usual:.2f} to {noisy:.2f}.",
        noisy < usual,
        reason="At this size, random differences between networks outweigh the effect.",
    )


@claim(
    "Simulated dendritic networks retrieve in more of the α–T plane than linear ones.",
    "Fig. A10.1",
    "larger region",
    "phase",
    STRONGEST,
    slow=True,
    load=0.04,
    temperature=1,
)
def larger_simulated_region(seed: int) -> Finding:
    size = 500
    found = _measured([plane("", p) for p in (STRONGEST, STRONGEST.linear())], size, 2, seed)
    dendritic, linear = (int((each.overlap > 0.5).sum()) for each in found)
    return judged(
        f"At N={size}, the dendritic network has m>0.5 in {dendritic} of {found[0].overlap.size} cells. "
        f"The linear network does in {linear}.",
        dendritic > linear,
    )
