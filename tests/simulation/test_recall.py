import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import explorer as ex
from explorer.simulation import parts

P = ex.Parameters(temperature=0.3)
PATTERNS = ex.random_patterns(24, 300)
CUE = ex.flip_fraction(PATTERNS[0], 0.2)


@pytest.fixture(autouse=True)
def _nothing_kept():
    ex.forget_networks()
    yield
    ex.forget_networks()


@pytest.mark.parametrize("rule", ["hebb", "projection"])
def test_a_comparison_is_two_plain_recordings(rule):
    comparison = ex.compare_recall(PATTERNS, CUE, P, sweeps=8, frames=16, seed=3, rule=rule)
    ex.compare_recall(PATTERNS[:2], CUE, P)  # stability is found later, after the kept pair has changed
    assert not comparison.averaged
    for recording, stable, p in [
        (comparison.linear, comparison.linear_stable, P.linear()),
        (comparison.dendritic, comparison.dendritic_stable, P),
    ]:
        net = ex.Network(PATTERNS, p, 3, rule=rule)
        np.testing.assert_array_equal(recording.states, net.record(CUE, 8, 3, every=150).states)
        assert list(stable) == [net.is_fixed_point(pattern) for pattern in PATTERNS]
    if rule == "hebb":
        assert comparison.linear_stable.sum() < comparison.dendritic_stable.sum() < len(PATTERNS)


def test_a_comparison_takes_a_circuit_and_an_own_rule_within_the_budget():
    def rule(patterns, p, rng):
        return patterns.T @ patterns / patterns.shape[1]

    p = P.replace(connectivity=0.5, placement="random", transfer=np.tanh)
    comparison = ex.compare_recall(PATTERNS, CUE, p, rule=rule)
    for recording, own in ((comparison.linear, p.linear()), (comparison.dendritic, p)):
        run = ex.Network(PATTERNS, own, rule=rule).run(CUE, seed=0)
        np.testing.assert_array_equal(recording.states[-1], run.state)
    assert ex.compare_recall(PATTERNS, CUE, P.replace(branches=250), rule=rule, budget=20e6).averaged


def test_weights_are_redrawn_only_when_they_must_be(monkeypatch):
    draws, wire = [], parts.wire

    def counted(stored, wiring, seed):
        draws.extend([wiring] * bool(wiring.branches))
        return wire(stored, wiring, seed)

    monkeypatch.setattr(parts, "wire", counted)
    for change in ({}, {"temperature": 2}, {"spike_strength": 1}, {"dendritic_threshold": 1}):
        ex.compare_recall(PATTERNS.copy(), PATTERNS[1], P.replace(neuron_threshold=0.1, **change))
    assert len(draws) == 1
    ex.compare_recall(PATTERNS, CUE, P.replace(branches=3))
    ex.compare_recall(PATTERNS, CUE, P.replace(branches=3), seed=1)
    ex.compare_recall(-PATTERNS, CUE, P.replace(branches=3), seed=1)
    assert len(draws) == 4


def test_the_averaged_network_stands_in_for_branches_that_do_not_fit():
    p = P.replace(branches=250, dendritic_threshold=0.001)
    comparison = ex.compare_recall(PATTERNS, CUE, p, budget=20e6)
    assert comparison.averaged
    np.testing.assert_array_equal(
        comparison.dendritic.states[-1], ex.Network(PATTERNS, p, averaged=True).run(CUE, seed=0).state
    )
    assert not ex.compare_recall(PATTERNS, CUE, P, budget=20e6).averaged
    with pytest.raises(ValueError, match="N up to"):
        ex.compare_recall(PATTERNS, CUE, p, budget=1e5)


def test_only_one_pair_is_alive_even_while_comparisons_are_kept():
    ex.compare_recall(PATTERNS, CUE, P)
    one_network = 4 * 300**2 * 61
    tracemalloc.start()
    kept = [ex.compare_recall(PATTERNS, CUE, P.replace(branches=branches)) for branches in (58, 59, 60)]
    assert kept[0].dendritic_stable.shape == (24,)
    ex.forget_networks()
    now, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert now < 0.1 * one_network < one_network < peak < 1.3 * one_network


def test_threads_do_not_see_each_other_s_networks():
    def final_state(i):
        p = P.replace(branches=1 + i % 3, temperature=i / 10)
        return ex.compare_recall(PATTERNS[: 1 + i % 2], CUE, p, sweeps=3).dendritic.states[-1]

    with ThreadPoolExecutor(4) as pool:
        np.testing.assert_array_equal(
            list(pool.map(final_state, range(24))), list(map(final_state, range(24)))
        )
