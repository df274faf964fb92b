"""Networks without a matrix, training, and branches of one's own."""

import time
import tracemalloc
from collections.abc import Callable, Iterator

import numpy as np

import explorer as ex
from benchmarks.report import Row, run
from explorer.charts.learning import LEARNERS, LOADS, highest_load, success
from explorer.simulation.couplings import hebbian

P = ex.Parameters(spike_strength=0.8, temperature=1)
BRANCHES = {
    "sigmoid": lambda u: 0.8 / (1 + np.exp(-30 * (u - 0.1))) - 0.4,
    "saturating": lambda u: 0.25 * np.tanh(4 * u),
    "non-monotonic": lambda u: 3 * u * np.exp(-12 * u * u),
}


def seconds(work: Callable[[], object]) -> float:
    work()
    return min(_timed(work) for _ in range(3))


def _timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def rate(size: int, sweeps: int, **options: object) -> float:
    patterns = ex.random_patterns(8, size)
    network = ex.Network(patterns, P, **options)
    return size * sweeps / seconds(lambda: network.run(patterns[0], sweeps))


def large() -> Iterator[Row]:
    tenth, million = rate(10**5, 10, averaged=True), rate(10**6, 10, averaged=True)
    tracemalloc.start()
    patterns = ex.random_patterns(8, 10**6)
    ex.Network(patterns, P, averaged=True).run(patterns[0], 20)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    lean, hebbian.needs_no_matrix = hebbian.needs_no_matrix, lambda *_: False
    matrix = rate(4000, 100, averaged=True)
    hebbian.needs_no_matrix = lean
    yield Row("a million neurons, P=8: memory", "≤ 150 MB", f"{peak:.0f} MB", peak <= 150)
    speeds = f"{million / 1e6:.1f} against {matrix / 1e6:.1f} million updates/s"
    yield Row("their speed, against the matrix at N=4000", "≥ 1×", speeds, million >= matrix)
    yield Row("time from N=10⁵ to 10⁶", "about 10×", f"{10 * tenth / million:.1f}×", tenth / million < 1.5)


def learning() -> Iterator[Row]:
    p, patterns = P.replace(branches=4, temperature=0), ex.random_patterns(80, 100)
    took = seconds(lambda: ex.Network(patterns, p, rule="trained"))
    yield Row("training, N=100, P=80, B=4", "about 1 s", f"{took:.2f} s", took < 2)
    two = LEARNERS[-1].network(p.replace(branches=2))
    weak = LEARNERS[-1].network(p.replace(dendritic_threshold=0.3, spike_strength=0.2))
    networks = [(one.label, one.network(p), one.rule) for one in LEARNERS]
    for label, network, rule in [
        *networks,
        ("trained, B=2", two, "trained"),
        ("trained, θ=0.3 > D=0.2", weak, "trained"),
    ]:
        shares = np.mean(
            [[success(network, rule, 100, round(100 * load), seed) for load in LOADS] for seed in (0, 1)],
            axis=0,
        )
        stored, recalled = (highest_load(LOADS, share) for share in shares.T)
        words = f"stored {stored}, recalled {recalled}; {shares[LOADS.index(0.8), 1]:.0%} of cues at P=80"
        yield Row(f"highest α with 90%: {label}", "", words, True)


def own_branches() -> Iterator[Row]:
    share = rate(2000, 60, transfer=lambda u: np.where(u < 0.1, u, 0.8)) / rate(2000, 60)
    yield Row("speed with a tabulated branch", "≥ 0.5×", f"{share:.2f}×", share >= 0.5)
    points = [ex.Parameters(load=0.01, neuron_threshold=0, temperature=at) for at in (0.2, 0.5, 0.8, 1.2)]
    for name, branch in BRANCHES.items():
        theory = np.array([ex.overlap(p, "refined", transfer=branch) for p in points])
        simulated = ex.sweep(points, size=2000, transfer=branch).overlap
        words = f"theory {theory.round(2).tolist()}, simulated {simulated.round(2).tolist()}"
        yield Row(
            f"{name} branch at T=0.2, 0.5, 0.8, 1.2",
            "within 0.03",
            words,
            np.abs(theory - simulated).max() <= 0.03,
        )


def measure() -> Iterator[Row]:
    for part in (large, own_branches, learning):
        yield from part()


if __name__ == "__main__":
    run(measure)
