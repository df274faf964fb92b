"""Large circuits: their memory, their speed, and how both grow. Times are CPU times."""

import math
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import sparse

import explorer as ex
from benchmarks.report import Row, run
from benchmarks.simulation import peak_bytes, seconds
from explorer.budget import DEFAULT_BUDGET, MB
from explorer.seeds import schedule
from explorer.simulation.network import replicas_of

SYNAPSES, COUNT, SWEEPS = 500, 25, 20
BYTES_PER_SYNAPSE = 8
# A flip is what costs time, and more updates flip a neuron at the higher temperature.
TEMPERATURES = (0.5, 1.2)

timed = partial(seconds, clock=time.process_time)


def diluted(size: int) -> ex.Network:
    p = ex.Parameters(spike_strength=0.8, temperature=1, connectivity=SYNAPSES / size, placement="random")
    return ex.Network(ex.random_patterns(COUNT, size), p, budget=DEFAULT_BUDGET)


def recall(network: ex.Network) -> float:
    return network.run(ex.flip_fraction(network.patterns[0], 0.1), SWEEPS).overlap[-1]


def growth() -> Iterator[Row]:
    """Build the network and recall a pattern in 20 sweeps at T=1."""
    small, large = (lambda size=size: recall(diluted(size)) for size in (10_000, 100_000))
    low, high = peak_bytes(small), peak_bytes(large)
    what = "100,000 neurons with 500 synapses each"
    yield Row(f"{what}: memory", "≤ 560 MB", f"{high / MB:.0f} MB", high <= DEFAULT_BUDGET)
    yield Row("growth of memory from 10,000 neurons", "about 10×", f"{high / low:.1f}×", high <= 12.5 * low)
    low, high = timed(small), timed(large, 2)
    measured = f"{high / low:.1f}× ({low:.2f} to {high:.1f} s)"
    yield Row("growth of time from 10,000 neurons", "about 10×", measured, high <= 12.5 * low)


def scipy_rates(network: ex.Network, state: np.ndarray) -> tuple[float, float]:
    """Updates/s of two loops over a matrix with a row for each branch.

    The plain one slices the matrix. The tuned one reads its three arrays, which spares SciPy's checks.
    """
    p, random, branches = network.parameters, np.random.default_rng(0), network.parameters.branches
    weights = network.sparse_weights.tocoo()
    rows = weights.row * branches + random.integers(branches, size=weights.nnz, dtype=np.int32)
    matrix = sparse.csr_array((weights.data, (rows, weights.col)), (branches * network.size, network.size))
    starts, sources, values, state = matrix.indptr, matrix.indices, matrix.data, state.astype(float)

    def sliced(n: int) -> np.ndarray:
        return matrix[n * branches : (n + 1) * branches] @ state

    def by_hand(n: int) -> list[float]:
        spans = (slice(starts[row], starts[row + 1]) for row in range(n * branches, (n + 1) * branches))
        return [values[span] @ state[sources[span]] for span in spans]

    def loop(inputs_of: Callable[[int], object], updates: int = 5000) -> float:
        order, uniforms = random.integers(network.size, size=updates), random.random(updates)

        def work() -> None:
            for n, uniform in zip(order.tolist(), uniforms.tolist(), strict=True):
                soma = sum(u if u < p.dendritic_threshold else p.spike_strength for u in inputs_of(n))
                chance = 1 / (1 + math.exp(-2 * (soma - p.neuron_threshold) / p.temperature))
                state[n] = 1 if uniform < chance else -1

        return updates / timed(work)

    return loop(sliced), loop(by_hand)


def speed() -> Iterator[Row]:
    """Our rate is that of `Network.run`, with its random numbers, first fields and measurements."""
    network = diluted(100_000)
    pattern = network.patterns[0]
    plain, tuned = scipy_rates(network, pattern)
    for temperature in TEMPERATURES:
        warm = network.with_parameters(network.parameters.replace(temperature=temperature))
        ours = SWEEPS * network.size / timed(lambda warm=warm: warm.run(pattern, SWEEPS), 2)
        measured = f"{ours / plain:.0f}× ({ours:,.0f} against {plain:,.0f}); {ours / tuned:.0f}× a tuned loop"
        yield Row(f"updates/s at T={temperature}", "≥ 20× a scipy.sparse loop", measured, ours >= 20 * plain)

    replica = replicas_of(warm, [warm.parameters], warm.run(pattern, 5).state.astype(np.int8))
    updates, start = schedule(network.size, 0), time.process_time()
    flips = sum(np.count_nonzero(replica.update(*next(updates))) for _ in range(10))
    ours = flips * SYNAPSES * BYTES_PER_SYNAPSE / (time.process_time() - start)
    block = np.ones(network.size * SYNAPSES, np.int64)
    memory = block.nbytes / timed(block.sum)
    measured = f"{ours / memory:.0%} ({ours / 1e9:.1f} against {memory / 1e9:.1f} GB/s)"
    yield Row("synapses read, against one core summing an array of their size", "", measured, True)


def clustered() -> Row:
    p = ex.Parameters(
        branches=16, dendritic_threshold=0.5, spike_strength=6, neuron_threshold=2.5, placement="clustered"
    )
    patterns = ex.random_patterns(2000, 4000)

    def work() -> None:
        if ex.Network(patterns, p, budget=DEFAULT_BUDGET).run(patterns[0], SWEEPS).overlap[-1] < 0.9:
            raise RuntimeError("the clustered network lost its pattern")

    peak = peak_bytes(work)
    measured = f"{peak / MB:.0f} MB, and {timed(work):.2f} s to build it and run 20 sweeps"
    return Row("clustered network, N=4000, B=16, P=2000", "≤ 560 MB", measured, peak <= DEFAULT_BUDGET)


def measure() -> Iterator[Row]:
    for placement in ("random", "clustered"):  # loads the kernels
        recall(ex.Network(ex.random_patterns(2, 50), ex.Parameters(temperature=1, placement=placement)))
    yield from growth()
    yield from speed()
    yield clustered()


if __name__ == "__main__":
    run(measure)
