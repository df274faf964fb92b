import numpy as np
import pytest
from matplotlib.path import Path

import explorer as ex
from explorer.plotting.outlines import painted_values


def test_the_sentence_says_what_to_do_when_the_maps_are_empty(visitor):
    visitor.move(neuron_threshold=6)
    visitor.do("panel", name="phase")
    assert "press Reset" in visitor.results.reading


@pytest.mark.parametrize("values", [{}, {"temperature": 20, "load": 0.5}, {"spike_strength": 0}])
def test_the_maps_share_their_axes_and_contain_the_marker(values):
    view = ex.panel("phase", **values)
    linear, dendritic = view.charts
    assert (linear.x, linear.y) == (dendritic.x, dendritic.y)
    assert view.load <= linear.x.high
    assert view.temperature <= linear.y.high
    reference = next(one for one in dendritic.series if one.label == "linear network")
    assert np.array_equal(linear.series[0].y, reference.y, equal_nan=True)
    assert dendritic.heatmap.values.shape == (48, 48), "a widget holds the fine map"


def test_the_boundary_reaches_a_single_pattern_and_the_colour_fills_it():
    p = ex.Parameters(spike_strength=1)
    chart = ex.charts.phase_map(p, theory="refined")
    boundary, grid = chart.series[0], chart.heatmap
    assert (boundary.x[0], boundary.y[0]) == (
        0,
        pytest.approx(ex.critical_temperature(p.replace(load=0)).value),
    )
    assert boundary.y[0] <= chart.y.high
    points = np.random.default_rng(0).uniform(0, (chart.x.high, chart.y.high), (20_000, 2))
    load, temperature = points[Path(grid.outline).contains_points(points)].T
    cells = (temperature / (2 * grid.y[0])).astype(int), (load / (2 * grid.x[0])).astype(int)
    assert (grid.values[cells] == 0).mean() > 0.01, "cells on the boundary would leave notches"
    assert (painted_values(grid)[cells] == 0).mean() < 0.002


def test_a_coarse_map_follows_each_move_until_the_fine_one_comes(visitor, monkeypatch):
    visitor.do("panel", name="phase")
    fine = visitor.results.shown()[1].chart.heatmap
    monkeypatch.setattr(visitor.results.automatic.lane, "submit", lambda *_, **__: None)  # it never rests
    visitor.move(temperature=2)
    assert visitor.results.shown()[1].chart.heatmap is fine, "T only moves the marker"
    visitor.move(spike_strength=0.31)
    grid, p = visitor.results.shown()[1].chart.heatmap, visitor.setup.parameters
    expected = ex.phase_diagram(p, grid.x[:1], grid.y, theory="refined")
    assert grid.values.size < fine.values.size
    assert grid.values[:, :1] == pytest.approx(expected, abs=0.01)
    assert expected.min() == 0 < expected.max()


def test_the_linear_map_is_coarse_only_while_its_own_slider_moves(visitor, monkeypatch):
    def linear_map():
        chart = visitor.results.shown()[0].fresh
        return chart.heatmap.values.shape, [one.label for one in chart.series].count("boundary")

    visitor.do("panel", name="phase")
    visitor.move(neuron_threshold=0.3)
    assert linear_map() == ((48, 48), 1)
    monkeypatch.setattr(visitor.results.automatic.lane, "submit", lambda *_, **__: None)  # it never rests
    for move in ({"temperature": 2}, {"spike_strength": 0.5}):
        visitor.move(**move)
        assert linear_map() == ((48, 48), 1)
    visitor.move(neuron_threshold=0.2)
    assert linear_map() == ((10, 8), 0)
