"""Fig. 5 whole, at the paper's size."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.report import Row, run
from explorer import paper_figure
from explorer.paper.captions import PAPER_SIZE

_CORES, _TARGET_SECONDS = 2, 60


def measure() -> Iterator[Row]:
    """One wall-clock timing of both panels on two threads, after a small run has compiled the kernels.

    It covers all theory curves and, for four networks, 15 temperatures and 18 loads: each point is four
    realisations of up to 60 sweeps.
    """
    paper_figure("5", size=100, seed=1)
    with ThreadPoolExecutor(_CORES) as executor:
        start, start_cpu = time.perf_counter(), time.process_time()
        paper_figure("5", size=PAPER_SIZE, executor=executor)
        wall, cpu = time.perf_counter() - start, time.process_time() - start_cpu
    what, target = f"Fig. 5 whole at N={PAPER_SIZE}", f"≤ {_TARGET_SECONDS} s on two cores"
    yield Row(what, target, f"{wall:.0f} s ({cpu:.0f} s of CPU)", wall <= _TARGET_SECONDS)


if __name__ == "__main__":
    run(measure)
