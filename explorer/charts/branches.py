"""The number of branches that resists noise best (Fig. 7)."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.charts import simulated
from explorer.charts.arguments import records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.guides import vertical_line
from explorer.charts.marks import Heatmap, Series
from explorer.charts.simulated import Marks
from explorer.parameters import Parameters, check_choice, check_parameters
from explorer.theory.low_load.fixed_points import critical_temperatures
from explorer.theory.refined.curves import boundary
from explorer.theory.refined.solution import SKETCH, Refined
from explorer.theory.retrieval import THEORIES, Theory, critical_temperature

MOST_BRANCHES = 250


class Scan(NamedTuple):
    """T_c and m_c by Eq. 30."""

    branches: NDArray[Any]
    critical: NDArray[np.float64]
    overlap: NDArray[np.float64]


@records_arguments
def critical_temperature_by_branches(
    p: Parameters, *, theory: Theory = "paper", marked: bool = False, progress: bool = False
) -> Chart:
    """T_c against B by Eq. 30, with a diamond at the best B. "refined" adds our theory at p's load.

    >>> import explorer as ex
    >>> p = ex.Parameters(dendritic_threshold=0.005, spike_strength=0.6)
    >>> ex.charts.critical_temperature_by_branches(p).series[-1].label
    'best B=30'
    """
    branches, critical, _ = scan(p)
    y = Axis.covering("T_c", 1, 1.05 * critical, 10 if np.isinf(critical).any() else 0)
    best = (
        []
        if (at := best_number(p)) is None
        else [Series(f"best B={at}", at, critical.max(), "shade1", "diamond", listed=False)]
    )
    lines = [Series("one pattern (Eq. 30)", branches, critical, "shade1", "dashed"), *best]
    chart = _chart("Most noise it can take", p, y, critical_temperature(p.linear()).value, lines, marked)
    if check_choice("theory", theory, THEORIES) == "paper":
        return chart
    return chart.adding(*simulated.finished(refined_scan(p), progress))


@records_arguments
def critical_overlap_by_branches(p: Parameters, *, marked: bool = False) -> Chart:
    """m_c against B by Eq. 30, beside the overlap θB at which branches begin to spike.

    >>> import explorer as ex
    >>> ex.charts.critical_overlap_by_branches(ex.Parameters()).y.label
    'm_c'
    """
    branches, _, overlap = scan(p)
    lines = [
        Series("θB", branches, np.minimum(branches * p.dendritic_threshold, 2), "contrast", "dashdot"),
        Series("one pattern (Eq. 30)", branches, overlap, "shade1", "dashed"),
    ]
    return _chart(
        "Overlap just before it fails",
        p,
        Axis("m_c", 0, 1),
        critical_temperature(p.linear()).overlap,
        lines,
        marked,
    )


def scan(p: Parameters) -> Scan:
    """Neither the T nor the B of ``p`` matters."""
    return _scan(check_parameters("p", p).replace(temperature=0, branches=1))


def best_number(p: Parameters) -> int | None:
    """By Eq. 30; None where no B beats the linear network, or none is best."""
    branches, critical, _ = scan(p)
    better = critical_temperature(p.linear()).value * (1 + 1e-4) < critical.max() < np.inf
    return (
        int(branches[critical.argmax()]) if better and branches[critical.argmax()] < MOST_BRANCHES else None
    )


def refined_scan(p: Parameters) -> Iterator[Marks]:
    """T_c at up to twenty numbers of branches, which crowd where there are few."""
    branches = np.unique(np.round(np.linspace(1, np.sqrt(scan(p).branches[-1]), 20) ** 2).astype(int))
    critical = np.full(branches.size, np.nan)
    for at, count in enumerate(branches.tolist()):
        critical[at] = boundary(
            Refined(p.replace(branches=count), SKETCH), np.array([p.load]), digits=2.4
        ).item()
        marks: list[Series | Heatmap] = [
            Series("this load, our theory", branches, critical.copy(), "dendritic")
        ]
        if at == branches.size - 1 and 0 < critical.max() < np.inf:
            marks.append(
                Series(
                    "best, our theory",
                    branches[critical.argmax()],
                    critical.max(),
                    "dendritic",
                    "diamond",
                    listed=False,
                )
            )
        yield Marks((at + 1) / branches.size, marks)


@lru_cache(maxsize=2)
def _scan(p: Parameters) -> Scan:
    # Once Bθ passes 1 no branch spikes, so the range ends soon after.
    most = min(Axis.covering("", 10, 1.2 / max(p.dendritic_threshold, 1 / MOST_BRANCHES)).high, MOST_BRANCHES)
    branches = np.unique(np.r_[np.arange(1, min(most, 60) + 1), np.arange(60, most + 1, 5)]).astype(int)
    critical, overlap = critical_temperatures(p, branches)
    peak = branches[critical.argmax()]
    if peak >= 60:
        branches = np.union1d(branches, np.arange(peak - 4, min(peak + 5, most + 1), dtype=int))
        critical, overlap = critical_temperatures(p, branches)
    return Scan(branches, critical, overlap)


def _chart(title: str, p: Parameters, y: Axis, linear: float, lines: list[Series], marked: bool) -> Chart:
    x = Axis("branches B", 0, max(scan(p).branches[-1], Axis.covering("", p.branches if marked else 0).high))
    here = [vertical_line(f"B = {p.branches}", p.branches, y)] if marked else []
    series = [*here, Series("linear", [0, x.high], linear, "linear", "longdash"), *lines]
    return Chart(title, x, y, series, about={"branches": None, "temperature": None})
