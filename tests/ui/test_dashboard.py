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
