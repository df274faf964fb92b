"""The network theory's speed. Each figure is the median wall time of 9 runs, every one with empty caches."""

import statistics
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np

import explorer as ex
from benchmarks.report import Row, run


def clear_caches() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("explorer.theory."):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


def _row(what: str, most_ms: float, work: Callable[[], object]) -> Row:
    work()  # loads the modules
    times = []
    for _ in range(9):
        clear_caches()
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    median = statistics.median(times)
    return Row(what, f"≤ {most_ms:g} ms", f"{median:.0f} ms", median <= most_ms)


def measure() -> Iterator[Row]:
    """T_c(B) in the set-up of Fig. 7, and the plane α ≤ 0.16, T ≤ 4.5 in that of Fig. A10.1B."""
    fig_7 = ex.Parameters(dendritic_threshold=0.005, spike_strength=0.6)
    fig_a10 = ex.Parameters(spike_strength=0.8)
    loads, temperatures = np.linspace(0, 0.16, 60), np.linspace(0, 4.5, 60)
    yield _row("T_c for 250 values of B", 100, lambda: ex.critical_temperatures(fig_7, np.arange(1, 251)))
    yield _row("60×60 phase diagram", 1000, lambda: ex.phase_diagram(fig_a10, loads, temperatures))


if __name__ == "__main__":
    run(measure)
