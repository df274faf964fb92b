"""The transition against the number of branches (Fig. 7)."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from explorer.charts.common.arguments import records_arguments
from explorer.charts.common.branch_scan import (
    MOST_BRANCHES,
    BranchScan,
    low_load_scan,
    most_branches,
    stream_scan,
)
from explorer.charts.common.branch_shape import has_spike
from explorer.charts.common.theories import FAINT_LINES, NAMES, Theories, chosen_theories, equations_drawn
from explorer.checks import check_flag
from explorer.display import with_progress
from explorer.model.parameters import Parameters, check_parameters
from explorer.plotting.axis import Axis
from explorer.plotting.chart import Chart
from explorer.plotting.guides import vertical_line
from explorer.plotting.marks import Series
from explorer.theory.retrieval import Theory

Quantity = Literal["temperatures", "overlaps"]
_BOTH: tuple[Theory, Theory] = ("refined", "low_load")


@records_arguments
def critical_temperature_by_branches(
    p: Parameters,
    *,
    theory: Theories = "paper",
    marked: bool = False,
    solve: bool = True,
    progress: bool = False,
) -> Chart:
    """Plot the critical temperature T_c against the number of branches B, with a diamond at the best B.

    With the paper's spike, branches spike only while the overlap exceeds Bθ. At high T the overlap is at
    most about ½, so T_c collapses where Bθ = ½, which a dotted line marks.

    Parameters
    ----------
    p : Parameters
        The network. Its temperature is not used, and its number of branches matters only for ``marked``.
    theory : {"paper", "low_load", "refined", "both"} or list, default "paper"
        "low_load" is Eq. 30, for a single pattern. ``"paper"`` alone is Eq. 30 too, as in Fig. 7, but
        ``["paper"]`` is App. A7. The legend names the equation. "refined" includes the other stored patterns,
        and is the only theory for a circuit other than the paper's. The first theory of a list is bold, and
        the others are faint. For the paper's circuit, Eq. 30 is always drawn.
    marked : bool, default False
        Whether to draw a vertical line at the number of branches of ``p``.
    solve : bool, default True
        Whether to solve the theories other than Eq. 30, which take longer. With False their lines are left
        out.
    progress : bool, default False
        Whether to show a progress bar while these theories are solved.

    Returns
    -------
    Chart
        A line for each theory, and the linear network's T_c as a horizontal line.

    See Also
    --------
    critical_overlap_by_branches : The overlap at these transitions.
    explorer.critical_temperatures : The values of Eq. 30 as numbers.

    Examples
    --------
    >>> import explorer as ex
    >>> p = ex.Parameters(dendritic_threshold=0.005, spike_strength=0.6)
    >>> ex.charts.critical_temperature_by_branches(p).series[-1].label
    'best B=30'
    """
    scans, leading = _scans(p, chosen_theories(theory, both=_BOTH, paper="low_load"), solve, progress)
    critical = np.concatenate([[1], *(1.05 * scan.temperatures for scan in scans)])
    x = _branch_axis(p, marked)
    y = Axis.covering("critical temperature T_c", critical, 10 if np.isinf(critical).any() else 0)
    guides = _own_number(p, y) if marked else []
    if (
        _spikes_at_onset(p)
        and p.dendritic_threshold > 0
        and 1 <= (collapse := 0.5 / p.dendritic_threshold) < x.high
    ):
        guides.append(vertical_line("Bθ = ½", collapse, y, "dotted"))
    lines = _lines(scans, leading, "temperatures")
    return Chart("Critical temperature against branches", x, y, guides + lines, about=_about(scans))


@records_arguments
def critical_overlap_by_branches(
    p: Parameters,
    *,
    theory: Theories = "low_load",
    marked: bool = False,
    solve: bool = True,
    progress: bool = False,
) -> Chart:
    """Plot the overlap m_c at the critical temperature against the number of branches B.

    With the paper's spike, a second line is Bθ, the overlap below which the branches stop spiking.

    Parameters
    ----------
    p : Parameters
        The network. Its temperature is not used, and its number of branches matters only for ``marked``.
    theory : {"low_load", "paper", "refined", "both"} or list, default "low_load"
        "low_load" is Eq. 30, for a single pattern. "paper" is App. A7, alone or in a list. "refined" includes
        the other stored patterns, and is the only theory for a circuit other than the paper's. The first
        theory of a list is bold, and the others are faint. For the paper's circuit, Eq. 30 is always drawn.
    marked : bool, default False
        Whether to draw a vertical line at the number of branches of ``p``.
    solve : bool, default True
        Whether to solve the theories other than Eq. 30, which take longer. With False their lines are left
        out.
    progress : bool, default False
        Whether to show a progress bar while these theories are solved.

    Returns
    -------
    Chart
        A line for each theory. If Eq. 30 is the bold one, a horizontal line is the linear network's m_c.

    See Also
    --------
    critical_temperature_by_branches : The temperature of these transitions.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.charts.critical_overlap_by_branches(ex.Parameters()).y.label
    'overlap m_c'
    """
    scans, leading = _scans(p, chosen_theories(theory, both=_BOTH), solve, progress)
    x, y = _branch_axis(p, marked), Axis("overlap m_c", 0, 1)
    guides = _own_number(p, y) if marked else []
    if _spikes_at_onset(p):
        branches = low_load_scan(p).branches
        guides.append(
            Series("Bθ", branches, np.minimum(branches * p.dendritic_threshold, 2), "contrast", "dashdot")
        )
    lines = _lines(scans, leading, "overlaps")
    return Chart("Overlap at the critical temperature", x, y, guides + lines, about=_about(scans))


def leading_lines(scan: BranchScan, quantity: Quantity) -> list[Series]:
    """The linear network's value, the scan's line, and on T_c a diamond at the best number of branches."""
    linear = scan.linear.value if quantity == "temperatures" else scan.linear.overlap
    label = "dendritic" if scan.theory == "refined" else NAMES[scan.theory]
    lines = [Series(label, *_with_gaps(scan, quantity), "dendritic")]
    if quantity == "temperatures" or scan.theory == "low_load":  # Fig. 7 shows the linear m_c too
        lines.insert(0, Series("linear", [0, MOST_BRANCHES], linear, "linear", "longdash"))
    if scan.unconverged:
        lines.append(Series("solver did not converge", scan.unconverged, 0, "ink", "cross", guide=True))
    if quantity == "temperatures" and (best := scan.best) is not None:
        lines.append(
            Series(f"best B={best}", best, scan.temperatures.max(), "dendritic", "diamond", listed=False)
        )
    return lines


def _scans(
    p: Parameters, theories: Sequence[Theory], solve: bool, progress: bool
) -> tuple[list[BranchScan], Theory]:
    """The scans to draw, and the theory that leads. Eq. 30 is added wherever it covers the circuit."""
    leading, *others = theories
    scans = [low_load_scan(p)] if check_parameters("p", p).has_paper_circuit or "low_load" in theories else []
    for one in (*others, leading):
        if one != "low_load" and check_flag("solve", solve):
            *_, scan = with_progress(stream_scan(p, one), check_flag("progress", progress), "solving")
            scans.append(scan)
    return scans, leading


def _about(scans: list[BranchScan]) -> dict[str, object]:
    """Neither the B nor the T of ``p`` enters the plotted numbers."""
    return {"branches": None, "temperature": None, **equations_drawn([scan.theory for scan in scans])}


def _spikes_at_onset(p: Parameters) -> bool:
    """Whether the branches spike from the overlap Bθ on."""
    return has_spike(p) and p.has_paper_circuit


def _lines(scans: list[BranchScan], leading: Theory, quantity: Quantity) -> list[Series]:
    lines = []
    for scan in scans:
        if scan.theory == leading:
            lines += leading_lines(scan, quantity)
        else:
            points, style = _with_gaps(scan, quantity), FAINT_LINES[scan.theory]
            lines.append(Series(NAMES[scan.theory], *points, "dendritic", style, faint=True))
    return lines


def _with_gaps(scan: BranchScan, quantity: Quantity) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The scan's points, with a gap wherever the solver did not converge."""
    gaps = np.searchsorted(scan.branches, scan.unconverged)
    return np.insert(scan.branches.astype(float), gaps, np.nan), np.insert(
        getattr(scan, quantity), gaps, np.nan
    )


def _branch_axis(p: Parameters, marked: bool) -> Axis:
    own = Axis.covering("", p.branches).high if marked else 0
    return Axis("branches B", 0, max(most_branches(p), own))


def _own_number(p: Parameters, y: Axis) -> list[Series]:
    return [vertical_line(f"B = {p.branches}", p.branches, y)]
