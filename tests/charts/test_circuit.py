import numpy as np
import pytest

import explorer as ex


def dots(p):
    """For each memory, the (branch, axon) of each dot."""
    chart = ex.charts.synapses_by_memory(p.replace(branches=4))
    memories = [one for one in chart.series if one.label.startswith("memory")]
    return [set(zip((4 * one.x).astype(int), one.y, strict=True)) for one in memories]


def test_the_drawing_shows_what_each_placement_means():
    shared, scattered, clustered = (
        dots(ex.Parameters(placement=name)) for name in ("shared", "random", "clustered")
    )
    for memory in range(3):
        axons = {axon for _, axon in shared[memory]}
        assert shared[memory] == {(branch, axon) for branch in range(4) for axon in axons}
        assert len(scattered[memory]) == len(clustered[memory]) == len(axons)
        assert len({branch for branch, _ in scattered[memory]}) > 1
        assert len({branch for branch, _ in clustered[memory]}) == 1
    everything = set.union(*scattered)
    assert len({axon for _, axon in everything}) == len(everything)


@pytest.mark.parametrize("thinner", [{"connectivity": 0.2}, {"activity": 0.1}, {"activity": 1e-4}])
def test_dilution_and_sparse_patterns_thin_the_drawing(thinner):
    assert sum(map(len, dots(ex.Parameters(**thinner)))) < sum(map(len, dots(ex.Parameters()))) / 2


def test_the_simulated_points_follow_each_network_s_own_line():
    p = ex.Parameters(
        dendritic_threshold=0.6, spike_strength=4, branches=8, neuron_threshold=1.8, placement="clustered"
    )
    series = {one.label: one for one in ex.charts.circuit_overlap(p, size=400).series}
    for name in ("linear, best Θ = 0", "dendritic"):
        line, points = series[name], series[f"{name}, simulated"]
        np.testing.assert_allclose(points.y[:4], np.interp(points.x[:4], line.x, line.y), atol=0.03)
    assert series["dendritic, simulated"].x[3] > series["linear, best Θ = 0, α_c"].x
