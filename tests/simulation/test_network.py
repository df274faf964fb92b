import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import explorer as ex
from explorer.model.quantities import QUANTITIES
from explorer.seeds import schedule

P = ex.Parameters(dendritic_threshold=0.113, spike_strength=0.37, branches=3, neuron_threshold=0.311)

VARIANTS = {
    "linear": (P.linear(), {}),
    "dendritic": (P, {}),
    "one branch": (P.replace(branches=1), {}),
    "no weight noise": (P.replace(weight_variance=0), {}),
    "never spiking": (P.replace(dendritic_threshold=math.inf), {}),
    "falling": (P.replace(spike_strength=0.05, neuron_threshold=0.171), {}),
    "normalised": (P, {"normalise": True}),
    "split": (P, {"split_inhibition": True}),
    "split without noise": (P.replace(weight_variance=0), {"split_inhibition": True}),
    "split and normalised": (P, {"split_inhibition": True, "normalise": True}),
    "averaged": (P, {"averaged": True}),
    "averaged and split": (P, {"averaged": True, "split_inhibition": True}),
    "projection": (P, {"rule": "projection"}),
    "linear projection": (P.linear(), {"rule": "projection"}),
}


def somatic_input(net, options, n, state):
    p = net.parameters
    branches = net.branch_weights[n] @ state
    direct = net.somatic_weights[n] @ state
    if options.get("averaged"):
        share = 0.5 if options.get("split_inhibition") else 1
        return ex.effective_input(branches.sum(), p.replace(load=p.load * share)) + direct
    return np.where(branches < p.dendritic_threshold, branches, p.spike_strength).sum() + direct


def plain_loop(net, options, cue, sweeps, seed):
    """Eqs. 18 and 28 as written, with every field summed afresh."""
    p, state = net.parameters, cue.astype(float)
    states = [state.copy()]
    for order, noise in itertools.islice(schedule(len(cue), seed), sweeps):
        for n, uniform in zip(order, 1 / (1 + np.exp(-2 * noise)), strict=True):
            drive = somatic_input(net, options, n, state) - p.neuron_threshold
            on = uniform < 1 / (1 + np.exp(-2 * drive / p.temperature)) if p.temperature else drive >= 0
            state[n] = 1 if on else -1
            states.append(state.copy())
    return np.array(states)


@pytest.mark.parametrize("temperature", [0, 0.7])
@pytest.mark.parametrize("variant", VARIANTS)
def test_every_update_matches_a_plain_loop(variant, temperature):
    p, options = VARIANTS[variant]
    patterns = ex.random_patterns(9, 70, seed=3)
    net = ex.Network(patterns, p.replace(temperature=temperature), seed=4, **options)
    cue = ex.flip_fraction(patterns[0], 0.4)
    expected = plain_loop(net, options, cue, 6, seed=5)
    assert np.abs(np.diff(expected, axis=0)).sum() > 20

    np.testing.assert_array_equal(net.record(cue, 6, 5, every=1).states, expected)
    recording = net.record(cue, 6, 5, every=33)
    np.testing.assert_array_equal(recording.states, expected[[*range(0, 420, 33), 420]])
    np.testing.assert_allclose(recording.time * 70, [*range(0, 420, 33), 420])
    np.testing.assert_array_equal(recording.overlaps, recording.states @ patterns.T / 70)

    run, ends = net.run(cue, 6, 5), expected[70::70]
    np.testing.assert_array_equal(run.state, expected[-1])
    np.testing.assert_array_equal(run.overlap, ends @ patterns[0] / 70)
    threshold = ex.effective_threshold(net.parameters)
    if options.get("split_inhibition") or math.isinf(threshold):
        threshold = p.neuron_threshold
    np.testing.assert_allclose(run.energy, [-v @ net.weights @ v / 2 + threshold * v.sum() for v in ends])

    def is_fixed(state):
        inputs = np.array([somatic_input(net, options, n, state) for n in range(70)])
        return np.array_equal(inputs >= p.neuron_threshold, state > 0)

    assert run.converged == (temperature == 0 and is_fixed(run.state)) == net.settles(cue, 6, 5)
    assert net.is_fixed_point(run.state) == is_fixed(run.state)
    assert list(net.stable_patterns()) == [is_fixed(pattern) for pattern in patterns]


@pytest.mark.parametrize(
    ("theta", "strength", "branches", "threshold"),
    [
        (None, "0", 1, "0"),
        (None, "0", 1, "0.14"),  # 0.14 × 100 is 14.000000000000002
        (None, "0", 1, "-0.58"),
        ("0.1", "0.7", 3, "2.1"),  # 3 × 0.1 is above 0.3, and 3 × 0.7 below 2.1
        ("0", "0.1", 7, "0.7"),
    ],
)
@pytest.mark.parametrize("averaged", [False, True])
def test_ties_turn_a_neuron_on_as_in_exact_arithmetic(theta, strength, branches, threshold, averaged):
    p = ex.Parameters(
        dendritic_threshold=float(theta or "inf"),
        spike_strength=float(strength),
        branches=branches,
        neuron_threshold=float(threshold),
        weight_variance=0,
    )
    ties = 0
    for seed, cue in enumerate(ex.random_patterns(20, 100, seed=99)):
        patterns = ex.random_patterns(10, 100, seed)
        counts = patterns.T @ patterns - 10 * np.eye(100, dtype=int)
        net = ex.Network(patterns, p, averaged=averaged)
        state = cue.copy()
        for n in next(schedule(100, seed))[0]:
            u = Fraction(int(counts[n] @ state), 100)
            ties += u == (branches * Fraction(theta) if theta else Fraction(threshold))
            soma = branches * Fraction(strength) if theta and u / branches >= Fraction(theta) else u
            state[n] = 1 if soma >= Fraction(threshold) else -1
        np.testing.assert_array_equal(net.run(cue, 1, seed).state, state)
    assert ties > 0


def test_a_tiny_linear_network_samples_the_boltzmann_distribution():
    p = ex.Parameters(neuron_threshold=0.2, temperature=0.9).linear()
    net = ex.Network([[1, 1, -1, 1], [1, -1, -1, 1], [1, 1, 1, -1]], p)
    states = np.array(list(itertools.product([-1, 1], repeat=4)))
    weights = np.exp([(v @ net.weights @ v / 2 - 0.2 * v.sum()) / 0.9 for v in states])
    codes = (net.record(states[0], 30_000, every=1).states > 0) @ [8, 4, 2, 1]
    np.testing.assert_allclose(np.bincount(codes) / len(codes), weights / weights.sum(), atol=0.008)

    # Detailed balance: each flip's rate is Eq. 28's, so the flows both ways are equal.
    flows = np.zeros((16, 16))
    np.add.at(flows, (codes[:-1], codes[1:]), 1)
    for old, bit in itertools.product(range(16), [1, 2, 4, 8]):
        new = old ^ bit
        expected = flows[old].sum() / 4 * weights[new] / (weights[old] + weights[new])
        assert abs(flows[old, new] - expected) < 4.5 * math.sqrt(expected)


def test_linear_energy_never_rises_and_a_settled_run_keeps_its_length():
    patterns = ex.random_patterns(8, 100)
    net = ex.Network(patterns, P.linear())
    cue = ex.flip_fraction(patterns[0], 0.3)
    assert np.diff(net.record(cue, 10, every=1).energy).max() < 1e-12
    run = net.run(cue, sweeps=150)
    assert run.converged
    assert len(run.energy) == len(run.overlap) == 150
    assert (run.energy[-1], run.overlap[-1]) == (net.energy(run.state), net.overlap(run.state))


def test_a_sweep_without_a_flip_is_not_taken_for_a_fixed_point():
    patterns = ex.random_patterns(1, 50)
    cue = patterns[0].copy()
    cue[min(set(range(50)) - set(next(schedule(50, 1))[0]))] *= -1
    run = ex.Network(patterns, P.linear()).run(cue, sweeps=1, seed=1)
    np.testing.assert_array_equal(run.state, cue)
    assert not run.converged


def test_no_sweeps_leave_the_cue():
    patterns = ex.random_patterns(2, 30)
    net = ex.Network(patterns, P)
    assert net.run(patterns[1], 0).energy.shape == (0,)
    np.testing.assert_array_equal(net.record(patterns[1], 0).states, patterns[1:])


@pytest.mark.parametrize("change", [{"spike_strength": 2, "temperature": 1}, {"branches": 5}, {"load": 1}])
def test_with_parameters_gives_the_network_built_afresh(change):
    patterns = ex.random_patterns(5, 60)
    net = ex.Network(patterns, P, seed=2)
    before = net.energy(patterns[0]), net.branch_weights
    derived, fresh = net.with_parameters(P.replace(**change)), ex.Network(patterns, P.replace(**change), 2)
    assert (derived._parts.couplings is net._parts.couplings) == ("branches" not in change)
    assert derived.parameters.load == 5 / 60
    np.testing.assert_array_equal(derived.branch_weights, fresh.branch_weights)
    np.testing.assert_array_equal(derived.run(patterns[0]).energy, fresh.run(patterns[0]).energy)
    assert net.energy(patterns[0]) == before[0]
    assert net.parameters == P.replace(load=5 / 60)


def test_the_caller_s_arrays_are_neither_changed_nor_kept():
    patterns = np.asfortranarray(ex.random_patterns(3, 40), dtype=np.int8)
    cue = ex.flip_fraction(patterns[0], 0.2).astype(np.int8)
    kept, first = cue.copy(), patterns[0].copy()
    net = ex.Network(patterns, P)
    patterns *= -1
    net.run(cue)
    np.testing.assert_array_equal(cue, kept)
    assert net.overlap(first) == 1


def slider(name):
    stops = QUANTITIES[name].stops() + [math.inf] * QUANTITIES[name].infinite
    return st.sampled_from([stops[0], stops[-1]]) | st.sampled_from(stops)


@given(
    p=st.builds(ex.Parameters, **{name: slider(name) for name in QUANTITIES}),
    size=st.sampled_from([1, 2, 7, 64, 65]),
    flags=st.fixed_dictionaries(dict.fromkeys(["normalise", "split_inhibition", "averaged"], st.booleans())),
    rule=st.sampled_from(["hebb", "projection"]),
)
def test_no_slider_position_breaks_a_network(p, size, flags, rule):
    patterns = ex.random_patterns(ex.pattern_count(p.load, size), size)
    net = ex.Network(patterns, p, rule=rule, **flags)
    recording = net.record(patterns[0], 3, every=5)
    assert np.isfinite(recording.energy).all()
    assert np.abs(recording.overlaps).max() <= 1
    assert recording.converged == (p.temperature == 0 and net.is_fixed_point(recording.states[-1]))
    assert list(net.stable_patterns()) == [net.is_fixed_point(pattern) for pattern in patterns]
    assert ex.name_outcome(recording.states[-1], patterns, 0).overlap in recording.overlaps[-1]
    assert np.abs(ex.sweep([p], size=size, repeats=2, sweeps=2, **flags).overlap) <= 1


GOOD = [[1, -1, 1]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ex.Network([[1, 0, 1]], P), "patterns .* got the value 0"),
        (lambda: ex.Network([[1, math.nan]], P), "patterns .* got the value nan"),
        (lambda: ex.Network([1, -1], P), r"patterns .* got shape \(2,\)"),
        (lambda: ex.Network([[]], P), r"patterns .* got shape \(1, 0\)"),
        (lambda: ex.Network([[1], [1, -1]], P), "patterns .* different lengths"),
        (lambda: ex.Network("abc", P), "patterns .* got values of type"),
        (lambda: ex.Network(GOOD, {}), "p must be a Parameters"),
        (lambda: ex.Network(GOOD, P, -1), "seed"),
        (lambda: ex.Network(GOOD, P, rule="oja"), "rule must be one of"),
        (lambda: ex.Network(GOOD, P, averaged="no"), "averaged must be True or False"),
        (lambda: ex.Network(GOOD, P).run([1, 1]), r"cue .* \(3,\); got shape \(2,\)"),
        (lambda: ex.Network(GOOD, P).run(GOOD[0], 2.5), "sweeps"),
        (lambda: ex.Network(GOOD, P).record(GOOD[0], every=0), "every"),
        (lambda: ex.Network(GOOD, P).overlap(GOOD[0], 1), "pattern must be"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize(
    "name", [name for name in dir(ex.Network) if name[0] != "_" and not callable(getattr(ex.Network, name))]
)
def test_assigning_to_a_network_s_weights_or_other_properties_is_refused(name):
    net = ex.Network(GOOD, P)
    value = getattr(net, name)
    with pytest.raises(AttributeError, match=name):
        setattr(net, name, value)
