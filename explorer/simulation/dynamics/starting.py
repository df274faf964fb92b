"""Where a run starts: at a cue with fresh random numbers, or where an earlier run has ended."""

import copy
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_choice, check_whole, warn
from explorer.model.parameters import Parameters
from explorer.seeds import Schedule, check_seed
from explorer.simulation.checks import Default, check_state
from explorer.simulation.runs import Recording, Run, ending_of

UPDATES = ("asynchronous", "synchronous")
_ENDS_KEPT = 8
_FEW_PIXELS = 8  # so few known pixels of a cue may all be +1 by chance


class Start(NamedTuple):
    state: np.ndarray
    schedule: Schedule
    update: str = "asynchronous"
    pattern: int = 0


def check_start(
    cue: ArrayLike | Run | Recording, patterns: np.ndarray, seed: int, update: str, pattern: int
) -> Start:
    """Check a run's arguments. Those that are left out are taken from an earlier run, if it is the cue."""
    count, size = patterns.shape
    state, ending = ending_of(cue) if isinstance(cue, (Run, Recording)) else (cue, None)
    signs, schedule = check_state("cue", state, size, _FEW_PIXELS), Schedule(check_seed(seed))
    if ending is not None:
        if isinstance(seed, Default) or seed == ending.schedule.seed:
            schedule = copy.deepcopy(ending.schedule)
        update = ending.update if isinstance(update, Default) else update
        pattern = ending.pattern if isinstance(pattern, Default) else pattern
    update, pattern = check_choice("update", update, UPDATES), check_whole("pattern", pattern, 0, count - 1)
    return Start(signs, schedule, str(update), pattern)


class RepeatedSeeds:
    """Notices a loop that feeds each run's last state to the next run, with the same random numbers."""

    def __init__(self, patterns: np.ndarray) -> None:
        self._patterns = patterns
        self._ends: deque[int] = deque(maxlen=_ENDS_KEPT)

    def note(self, start: Start, run: Run | Recording, p: Parameters) -> None:
        uses_seed = p.temperature > 0 or start.update == "asynchronous"
        if start.schedule.sweeps_done and uses_seed and not run.converged:
            self._ends.append(_end(start.schedule.seed, ending_of(run)[0]))

    def warn_if_repeated(self, start: Start) -> None:
        if start.schedule.sweeps_done or _end(start.schedule.seed, start.state) not in self._ends:
            return
        # A recall often ends in a stored pattern, and an unrelated run may well start there.
        if not any(np.array_equal(pattern, start.state) for pattern in self._patterns):
            warn(
                f"This run starts where an earlier run ended, with the same seed={start.schedule.seed}. It "
                "repeats that run's update order and noise, so a loop of such runs gives wrong results. To "
                "continue a run, pass the run itself: run = net.run(run)."
            )


def _end(seed: int, state: np.ndarray) -> int:
    return hash((seed, state.astype(np.int8, copy=False).tobytes()))
