import pytest

import explorer as ex
from explorer.paper.figures.catalogue import FIGURES
from tests.paper.figures.drawn import charts


def test_fig_a10_1_has_its_cells_the_right_way_round():
    linear, dendritic, _, solved = (chart.heatmap for chart in charts("A10.1"))
    p = FIGURES["A10.1"].parameters
    for grid, row, column, tolerance in (
        (solved, 12, 2, 1e-6),
        (dendritic, 3, 0, 0.05),
        (dendritic, 0, 3, 0.05),
    ):
        expected = ex.overlap(p.replace(load=grid.x[column], temperature=grid.y[row]))
        assert grid.values[row, column] == pytest.approx(expected, abs=tolerance)
    assert linear.values[4, 0] < 0.2 < 0.6 < dendritic.values[4, 0]
