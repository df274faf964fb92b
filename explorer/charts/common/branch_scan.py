"""At which numbers of branches a chart solves the theory, and which number is best."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.charts.common.branch_shape import onset
from explorer.model.parameters import Parameters
from explorer.plotting.axis import Axis
from explorer.theory.low_load.fixed_points import critical_temperatures
from explorer.theory.results import ConvergenceError, Transition
from explorer.theory.retrieval import Theory, critical_temperature

MOST_BRANCHES = 250
_MOST_CLUSTERED_BRANCHES = 30
_EVERY_NUMBER_UP_TO = 60  # beyond it, Eq. 30 is solved for every fifth B
_SOLVED_NUMBERS = 20
_BENDS = np.array([0.45, 0.5, 0.55, 0.97, 1])  # values of Bθ near which the curves bend sharply
_NOTICEABLE_GAIN = 1.001  # over the linear network's T_c


class BranchScan(NamedTuple):
    """T_c and m_c at ascending numbers of branches, and the transition of the linear network."""

    theory: Theory
    branches: NDArray[Any]
    temperatures: NDArray[np.float64]
    overlaps: NDArray[np.float64]
    linear: Transition
    progress: float = 1.0
    unconverged: tuple[int, ...] = ()  # numbers of branches that are left out, as the solver failed there

    @property
    def beats_linear(self) -> bool:
        return bool(self.temperatures.max() > _NOTICEABLE_GAIN * self.linear.value)

    @property
    def best(self) -> int | None:
        """The B with the highest T_c. None if no B beats the linear network, or if T_c has no maximum."""
        peak = int(self.branches[self.temperatures.argmax()])
        has_maximum = self.temperatures.max() < np.inf and peak < self.branches[-1]
        return peak if self.progress == 1 and self.beats_linear and has_maximum else None


def most_branches(p: Parameters) -> int:
    """The end of the scan, soon after the B at which a stored pattern no longer makes a branch spike."""
    if p.placement == "clustered":  # one branch gets the whole signal, whatever B is
        return _MOST_CLUSTERED_BRANCHES
    signal = 2 * (1 - p.activity)  # the summed input of a neuron that should be on
    silent = signal / max(onset(p), 1 / MOST_BRANCHES)
    return int(min(Axis.covering("", 10, 1.2 * silent).high, MOST_BRANCHES))


def low_load_scan(p: Parameters) -> BranchScan:
    """The scan by Eq. 30, which is quick. Neither the T nor the B of ``p`` matters."""
    return _low_load_scan(p.replace(temperature=0, branches=1))


def stream_scan(p: Parameters, theory: Theory) -> Iterator[BranchScan]:
    """The scan by a slower theory, after each number of branches that it solves.

    About twenty numbers give the curve. The gaps beside the highest T_c are then halved until the best B
    has both of its neighbours.
    """
    linear = critical_temperature(p.linear(), theory)
    solved: dict[int, Transition] = {}
    failed: dict[int, ConvergenceError] = {}

    def scan(progress: float) -> BranchScan:
        branches = sorted(solved)
        temperatures, overlaps = np.array([(solved[at].value, solved[at].overlap) for at in branches]).T
        return BranchScan(theory, np.array(branches), temperatures, overlaps, linear, progress, (*failed,))

    wanted = first = _first_numbers(p)
    while wanted:
        for count in wanted:
            try:
                solved[count] = critical_temperature(p.replace(branches=count), theory)
            except ConvergenceError as error:
                failed[count] = error
            else:
                yield scan(0.9 * min(len(solved) / len(first), 1))
        if not solved:
            raise failed[first[0]]
        wanted = [count for count in _beside_the_peak(scan(1)) if count not in failed]
    yield scan(1)


def _first_numbers(p: Parameters) -> list[int]:
    """Numbers of branches that lie closer together where they are small, and where the curves bend."""
    most = most_branches(p)
    numbers = np.linspace(1, np.sqrt(most), _SOLVED_NUMBERS) ** 2
    if onset(p) > 0:
        numbers = np.append(numbers, np.clip(_BENDS / onset(p), 1, most))
    return sorted({round(count) for count in numbers})


def _beside_the_peak(scan: BranchScan) -> list[int]:
    """The middles of the gaps on both sides of the best B, as far as these are not solved yet."""
    if not scan.beats_linear or scan.temperatures.max() == np.inf:
        return []
    peak = int(scan.temperatures.argmax())
    around = scan.branches[max(peak - 1, 0) : peak + 2].tolist()
    return [(low + high) // 2 for low, high in pairwise(around) if high - low > 1]


@lru_cache(maxsize=2)
def _low_load_scan(p: Parameters) -> BranchScan:
    most = most_branches(p)
    branches = np.union1d(
        np.arange(1, min(most, _EVERY_NUMBER_UP_TO) + 1), np.arange(_EVERY_NUMBER_UP_TO, most + 1, 5)
    )
    temperatures, overlaps = critical_temperatures(p, branches)
    peak = branches[temperatures.argmax()]
    if peak >= _EVERY_NUMBER_UP_TO:
        branches = np.union1d(branches, np.arange(peak - 4, min(peak + 5, most + 1)))
        temperatures, overlaps = critical_temperatures(p, branches)
    return BranchScan("low_load", branches, temperatures, overlaps, critical_temperature(p.linear()))
