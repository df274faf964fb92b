"""Speed of the single-neuron and tree theory. Each figure is the median wall time after one warm-up call."""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from benchmarks.report import Row
from explorer.theory.neuron.somatic_input import somatic_curve, somatic_input
from explorer.theory.neuron.tree import two_level_map


def _row(what: str, work: Callable[[], object], most_ms: float, repeats: int = 31) -> Row:
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    median = statistics.median(times)
    return Row(what, f"≤ {most_ms:g} ms", f"{median:.1f} ms", median <= most_ms)


def _curves() -> None:
    """Fig. 2, exact and Gaussian, for 40 values of S up to 400 and 30 of B; multinomial, the slower law."""
    for method in ("exact", "gaussian"):
        somatic_curve(np.arange(10, 401, 10), 10, synapses="multinomial", method=method)
        somatic_curve(100, np.arange(1, 31), synapses="multinomial", method=method)


def measure() -> Iterator[Row]:
    """At S=10,000, θ and D grow with S/B, so that the branches sit at their threshold."""
    sizes = np.arange(1, 21)
    sampled_map = partial(two_level_map, sizes, sizes, method="sampled")
    for synapses, branches in (("binomial", 10), ("multinomial", 10), ("multinomial", 2)):
        exact = partial(somatic_input, 10_000, branches, 10_000 / branches, 20_000 / branches, 1, 2, synapses)
        yield _row(f"exact neuron statistics, S=10,000, B={branches}, {synapses}", exact, 10)
    yield _row("neuron curves against S and B, exact and Gaussian", _curves, 8)
    yield _row("Gaussian map of 20×20 two-level trees", partial(two_level_map, sizes, sizes), 6)
    yield _row("sampled map of 20×20 two-level trees, 400 draws each", sampled_map, 2000, repeats=3)
