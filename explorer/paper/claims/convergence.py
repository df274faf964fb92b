"""What the paper says of networks without noise (Figs. 4 and A6.1, App. A5). Each claim simulates."""

import math
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from explorer.paper.captions import ASYMMETRIC, SMALL_SIZE, SMALL_SWEEPS, STRONG, WEAK
from explorer.paper.claims.verdicts import ROUGHLY, Claim, Finding, claim, judged
from explorer.parameters import Parameters
from explorer.patterns.signs import pattern_count, random_patterns
from explorer.simulation.convergence import count_settled, trace_convergence
from explorer.simulation.network import Network
from explorer.theory.effective_input.threshold import effective_threshold

if TYPE_CHECKING:
    from explorer.simulation.convergence import Trace

_TRACED, _COUNTED, _PATIENCE = 50, 1000, 200  # runs followed update by update; runs counted, and their sweeps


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
    counts = count_settled({"p": p}, size=SMALL_SIZE, runs=_COUNTED, sweeps=_PATIENCE, seed=seed)
    settled = deque(counts, maxlen=1)[0].settled["p"]
    return judged(
        f"{settled} of {_COUNTED} within {_PATIENCE} sweeps",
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
        f"{rises:.1f} rises in {updates} updates; another end in {apart} of {_TRACED} runs",
        0 < rises <= ROUGHLY * updates,
        apart > _TRACED / 2,
    )


@_claim("The linear network's energy never rises, and it comes to rest.", "Fig. 4, Eq. 15", "always", STRONG)
def linear_settles(seed: int) -> Finding:
    good = [trace.converged and not len(trace.rises) for trace in _traces(STRONG.linear(), seed)]
    return judged(f"in {sum(good)} of {_TRACED} runs", *good)


@_claim(
    "With F̄ in place of drawn branches, the network is a classical one with the threshold ϑ.",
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
    return judged(f"update for update in {sum(good)} of {_TRACED} runs", *good)


@_claim("Weak spikes (θ=0.6, D=1) leave the dynamics as they are.", "Fig. 4", "Hamming distance 0", STRONG)
def weak_changes_nothing(seed: int) -> Finding:
    def unchanged(p: Parameters, reference: Parameters | None = None) -> int:
        return sum(not trace.distance.any() for trace in _traces(p, seed, reference))

    stated, noiseless = unchanged(WEAK), unchanged(WEAK.replace(weight_variance=0))
    same_weights = unchanged(WEAK, WEAK.replace(dendritic_threshold=math.inf))
    return judged(
        f"in {stated} of {_TRACED} runs; in {same_weights} if the linear network has the same noisy weights",
        stated == _TRACED,
        same_weights == _TRACED,
        reason="The weak spikes change nothing, but the noise in the branch weights tips close decisions. "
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


@_claim("With strong spikes the network still comes to rest.", "Fig. 4", "1000 of 1000 runs", STRONG)
def strong_settles(seed: int) -> Finding:
    return _settled(STRONG, seed, "Even slightly asymmetric weights allow a cycle:")


@_claim(
    "With inhibition sent to the soma the energy can rise, yet the network settles, elsewhere.",
    "Fig. 4",
    "at rest by t=2000",
    STRONG,
)
def split_settles(seed: int) -> Finding:
    """The paper shows one run, so most runs must be like it."""
    traces = _traces(STRONG, seed, split=True)
    counts = np.sum([(len(t.rises) > 0, t.converged, t.distance[-1] > 0) for t in traces], axis=0)
    return judged(
        "of {} runs {} rise, {} settle, {} end elsewhere".format(_TRACED, *counts), *(counts > _TRACED / 2)
    )


@_claim(
    "At Var[w]=0.5 too, rises in energy are rare and the network ends in another state.",
    "Fig. A6.1",
    "rare rises; another attractor",
    ASYMMETRIC,
)
def asymmetric_departs(seed: int) -> Finding:
    return _rare_rises(ASYMMETRIC, seed)


@_claim("At Var[w]=0.5 the network still comes to rest.", "Fig. A6.1", "1000 of 1000 runs", ASYMMETRIC)
def asymmetric_settles(seed: int) -> Finding:
    return _settled(ASYMMETRIC, seed, "Asymmetric weights have no energy function to rule out cycles:")
