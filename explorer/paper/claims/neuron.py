"""What the paper says about a single neuron (Fig. 2, App. A1–A3). Its set-ups are the library's defaults."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.paper.captions import NEURON_SAMPLES, TREE_INNER, TREE_OUTER
from explorer.paper.claims.verdicts import CLOSE, ROUGHLY, Finding, claim, judged, near
from explorer.theory.neuron.somatic_input import best_branches, somatic_curve, somatic_input
from explorer.theory.neuron.tree import two_level_map

_LAWS = ("binomial", "multinomial")
_LINES: list[dict[str, Any]] = [{"inputs": np.arange(0, 301, 2)}, {"branches": np.arange(1, 41)}]
_SAMPLED = {"inputs": np.arange(20, 301, 20), "branches": np.r_[1:12:2, 14:41:3]}
_SYNAPSES_PER_SPIKE = 100 * 1 / 10  # S·E[w]/θ


def _share_off(values: NDArray[np.float64], reference: NDArray[np.float64]) -> float:
    """The largest difference, as a share of the reference's peak: what the eye sees in a plot."""
    return float(np.abs(values - reference).max() / reference.max())


@claim(
    "The mean somatic input is largest at an intermediate number of branches.",
    "Fig. 2B",
    "B=11",
    "neuron",
    cell_branches=11,
)
def best_for_input(_: int) -> Finding:
    exact, gaussian = best_branches(method="exact"), best_branches(method="gaussian")
    return judged(
        f"B={exact} by the exact statistics, and B={gaussian} in the Gaussian approximation",
        exact == 11,
        gaussian == 11,
    )


@claim(
    "The Gaussian approximation follows the exact statistics.",
    "Fig. 2",
    "good agreement",
    "neuron",
    neuron_details=True,
)
def gaussian_agrees(_: int) -> Finding:
    pairs = [
        [somatic_curve(**line, synapses=law, method=method) for method in ("gaussian", "exact")]
        for line in _LINES
        for law in _LAWS
    ]
    off = {
        name: max(_share_off(gaussian[index], exact[index]) for gaussian, exact in pairs)
        for index, name in enumerate(("E[F]", "Std[F]", "E[k]", "Std[k]"))
    }
    gaussian, exact = somatic_input(method="gaussian"), somatic_input()
    return judged(
        "The largest errors are " + ", ".join(f"{share:.0%} in {name}" for name, share in off.items()),
        *(share <= CLOSE for share in off.values()),
        reason="A branch with few synapses has a skewed input, which a Gaussian misses. At S=100 and "
        f"B=10 it gives E[F]={gaussian.mean:.1f}, where the exact value is {exact.mean:.1f}. It gives "
        f"Std[F]={gaussian.std:.1f}, where the exact value is {exact.std:.1f}.",
    )


@claim(
    "The mean of 2000 sampled inputs matches the exact mean.", "Fig. 2", "good agreement", "neuron", slow=True
)
def samples_agree(seed: int) -> Finding:
    off = []
    for name, x in _SAMPLED.items():
        points: dict[str, Any] = {name: x}
        for law in _LAWS:
            drawn = somatic_curve(**points, synapses=law, method="sampled", samples=NEURON_SAMPLES, seed=seed)
            off.append(_share_off(drawn.mean, somatic_curve(**points, synapses=law).mean))
    return judged(f"The largest difference is {max(off):.1%}.", max(off) <= CLOSE)


@claim(
    "Binomial and multinomial synapses give the same mean, but binomial ones a larger variance.",
    "Fig. 2",
    "same E[F], larger Var[F]",
    "neuron",
    synapses="multinomial",
)
def two_laws(_: int) -> Finding:
    pairs = [[somatic_curve(**line, synapses=law) for law in _LAWS] for line in _LINES]
    free, fixed = (somatic_input(synapses=law) for law in _LAWS)
    return judged(
        f"At S=100 and B=10, binomial synapses give E[F]={free.mean:.2f} and Std[F]={free.std:.2f}. "
        f"Multinomial ones give E[F]={fixed.mean:.2f} and Std[F]={fixed.std:.2f}.",
        all(np.allclose(first.mean, second.mean, rtol=1e-9) for first, second in pairs),
        all((first.std >= second.std - 1e-9).all() for first, second in pairs) and free.std > fixed.std,
    )


@claim(
    "With many inputs every branch spikes, and the mean input saturates.",
    "Fig. 2A",
    "E[F] → BD = 200",
    "neuron",
    inputs=500,
)
def saturation(_: int) -> Finding:
    mean = somatic_input(inputs=500).mean
    return judged(f"E[F]={mean:.2f} at S=500", round(mean) == 200)


@claim(
    "Far below the dendritic threshold, mean and variance are those of a plain sum.",
    "Fig. 2",
    "S·E[w] = 100; Var[F] = 290 or 200",
    "neuron",
    cell_threshold=100,
)
def linear_limit(_: int) -> Finding:
    free, fixed = (somatic_input(dendritic_threshold=100, synapses=law) for law in _LAWS)
    found = (free.mean, free.std**2, fixed.std**2)
    return judged(
        "At θ=100, E[F]={:.1f}. Var[F] is {:.1f} (binomial) or {:.1f} (multinomial).".format(*found),
        *(round(value) == printed for value, printed in zip(found, (100, 290, 200), strict=True)),
    )


@claim(
    "The number of spiking branches and the mean input both peak near B = S·E[w]/θ.",
    "Fig. 2B",
    "B≈10",
    "neuron",
    cell_branches=7,
    neuron_details=True,
)
def rule_of_thumb(_: int) -> Finding:
    spikes = int(somatic_curve(branches=np.arange(1, 41)).spikes_mean.argmax()) + 1
    best, branch = (
        best_branches(),
        somatic_input(branches=1, probability=0.1, dendritic_threshold=math.inf),
    )
    return judged(
        f"E[k] peaks at B={spikes}, and E[F] at B={best}.",
        *(near(peak, _SYNAPSES_PER_SPIKE, ROUGHLY) for peak in (spikes, best)),
        reason=f"The estimate needs Std[u] ≪ E[u]. But at B=10, Std[u]={branch.std:.1f} and "
        f"E[u]={branch.mean:.0f}, so many branches stay below θ.",
    )


@claim(
    "For large S/B the fraction of spiking branches becomes a step function.",
    "Text on Fig. 2",
    "E[k]/B ≈ step(θ − S·E[w]/B)",
    "neuron",
    inputs=10_000,
    cell_branches=5,
    cell_threshold=1000,
    cell_strength=2000,
)
def step_function(_: int) -> Finding:
    branches = np.array([5, 20])
    share = somatic_curve(10_000, branches, 1000, 2000).spikes_mean / branches
    printed = (1000 - 10_000 / branches >= 0).astype(int)
    return judged(
        f"For S=10,000 and θ=1000, E[k]/B is {share[0]:.2f} at B=5 and {share[1]:.2f} at B=20.",
        *(np.abs(share - printed) <= ROUGHLY),
        reason=f"The printed step gives {printed[0]} and {printed[1]}: its argument is reversed. Branches "
        "spike when S·E[w]/B ≥ θ.",
    )


@claim(
    "Summing over x=1 to S synapses on a branch gives the exact statistics.",
    "App. A2",
    "sums from x=1",
    "neuron",
    inputs=10,
    cell_threshold=0,
)
def empty_branches(_: int) -> Finding:
    def both(inputs: int, threshold: float) -> tuple[float, float]:
        """E[k] for B=10, E[w]=1 and Var[w]=2, as printed and in full."""
        printed = sum(
            math.comb(inputs, x)
            * 0.1**x
            * 0.9 ** (inputs - x)
            * math.erfc((threshold - x) / math.sqrt(4 * x))
            for x in range(1, inputs + 1)
        )
        return 10 * printed / 2, somatic_input(inputs, dendritic_threshold=threshold).spikes_mean

    usual, at_zero = both(100, 10), both(10, 0)
    return judged(
        f"In Fig. 2 the sums give E[k]={usual[0]:.3f}, and the exact value is {usual[1]:.3f}. At S=10 and "
        f"θ=0 they give E[k]={at_zero[0]:.2f}, and the exact value is {at_zero[1]:.2f}.",
        near(*usual, 1e-9),
        near(*at_zero, 1e-9),
        reason="The sums leave out the empty branch, x=0. Its input is 0, so it spikes when θ ≤ 0.",
    )


@claim(
    "With two levels, the input is largest at intermediate numbers of branches on both.",
    "Fig. A3.2",
    "intermediate B₁ and B₂",
    "tree",
)
def best_tree(_: int) -> Finding:
    counts = np.arange(1, 61)
    best = two_level_map(counts, counts).best
    return judged(
        "B₁={}, B₂={}, each searched from 1 to 60".format(*best),
        *(counts[0] < count < counts[-1] for count in best),
    )


@claim(
    "The Gaussian recursion follows sampled two-level trees.",
    "Fig. A3.2",
    "good agreement",
    "tree",
    slow=True,
    tree_difference=True,
)
def recursion_agrees(seed: int) -> Finding:
    inner, outer = TREE_INNER[::2], TREE_OUTER[:10]
    theory, drawn = (
        two_level_map(inner, outer),
        two_level_map(inner, outer, method="sampled", seed=seed),
    )
    off = np.abs(theory.mean - drawn.mean)
    close = (off <= CLOSE * drawn.mean.max()) & (np.abs(theory.std - drawn.std) <= CLOSE * drawn.std.max())
    row, column = np.unravel_index(off.argmax(), off.shape)
    return judged(
        f"E[F] and Std[F] are within {CLOSE:.0%} for {close.sum()} of {close.size} trees.",
        *close.flat,
        reason="Where a level's input is near its threshold, its output is not Gaussian. At "
        f"B₁={inner[column]}, B₂={outer[row]} the recursion gives E[F]={theory.mean[row, column]:.0f} and "
        f"the samples give {drawn.mean[row, column]:.0f}.",
    )


@claim(
    "A branch's mean and variance are all that the next level needs.",
    "App. A3",
    "E[u] and Var[u] by level",
    "tree",
    inner_threshold=math.inf,
    tree_statistic="std",
)
def covariance_between_levels(_: int) -> Finding:
    """Ten linear inner branches of forty each: without covariance, their variances simply add."""
    spreads = {}
    for law in _LAWS:
        one = somatic_input(1000, 40, 5, 10, synapses=law, method="gaussian", probability=1 / 400)
        whole = two_level_map(10, 40, inner_threshold=math.inf, synapses=law)
        spreads[law] = (math.sqrt(10) * one.std, whole.std.item())
    return judged(
        " ".join(
            f"With {law} synapses, Std[F] is {bare:.1f} without the covariance and {full:.1f} with it."
            for law, (bare, full) in spreads.items()
        ),
        *(near(bare, full, CLOSE) for bare, full in spreads.values()),
        reason="Multinomial branches compete for synapses, so their covariance must be passed to the next "
        "level too (here B₁=10, B₂=40, θ₁=∞).",
    )
