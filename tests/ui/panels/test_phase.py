import pytest

import explorer as ex


@pytest.mark.parametrize(("values", "words"), [({"neuron_threshold": 6}, "press Reset")])
def test_the_sentence_stays_true_in_odd_places(visitor, values, words):
    visitor.move(**values)
    visitor.do("panel", name="phase")
    assert words in visitor.results.reading


def test_a_coarse_map_follows_each_move_until_the_fine_one_comes(visitor, monkeypatch):
    visitor.do("panel", name="phase")
    assert visitor.results.shown()[1].chart.heatmap.values.shape == (48, 48)
    monkeypatch.setattr(visitor.results._refining_lane, "submit", lambda *_, **__: None)  # it never rests
    visitor.move(temperature=2)
    assert visitor.results.shown()[1].chart.heatmap.values.shape == (48, 48), "T only moves the marker"
    visitor.move(spike_strength=0.31)
    grid, p = visitor.results.shown()[1].chart.heatmap, visitor.setup.parameters
    expected = ex.phase_diagram(p, grid.x[:1], grid.y, theory="refined")
    assert grid.values.shape == (8, 8)
    assert grid.values[:, :1] == pytest.approx(expected, abs=0.01)
    assert expected.min() == 0 < expected.max()
