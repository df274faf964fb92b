"""The refined theory against simulations of seeded random circuits at N=4000, and the time of its curves."""

import time
from collections.abc import Iterator
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

import explorer as ex
from benchmarks.report import Row, run
from explorer.theory.retrieval import load_sweep

SIZE, SETTINGS, REPEATS = 4000, 48, 2
BRANCHES = {"shared": [2, 3, 4], "random": [2, 3, 4, 8, 16], "clustered": [2, 3, 4, 8, 16]}
PLACEMENTS = tuple(BRANCHES)
FEW_INPUTS = 100  # active inputs of a neuron, caN
HIGHEST_CAPACITY = 1  # of a setting; more patterns would take too long


class Comparison(NamedTuple):
    """The overlaps at 0.85 and at 1.2 times a transition, whose own overlap is ``critical``."""

    p: ex.Parameters
    predicted: float
    critical: float
    inside: float
    outside: float

    @property
    def same_phases(self) -> bool:
        """A network that has lost its pattern can keep a remanent overlap, but far less than m_c."""
        return self.inside > 0.75 * self.critical > self.outside


def random_setting(random: np.random.Generator, placement: str) -> ex.Parameters:
    """A circuit and a neuron with D > θ, at 20 to 50% of its capacity. It stores at least ten patterns."""
    while True:
        activity, branches = random.choice([0.1, 0.2, 0.3, 0.4, 0.5]), int(random.choice(BRANCHES[placement]))
        sharing, signal = 1 if placement == "clustered" else branches, 2 * (1 - activity)
        threshold = random.uniform(0.15, 0.65) * signal / sharing
        strength = threshold + random.uniform(0.5, 3) / sharing
        p = ex.Parameters(
            dendritic_threshold=threshold,
            spike_strength=strength,
            branches=branches,
            neuron_threshold=random.uniform(0.1, 0.6) * strength * sharing,
            weight_variance=random.choice([0.1, 0.5, 2]),
            connectivity=random.choice([0.1, 0.2, 0.5, 1]),
            activity=activity,
            placement=placement,
        )
        capacity = ex.capacity(p, "refined").value
        if 50 / SIZE < capacity < HIGHEST_CAPACITY:
            return p.replace(load=round(SIZE * capacity * random.uniform(0.2, 0.5)) / SIZE)


def compare(p: ex.Parameters, name: str, transition: ex.Transition, sweeps: int, seed: int) -> Comparison:
    points = [p.replace(**{name: share * transition.value}) for share in (0.85, 1.2)]
    simulated = ex.sweep(points, size=SIZE, repeats=REPEATS, sweeps=sweeps, seed=seed, budget=1e9).overlap
    return Comparison(points[0], ex.overlap(points[0], "refined"), transition.overlap, *simulated)


def comparisons() -> Iterator[tuple[Comparison, Comparison]]:
    """For each setting, one comparison around T_c, and one around α_c at T=0."""
    random = np.random.default_rng(0)
    for seed, placement in enumerate(islice(cycle(PLACEMENTS), SETTINGS)):
        p = random_setting(random, placement)
        yield (
            compare(p, "temperature", ex.critical_temperature(p, "refined"), 60, seed),
            compare(p, "load", ex.capacity(p, "refined"), 30, seed),
        )


def summary(what: str, cases: list[Comparison]) -> Iterator[Row]:
    right = [case for case in cases if case.same_phases]
    counted = f"{len(right)} of {len(cases)}"
    yield Row(f"{what}: same phase on both sides", "≥ 90%", counted, len(right) >= 0.9 * len(cases))
    if gaps := [abs(case.inside - case.predicted) for case in right]:
        measured = f"median {np.median(gaps):.3f}, largest {max(gaps):.3f}"
        yield Row(f"{what}: gap in m with retrieval", "≤ 0.035", measured, max(gaps) <= 0.035)


def groups_of(p: ex.Parameters) -> tuple[str, str]:
    """A setting counts for its placement, and for how sparse its inputs are."""
    if p.connectivity * p.activity * SIZE < FEW_INPUTS:
        return p.placement, f"under {FEW_INPUTS} active inputs"
    return p.placement, "a ≤ 0.2" if p.activity <= 0.2 else "a ≥ 0.3"


def curve_times() -> Iterator[Row]:
    """The CPU time of a curve m(α): the first of a drag, and the later ones, which have a warm start."""
    for placement in PLACEMENTS:
        sharing = 1 if placement == "clustered" else 32
        p = ex.Parameters(placement=placement, branches=32, spike_strength=7 / sharing, neuron_threshold=3)
        curve, times = None, []
        for threshold in np.linspace(0.5, 0.6, 11) / sharing:
            start = time.process_time()
            curve = load_sweep(p.replace(dendritic_threshold=threshold), "refined", similar=curve)
            times.append(1000 * (time.process_time() - start))
        later = np.median(times[1:])
        measured = f"{later:.0f} ms; the first takes {times[0]:.0f} ms"
        yield Row(f"m(α) in a drag, {placement}, B=32", "≤ 33 ms", measured, later <= 33)


def measure() -> Iterator[Row]:
    for transition, cases in zip(("T_c", "α_c"), zip(*comparisons(), strict=True), strict=True):
        for group in sorted({group for case in cases for group in groups_of(case.p)}):
            chosen = [case for case in cases if group in groups_of(case.p)]
            yield from summary(f"around {transition}, {group}", chosen)
    yield from curve_times()


if __name__ == "__main__":
    run(measure)
