import re

import numpy as np
import pytest

import explorer as ex
from explorer.ui.computing.python_script import python_script
from tests.ui.panels.stories import story


def test_the_overview_opens_where_only_the_dendritic_network_recalls(visitor):
    for _ in range(10):
        assert "{'linear': 'lost', 'dendritic': 'recalled'}" in story(visitor)
        visitor.do("reseed")


def test_the_opening_page_offers_no_remedy(visitor):
    assert visitor.results.remedies == []


@pytest.mark.parametrize(
    ("values", "sentence"),
    [
        ({"temperature": 0.3}, "Both networks **recall** the cat."),
        ({"temperature": 0.6}, "The linear network **mixes** the cat with other patterns."),
        ({"temperature": 10}, "Both networks **lose** the cat."),
        (
            {"temperature": 1.8},
            "The linear network **loses** the cat. The dendritic network **partly recalls**",
        ),
        ({"temperature": 0.1, "damage": 0.9}, "Both networks end in the **inverted** cat."),
    ],
)
def test_the_sentence_gives_the_verdicts_of_the_captions(visitor, values, sentence):
    visitor.move(**values)
    assert visitor.results.sentence.startswith(sentence)


def test_at_a_high_load_the_lines_are_the_mean_of_networks_and_not_the_theory(visitor):
    visitor.move(load=0.12, temperature=0, damage=0.1, grid=24)
    chart = visitor.results.shown()[0].chart
    lines = {series.label: series for series in chart.series}
    assert "linear, predicted" not in lines
    assert "lines: mean of 16 networks" in lines
    assert all(series.faint for series in visitor.results.shown()[2].chart.series if not series.guide)
    p = visitor.setup.parameters
    assert ex.recall_curve(p.linear(), 0.8, 15) > 0.99
    # Other networks, which store only random patterns, end where the lines do.
    swept = ex.sweep([p.linear(), p], size=576, sweeps=15, damage=0.1, repeats=16, seed=1)
    for name, overlap, error in zip(("linear", "dendritic"), swept.overlap, swept.error, strict=True):
        assert lines[f"{name}, mean"].y[[0, -1]] == pytest.approx([0.8, overlap], abs=4 * error)
    script, names = python_script(visitor.results.on_page()[0]), {}
    exec(script[script.index("import explorer") : script.index("\nchart.to_matplotlib")], names)
    assert names["chart"].to_csv() == chart.to_csv()


def test_the_theory_is_faint_where_the_load_matters_and_the_mean_needs_a_grid():
    assert [ex.charts.recall(ex.Parameters(load=load)).series[0].faint for load in (0, 0.1)] == [False, True]
    with pytest.raises(ValueError, match="repeats must be 0 unless a grid is given; got 4"):
        ex.charts.recall(ex.Parameters(), repeats=4)


def sigmoid(u):
    return np.minimum(u, 0) + 1.5 / (1 + np.exp(-(u - 0.15) / 0.03))


@pytest.mark.parametrize("panel", ["overview", "memory"])
def test_the_film_and_its_remedies_use_the_users_branch_function(panel):
    # The paper's spike would be too weak here, at any temperature.
    p = ex.Parameters(transfer=sigmoid, temperature=8, load=0.002, spike_strength=0.01)
    visit = ex.panel(panel, p, grid=16)._visit
    visit.handle({"type": "ready"})
    assert "The noise, T = 8, is too strong for the dendritic network." in visit.results.sentence
    visit.handle({"type": "remedy", "index": 0})
    film = visit.results.automatic.update["film"]
    assert (visit.setup.parameters.temperature >= 1, film["outcomes"]["dendritic"]) == (True, "recalled")
    assert not {"θ", "D"} & {*re.findall(r"\w+", f"{visit.results.sentence} {visit.results.panel.note}")}


def test_the_drawn_neuron_shows_the_users_branch_function():
    visit = ex.panel("overview", ex.Parameters(transfer=sigmoid), grid=16)._visit
    visit.handle({"type": "ready"})
    visit.film.page_data()
    neuron = visit.film.neuron_data()
    drawn = {name: np.frombuffer(values, "<f4") for name, values in neuron["dendritic"].items()}
    assert neuron["threshold"] is None
    assert neuron["graph"]["outputs"] == pytest.approx(sigmoid(np.array(neuron["graph"]["inputs"])), abs=1e-3)
    assert drawn["outputs"] == pytest.approx(sigmoid(drawn["inputs"]), abs=1e-5)
    assert drawn["soma"] == pytest.approx(drawn["outputs"].reshape(-1, 2).sum(axis=1), abs=1e-3)


def test_the_drawn_neuron_has_the_runs_own_values(visitor):
    film = visitor.results.automatic.update["film"]
    visitor.film.page_data()
    assert visitor.film.neuron_data()["ink"]
    visitor.do("neuron", index=100)
    drawn = {
        name: np.frombuffer(values, "<f4") for name, values in visitor.film.neuron_data()["dendritic"].items()
    }
    weights = ex.Network(film["patterns"], visitor.setup.parameters, seed=0).branch_weights[100]
    inputs = film["recall"].dendritic.states @ weights.T
    assert drawn["inputs"] == pytest.approx(inputs.ravel(), abs=1e-6)
    assert drawn["soma"] == pytest.approx(np.where(inputs < 0.1, inputs, 1).sum(axis=1), abs=1e-6)
