import re

import numpy as np
import pytest

import explorer as ex
from explorer.ui.computing.arguments import evaluate
from explorer.ui.panels import PANELS
from explorer.ui.state.setup import Setup
from tests.ui.panels.stories import story

CAUSES = r"least cue|load is|network is small|too faint|more time|chance delays"


def outcomes(visitor):
    return list(visitor.results.automatic.update["film"]["outcomes"].values())


def test_the_overview_opens_where_only_the_dendritic_network_recalls(visitor):
    for _ in range(10):
        assert "{'linear': 'lost', 'dendritic': 'recalled'}" in story(visitor)
        visitor.do("reseed")


def random_setups(count):
    random = np.random.default_rng(0)
    for seed in range(count):
        values = {
            "temperature": random.choice([0, 0.3, 0.6, 1, 1.5, 2, 3]),
            "load": random.choice([0, 0.002, 0.005, 0.02, 0.05, 0.1, 0.15]),
            "dendritic_threshold": random.uniform(0.02, 0.25),
            "spike_strength": random.uniform(0.2, 2),
            "branches": random.integers(1, 9),
            "neuron_threshold": random.uniform(0, 0.7),
            "damage": random.uniform(0, 0.45),
            "grid": random.choice([16, 24, 32]),
        }
        yield Setup().changing({**values, "seed": seed})


def test_sentence_and_captions_never_disagree_and_the_theory_never_without_a_cause():
    job, parted = PANELS["overview"].automatic.run, 0
    for setup in random_setups(300):
        (update,) = evaluate(job, setup)
        sentence, p = update["reading"], setup.parameters
        for name, network in (("linear", p.linear()), ("dendritic", p)):
            caption = update["film"]["outcomes"][name]
            verb = re.search(rf"{name} network[^*]*\*\*(.+?)\*\*", sentence)[1]
            assert verb == {
                "recalled": "recalls",
                "partly recalled": "partly recalls",
                "inverted": "inverts",
            }.get(caption, "loses")
            drawn = float(ex.recall_curve(network, 1 - 2 * setup.values["damage"], 15))
            # A stable state on Δm with a lost picture, or a recalled one under a line that has fallen.
            if (ex.low_load_overlap(network) > 0 and "recalls" not in verb) or (
                drawn < 0.15 and "recalls" in verb
            ):
                parted += 1
                assert re.search(rf"{name.title()}: [^:]*?({CAUSES})", sentence), (setup.values, sentence)
    assert parted > 50


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"branches": 8}, "below its least cue"),
        ({"load": 0.06, "temperature": 1.6, "sweeps": 40}, "load is too high"),
        ({"load": 0, "temperature": 3, "grid": 8}, "network is small"),
    ],
)
def test_the_offered_change_mends_the_recall(visitor, values, cause):
    visitor.move(**values)
    assert re.search(f"Dendritic: .*{cause}", story(visitor))
    visitor.do("remedy", index=0)
    assert outcomes(visitor)[1].endswith("recalled")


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
