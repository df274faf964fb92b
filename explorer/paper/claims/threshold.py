"""What the paper says about the effective input and threshold (Figs. 3 and A5.1, App. A4 and A5)."""

import itertools
import math

import numpy as np

from explorer.model.parameters import Parameters
from explorer.paper.captions import MEMORY, STRENGTHS, STRONG, THRESHOLD
from explorer.paper.claims.verdicts import CLOSE, ROUGHLY, Finding, claim, judged, near, rounded
from explorer.patterns.signs import pattern_count, random_patterns
from explorer.simulation.network import Network
from explorer.theory.effective_input.threshold import effective_threshold, threshold_crossings
from explorer.theory.effective_input.transfer import (
    effective_input,
    effective_slope,
    effective_std,
    spike_correction,
)

_STRONGER = THRESHOLD.replace(spike_strength=6)
_NEAR_SATURATION = THRESHOLD.replace(dendritic_threshold=3.9, neuron_threshold=7.9)
_MEASURED = THRESHOLD.replace(dendritic_threshold=3.8, spike_strength=10)


def _plane() -> list[Parameters]:
    """The θ–D plane of Fig. A5.1, off its diagonal."""
    pairs = itertools.permutations(np.arange(1, 13) / 2, 2)
    return [THRESHOLD.replace(dendritic_threshold=theta, spike_strength=d) for theta, d in pairs]


def _least_slope(p: Parameters) -> float:
    u = p.branches * p.dendritic_threshold + math.sqrt(p.load * p.weight_variance) * np.linspace(-8, 8, 161)
    return float(effective_slope(u, p).min())


@claim(
    "Without dendritic spikes the effective threshold is Θ itself.", "Fig. 3", "ϑ=6", "threshold", THRESHOLD
)
def linear_threshold(_: int) -> Finding:
    return rounded(effective_threshold(THRESHOLD.linear()), "6")


@claim("Spikes of strength D=4 lower the threshold.", "Fig. 3", "ϑ≈2.5", "threshold", THRESHOLD)
def lowered_threshold(_: int) -> Finding:
    return rounded(effective_threshold(THRESHOLD), "2.5")


@claim("Spikes of strength D=6 lower the threshold further.", "Fig. 3", "ϑ≈1.9", "threshold", _STRONGER)
def lowest_threshold(_: int) -> Finding:
    return rounded(effective_threshold(_STRONGER), "1.9")


@claim(
    "Supralinear dendrites never raise the threshold.",
    "Eq. 26, App. A5",
    "ϑ ≤ Θ",
    "threshold",
    _NEAR_SATURATION,
)
def never_raised(_: int) -> Finding:
    shown = [THRESHOLD, _STRONGER, STRONG, *(MEMORY.replace(spike_strength=d) for d in STRENGTHS)]
    lowered = sum(effective_threshold(p) <= p.neuron_threshold for p in shown)
    raised = effective_threshold(_NEAR_SATURATION)
    return judged(
        f"This holds for {lowered} of the {len(shown)} settings of Figs. 3–5. "
        f"But at Θ=7.9, θ=3.9 and D=4, ϑ={raised:.2f}.",
        lowered == len(shown),
        raised <= _NEAR_SATURATION.neuron_threshold,
        reason="F̄ approaches its upper limit BD only gradually, so it reaches a Θ near BD later than u.",
    )


@claim(
    "F̄ is monotonic if and only if the spike strength D exceeds the dendritic threshold θ.",
    "Fig. A5.1",
    "monotonic for D>θ",
    "threshold",
    THRESHOLD.replace(dendritic_threshold=5, spike_strength=3),
    show_monotonicity=True,
)
def monotonic(_: int) -> Finding:
    right = [(_least_slope(p) > 0) == (p.spike_strength > p.dendritic_threshold) for p in _plane()]
    return judged(f"The slope of F̄ confirms it for {sum(right)} of {len(right)} pairs of θ and D.", *right)


@claim(
    "A monotonic F̄ has one effective threshold if all spikes together exceed Θ, and otherwise none.",
    "App. A5",
    "BD>Θ",
    "threshold",
    THRESHOLD.replace(spike_strength=2.5),
)
def unique_threshold(_: int) -> Finding:
    right = [
        len(threshold_crossings(p)) == (p.branches * p.spike_strength > p.neuron_threshold)
        for p in _plane()
        if p.spike_strength > p.dendritic_threshold
    ]
    return judged(f"This holds for {sum(right)} of {len(right)} pairs with D>θ.", *right)


@claim(
    "Measured dendrites, with θ≈3.8 mV and D≈10 mV, give a monotonic F̄.",
    "App. A5",
    "monotonic",
    "threshold",
    _MEASURED,
)
def measured_dendrites(_: int) -> Finding:
    rises = _least_slope(_MEASURED) > 0
    return judged("The slope stays positive." if rises else "The slope turns negative.", rises)


@claim(
    "The somatic input varies little around its mean F̄.", "Text on Eq. 26", "Std[F] ≪ F̄", "threshold", STRONG
)
def small_fluctuations(_: int) -> Finding:
    u = np.array([1, effective_threshold(STRONG)])
    stored, deciding = effective_std(u, STRONG) / effective_input(u, STRONG)
    return judged(
        f"For the strong spikes of Fig. 4, Std[F]/F̄ is {stored:.2f} at u=1 and {deciding:.2f} at u=ϑ.",
        stored <= ROUGHLY,
        deciding <= ROUGHLY,
        reason="It holds in a stored pattern, where all branches spike. Near u=ϑ a branch spikes only "
        "sometimes, and one spike is larger than the mean.",
    )


@claim(
    "The correction C_NL shrinks in proportion to the load.",
    "Text on Fig. 6",
    "C_NL ∝ α",
    "threshold",
    MEMORY,
)
def correction_scaling(_: int) -> Finding:
    onset = MEMORY.branches * MEMORY.dendritic_threshold
    low, high = (spike_correction(onset, MEMORY.replace(load=MEMORY.load * times)) for times in (1, 2))
    power = math.log2(high / low)
    return judged(
        f"Its peak grows as α to the power {power:.2f}.",
        near(power, 1, ROUGHLY),
        reason=f"Eq. 25 has a square root. The peak is only {low:.4f}, so the paper's argument holds.",
    )


@claim(
    "A branch's input has mean u/B and variance α·Var[w]/B², and branches are uncorrelated.",
    "Eqs. 20, 21, App. A4",
    "slope 1/B; α·Var[w]/B²; 0",
    "threshold",
    STRONG,
    slow=True,
)
def branch_statistics(seed: int) -> Finding:
    size, branches = 500, STRONG.branches
    count = pattern_count(STRONG.load, size)
    drawn = random_patterns(count + 100, size, seed)
    network, states = Network(drawn[:count], STRONG, seed), drawn[count:].T
    fields = (network.weights @ states).ravel()
    by_branch = network.branch_weights.swapaxes(0, 1).reshape(-1, size)
    inputs = (by_branch @ states).reshape(branches, -1)
    slope = branches * float(inputs.mean(axis=0) @ fields / (fields @ fields))
    noise = inputs - fields / branches
    variance = float(noise.var()) * branches**2 / (STRONG.load * STRONG.weight_variance)
    correlation = np.corrcoef(noise)[0, 1]
    return judged(
        f"At N={size}, the mean is {slope:.3f} times the printed value. The variance is {variance:.3f} "
        f"times the printed value. The correlation is {correlation:.3f}.",
        near(slope, 1, CLOSE),
        near(variance, 1, CLOSE),
        abs(correlation) <= CLOSE,
    )
