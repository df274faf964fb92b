import numpy as np
import pytest

import explorer as ex
from explorer.theory.results import ConvergenceError

FIGURE_7 = ex.Parameters(dendritic_threshold=0.005, spike_strength=0.6, load=1 / 4000)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"dendritic_threshold": "inf"}, "**No** number of branches"),
        ({"dendritic_threshold": 0}, "still rising"),
        ({"load": 1}, "does **not** retrieve"),
    ],
)
def test_the_sentence_stays_true_in_odd_places(visitor, values, words):
    visitor.move(**values)
    visitor.do("panel", name="branches")
    assert words in visitor.results.sentence


def test_it_opens_where_its_point_shows_and_leaves_untouched_sliders_as_they_were(visitor):
    before = visitor.setup.values
    visitor.do("panel", name="branches")
    assert visitor.setup.parameters.dendritic_threshold == FIGURE_7.dendritic_threshold
    visitor.do("panel", name="threshold")
    assert visitor.setup.values == before


def test_a_widget_has_one_best_number_and_it_beats_its_neighbours():
    (best,) = (one for one in ex.panel("branches", FIGURE_7).charts[0].series if one.style == "diamond")
    around = [FIGURE_7.replace(branches=int(best.x.item()) + step) for step in (-1, 0, 1)]
    fewer, own, more = (ex.critical_temperature(p, "refined").value for p in around)
    assert max(fewer, more) <= own == best.y


def test_a_number_at_which_the_solver_fails_is_a_named_gap(monkeypatch):
    def failing(p, theory="low_load"):
        if p.branches == 3:
            raise ConvergenceError("The theory's equations did not converge.")
        return ex.critical_temperature(p)

    monkeypatch.setattr("explorer.charts.common.branch_scan.critical_temperature", failing)
    chart = ex.charts.critical_temperature_by_branches(ex.Parameters(), theory="refined")
    drawn = {one.label: one for one in chart.series}
    assert drawn["solver did not converge"].x == 3
    assert np.isnan(drawn["dendritic"].y).nonzero()[0].tolist() == [2]
