"""The network theory's speed. Each figure is the median CPU time of 5 runs, every one with empty caches."""

import statistics
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy.special import expit

import explorer as ex
from benchmarks.report import Row, run


def clear_caches() -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith(("explorer.theory.", "explorer.charts.")):
            for value in vars(module).values():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()


def _row(what: str, most_ms: float, work: Callable[[], object]) -> Row:
    work()  # loads the modules
    times = []
    for _ in range(5):
        clear_caches()
        start = time.process_time()
        work()
        times.append(1000 * (time.process_time() - start))
    median = statistics.median(times)
    return Row(what, f"≤ {most_ms:g} ms", f"{median:.0f} ms", median <= most_ms)


def measure() -> Iterator[Row]:
    """T_c(B) as in Fig. 7, the plane α ≤ 0.16, T ≤ 4.5 as in Fig. A10.1B, and three charts."""
    fig_7 = ex.Parameters(dendritic_threshold=0.005, spike_strength=0.6)
    fig_a10 = ex.Parameters(spike_strength=0.8)
    loads, temperatures = np.linspace(0, 0.16, 60), np.linspace(0, 4.5, 60)
    yield _row("T_c for 250 values of B", 100, lambda: ex.critical_temperatures(fig_7, np.arange(1, 251)))
    yield _row("60×60 phase diagram", 1000, lambda: ex.phase_diagram(fig_a10, loads, temperatures))
    spiking = fig_a10.replace(load=0.02)
    own = spiking.replace(transfer=lambda u: 0.3 * u + 0.6 * expit((u - 0.15) / 0.03))
    charts = (
        (ex.charts.overlap_by_temperature, 100),
        (ex.charts.overlap_by_load, 100),
        (ex.charts.phase_map, 1000),
    )
    for chart, most_ms in charts:
        what = f"`charts.{chart.__name__}`, refined"
        yield _row(what, most_ms, partial(chart, spiking, theory="refined"))
        yield _row(f"{what}, with a sigmoid branch", 5 * most_ms, partial(chart, own, theory="refined"))


if __name__ == "__main__":
    run(measure)
