import numpy as np
import pytest

import explorer as ex
from explorer.charts.common import simulated
from explorer.charts.common.styles import compared
from explorer.theory.results import ConvergenceError, Transition


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"neuron_threshold": -1, "load": 0}, "needs some noise"),
        ({"load": 1}, "Neither network retrieves at **any** temperature"),
        ({"temperature": 4}, "the other stored patterns destroy it"),
        ({"temperature": 6}, "**neither network** retrieves"),
    ],
)
def test_the_sentence_stays_true_in_odd_places(visitor, values, words):
    visitor.move(**values)
    visitor.do("panel", name="retrieval")
    assert words in visitor.results.reading


def test_a_widget_holds_the_final_values():
    view = ex.panel("retrieval")
    diamond = next(one for one in view.charts[0].series if one.label == "dendritic, T_c")
    assert diamond.x == ex.critical_temperature(view.parameters, "refined").value


def test_the_single_pattern_line_shows_only_beside_the_drift():
    for charts, expected in ((None, True), (["overlap_by_temperature"], False)):
        assert any(one.faint for one in ex.panel("retrieval", charts=charts).charts[0].series) == expected


def test_a_solver_that_fails_is_not_shown_as_lost_retrieval(visitor, monkeypatch):
    def fail(*_, **__):
        raise ConvergenceError("The refined theory did not converge.")

    visitor.do("panel", name="retrieval")
    monkeypatch.setattr("explorer.charts.retrieval.temperature_sweep", fail)
    visitor.move(spike_strength=0.5)
    shown = visitor.results.on_page()[0]
    assert (shown.refusal, shown.chart.series) == ("The refined theory did not converge.", [])
    monkeypatch.setattr("explorer.ui.panels.retrieval.temperature_sweep", fail)
    visitor.move(spike_strength=0.6)
    assert (visitor.results.error, visitor.results.sentence) == (shown.refusal, "")


def test_a_jump_of_the_drift_is_marked_as_the_border_of_the_basin():
    p = ex.Parameters(spike_strength=1, branches=8, load=0, temperature=1)
    drawn = {one.label: one for one in ex.charts.drift(p).series}
    assert drawn["dendritic, unstable"].x == pytest.approx([p.branches * p.dendritic_threshold])
    assert "unstable" in drawn
    assert "unstable" not in [one.label for one in ex.charts.drift(p.replace(temperature=9)).series]


def test_a_high_overlap_beyond_the_transition_is_no_remanent_overlap():
    overlaps = np.array([0.9, 0.8, 0.3, 0.05])
    network, end = compared(ex.Parameters())[-1], Transition(1.5, 0.97, "first")
    points, crosses = simulated.points(network, [1, 2, 3, 4], overlaps, 0 * overlaps, end)
    assert (np.isfinite(crosses.y) == np.isnan(points.y)).all()
    assert crosses.y[np.isfinite(crosses.y)].tolist() == [0.3]


def test_ten_lines_lead_to_a_figure_whose_points_lie_on_its_lines(tmp_path):
    networks = [ex.Parameters(spike_strength=strength) for strength in (0.4, 0.6, 0.8)]
    chart = ex.charts.overlap_by_temperature(networks, size=500)
    chart.save(tmp_path / "overlap.pdf")
    drawn = {one.label: one for one in chart.series}
    for label in ("linear", "D=0.4", "D=0.6", "D=0.8"):
        line, points = drawn[label], drawn[f"{label}, simulated"]
        assert points.y[:5] == pytest.approx(np.interp(points.x[:5], line.x, line.y), abs=0.03)
    assert "α=0.002" in chart.to_csv(), "the load that was simulated"
    assert "simulated, N = 500 (a small N blurs the transition)" in drawn
