"""The overlap in time, from a damaged cue."""

import numpy as np

from explorer.charts.arguments import Networks, as_list, records_arguments
from explorer.charts.axis import Axis
from explorer.charts.chart import Chart
from explorer.charts.marks import Series
from explorer.charts.styles import compared
from explorer.parameters import check_number, check_whole
from explorer.simulation.films import cat_scene, filmed
from explorer.simulation.recall import Comparison
from explorer.theory.low_load.recall import recall_curve


@records_arguments
def recall(
    p: Networks, *, damage: float = 0.2, sweeps: int = 15, grid: int | None = None, seed: int = 0
) -> Chart:
    """m(t) from a cue with the share ``damage`` flipped, as ``recall_curve`` predicts it for few patterns.

    With ``grid``, dots show both networks recalling the Overview's cat on that many rows and columns.

    >>> import explorer as ex
    >>> ex.charts.recall(ex.Parameters(temperature=1), damage=0.3)
    <Chart 'Likeness to the stored picture': overlap m against time in sweeps>
    """
    start, x = (
        1 - 2 * check_number("damage", damage, 0, 1),
        Axis("time in sweeps", 0, check_whole("sweeps", sweeps, 1)),
    )
    times = x.high * np.linspace(0, 1, 41) ** 1.5
    series = [
        Series(f"{label}, predicted", times, recall_curve(one, start, times), style.colour, style.line)
        for label, one, style in compared(p)
    ]
    if grid is not None:
        one, *others = as_list(p)
        if others:
            raise ValueError(f"p must be one Parameters when a grid is given; got {len(others) + 1}")
        series += run_dots(filmed(*cat_scene(one.load, grid, damage, seed), one, sweeps=sweeps, seed=seed))
    return Chart(
        "Likeness to the stored picture", x, Axis("overlap m", -0.2 if start >= -0.2 else -1, 1), series
    )


def run_dots(runs: Comparison) -> list[Series]:
    return [
        Series(f"{name}, simulated", run.time[::3], run.overlaps[::3, 0], name, "dot", listed=False)
        for name, run in (("linear", runs.linear), ("dendritic", runs.dendritic))
    ]
