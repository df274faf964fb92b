"""What the paper says about networks without noise (Figs. 4 and A6.1, App. A5). Each claim simulates."""

import math
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from explorer.model.parameters import Parameters
from explorer.paper.captions import ASYMMETRIC, SMALL_SIZE, SMALL_SWEEPS, STRONG, WEAK
from explorer.paper.claims.verdicts import ROUGHLY, Claim, Finding, claim, judged
from explorer.patterns.signs import pattern_count, random_patterns
from explorer.simulation.experiments.convergence import count_settled, trace_convergence
from explorer.simulation.network import Network
from explorer.theory.effective_input.threshold import effective_threshold

if TYPE_CHECKING:
    from explorer.simulation.experiments.convergence import Trace

_TRACED = 50  # runs that are followed update by update
_COUNTED, _MOST_SWEEPS = 1000, 200  # runs that are only checked for a fixed point, and their length


def _claim(
    statement: str, source: str, printed: str, p: Parameters
) -> Callable[[Callable[[int], Finding]], Claim]:
    patterns = round(p.load * SMALL_SIZE)
    return claim(
        statement,
        source,
        printed,
        "convergence",
        p,
        slow=True,
        stored_patterns=patterns,
        small_size=SMALL_SIZE,
    )


def _seeds(seed: int) -> range:
    return range(seed * _TRACED, (seed + 1) * _TRACED)


def _traces(
    p: Parameters, seed: int, reference: Parameters | None = None, split: bool = False
) -> list["Trace"]:
    """Fresh runs of ``p``, each beside the linear network or another ``reference``."""
    networks = {"reference": reference or p.linear(), "p": p}
    return [
        trace_convergence(networks, split=["p"] * split, size=SMALL_SIZE, sweeps=SMALL_SWEEPS, seed=each)["p"]
        for each in _seeds(seed)
    ]


def _settled(p: Parameters, seed: int, reason: str) -> Finding:
    counts = count_settled({"p": p}, size=SMALL_SIZE, runs=_COUNTED, sweeps=_MOST_SWEEPS, seed=seed)
    settled = deque(counts, maxlen=1)[0].settled["p"]
    return judged(
        f"{settled} of {_COUNTED} runs reach one within {_MOST_SWEEPS} sweeps.",
        settled == _COUNTED,
        settled > 0,
        reason=f"{reason} {_COUNTED - settled} of the runs were still changing.",
    )


def _rare_rises(p: Parameters, seed: int) -> Finding:
    traces = _traces(p, seed)
    rises = np.mean([len(trace.rises) for trace in traces])
    apart = sum(trace.distance[-1] > 0 for trace in traces)
    updates = SMALL_SWEEPS * SMALL_SIZE
    return judged(
        f"On average, {rises:.1f} of {updates} updates raise the energy. The final state differs from "
        f"the linear network's in {apart} of {_TRACED} runs.",
        0 < rises <= ROUGHLY * updates,
        apart > _TRACED / 2,
    )


@_claim(
    "The linear network's energy never rises, and it reaches a fixed point.",
    "Fig. 4, Eq. 15",
    "always",
    STRONG,
)
def linear_settles(seed: int) -> Finding:
    good = [trace.converged and not len(trace.rises) for trace in _traces(STRONG.linear(), seed)]
    return judged(f"This holds in {sum(good)} of {_TRACED} runs.", *good)


@_claim(
    "With F̄ in place of sampled branch weights, the network is a linear one whose threshold is ϑ.",
    "Eq. 27, App. A5",
    "same dynamics; energy never rises",
    STRONG,
)
def averaged_is_classical(seed: int) -> Finding:
    classical = STRONG.linear().replace(neuron_threshold=effective_threshold(STRONG))
    good = []
    for each in _seeds(seed):
        start, *patterns = random_patterns(1 + pattern_count(STRONG.load, SMALL_SIZE), SMALL_SIZE, each)
        averaged, plain = (
            network.record(start, SMALL_SWEEPS, each, every=1)
            for network in (Network(patterns, STRONG, averaged=True), Network(patterns, classical))
        )
        good.append(np.array_equal(averaged.states, plain.states) and np.diff(averaged.energy).max() < 1e-9)
    return judged(f"Every update is the same in {sum(good)} of {_TRACED} runs.", *good)


@_claim("Weak spikes (θ=0.6, D=1) leave the dynamics as they are.", "Fig. 4", "Hamming distance 0", STRONG)
def weak_changes_nothing(seed: int) -> Finding:
    def unchanged(p: Parameters, reference: Parameters | None = None) -> int:
        return sum(not trace.distance.any() for trace in _traces(p, seed, reference))

    stated, noiseless = unchanged(WEAK), unchanged(WEAK.replace(weight_variance=0))
    same_weights = unchanged(WEAK, WEAK.replace(dendritic_threshold=math.inf))
    return judged(
        f"This holds in {stated} of {_TRACED} runs. If the linear network has the same sampled weights, "
        f"it holds in {same_weights}.",
        stated == _TRACED,
        same_weights == _TRACED,
        reason="The weak spikes change nothing, but the variance of the branch weights flips some neurons "
        "whose input is close to Θ. "
        f"With Var[w]=0 the distance stays 0 in {noiseless} of {_TRACED} runs.",
    )


@_claim(
    "With strong spikes the energy rises now and then, and the network ends in another state.",
    "Fig. 4",
    "rare rises; another attractor",
    STRONG,
)
def strong_departs(seed: int) -> Finding:
    return _rare_rises(STRONG, seed)


@_claim("With strong spikes the network still reaches a fixed point.", "Fig. 4", "1000 of 1000 runs", STRONG)
def strong_settles(seed: int) -> Finding:
    return _settled(STRONG, seed, "Even slightly asymmetric weights allow a cycle.")


@_claim(
    "With inhibition sent to the soma, the energy can rise, yet the network reaches another fixed point.",
    "Fig. 4",
    "fixed point by t=2000",
    STRONG,
)
def split_settles(seed: int) -> Finding:
    """The paper shows one run, so most runs must be like it."""
    traces = _traces(STRONG, seed, split=True)
    counts = np.sum([(len(t.rises) > 0, t.converged, t.distance[-1] > 0) for t in traces], axis=0)
    rising, settling, departing = counts
    return judged(
        f"Of {_TRACED} runs, the energy rises in {rising}. A fixed point is reached in {settling}. "
        f"The final state differs from the linear network's in {departing}.",
        *(counts > _TRACED / 2),
    )


@_claim(
    "At Var[w]=0.5 too, rises in energy are rare and the network ends in another state.",
    "Fig. A6.1",
    "rare rises; another attractor",
    ASYMMETRIC,
)
def asymmetric_departs(seed: int) -> Finding:
    return _rare_rises(ASYMMETRIC, seed)


@_claim(
    "At Var[w]=0.5 the network still reaches a fixed point.", "Fig. A6.1", "1000 of 1000 runs", ASYMMETRIC
)
def asymmetric_settles(seed: int) -> Finding:
    return _settled(ASYMMETRIC, seed, "Asymmetric weights have no energy function to rule out cycles.")
