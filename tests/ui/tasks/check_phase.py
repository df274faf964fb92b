import numpy as np
import pytest

from tests.ui.tasks.walking import checks


@checks("phase", "Draw the textbook diagram")
def both_boundaries_are_the_classical_one(task):
    for chart in ("linear_map", "dendritic_map"):
        boundary = task.series(chart, "boundary")
        assert (boundary.x[0], boundary.y[0]) == pytest.approx((0, 1), abs=1e-3)
        assert (boundary.x[-1], boundary.y[-1]) == pytest.approx((0.138, 0), abs=5e-4)


@checks("phase", "Find a place that only dendrites reach")
def the_point_lies_between_the_boundaries(task):
    boundaries = (task.series("dendritic_map", label) for label in ("linear network", "boundary"))
    linear, dendritic = (np.interp(task.p.load, one.x, one.y) for one in boundaries)
    assert linear < task.p.temperature < dendritic
    task.says(r"only the dendritic network")
