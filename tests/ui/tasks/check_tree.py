import numpy as np
import pytest

import explorer as ex
from tests.ui.tasks.walking import checks


@checks("tree", "Make the inner branches linear")
def make_the_inner_branches_linear(task):
    theory, sampled = (task.chart(name).heatmap.values for name in ("theory_map", "sampled_map"))
    # Trees of 24 outer branches in all: 2 × 12, 4 × 6 and 12 × 2.
    assert theory[[11, 5, 1], [1, 3, 11]] == pytest.approx(theory[23, 0])
    # On a part of the map, the error with spiking inner branches is already much larger.
    before = ex.charts.tree_map(method="difference", inner=range(8, 21, 4), outer=range(4, 31, 8))
    assert np.abs(theory - sampled).max() < 0.5 * np.abs(before.heatmap.values).max()


@checks("tree", "Halve the input")
def halve_the_input(task):
    now = task.series("theory_map", "best")
    (before,) = ex.charts.tree_map().series
    assert now.x < before.x
    assert now.x * now.y < 0.7 * before.x * before.y
