import ipywidgets
import pytest

import explorer as ex
from explorer.ui.panels import PANELS


def test_a_notebook_can_set_and_read_the_dashboard():
    app = ex.dashboard(ex.Parameters(temperature=2), seed=5)
    app.set(
        "threshold", dendritic_threshold=1, spike_strength=4, neuron_threshold=6, load=0.8, weight_variance=1
    )
    (threshold,) = (series.x for series in app.charts[1].series if series.label == "ϑ")
    assert threshold == pytest.approx([2.45779], abs=1e-5)
    assert (app.parameters.temperature, app.values["seed"]) == (2, 5)
    assert isinstance(app, ipywidgets.DOMWidget)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ex.panel("home"), "panel must be one of 'overview'"),
        (lambda: ex.panel("neuron", inputs=-1), "inputs must be a whole number from 0 to 10000; got -1"),
        (lambda: ex.dashboard(temprature=1), "got 'temprature'"),
        (lambda: ex.dashboard("retrieval"), "parameters must be a Parameters"),
        (lambda: ex.panel("retrieval", charts=["m"]), "each of charts must be one of 'overlap_by_temp"),
        (lambda: ex.panel("retrieval", controls="load"), "controls must be a list"),
        (lambda: ex.panel("retrieval", patterns=[[1, -1]]), "patterns are for the 'memory' panel"),
        (lambda: ex.plot([1, 2]), "chart must be a Chart"),
    ],
)
def test_bad_arguments_are_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


def test_panel_changes_make_no_new_widgets_and_closing_frees_them_all():
    alive = ipywidgets.widgets.widget._instances
    at_first = set(alive)
    app, counts = ex.dashboard(), []
    for _ in range(2):
        for name in PANELS:
            app.set(name)
        counts.append(len(alive))
    assert counts[0] == counts[1] > len(at_first)
    app.close()
    assert set(alive) == at_first


def test_a_panel_drives_the_users_widgets_and_they_drive_it():
    view, slider, seen = ex.panel("threshold"), ipywidgets.FloatSlider(max=10), []
    ipywidgets.link((view, "spike_strength"), (slider, "value"))
    view.observe(
        lambda change: seen.append((change["new"].spike_strength, view.charts[0].y.high)), "parameters"
    )
    view._act({"type": "set", "values": {"spike_strength": "3"}}, [])
    assert (slider.value, seen) == (3, [(3, 4)])
    slider.value = 0.5
    assert view.parameters.spike_strength == view.values["spike_strength"] == 0.5
    with pytest.raises(ValueError, match="spike_strength must be"):
        view.spike_strength = -1


def test_a_panel_shows_only_what_is_asked_and_takes_own_patterns():
    view = ex.panel("overview", controls=["damage"], charts=["drift"], networks=["linear"], parts=[])
    assert (view._outline["main"], view._outline["parts"], len(view.charts)) == (["damage"], (), 1)
    assert "dendritic" not in {series.colour for series in view.charts[0].series}
    mine = ex.panel("memory", patterns=ex.letters("XO", 10), temperature=0, simulate=True)
    assert mine._visit.results.automatic.update["film"]["patterns"].tolist() == ex.letters("XO", 10).tolist()
    swept = ex.panel("capacity", size=100, simulate=True)
    assert "dendritic, simulated" in swept.charts[0].to_csv()


def test_a_widget_carries_a_still_picture_unless_it_is_served(monkeypatch):
    widgets = ex.panel("threshold"), ex.plot([ex.Series("a", [0, 1], [0, 2]), ex.Series("b", [0, 1], 1)])
    assert all("image/png" in widget._repr_mimebundle_()[0] for widget in widgets)
    monkeypatch.setenv("SERVER_SOFTWARE", "voila/0.5")
    assert not any("image/png" in widget._repr_mimebundle_()[0] for widget in widgets)
