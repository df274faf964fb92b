import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import explorer as ex
from explorer.theory.drafts import _versions, drafts, is_drafting
from explorer.theory.refined.solution import RefinedTheory
from explorer.theory.retrieval import load_sweep, temperature_sweep
from explorer.ui.state.settings import SETTINGS

SLIDERS = ("dendritic_threshold", "spike_strength", "branches", "neuron_threshold", "load", "weight_variance")
P = ex.Parameters(spike_strength=0.8, load=0.02)
SWEEPS = pytest.mark.parametrize("sweep", [temperature_sweep, load_sweep])


@pytest.fixture(autouse=True)
def nothing_known():
    _versions.cache_clear()


def on_the_sliders(seed):
    chance = random.Random(seed)
    return ex.Parameters(**{name: chance.choice(SETTINGS[name].stops) for name in chance.sample(SLIDERS, 3)})


def guides_from(sweep, p):
    with drafts(allowed=True) as given:
        sweep(p, "refined")
    return given.guides


def draft_and_final(sweep, p, theory="refined", guides=None):
    with drafts(allowed=True, guides=guides):
        draft = sweep(p, theory)
    return draft, sweep(p, theory)


@SWEEPS
@pytest.mark.parametrize(
    "p",
    [
        *map(on_the_sliders, range(12)),
        ex.Parameters(spike_strength=4, load=0.06),
        ex.Parameters(spike_strength=4.1, neuron_threshold=-0.7),  # a lower state takes over past the fold
        ex.Parameters(dendritic_threshold=0.42, spike_strength=0.8, load=0.003, weight_variance=0.31),
        ex.Parameters(dendritic_threshold=0.38, spike_strength=0.7, neuron_threshold=-0.2),  # without spikes
        ex.Parameters(dendritic_threshold=0.05, spike_strength=0.16, neuron_threshold=-0.5),
        ex.Parameters(neuron_threshold=0.94).linear(),  # α_c is only 0.0003
    ],
)
def test_a_draft_ends_within_one_percent_of_the_final_curve(sweep, p):
    for theory in ("refined", "paper"):
        draft, final = draft_and_final(sweep, p, theory)
        assert draft.transition.value == pytest.approx(final.transition.value, rel=0.01)


@SWEEPS
@pytest.mark.parametrize("seed", range(8))
def test_a_draft_is_as_accurate_whichever_curve_guides_it(sweep, seed):
    for before, p in ((on_the_sliders(seed), P), (P, on_the_sliders(seed))):
        _versions.cache_clear()
        draft, final = draft_and_final(sweep, p, guides=guides_from(sweep, before))
        assert draft.transition.value == pytest.approx(final.transition.value, rel=0.01)


@SWEEPS
@pytest.mark.parametrize(("moved_from", "share"), [(None, 0.7), (P.replace(neuron_threshold=0.38), 0.25)])
def test_a_draft_takes_fewer_evaluations_for_the_same_curve(sweep, moved_from, share, monkeypatch):
    guides = moved_from and guides_from(sweep, moved_from)
    made_for_a_draft, linearise = [], RefinedTheory.linearise

    def counted(*arguments):
        made_for_a_draft.append(is_drafting())
        return linearise(*arguments)

    monkeypatch.setattr(RefinedTheory, "linearise", counted)
    draft, final = draft_and_final(sweep, P, guides=guides)
    assert made_for_a_draft.count(True) < share * made_for_a_draft.count(False)
    inside = np.linspace(0, 0.98 * final.transition.value, 50)
    assert [draft.at(value) for value in inside] == pytest.approx([final.at(at) for at in inside], abs=0.005)


@SWEEPS
def test_a_final_curve_does_not_depend_on_a_draft_before_it(sweep):
    _, after_a_draft = draft_and_final(sweep, P)
    _versions.cache_clear()
    np.testing.assert_array_equal(after_a_draft.overlap, sweep(P, "refined").overlap)


def test_a_known_final_curve_takes_the_place_of_a_draft():
    final = temperature_sweep(P, "refined")
    with drafts(allowed=True) as given:
        assert temperature_sweep(P.replace(temperature=2), "refined") is final
        assert not given.used
        temperature_sweep(P.replace(load=0.03), "refined")
        assert given.used


def test_drafts_stay_within_their_block_and_their_thread():
    with drafts(allowed=True), ThreadPoolExecutor(1) as pool:
        assert (is_drafting(), pool.submit(is_drafting).result()) == (True, False)
    assert not is_drafting()
