"""The overlap against load at T=0, and the critical load (Figs. 5B, A6.2B)."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from explorer.charts import simulated
from explorer.charts.arguments import Networks, records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.guides import legend_entry, vertical_line
from explorer.charts.marks import Series
from explorer.charts.retrieval import OVERLAP, Theories, course_marks
from explorer.charts.simulated import Marks, Variant
from explorer.charts.styles import compared
from explorer.display import number
from explorer.parameters import Parameters, check_choice
from explorer.patterns.signs import pattern_count
from explorer.theory.effective_input.threshold import effective_threshold
from explorer.theory.retrieval import Theory, capacity, load_sweep

LOAD = Axis("load α", 0, 0.2)


@records_arguments
def overlap_by_load(
    p: Networks,
    *,
    theory: Theories = "paper",
    size: int | None = None,
    seed: int = 0,
    variant: Variant = "drawn",
    marked: bool = False,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """m(α) at T=0 of one or several networks and of the linear one, with a diamond at each α_c.

    ``theory`` is the "paper"'s Eq. 31, our "refined" one, which knows the branch noise, or "both". The other
    arguments are those of ``overlap_by_temperature``.

    >>> import explorer as ex
    >>> ex.charts.overlap_by_load(ex.Parameters())
    <Chart 'Overlap against load, without noise': overlap m against load α>
    """
    check_choice("theory", theory, ("paper", "refined", "both"))
    networks = compared(p)
    load = networks[-1].p.load
    x = Axis.covering(LOAD.label, LOAD.high, load) if marked else LOAD
    series = [vertical_line(f"α = {number(load)}", load, OVERLAP)] if marked else []
    for one in networks:
        course = load_sweep(one.p, "paper" if theory == "paper" else "refined", rough=rough)
        ours = theory != "paper" and one.label == "dendritic"
        series += course_marks(one._replace(label="dendritic, our theory") if ours else one, course, x, "α_c")
        if theory == "both" and one.style.colour != "linear":
            line, *_ = course_marks(one, load_sweep(one.p, "paper"), x, "α_c")
            series.append(
                Series(f"{one.label}, Eq. 31", line.x, line.y, one.style.colour, "thin", listed=False)
            )
    series += [
        legend_entry("α_c", "ink", "diamond"),
        *([legend_entry("paper's Eq. 31", "ink", "thin")] if theory == "both" else []),
    ]
    chart = Chart(
        "Overlap against load, without noise", x, OVERLAP, series, about={"temperature": 0, "load": None}
    )
    return (
        chart
        if size is None
        else chart.adding(*simulated.finished(loading(p, size, seed, variant), progress))
    )


@records_arguments
def capacity_by_threshold(p: Networks, *, theory: Theory = "paper", rough: bool = False) -> Chart:
    """Each network's α_c against its effective threshold ϑ, on the curve of the linear network (Eq. 31).

    >>> import explorer as ex
    >>> ex.charts.capacity_by_threshold(ex.Parameters()).series[-1].y.round(3)
    array([0.117])
    """
    series = [_classical_capacities()]
    for label, one, style in compared(p):
        critical = min(load_sweep(one, theory, rough=rough).transition.value, 1)
        series.append(
            Series(label, effective_threshold(one.replace(load=critical)), critical, style.colour, "diamond")
        )
    x, y = Axis("effective threshold ϑ", -1, 1), Axis("capacity α_c", 0, 0.15)
    return Chart("Why: capacity peaks where ϑ is 0", x, y, series, about={"temperature": 0, "load": None})


def loading(p: Networks, size: int, seed: int, variant: str) -> Iterator[Marks]:
    networks = compared(p)
    loads = np.array([pattern_count(load, size) / size for load in np.linspace(0, LOAD.high, 15)[1:]])
    ends = [load_sweep(one.p, "refined").transition for one in networks]
    points = [one.p.replace(load=load, temperature=0) for one in networks for load in loads]
    for sweep in simulated.snapshots(points, variant, size=size, seed=seed):
        rows = zip(
            networks,
            sweep.overlap.reshape(-1, loads.size),
            sweep.error.reshape(-1, loads.size),
            ends,
            strict=True,
        )
        yield Marks(
            sweep.progress,
            simulated.keyed(
                [
                    mark
                    for one, *found, end in rows
                    for mark in simulated.points(one, loads, found[0], found[1], end)
                ]
            ),
        )


@cache
def _classical_capacities() -> Series:
    """α_c of a linear network against its threshold, which is even in the threshold."""
    thresholds = np.linspace(0, 1, 21)
    half = [capacity(Parameters(neuron_threshold=threshold).linear()).value for threshold in thresholds]
    return Series(
        "any linear network", np.r_[-thresholds[:0:-1], thresholds], half[:0:-1] + half, "guide", "thin"
    )
