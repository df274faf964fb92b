"""Diluted wiring, sparse patterns and placement, against their definitions."""

import math

import numpy as np
import pytest

import explorer as ex
from explorer.simulation.couplings.base import random_pairs

P = ex.Parameters(branches=4, weight_variance=0)


def terms(patterns, p):
    """Each pattern's term of Hebb's weights, as [pattern, receiver, sender]."""
    mean, size = 2 * p.activity - 1, patterns.shape[1]
    outer = np.einsum("pn,pm->pnm", patterns - mean, patterns - mean) * (1 - np.eye(size))
    return outer / (p.connectivity * size * (1 - mean**2))


def network(count=7, size=120, seed=0, **changes):
    p = P.replace(**changes)
    return ex.Network(ex.random_patterns(count, size, activity=p.activity), p, seed)


@pytest.mark.parametrize("activity", [0.5, 0.1, 0.75])
@pytest.mark.parametrize("connectivity", [1, 0.3])
@pytest.mark.parametrize("placement", ["shared", "random", "clustered"])
def test_each_synapse_has_hebbs_terms_of_the_patterns_that_it_stores(placement, connectivity, activity):
    net = network(count=70, placement=placement, connectivity=connectivity, activity=activity)
    expected = terms(net.patterns, net.parameters) / (4 if placement == "shared" else 1)
    for neuron in (0, 50, 119):
        synapses = net.synapses(neuron)
        stored = (expected[:, neuron, synapses.source].T * synapses.memories).sum(axis=1)
        np.testing.assert_allclose(synapses.weight, stored, atol=1e-6)
        sources = np.unique(synapses.source)
        assert synapses.source.size == sources.size * (1 if placement == "random" else 4)
        assert abs(sources.size - connectivity * 119) <= 4 * math.sqrt(
            119 * connectivity * (1 - connectivity)
        )
        if placement == "clustered":  # each pattern lies on exactly one branch
            assert (synapses.memories[:4].sum(axis=0) == 1).all()


def test_synapses_exist_independently_and_lie_on_any_branch():
    net = network(size=400, connectivity=0.2, placement="random")
    exists = net.weights != 0  # an odd number of terms ±1 never sums to 0
    assert exists.mean() == pytest.approx(0.2, abs=0.004)
    assert (exists & exists.T).mean() == pytest.approx(0.04, abs=0.003)
    for axis in (0, 1):
        assert exists.sum(axis=axis).var() == pytest.approx(400 * 0.2 * 0.8, rel=0.25)
    np.testing.assert_allclose((net.branch_weights != 0).mean(axis=(0, 2)), 0.05, atol=0.002)


@pytest.mark.parametrize("connectivity", [1e-9, 0.5, 1 - 1e-9, 1])
def test_every_pair_is_drawn_with_the_same_probability(connectivity):
    random, hits = np.random.default_rng(0), np.zeros((3, 3))
    for _ in range(1000):
        for pair in random_pairs(3, connectivity, random):
            np.add.at(hits, pair, 1)
    np.testing.assert_allclose(hits / 1000, connectivity, atol=0.06 if connectivity == 0.5 else 1e-6)


def test_the_seed_alone_decides_which_synapses_exist():
    def exists(**changes):
        return network(connectivity=0.3, **changes).weights != 0

    for changes in (
        {"placement": "random"},
        {"placement": "clustered"},
        {"weight_variance": 1, "branches": 9},
    ):
        np.testing.assert_array_equal(exists(**changes), exists())
    assert (exists(seed=1) != exists()).mean() > 0.3


def test_a_diluted_networks_branch_weights_have_the_variance_var_w():
    net = network(size=300, connectivity=0.3, weight_variance=0.3)
    present = net.weights != 0
    deviations = net.branch_weights.transpose(0, 2, 1)[present] / (net.weights[present, None] / 4) - 1
    assert abs(deviations.mean()) < 0.01
    np.testing.assert_allclose(np.cov(deviations.T), 0.3 * np.eye(4), atol=0.012)


def test_an_averaged_circuit_has_the_mean_input_of_sampled_ones():
    p = ex.Parameters(connectivity=0.3, activity=0.2, weight_variance=2, spike_strength=0.8)
    patterns, states = (ex.random_patterns(count, 600, count, activity=0.2) for count in (60, 30))
    averaged = ex.Network(patterns, p, averaged=True)
    spreads = []
    for neuron in range(0, 600, 30):
        weights, seen = averaged.weights[neuron], averaged.neuron_input(neuron, states)
        sent = weights * (states + 0.6)
        spreads.append((sent**2).sum(axis=1).mean())
        equivalent = ex.Parameters(load=0.1 * 0.64 / 0.3, weight_variance=2, spike_strength=0.8)
        assert seen.soma == pytest.approx(ex.effective_input(sent.sum(axis=1), equivalent), abs=1e-5)
    assert np.mean(spreads) == pytest.approx(0.1 * 0.64 / 0.3, rel=0.1)
    with pytest.raises(ValueError, match="averaged must be False with placement='random'"):
        ex.Network(patterns, p.replace(placement="random"), averaged=True)


def test_strong_dilution_follows_derrida_gardner_and_zippelius():
    """One synchronous step gives m → erf(m/√(2α/c))."""
    p = ex.Parameters(neuron_threshold=0, connectivity=0.01).linear()
    patterns = ex.random_patterns(41, 10_000)
    run = ex.Network(patterns, p).run(ex.flip_fraction(patterns[0], 0.2), 1, update="synchronous")
    assert run.overlap[0] == pytest.approx(math.erf(0.6 / math.sqrt(2 * 0.41)), abs=0.02)


def test_a_branch_for_each_memory_recalls_far_above_hopfields_capacity():
    p = ex.Parameters(branches=16, dendritic_threshold=0.5, spike_strength=6, neuron_threshold=2.5)
    patterns = ex.random_patterns(400, 1000)
    overlaps = [
        ex.Network(patterns, p.replace(placement=placement)).run(patterns[0]).overlap[-1]
        for placement in ("clustered", "random")
    ]
    assert overlaps[0] > 0.9 > 0.2 > overlaps[1]


@pytest.mark.parametrize("placement", ["shared", "random"])
def test_training_learns_within_the_circuit(placement):
    p = ex.Parameters(spike_strength=0.8, connectivity=0.5, activity=0.3, placement=placement)
    net = ex.Network(ex.random_patterns(8, 80, activity=0.3), p, rule="trained")
    assert net.stable_patterns().all()
    assert (net.weights != 0).mean() == pytest.approx(0.5, abs=0.03)
    assert ((net.branch_weights != 0).sum(axis=1).max() == 1) == (placement == "random")


def test_clustered_training_teaches_each_pattern_to_its_own_branch():
    p = ex.Parameters(spike_strength=0.8, placement="clustered")
    net = ex.Network(patterns := ex.random_patterns(8, 80), p, rule="trained")
    own = np.array([net.synapses(n).memories[:2] for n in range(80)])
    aligned = net.branch_weights @ patterns.T * patterns.T[:, None]
    assert aligned[own].mean() > 5 * abs(aligned[~own].mean())


def test_sparse_patterns_without_their_activity_get_a_warning():
    patterns = ex.random_patterns(5, 200, activity=0.1)
    with pytest.warns(UserWarning, match=r"Parameters\(activity=0.1\)") as caught:
        ex.Network(patterns, P)
    assert caught[0].filename == __file__
    assert ex.Network(patterns, P.replace(activity=0.1)).overlap(-np.ones(200)) == pytest.approx(0)


def test_a_network_without_any_synapse_runs(tmp_path):
    network(connectivity=1e-9).save(tmp_path / "empty.npz")
    net = ex.load_network(tmp_path / "empty.npz")
    assert (net.synapses(0).source.size, net.sparse_weights.nnz) == (0, 0)
    assert (net.run(net.patterns[0]).state == -1).all()
