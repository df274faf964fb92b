"""The cause of a failed recall, on the Overview and in the Memory lab."""

from collections import Counter

import numpy as np
import pytest

import explorer as ex
from explorer.ui.computing.arguments import evaluate
from explorer.ui.panels import DASHBOARD, PANELS
from explorer.ui.state.setup import Setup

RECALLED = ("recalled", "nearly recalled")


def outcomes(visitor):
    return visitor.results.automatic.update["film"]["outcomes"]


def random_setups(count):
    """Two on the Overview for each one in the Memory lab. One of the settings is the last that was moved."""
    random = np.random.default_rng(0)
    for seed in range(count):
        values = {
            "temperature": random.choice([0, 0.3, 0.6, 1, 1.5, 2, 3]),
            "dendritic_threshold": random.choice([0.02, 0.05, 0.1, 0.15, 0.25, np.inf]),
            "spike_strength": random.uniform(0.2, 2),
            "branches": random.integers(1, 9),
            "neuron_threshold": random.uniform(0, 0.7),
            "damage": random.uniform(0, 0.45),
            "grid": random.choice([10, 12, 16]),
            "sweeps": 10,
        }
        if seed % 3:
            values["load"] = random.choice([0, 0.002, 0.005, 0.02, 0.05, 0.1, 0.15])
        else:
            values["picture_set"] = str(random.choice(["drawings", "letters", "random"]))
            values["picture_count"] = random.integers(1, 8)
            values["rule"] = str(random.choice(["hebb", "projection"]))
            values["damage_kind"] = str(random.choice(["noise", "bottom"]))
        last = str(random.choice(list(values)))
        moved = {last: values.pop(last)}
        yield (
            Setup(DASHBOARD, "overview" if seed % 3 else "memory")
            .changing({**values, "seed": seed})
            .changing(moved)
        )


def updates(setup):
    return evaluate(PANELS[setup.panel].automatic.run, setup)


def press_each_remedy(setups):
    """How many failures there were, how many of them got a remedy, and how many of those it mended."""
    tally = Counter()
    for setup in setups:
        steps = updates(setup)
        ended = next(steps)["film"]["outcomes"]
        failed = "linear" if ended["dendritic"] in RECALLED else "dendritic"
        if ended[failed] in RECALLED:
            continue
        tally["failures"] += 1
        # The mean of many networks follows the cause, and is not waited for.
        update = next(one for one in steps if "remedies" in one or "No change" in one["reading"])
        for remedy in update.get("remedies", ()):
            tally["remedies"] += 1
            after = next(updates(setup.changing(remedy.values)))
            tally["mended"] += after["film"]["outcomes"][failed] in RECALLED
    return tally


def test_pressing_the_remedy_leads_to_recall():
    tally = press_each_remedy(random_setups(300))
    print(tally)
    assert tally["failures"] > 200
    assert tally["mended"] >= 0.9 * tally["remedies"]
    assert tally["mended"] >= 0.9 * tally["failures"]


@pytest.mark.parametrize(
    ("moves", "cause", "changed"),
    [
        ([{"temperature": 0.3}, {"temperature": 0.7}], "noise, T = 0.7, is too strong for the linear", "T"),
        ([{"temperature": 0.3}, {"temperature": 0.6}], "noise, T = 0.6, is too strong for the linear", "T"),
        ([{"branches": 8}], "too many branches, B = 8", "B"),
        ([{"dendritic_threshold": "inf"}], "With θ = ∞ no branch spikes", "θ"),
        ([{"temperature": 0.1}, {"damage": 0.9}], "closer to the inverted picture", "the damage"),
        ([{"temperature": 0, "damage": 0.1}, {"load": 0.14}], "load, α = 0.14, is too high", "α"),
        # The same settings, reached in two orders: either change restores the recall.
        ([{"spike_strength": 0.6}, {"temperature": 2}], "noise, T = 2, is too strong", "T"),
        ([{"temperature": 2}, {"spike_strength": 0.6}], "D = 0.6, are too weak", "D"),
        # A change that does not matter is not blamed, although it came last.
        ([{"temperature": 5}, {"damage": 0.3}], "noise, T = 5, is too strong", "T"),
    ],
)
def test_the_cause_is_the_setting_whose_change_restores_recall(visitor, moves, cause, changed):
    for values in moves:
        visitor.move(**values)
    assert cause in visitor.results.sentence
    failed = "linear" if outcomes(visitor)["dendritic"] == "recalled" else "dendritic"
    (remedy,) = visitor.results.remedies
    assert f" {changed} to " in remedy.label
    visitor.do("remedy", index=0)
    assert outcomes(visitor)[failed] == "recalled"


def test_two_causes_are_named_where_no_single_change_helps(visitor):
    visitor.move(temperature=50, damage=0.9, grid=16)
    assert "There are two causes. The noise, T = 50" in visitor.results.sentence
    visitor.do("remedy", index=0)
    assert outcomes(visitor)["dendritic"] == "recalled"


def test_the_remedy_for_two_causes_goes_no_further_than_it_must(visitor):
    visitor.move(temperature=6, load=0.3)
    (remedy,) = visitor.results.remedies
    assert remedy.values.keys() == {"temperature", "load"}
    assert remedy.values["temperature"] >= 0.5
    assert remedy.values["load"] >= 0.02
    visitor.do("remedy", index=0)
    assert outcomes(visitor)["dendritic"] == "recalled"


@pytest.mark.parametrize(("controls", "buttons"), [(["temperature"], 1), (["damage"], 0)])
def test_a_lesson_names_only_its_network_and_offers_only_its_controls(controls, buttons):
    view = ex.panel("overview", temperature=10, controls=controls, networks=["linear"])
    view._visit.handle({"type": "ready"})
    results = view._visit.results
    assert results.sentence == (
        "The linear network **loses** the cat. The noise, T = 10, is too strong for the linear network."
    )
    assert len(results.remedies) == buttons
