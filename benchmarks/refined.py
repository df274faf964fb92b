"""The two theories against simulation at N=4000, on seeded points at least 8% from the refined T_c."""

from collections.abc import Iterator

import numpy as np

import explorer as ex
from benchmarks.report import Row, run

SIZE, NETWORKS, SWEEPS = 4000, 24, 200


def points(seed: int, count: int, weak: bool) -> Iterator[ex.Parameters]:
    """For each random network with retrieval, one T below its T_c and one above."""
    random = np.random.default_rng(seed)
    while count:
        branches = int(random.choice([1, 2, 3, 4]))
        threshold = random.uniform(0.5, 0.9) / branches if weak else random.uniform(0.03, 0.4) / branches
        p = ex.Parameters(
            dendritic_threshold=threshold,
            spike_strength=threshold * random.uniform(0.6, 0.95)
            if weak
            else random.uniform(0.7, 2.5) / branches,
            branches=branches,
            neuron_threshold=random.uniform(0, 0.25 if weak else 0.6),
            load=round(SIZE * 10 ** random.uniform(-2.3, -1.15)) / SIZE,
        )
        critical = ex.retrieval_boundary(p, [p.load], theory="refined").item()
        if critical > 0.1:
            count -= 1
            yield p.replace(temperature=critical * random.uniform(0.4, 0.92))
            yield p.replace(temperature=critical * random.uniform(1.08, 1.3))


def compare(what: str, chosen: list[ex.Parameters]) -> Iterator[Row]:
    """A network retrieves if it keeps at least half the overlap that the theory has just below T_c."""
    simulated = ex.sweep(chosen, size=SIZE, repeats=2, sweeps=SWEEPS).overlap
    near_critical = [
        p.replace(temperature=0.99 * ex.retrieval_boundary(p, [p.load], "refined").item()) for p in chosen
    ]
    held = simulated > np.array([ex.overlap(p, "refined") for p in near_critical]) / 2
    for theory in ("refined", "paper"):
        predicted = np.array([ex.overlap(p, theory) for p in chosen])
        right, both = held == (predicted > 0), held & (predicted > 0)
        gap = np.abs(simulated - predicted)[both]
        yield Row(
            f"{what}, {theory}: same phase", "≥ 95%", f"{right.sum()} of {right.size}", right.mean() >= 0.95
        )
        within = f"{gap.max():.3f}; {(gap <= 0.02).sum()} of {gap.size} within 0.02"
        yield Row(f"{what}, {theory}: largest gap with retrieval", "≤ 0.02", within, gap.max() <= 0.02)


def measure() -> Iterator[Row]:
    yield from compare("D > θ", list(points(0, NETWORKS, weak=False)))
    yield from compare("D < θ", list(points(1, NETWORKS // 4, weak=True)))


if __name__ == "__main__":
    run(measure)
