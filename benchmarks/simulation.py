"""Speed and memory of the simulation. Needs ``pip install hopfieldkit``, the peer for the classical network.

Times are wall-clock, with the kernels already compiled, and the best of a few runs. Both sides of a ratio
are measured in turn in one process. Memory is the peak that ``tracemalloc`` sees, which includes NumPy's.
"""

import itertools
import math
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import explorer as ex
from benchmarks.report import Row, run

FIG_5 = ex.Parameters()
TEMPERATURES = np.linspace(0.2, 3.2, 16)


def seconds(
    work: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.perf_counter
) -> float:
    best = math.inf
    for _ in range(repeats):
        start = clock()
        work()
        best = min(best, clock() - start)
    return best


def peak_bytes(work: Callable[[], object]) -> int:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def classical() -> list[Row]:
    """Store 400 patterns in 4000 neurons at Θ=0, and recall one from 10% flipped in at most 10 sweeps.

    Both stop at a fixed point, so updates/s counts only the sweeps that each really performs. Ours includes
    summing the first fields and measuring every sweep.
    """
    from hopfieldkit import HopfieldNetwork

    patterns = ex.random_patterns(400, 4000)
    cue = ex.flip_fraction(patterns[0], 0.1)
    p = FIG_5.linear().replace(neuron_threshold=0)
    network = ex.Network(patterns, p)
    our_store = seconds(lambda: ex.Network(patterns, p))
    our_recall = seconds(lambda: network.run(cue, 10), 9)
    our_sweeps = next((n for n in range(10) if network.settles(cue, n)), 10)

    peer = HopfieldNetwork(4000)
    peer_store = seconds(lambda: peer.fit(patterns), 1)
    peer_recall = seconds(lambda: peer.recall(cue, max_steps=10, seed=1))
    states = [peer.recall(cue, max_steps=n, seed=1) for n in range(11)]
    peer_sweeps = next((n for n in range(1, 10) if np.array_equal(states[n], states[n - 1])), 10)
    if min(network.run(cue, 10).overlap[-1], network.overlap(states[-1])) < 0.95:
        raise RuntimeError("a network failed to recall, so the times cannot be compared")

    ours, theirs = our_store + our_recall, peer_store + peer_recall
    our_rate, peer_rate = 4000 * our_sweeps / our_recall, 4000 * peer_sweeps / peer_recall
    return [
        Row(
            "classical store and recall, N=4000, P=400",
            "≥ 50× hopfieldkit",
            f"{theirs / ours:.0f}× ({ours:.3f} s against {theirs:.1f} s)",
            theirs / ours >= 50,
        ),
        _rates("the same, updates/s", "hopfieldkit", 10, our_rate, peer_rate),
    ]


def glauber() -> Row:
    """One realisation of a default 60-sweep ``sweep`` over 16 temperatures from 0.2 to 3.2, at N=4000, B=2.

    Our time includes storing the pattern and drawing the weights. The NumPy loop gets its weights and random
    numbers for free, and is timed on one sweep at each temperature, since its speed does not change.
    """
    points = [FIG_5.replace(temperature=temperature) for temperature in TEMPERATURES]
    pattern = ex.random_patterns(1, 4000)
    weights = ex.Network(pattern, FIG_5).branch_weights
    random = np.random.default_rng(0)
    updates = list(zip(random.integers(4000, size=4000).tolist(), random.random(4000).tolist(), strict=True))

    def numpy_loop() -> None:
        for p in points:
            state = pattern[0].astype(float)
            for n, uniform in updates:
                u = weights[n] @ state
                drive = np.where(u < p.dendritic_threshold, u, p.spike_strength).sum() - p.neuron_threshold
                state[n] = 1 if uniform < 1 / (1 + math.exp(-2 * drive / p.temperature)) else -1

    ours = 16 * 60 * 4000 / seconds(lambda: ex.sweep(points, size=4000, repeats=1))
    what = "dendritic Glauber sweep, 16 temperatures, N=4000, B=2, updates/s"
    return _rates(what, "a NumPy loop", 30, ours, 16 * 4000 / seconds(numpy_loop))


def _rates(what: str, peer: str, target: int, ours: float, theirs: float) -> Row:
    measured = f"{ours / theirs:.0f}× ({ours:,.0f} against {theirs:,.0f})"
    return Row(what, f"≥ {target}× {peer}", measured, ours / theirs >= target)


def growth() -> list[Row]:
    """Build a network at α=0.05 and run 20 sweeps at T=3, where about half of all updates flip.

    N goes from 400 to 4000 at B=2, and B from 2 to 20 at N=2000.
    """

    def work(size: int, branches: int) -> None:
        patterns = ex.random_patterns(size // 20, size)
        ex.Network(patterns, FIG_5.replace(branches=branches, temperature=3)).run(patterns[0])

    rows = []
    for what, small, large, allowed in [
        ("N from 400 to 4000", (400, 2), (4000, 2), 100),
        ("B from 2 to 20", (2000, 2), (2000, 20), 10),
    ]:
        for name, cost, unit, scale in [("time", seconds, "ms", 1e3), ("memory", peak_bytes, "MB", 1e-6)]:
            low, high = cost(partial(work, *small)), cost(partial(work, *large))
            measured = f"{high / low:.1f}× ({low * scale:.1f} to {high * scale:.0f} {unit})"
            rows.append(
                Row(f"growth of {name}, {what}", f"≤ {allowed}× (N²·B)", measured, high <= allowed * low)
            )
    return rows


def interactive() -> list[Row]:
    """What the panels wait for: a recall after T moves (the slowest T), and a sweep's longest silence."""
    patterns = ex.random_patterns(8, 1024)
    cue = ex.flip_fraction(patterns[0], 0.2)
    recall = max(
        seconds(partial(ex.compare_recall, patterns, cue, FIG_5.replace(temperature=temperature)), 5)
        for temperature in (0, 1, 3)
    )
    ex.forget_networks()
    points = [FIG_5.replace(load=0.16, temperature=temperature) for temperature in TEMPERATURES]
    snapshots = ex.stream_sweep(points, size=4000, repeats=2, sweeps=10)
    times = [time.perf_counter(), *(time.perf_counter() for _ in snapshots)]
    gap = max(later - earlier for earlier, later in itertools.pairwise(times))
    return [
        Row(
            "two 32×32 networks, 20 sweeps, after T moves",
            "≤ 15 ms",
            f"{recall * 1e3:.1f} ms",
            recall <= 0.015,
        ),
        Row("longest wait for a sweep's snapshot, N=4000", "≤ 0.2 s", f"{gap:.2f} s", gap <= 0.2),
    ]


def measure() -> Iterator[Row]:
    ex.Network([[1, -1]], FIG_5).run([1, 1])  # loads the kernels
    yield from classical()
    yield glauber()
    yield from growth()
    yield from interactive()


if __name__ == "__main__":
    run(measure)
