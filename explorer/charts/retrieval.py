"""The overlap against temperature, and the transition that ends it (Figs. 5A, A6.2A, A8.1)."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np

from explorer.budget import memory_budget
from explorer.charts import simulated
from explorer.charts.arguments import Networks, as_list, records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.guides import legend_entry, vertical_line
from explorer.charts.marks import Series
from explorer.charts.simulated import Marks, Variant
from explorer.charts.styles import FAMILY, StyledNetwork, compared
from explorer.display import number
from explorer.parameters import Parameters, check_choice, check_number, check_parameters, check_whole
from explorer.patterns.signs import pattern_count
from explorer.simulation.footprint import Footprint
from explorer.theory.effective_input.branch_function import Transfer
from explorer.theory.low_load.fixed_points import retrieval_curve
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, critical_temperature, low_load_sweep, temperature_sweep

Theories = Literal["paper", "refined", "both"]
OVERLAP = Axis("overlap m", -0.1, 1)  # a lost memory's overlap scatters around 0
SIZES = (1000, 4000, 16_000, 64_000)
SWEEPS = 100


@records_arguments
def overlap_by_temperature(
    p: Networks,
    *,
    theory: Theories = "paper",
    size: int | None = None,
    seed: int = 0,
    variant: Variant = "drawn",
    transfer: Transfer | None = None,
    linear: bool = True,
    all_states: bool = False,
    highest_temperature: float | None = None,
    marked: bool = False,
    keep_load: bool = False,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """m(T) of one or several networks and of the linear one, with a diamond at each T_c.

    - ``theory``: the "paper"'s Eq. 30, our "refined" one, which knows the other patterns, or "both".
    - ``size``: adds points from networks of N neurons. The lines are then for the load P/N that these have,
      unless ``keep_load``: by Eq. 30 for P=1, and the paper's by App. A7 for more.
    - ``all_states``: adds every other fixed point of Eq. 30. ``marked`` shows p's own T.
    - ``rough``: a quick draft of the lines.

    >>> import explorer as ex
    >>> networks = [ex.Parameters(spike_strength=d) for d in (0.4, 0.8)]
    >>> ex.charts.overlap_by_temperature(networks, size=200).save("overlap.pdf")
    """
    check_choice("theory", theory, ("paper", "refined", "both"))
    networks = compared(p, linear)
    count = None if size is None or keep_load else pattern_count(networks[-1].p.load, size)
    if size is not None and not keep_load:
        networks = [
            one._replace(p=one.p.replace(load=pattern_count(one.p.load, size) / size)) for one in networks
        ]
    lines = [
        _course(one, "paper" if theory == "paper" else "refined", count and size, rough, transfer)
        for one in networks
    ]
    x = temperature_axis(networks, highest_temperature, lines if transfer else ())
    if marked:
        x = Axis.covering(x.label, x.high, networks[-1].p.temperature)
    series = (
        [vertical_line(f"T = {number(networks[-1].p.temperature)}", networks[-1].p.temperature, OVERLAP)]
        if marked
        else []
    )
    for one, course in zip(networks, lines, strict=True):
        ours = theory != "paper" and one.label == "dendritic"
        series += course_marks(one._replace(label="dendritic, our theory") if ours else one, course, x, "T_c")
        if all_states or theory == "both":
            series += _equation_30(one, x, all_states)
    series += [legend_entry("T_c", "ink", "diamond")]
    if all_states or theory == "both":
        series += [
            legend_entry("paper's Eq. 30", "ink", "thin"),
            *([legend_entry("unstable", "ink", "dotted")] if all_states else []),
        ]
    about: dict[str, object] = {"p": [one.p for one in networks[-len(as_list(p)) :]], "temperature": None}
    if theory == "paper":
        about["lines"] = "Eq. 30 (no crosstalk)" if count in (None, 1) else "App. A7"
    chart = Chart("Overlap against noise", x, OVERLAP, series, about=about)
    if size is None:
        return chart
    stream = heating(
        p,
        size,
        seed,
        variant,
        transfer=transfer,
        linear=linear,
        hottest=x.high if highest_temperature or transfer else None,
    )
    return chart.adding(*simulated.finished(stream, progress))


@records_arguments
def finite_size(
    p: Parameters,
    *,
    theory: Theories = "refined",
    sizes: Sequence[int] = SIZES,
    seed: int | None = 0,
    rough: bool = False,
    progress: bool = False,
) -> Chart:
    """m(T) of averaged networks of several sizes, closing in on the refined theory.

    Without a seed nothing is simulated. A size that is over the memory budget is left out.

    >>> import explorer as ex
    >>> ex.charts.finite_size(ex.Parameters(load=0.01), sizes=[200, 800]).series[-1].label
    'N = 800'
    """
    network = compared(check_parameters("p", p))[-1]
    x, course = temperature_axis([network]), temperature_sweep(p, "refined", rough=rough, averaged=True)
    line = StyledNetwork("our theory, N = ∞", p, network.style._replace(colour="ink"))
    series = course_marks(line, course, x, "T_c")
    if check_choice("theory", theory, ("refined", "both")) == "both":
        series += [*_equation_30(network, x, False), legend_entry("paper's Eq. 30", "dendritic", "thin")]
    chart = Chart("Larger networks close in on the theory", x, OVERLAP, series, about={"temperature": None})
    return chart if seed is None else chart.adding(*simulated.finished(growing(p, sizes, seed), progress))


def temperature_axis(
    networks: Sequence[StyledNetwork], highest: float | None = None, lines: Sequence[OverlapCurve] = ()
) -> Axis:
    """By Eq. 30's T_c, which is quick to find and a ceiling for the other theories."""
    if highest is not None:
        return Axis("temperature T", 0, check_number("highest_temperature", highest, 1e-9))
    ends = [course.transition.value for course in lines] or [
        critical_temperature(one.p).value for one in networks
    ]
    return Axis.covering("temperature T", 1, [min(1.1 * end, 100) if end < np.inf else 10 for end in ends])


def course_marks(network: StyledNetwork, course: OverlapCurve, x: Axis, edge_name: str) -> list[Series]:
    """The line up to the axis's end, and a diamond where retrieval ends."""
    label, _, style = network
    along = np.append(course.along[course.along < x.high], x.high)
    overlap = np.append(course.overlap[course.along < x.high], course.at(x.high))
    marks = [Series(label, along, overlap, style.colour, style.line)]
    if 0 < course.transition.value < x.high:
        marks.append(
            Series(
                f"{label}, {edge_name}",
                course.transition.value,
                course.transition.overlap,
                style.colour,
                "diamond",
                listed=False,
            )
        )
    return marks


def heating(
    p: Networks,
    size: int,
    seed: int,
    variant: str,
    *,
    transfer: Transfer | None = None,
    linear: bool = True,
    hottest: float | None = None,
) -> Iterator[Marks]:
    """Twelve temperatures a network, up to a third past its edge."""
    networks = [
        one._replace(p=one.p.replace(load=pattern_count(one.p.load, size) / size))
        for one in compared(p, linear)
    ]
    ends = [_course(one, "refined", size, False, transfer).transition for one in networks]
    top = hottest or temperature_axis(networks).high
    rungs = [np.linspace(0, min(max(1.35 * end.value, 0.6), top), 13)[1:] for end in ends]
    series: list[Series] = []
    # The linear network has no branches, so a transfer needs a sweep of its own.
    groups = (
        [range(len(networks))] if transfer is None else [range(at, at + 1) for at in range(len(networks))]
    )
    for done, group in enumerate(groups):
        points = [
            networks[at].p.replace(temperature=temperature) for at in group for temperature in rungs[at]
        ]
        own = _own(networks[group[0]], transfer)
        for sweep in simulated.snapshots(points, variant, size=size, sweeps=SWEEPS, seed=seed, transfer=own):
            rows = zip(
                group, sweep.overlap.reshape(len(group), -1), sweep.error.reshape(len(group), -1), strict=True
            )
            new = [
                mark
                for at, *found in rows
                for mark in simulated.points(networks[at], rungs[at], found[0], found[1], ends[at])
            ]
            yield Marks((done + sweep.progress) / len(groups), simulated.keyed(series + new))
        series += new


def fitting_sizes(p: Parameters, sizes: Sequence[int] = SIZES) -> list[int]:
    checked = [check_whole("sizes", size, 1) for size in sizes]
    return [
        size for size in checked if Footprint(size, pattern_count(p.load, size)).bytes() <= memory_budget()
    ]


def growing(p: Parameters, sizes: Sequence[int], seed: int) -> Iterator[Marks]:
    """The temperatures crowd around the edge, where size matters."""
    edge = min(temperature_sweep(p, "refined", averaged=True).transition.value, 100) or 1.0
    temperatures, sizes = (
        edge * np.array([0.7, 0.8, 0.86, 0.91, 0.95, 0.98, 1.03, 1.08, 1.2]),
        fitting_sizes(p, sizes),
    )
    points = [p.replace(temperature=at) for at in temperatures]
    done: list[Series] = []
    for at, size in enumerate(sizes):
        style = FAMILY[(at + (at > 0)) % len(FAMILY)]
        for sweep in simulated.snapshots(
            points, "averaged", size=size, sweeps=SWEEPS, seed=seed, repeats=8 if size < 5000 else 2
        ):
            latest = Series(
                f"N = {size:,}",
                temperatures,
                sweep.overlap,
                style.colour,
                "square" if at % 2 else "circle",
                sweep.error,
            )
            yield Marks((sum(sizes[:at]) + size * sweep.progress) / sum(sizes), [*done, latest])
        done.append(latest)
    if not sizes:
        yield Marks(1.0, [])


def _own(network: StyledNetwork, transfer: Transfer | None) -> Transfer | None:
    return None if network.label.startswith("linear") else transfer


def _course(
    network: StyledNetwork, theory: Theory, size: int | None, rough: bool, transfer: Transfer | None
) -> OverlapCurve:
    """``size`` is that of the networks whose points go with the line."""
    p, transfer = network.p, _own(network, transfer)
    alone = size is not None and pattern_count(p.load, size) == 1
    if transfer is None and (alone or (theory == "paper" and size is None)):
        return low_load_sweep(p)
    return temperature_sweep(p.replace(load=0) if alone else p, theory, rough=rough, transfer=transfer)


def _equation_30(network: StyledNetwork, x: Axis, all_states: bool) -> list[Series]:
    label, p, style = network
    if not all_states:
        line, *_ = course_marks(network, low_load_sweep(p), x, "T_c")
        return [Series(f"{label}, Eq. 30", line.x, line.y, style.colour, "thin", listed=False)]
    curve = retrieval_curve(p, x.high)
    return [
        Series(
            f"{label}, Eq. 30",
            curve.stable_temperature,
            curve.stable_overlap,
            style.colour,
            "thin",
            listed=False,
        ),
        Series(
            f"{label}, unstable",
            curve.unstable_temperature,
            curve.unstable_overlap,
            style.colour,
            "dotted",
            listed=False,
        ),
    ]
