"""The sentences and criteria of the smaller panels, at the settings where a general one would be wrong."""

import numpy as np
import pytest

import explorer as ex
from explorer.charts.learning import success
from explorer.ui.computing.arguments import evaluate
from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.state.setup import Setup


@pytest.mark.parametrize(
    ("panel", "values", "words"),
    [
        ("threshold", {"dendritic_threshold": np.inf}, "no branch spikes, so the effective threshold is the"),
        ("threshold", {"dendritic_threshold": 1}, "The branches do not change this"),
        ("neuron", {"cell_branches": 1}, "The single branch spikes for 100% of the inputs."),
        ("neuron", {"inputs": 2000}, "**F = 200 ± 0**"),
        ("tree", {"tree_inputs": 0}, "every tree gives the soma a mean input of **0**"),
        ("tree", {"inner_threshold": np.inf}, "several trees give the largest mean input"),
        ("learning", {"learning_branches": 1}, "With one branch"),
    ],
)
def test_the_sentence_fits_its_case(panel, values, words):
    assert words in evaluate(PANELS[panel].reading, Setup(DASHBOARD, panel).changing(values))


def test_no_number_of_branches_is_called_best_if_all_give_the_same():
    labels = [one.label for one in ex.charts.somatic_input("branches", dendritic_threshold=np.inf).series]
    assert not [label for label in labels if label.startswith("best")]


def test_storage_and_recall_have_one_criterion():
    """At this load Hebb's rule recalls patterns that are not exact fixed points. They count as stored."""
    p = ex.Parameters(neuron_threshold=0).linear()
    exactly_fixed = ex.Network(ex.random_patterns(15, 100, 0), p).stable_patterns().mean()
    found = success(p, "hebb", 100, 15, 0)
    assert exactly_fixed < found.recalled <= found.stored
