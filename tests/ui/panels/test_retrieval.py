import numpy as np
import pytest

import explorer as ex


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"neuron_threshold": -1, "load": 0}, "only with some noise"),
        ({"load": 1}, "at **no** temperature"),
        ({"temperature": 4}, "leaves out the other patterns"),
    ],
)
def test_the_sentence_stays_true_in_odd_places(visitor, values, words):
    visitor.move(**values)
    visitor.do("panel", name="retrieval")
    assert words in visitor.results.reading


def test_larger_networks_close_in_on_the_refined_theory():
    p = ex.Parameters(spike_strength=1, load=0.002)
    line, _, small, large = ex.charts.finite_size(p, sizes=(1000, 16_000)).series
    misses = [np.abs(one.y - np.interp(one.x, line.x, line.y)).mean() for one in (small, large)]
    assert misses[1] < min(0.02, misses[0] / 2)


def test_ten_lines_lead_to_a_figure_whose_points_lie_on_its_lines(tmp_path):
    networks = [ex.Parameters(spike_strength=strength) for strength in (0.4, 0.6, 0.8)]
    chart = ex.charts.overlap_by_temperature(networks, size=500)
    chart.save(tmp_path / "overlap.pdf")
    drawn = {one.label: one for one in chart.series}
    for label in ("linear", "D=0.4", "D=0.6", "D=0.8"):
        line, points = drawn[label], drawn[f"{label}, simulated"]
        assert points.y[:5] == pytest.approx(np.interp(points.x[:5], line.x, line.y), abs=0.03)
    assert "α=0.002" in chart.to_csv(), "the load that was simulated"
