"""A warm start saves evaluations, and gives the same curve wherever it comes from."""

import random
from unittest.mock import patch

import numpy as np
import pytest

import explorer as ex
from explorer.model.quantities import QUANTITIES
from explorer.theory.refined.solution import RefinedTheory
from explorer.theory.retrieval import _known_curve, load_sweep, temperature_sweep

P = ex.Parameters(spike_strength=0.8, load=0.02)
SWEEPS = pytest.mark.parametrize("sweep", [temperature_sweep, load_sweep])


def solved(sweep, p, theory="refined", similar=None):
    _known_curve.cache_clear()
    return sweep(p, theory, similar=similar)


def on_the_sliders(seed):
    chance = random.Random(seed)
    return P.replace(
        **{name: chance.choice(QUANTITIES[name].stops()) for name in chance.sample([*QUANTITIES], 3)}
    )


def assert_same(warm, cold):
    assert warm.transition.value == pytest.approx(cold.transition.value, rel=1e-3)
    inside = np.linspace(0, min(0.98 * cold.transition.value, 100), 50)
    assert [warm.at(value) for value in inside] == pytest.approx([cold.at(at) for at in inside], abs=2e-3)


@SWEEPS
@pytest.mark.parametrize(
    "p",
    [
        *map(on_the_sliders, range(4)),
        ex.Parameters(spike_strength=4.1, neuron_threshold=-0.7),  # a lower state takes over past the fold
        ex.Parameters(dendritic_threshold=0.42, spike_strength=0.8, load=0.003, weight_variance=0.31),
        ex.Parameters(dendritic_threshold=0.05, spike_strength=0.16, neuron_threshold=-0.5),
        ex.Parameters(neuron_threshold=0.94).linear(),  # α_c is only 0.0003
        P.replace(activity=0.3),  # its states have one more variable
    ],
)
def test_no_warm_start_changes_a_curve(sweep, p):
    for theory in ("refined", "paper")[: 1 + p.has_paper_circuit]:
        cold = solved(sweep, p, theory)
        for before in (p.replace(neuron_threshold=p.neuron_threshold - 0.02), P):
            assert_same(solved(sweep, p, theory, solved(sweep, before, theory)), cold)


@SWEEPS
def test_a_warm_start_saves_most_evaluations(sweep):
    counts = []
    for similar in (solved(sweep, P.replace(neuron_threshold=0.38)), None):
        with patch.object(
            RefinedTheory, "linearise", autospec=True, side_effect=RefinedTheory.linearise
        ) as calls:
            solved(sweep, P, similar=similar)
        counts.append(calls.call_count)
    warm, cold = counts
    assert 0 < warm < cold / 4
