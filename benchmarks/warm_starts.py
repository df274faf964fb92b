"""What a warm start saves, and how much it changes T_c or α_c: ``python -m benchmarks.warm_starts [DRAGS]``.

Each seeded drag starts at random stops of some sliders, and moves one slider four times by the same number of
stops. Every curve is solved twice: from the curve of the move before, as on the page, and from nothing.
"""

import random
import statistics
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.report import Row, run
from benchmarks.theory import clear_caches
from explorer.model.parameters import Parameters
from explorer.model.quantities import ALL_QUANTITIES, PLACEMENTS, QUANTITIES
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, load_sweep, temperature_sweep

MOST_ERROR = 2e-3  # the accuracy of the refined theory's grid
SLIDERS = [name for name in QUANTITIES if name != "temperature"]
STOPS = {name: quantity.stops() for name, quantity in ALL_QUANTITIES.items()}


def random_drag(chance: random.Random) -> tuple[list[Parameters], Theory]:
    changed = chance.sample(SLIDERS, chance.choice([1, 2, 3, 6]))
    start = Parameters(spike_strength=0.8, load=0.02)
    kind = chance.choice(["refined", "refined", "paper", "linear", "circuit"])
    if kind == "circuit":
        changed += chance.sample(["connectivity", "activity"], chance.randrange(3))
        start = start.replace(placement=chance.choice(PLACEMENTS))
    start = start.replace(**{name: chance.choice(STOPS[name]) for name in changed})
    moved = chance.choice(SLIDERS)
    first, stride = chance.randrange(len(STOPS[moved])), chance.choice([-8, -3, -2, -1, 1, 2, 3, 8])
    drag = [start.replace(**{moved: stop}) for stop in STOPS[moved][first::stride][:5]]
    return [p.linear() if kind == "linear" else p for p in drag], "paper" if kind == "paper" else "refined"


def timed(
    sweep: Callable[..., OverlapCurve], p: Parameters, theory: Theory, similar: OverlapCurve | None
) -> tuple[OverlapCurve, float]:
    clear_caches()
    start = time.process_time()
    return sweep(p, theory, similar=similar), 1000 * (time.process_time() - start)


def moves(seed: int) -> Iterator[tuple[float, float, float]]:
    """For each curve that has a warm start: its relative error, and the CPU time in ms with and without."""
    drag, theory = random_drag(random.Random(seed))
    for sweep in (temperature_sweep, load_sweep):
        warm = None
        for p in drag:
            has_start = warm and warm.path
            warm, warm_time = timed(sweep, p, theory, warm)
            if has_start:
                cold, cold_time = timed(sweep, p, theory, None)
                found, expected = warm.transition.value, cold.transition.value
                yield 0 if found == expected else abs(found / (expected or 1e-300) - 1), warm_time, cold_time


def measure(drags: int = 60) -> Iterator[Row]:
    errors, *times = zip(*(move for seed in range(drags) for move in moves(seed)), strict=True)
    warm, cold = map(statistics.median, times)
    measured = f"{warm:.1f} ms against {cold:.1f} ms"
    yield Row("a curve from a warm start, against none", "3× as fast", measured, 3 * warm <= cold)
    measured = (
        f"99% of {len(errors)} curves within {np.percentile(errors, 99):.3%}; at most {max(errors):.3%}"
    )
    yield Row("its T_c or α_c", f"within {MOST_ERROR:.1%}", measured, max(errors) <= MOST_ERROR)


if __name__ == "__main__":
    run(lambda: measure(*map(int, sys.argv[1:])))
