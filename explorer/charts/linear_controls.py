"""The dendritic network against linear ones with its gain, and without Θ. This goes beyond the paper."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from explorer.charts import simulated
from explorer.charts.arguments import records_arguments
from explorer.charts.axis import Axis
from explorer.charts.capacity import LOAD
from explorer.charts.chart import Chart
from explorer.charts.marks import Heatmap, Series
from explorer.charts.phase import centres
from explorer.charts.retrieval import OVERLAP, course_marks
from explorer.charts.simulated import Marks
from explorer.charts.styles import DENDRITIC, LINEAR, NetworkStyle, StyledNetwork
from explorer.parameters import Parameters, check_parameters
from explorer.patterns.signs import pattern_count
from explorer.theory.linear_controls import ScaledNetwork, with_linear_controls
from explorer.theory.low_load.fixed_points import low_load_overlap
from explorer.theory.results import OverlapCurve
from explorer.theory.retrieval import Theory, critical_temperature, load_sweep, overlap, temperature_sweep

_LOOKS = (LINEAR, NetworkStyle("contrast", "dashdot", "square"), DENDRITIC)
CUE = Axis("overlap of the cue", 0, 0.8)
_CUES, _TEMPERATURES = 16, 10
_RECALL = 0.7  # of the overlap that the theory has


@records_arguments
def rivals_by_temperature(p: Parameters, *, theory: Theory = "paper", rough: bool = False) -> Chart:
    """m(T) at p's load beside two linear rivals whose weights give the same F̄(1) − F̄(−1); one has Θ=0.

    >>> import explorer as ex
    >>> ex.charts.rivals_by_temperature(ex.Parameters(load=0)).series[0].label
    'linear, matched'
    """
    x = _temperature_axis(p)
    lines = [
        mark
        for one, style in _paired(p)
        for mark in course_marks(StyledNetwork(one.name, one.p, style), heated(one, theory, rough), x, "T_c")
    ]
    return Chart("Against noise", x, OVERLAP, lines, about={"temperature": None})


@records_arguments
def rivals_by_load(p: Parameters, *, theory: Theory = "paper", rough: bool = False) -> Chart:
    """m(α) at T=0 of the three networks of ``rivals_by_temperature``.

    >>> import explorer as ex
    >>> ex.charts.rivals_by_load(ex.Parameters())
    <Chart 'Against load, without noise': overlap m against load α>
    """
    lines = [
        mark
        for one, style in _paired(p)
        for mark in course_marks(
            StyledNetwork(one.name, one.p, style), load_sweep(one.p, theory, rough=rough), LOAD, "α_c"
        )
    ]
    return Chart("Against load, without noise", LOAD, OVERLAP, lines, about={"temperature": 0, "load": None})


@records_arguments
def cue_map(p: Parameters, *, size: int | None = 1000, seed: int = 0, progress: bool = False) -> Chart:
    """The overlap that the dendritic network reaches from each cue at each T, simulated at p's load.

    Markers are the least cue from which it and its two rivals recall. Without a size nothing is simulated.

    >>> import explorer as ex
    >>> ex.charts.cue_map(ex.Parameters(load=0.03), size=100).heatmap
    <Heatmap 'm': 16×10 cells>
    """
    chart = Chart("From a weak cue", _temperature_axis(p), CUE, about={"temperature": None})
    return chart if size is None else chart.adding(*simulated.finished(cueing(p, size, seed), progress))


def heated(rival: ScaledNetwork, theory: Theory, rough: bool) -> OverlapCurve:
    along, overlaps, edge = temperature_sweep(rival.p, theory, rough=rough)
    return OverlapCurve(rival.gain * along, overlaps, replace(edge, value=rival.gain * edge.value))


def cueing(p: Parameters, size: int, seed: int) -> Iterator[Marks]:
    """From the strongest cue down. The marks are the map, and then the three networks' least cues."""
    temperatures, cues, count = (
        centres(_temperature_axis(p), _TEMPERATURES),
        centres(CUE, _CUES),
        pattern_count(p.load, size),
    )
    points = [one.at(at).replace(load=count / size) for one in with_linear_controls(p) for at in temperatures]
    expected = np.reshape(
        [low_load_overlap(one) if count == 1 else overlap(one, "refined") for one in points], (3, -1)
    )
    reached = np.full((_CUES, 3, _TEMPERATURES), np.nan)
    for done, row in enumerate(reversed(range(_CUES)), 1):
        *_, sweep = simulated.snapshots(
            points, "drawn", size=size, seed=seed, repeats=2, sweeps=30, damage=(1 - cues[row]) / 2
        )
        reached[row] = sweep.overlap.reshape(3, -1)
        recalled = (reached >= _RECALL * expected) & (expected > 0)
        unbroken = np.logical_and.accumulate(recalled[::-1]).sum(axis=0)
        least = (
            np.where(unbroken > 0, cues[-np.maximum(unbroken, 1)], np.nan)
            if done == _CUES
            else np.full(expected.shape, np.nan)
        )
        grid = Heatmap("m", temperatures, cues, reached[:, -1].copy(), 0, 1)
        marks = [
            Series(
                f"least cue, {one.name}",
                temperatures + shift * temperatures[0],
                values,
                "ink" if style == DENDRITIC else style.colour,
                style.marker,
                listed=False,
            )
            for (one, style), values, shift in zip(_paired(p), least, (-0.5, 0.5, 0), strict=True)
        ]
        yield Marks(
            done / _CUES,
            [
                grid,
                *marks,
                Series("least cue", [], [], "ink", "circle", guide=True),
                Series("rivals'", [], [], "contrast", "square", guide=True),
            ],
        )


def _paired(p: Parameters) -> Iterator[tuple[ScaledNetwork, NetworkStyle]]:
    return zip(with_linear_controls(check_parameters("p", p)), _LOOKS, strict=True)


def _temperature_axis(p: Parameters) -> Axis:
    """Eq. 30's T_c is a ceiling that a real load falls well short of."""
    share = 1.15 / (1 + 5 * p.load**0.5)
    ends = [
        one.gain * critical_temperature(one.p).value * (share if one.p == p else 1) for one, _ in _paired(p)
    ]
    return Axis.covering("temperature T", 1, np.minimum(ends, 100))
