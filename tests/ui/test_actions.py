import numpy as np
import pytest

from explorer.charts import flow
from explorer.paper import result_cache
from explorer.paper.claims.catalogue import CLAIMS
from explorer.paper.figures.catalogue import FIGURES
from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.panels.tour import TOUR
from explorer.ui.settings import DEFAULTS
from explorer.ui.state.setup import Setup


def states(visitor, plot):
    return set(visitor.results.shown()[plot].states) - {"faint"}


def test_values_carry_over_between_panels(visitor):
    visitor.move(spike_strength=0.4, load="1/4000", paper_theory="true")
    visitor.do("panel", name="retrieval")
    assert "| paper's App. A7 | 0.711 | 2.27 |" in visitor.results.reading


def test_a_refused_value_changes_nothing_and_is_explained(visitor):
    visitor.move(temperature=500, branches=3)
    assert visitor.refusals == {"temperature": "T must be a finite number from 0 to 100; got 500"}
    assert (visitor.setup.values["temperature"], visitor.setup.values["branches"]) == (
        DEFAULTS["temperature"],
        3,
    )


def test_simulated_points_go_stale_only_when_what_they_depend_on_moves(visitor):
    visitor.do("panel", name="retrieval")
    visitor.move(size=100)
    visitor.do("run")
    visitor.move(temperature=2)
    assert (visitor.results.requested.status, states(visitor, 0)) == ("done", {"current"})
    assert "simulated" in visitor.results.shown()[0].fresh.to_csv()
    visitor.move(spike_strength=2)
    assert (visitor.results.requested.status, states(visitor, 0)) == ("stale", {"current", "stale"})
    assert "simulated" not in visitor.results.shown()[0].fresh.to_csv()
    visitor.move(spike_strength=DEFAULTS["spike_strength"])
    assert visitor.results.requested.status == "done"


def test_a_size_past_the_budget_is_refused_in_the_panel_with_what_would_fit(visitor):
    visitor.do("panel", name="capacity")
    visitor.move(branches=30)
    visitor.do("run", size=4000)
    assert "What would fit: N up to" in visitor.results.requested.error
    visitor.move(branches=2)
    assert visitor.results.requested.error == ""


def test_a_fault_shows_in_the_panel_and_the_log_until_the_next_move(visitor, monkeypatch, capfd):
    with monkeypatch.context() as patch:
        patch.setattr(flow, "delta_m", lambda m, p: 1 / 0)
        visitor.move(temperature=2)
    assert "ZeroDivisionError" in visitor.results.error
    assert "Traceback" in capfd.readouterr().err
    visitor.move(temperature=3)
    assert visitor.results.error == ""


def test_pinned_curves_stay_and_name_what_has_changed(visitor):
    visitor.do("panel", name="threshold")
    (before,) = (series for series in visitor.results.shown()[1].chart.series if series.label == "dendritic")
    visitor.do("pin")
    visitor.move(spike_strength=0.3)
    series = {series.label: series for series in visitor.results.shown()[1].chart.series}
    assert np.array_equal(series["pinned at D = 1: dendritic"].y, before.y)
    assert series["dendritic"].y.max() == pytest.approx(0.6)
    visitor.do("reset")
    assert (states(visitor, 1), visitor.setup.values) == ({"current"}, DEFAULTS)


@pytest.mark.parametrize("name", FIGURES)
def test_a_preset_sets_its_captions_parameters_until_a_slider_moves(name):
    setup = Setup(DASHBOARD).changing({"size": 200, "branches": 9, "cell_branches": 3}).on_figure(name)
    assert name in PANELS[setup.panel].figures
    assert setup.parameters == (FIGURES[name].parameters or setup.parameters)
    assert (setup.values["size"], setup.changing({"seed": 3}).figure) == (200, name)
    assert setup.changing({"branches": 7}).figure == ""


def test_every_claim_links_to_valid_settings():
    for claim in CLAIMS:
        setup = Setup(DASHBOARD).on_panel(claim.panel).restarted(claim.settings)
        assert {name: setup.values[name] for name in claim.settings} == claim.settings


def test_a_dragged_marker_puts_its_slider_on_the_nearest_stop(visitor):
    visitor.do("set", values={}, drag={"plot": "drift", "label": "cue 0.6", "x": 0.297, "y": 9})
    assert visitor.setup.values["damage"] == 0.35


@pytest.mark.parametrize("name", TOUR)
def test_a_step_of_the_tour_has_one_slider_and_one_picture_and_leaves_nothing_changed(visitor, name):
    visitor.move(branches=3)
    before = visitor.setup
    visitor.do("tour", name=name)
    panel = visitor.results.panel
    assert (len(panel.controls), len(visitor.results.shown())) == (1, len(TOUR[name].shows.charts))
    assert len(panel.plots) == 1 or panel.parts
    visitor.do("tour", name="")
    assert visitor.setup == before


def test_a_figure_is_kept_for_the_next_visitor_until_it_is_computed_afresh(visitor, tmp_path, monkeypatch):
    monkeypatch.setenv(result_cache.FOLDER_VARIABLE, str(tmp_path))

    def open_figure():
        visitor.do("panel", name="threshold")
        visitor.do("figure", name="4")
        return visitor.results.automatic.update

    first, second = open_figure(), open_figure()
    assert ["earlier visit" in update["reading"] for update in (first, second)] == [False, True]
    assert [chart.to_csv() for chart in second["charts"]] == [chart.to_csv() for chart in first["charts"]]
    visitor.do("run")
    assert "earlier visit" not in visitor.results.automatic.update["reading"]
    monkeypatch.setattr(result_cache, "_code_version", lambda: "newer")
    assert "earlier visit" not in open_figure()["reading"]
    monkeypatch.setenv(result_cache.FOLDER_VARIABLE, str(next(tmp_path.iterdir()) / "no folder"))
    assert open_figure()["charts"]
