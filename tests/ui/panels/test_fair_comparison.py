import pytest

import explorer as ex


def test_the_matched_rival_is_the_linear_network_with_scaled_weights():
    drawn = {
        one.label: one
        for one in ex.charts.rivals_by_temperature(ex.Parameters(spike_strength=0.8, load=0)).series
    }
    assert drawn["linear, matched, T_c"].x == pytest.approx([1.16], abs=0.005)
    assert drawn["linear, matched, Θ=0, T_c"].x == pytest.approx([1.3])


def test_some_recall_needs_noise():
    p = ex.Parameters(spike_strength=0.4, neuron_threshold=0.9, load=0)
    silent, noisy = ex.sweep([p, p.replace(temperature=1)], size=2000, repeats=2, damage=0.2).overlap
    assert abs(silent) < 0.05
    assert noisy == pytest.approx(ex.low_load_overlap(p.replace(temperature=1)), abs=0.03)


def test_the_simulated_border_of_a_basin_is_the_unstable_fixed_point():
    p = ex.Parameters(spike_strength=0.8, dendritic_threshold=0.15, load=0, weight_variance=0)
    drawn = {one.label: one for one in ex.charts.cue_map(p, size=1600, heatmap=False).series}
    line, band = drawn["dendritic"], drawn["dendritic, ± standard error"]
    expected = [ex.least_cue(p.replace(temperature=temperature)) for temperature in line.x[:3]]
    assert line.y[:3] == pytest.approx(expected, abs=0.05)
    below, above = band.y[: line.y.size], band.y[: line.y.size - 1 : -1]
    assert (below <= line.y).all()
    assert (line.y <= above).all()
    assert (below < above).any()
    assert all(drawn[label].listed for label in ("linear, matched", "linear, matched, Θ=0", "dendritic"))
