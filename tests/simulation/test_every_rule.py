"""What must hold for every learning rule, built in or not, in every circuit. Add a new rule to RULES."""

import copy
import itertools
import pickle
from functools import cache

import numpy as np
import pytest
from scipy import sparse

import explorer as ex
from explorer.seeds import realisation_seed, schedule
from explorer.simulation.rules import catalogue

SIZE, COUNT = 40, 5
P = ex.Parameters(dendritic_threshold=0.113, spike_strength=0.37, branches=3, neuron_threshold=0.311)


def sequence(patterns, p, rng):
    """Not symmetric, and with self-couplings."""
    return np.roll(patterns, -1, axis=0).T @ patterns / patterns.shape[1]


def sparse_noise(patterns, p, rng):
    size = patterns.shape[1]
    return sparse.coo_matrix(rng.normal(0, 0.2, (size, size)) * (rng.random((size, size)) < 0.3))


def branch_noise(patterns, p, rng):
    return rng.normal(0, 0.1, (patterns.shape[1], p.branches, patterns.shape[1]))


def soft(u):
    return 0.3 * np.tanh(5 * u)


RULES = {name: name for name in catalogue.RULES} | {
    rule.__name__: rule for rule in (sequence, sparse_noise, branch_noise)
}
SETTINGS = {
    "paper": ({}, {}),
    "linear": ({"dendritic_threshold": np.inf, "branches": 1, "weight_variance": 0}, {}),
    "own branch": ({"transfer": soft}, {}),
    "sparse patterns": ({"activity": 0.2}, {}),
    "sparse patterns, branches alike": ({"activity": 0.2, "weight_variance": 0}, {}),
    "diluted": ({"connectivity": 0.6}, {}),
    "random": ({"placement": "random"}, {}),
    "clustered": ({"placement": "clustered"}, {}),
    "clustered and sparse": ({"placement": "clustered", "activity": 0.2}, {}),
    "all, random": ({"placement": "random", "connectivity": 0.6, "activity": 0.3, "transfer": soft}, {}),
    "all, clustered": (
        {"placement": "clustered", "connectivity": 0.6, "activity": 0.3, "transfer": soft},
        {},
    ),
    "split": ({"activity": 0.3}, {"split_inhibition": True}),
    "split, diluted": ({"connectivity": 0.6}, {"split_inhibition": True, "normalise": True}),
    "split, random": ({"placement": "random"}, {"split_inhibition": True}),
    "split, clustered": ({"placement": "clustered"}, {"split_inhibition": True}),
}


def refusal(rule, setting):
    changes, options = SETTINGS[setting]
    if rule == "trained" and options:
        return "must be False with rule='trained'"
    if rule in ("sequence", "sparse_noise") and changes.get("placement") == "clustered":
        return r"Give weights of shape \(N, B, N\)"
    return None


def build(rule, setting, seed=4):
    changes, options = SETTINGS[setting]
    p = P.replace(temperature=0.7, **changes)
    patterns = ex.random_patterns(COUNT, SIZE, seed, activity=p.activity)
    return ex.Network(patterns, p, seed, rule=RULES[rule], **options)


built = cache(build)
PAIRS = list(itertools.product(RULES, SETTINGS))
every_network = pytest.mark.parametrize(("rule", "setting"), [pair for pair in PAIRS if not refusal(*pair)])
every_rule = pytest.mark.parametrize("rule", RULES)


def cue_for(net):
    cue = ex.flip_fraction(net.patterns[0], 0.2)
    cue[::5] = 0
    return cue


def sent_by(net, state):
    return np.where(state == 0, 0, state - (2 * net.parameters.activity - 1))


def drives(net, state):
    """G − Θ of every neuron, from the public weights. A tie reaches its threshold."""
    p, sent = net.parameters, sent_by(net, state)
    outputs = ex.dendritic_transfer(net.branch_weights @ sent + 1e-12, p)
    return outputs.sum(axis=1) + net.somatic_weights @ sent - p.neuron_threshold


def behaviour(net):
    recording = net.record(cue_for(net), 3, seed=8, every=7)
    return [recording.states, recording.energy, net.weights, net.branch_weights, net.somatic_weights]


@pytest.mark.parametrize(("rule", "setting"), [pair for pair in PAIRS if refusal(*pair)])
def test_what_a_rule_cannot_do_is_refused(rule, setting):
    with pytest.raises(ValueError, match=refusal(rule, setting)):
        build(rule, setting)


@every_network
def test_updates_follow_the_weights_that_the_network_shows(rule, setting):
    net = built(rule, setting)
    states = [cue_for(net)]
    for order, noise in itertools.islice(schedule(SIZE, 5), 2):
        for n, own_noise in zip(order, noise, strict=True):
            states.append(states[-1].copy())
            states[-1][n] = 1 if drives(net, states[-2])[n] >= 0.7 * own_noise else -1
    np.testing.assert_array_equal(net.record(states[0], 2, 5, every=1).states, states)

    at_once = np.where(drives(net, states[0]) >= 0.7 * next(schedule(SIZE, 5))[1], 1, -1)
    np.testing.assert_array_equal(net.run(states[0], 1, 5, update="synchronous").state, at_once)
    soma = [drives(net, state)[7] + P.neuron_threshold for state in states[::20]]
    assert net.neuron_input(7, states[::20]).soma == pytest.approx(soma, abs=1e-5)


@every_network
def test_fixed_points_follow_the_weights(rule, setting):
    net = built(rule, setting)
    cold = net.with_parameters(net.parameters.replace(temperature=0))
    run = cold.run(cue_for(net), 10)
    *stable, settled = (np.array_equal(drives(net, v) >= 0, v > 0) for v in [*net.patterns, run.state])
    assert (list(net.stable_patterns()), run.converged) == (stable, settled)


@every_network
def test_overlap_and_energy_are_as_defined(rule, setting):
    net = built(rule, setting)
    recording, mean = net.record(cue_for(net), 4), 2 * net.parameters.activity - 1
    sent = sent_by(net, recording.states)
    overlaps = sent @ (net.patterns - mean).T / (SIZE * (1 - mean**2))
    np.testing.assert_allclose(recording.overlaps, overlaps, atol=1e-12)
    assert net.overlap(cue_for(net), 2) == pytest.approx(overlaps[0, 2])

    all_on = np.ones(SIZE)
    threshold = (net.energy(all_on) + (1 - mean) ** 2 * net.weights.sum() / 2) / SIZE
    energy = -np.einsum("fn,nm,fm->f", sent, net.weights, sent) / 2 + threshold * recording.states.sum(axis=1)
    np.testing.assert_allclose(recording.energy, energy, atol=1e-4)
    np.testing.assert_array_equal(net.run(cue_for(net), 4).energy, recording.energy[1:])


@every_network
def test_every_view_of_the_weights_agrees(rule, setting):
    net = built(rule, setting)
    np.testing.assert_array_equal(net.sparse_weights.toarray() != 0, net.weights != 0)
    np.testing.assert_allclose(net.sparse_weights.toarray(), net.weights, atol=1e-12)
    synapses, listed = net.synapses(7), np.zeros((net.parameters.branches + 1, SIZE))
    np.add.at(listed, (synapses.branch, synapses.source), synapses.weight)
    np.testing.assert_allclose(listed, [*net.branch_weights[7], net.somatic_weights[7]], atol=1e-7)
    assert synapses.memories.shape == (synapses.source.size, COUNT)

    exact = net.with_parameters(net.parameters.replace(weight_variance=0))
    np.testing.assert_allclose(exact.weights, net.weights, atol=1e-6)
    np.testing.assert_allclose(exact.branch_weights.sum(1) + exact.somatic_weights, net.weights, atol=1e-6)


@every_network
def test_a_saved_network_behaves_as_the_original(rule, setting, tmp_path):
    net = built(rule, setting)
    net.save(tmp_path / "network.npz")
    loaded = ex.load_network(tmp_path / "network.npz", transfer=net.parameters.transfer)
    assert (loaded.parameters, repr(loaded)) == (net.parameters, repr(net))
    np.testing.assert_equal(behaviour(loaded), behaviour(net))


@every_network
def test_a_continued_run_has_the_numbers_of_an_unbroken_one(rule, setting):
    net = built(rule, setting)
    whole, first = (net.run(cue_for(net), sweeps, seed=3) for sweeps in (5, 1))
    rest = net.run(first, 4)
    np.testing.assert_array_equal(rest.state, whole.state)
    np.testing.assert_array_equal([rest.overlap, rest.energy], [whole.overlap[1:], whole.energy[1:]])


@every_rule
@pytest.mark.parametrize("setting", ["paper", "all, random"])
def test_a_sweep_runs_the_network_of_its_seed(rule, setting):
    seed = realisation_seed(0, 0)
    net = build(rule, setting, seed)
    result = ex.sweep([net.parameters], size=SIZE, repeats=1, sweeps=4, rule=RULES[rule])
    assert result.overlap[0] == pytest.approx(net.run(net.patterns[0], 4, seed).overlap[2:].mean())


@every_rule
@pytest.mark.parametrize("change", [{"branches": 2}, {"activity": 0.4}, {"connectivity": 0.5}])
def test_with_parameters_gives_the_network_built_afresh(rule, change):
    net = built(rule, "paper")
    p = net.parameters.replace(**change)
    np.testing.assert_equal(
        behaviour(net.with_parameters(p)), behaviour(ex.Network(net.patterns, p, 4, rule=RULES[rule]))
    )


@every_rule
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda net: pickle.loads(pickle.dumps(net))])
def test_a_copy_behaves_the_same_and_its_weights_are_read_only(rule, duplicate):
    expected = behaviour(net := built(rule, "diluted"))
    np.testing.assert_equal(behaviour(other := duplicate(net)), expected)
    for weights in (other.weights, other.branch_weights, other.somatic_weights):
        with pytest.raises(ValueError, match="read-only"):
            weights[0] = 1
