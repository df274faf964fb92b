import pytest

import explorer as ex
from tests.ui.panels.stories import assert_prompts_keep


def test_each_prompt_shows_what_it_promises(visitor):
    promises = ["linear network ..retrieves", "linear network ..fails.. and the dendritic one ..retrieves"]
    assert_prompts_keep(visitor, "phase", promises)


@pytest.mark.parametrize(("values", "words"), [({"neuron_threshold": 6}, "press Reset")])
def test_the_sentence_stays_true_in_odd_places(visitor, values, words):
    visitor.move(**values)
    visitor.do("panel", name="phase")
    assert words in visitor.results.reading


def test_a_coarse_phase_map_follows_each_move_until_the_fine_one_comes(visitor, monkeypatch):
    visitor.do("panel", name="phase")
    assert visitor.results.shown()[1].chart.heatmap.values.shape == (60, 60)
    monkeypatch.setattr(visitor.results.automatic.lane, "submit", lambda work: None)  # the slider never rests
    visitor.move(spike_strength=0.3)
    shown = visitor.results.shown()[1]
    grid, p = shown.chart.heatmap, visitor.setup.parameters
    assert (grid.values.shape, shown.stale_heatmap, "stale" in shown.states) == ((12, 12), False, True)
    expected = [ex.overlap(p.replace(load=grid.x[0], temperature=at)) for at in grid.y]
    assert grid.values[:, 0] == pytest.approx(expected, abs=1e-9)
    assert min(expected) == 0 < max(expected)
