"""A user's own weights, rule and branch function. test_every_rule.py has what they share with ours."""

import numpy as np
import pytest
from scipy import sparse

import explorer as ex

P = ex.Parameters(spike_strength=0.8, temperature=0.4)
CLASSICAL = ex.Parameters(neuron_threshold=0).linear()
PATTERNS = ex.random_patterns(10, 70)
CUE = ex.flip_fraction(PATTERNS[0], 0.4)
HEBB = (PATTERNS.T @ PATTERNS - 10 * np.eye(70)) / 70
RANDOM = np.random.default_rng(0).normal(0, 0.1, (70, 70))


@pytest.mark.parametrize("p", [P, CLASSICAL, P.replace(transfer=np.tanh, connectivity=0.5)])
@pytest.mark.parametrize("form", [np.array, np.float32, np.ndarray.tolist, np.asfortranarray])
def test_hebbs_matrix_gives_hebbs_run_with_every_tie(p, form):
    own, built_in = (ex.Network(PATTERNS, p, **options) for options in ({"weights": form(HEBB)}, {}))
    np.testing.assert_array_equal(own.weights, built_in.weights)
    for seed in range(5):
        np.testing.assert_array_equal(own.run(CUE, 3, seed).energy, built_in.run(CUE, 3, seed).energy)


@pytest.mark.parametrize(
    "form", [sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_matrix, sparse.dok_array]
)
def test_a_sparse_matrix_gives_the_run_of_the_dense_one(form):
    weights, p = RANDOM * (RANDOM.T > 0.05), P.replace(weight_variance=0)
    listed, full = (ex.Network(PATTERNS, p, weights=each) for each in (form(weights), weights))
    np.testing.assert_allclose(listed.weights, weights, atol=1e-8)
    np.testing.assert_array_equal(listed.run(CUE).energy, full.run(CUE).energy)


def test_a_weight_leads_from_its_column_to_its_row():
    chain = np.eye(4, k=-1, dtype=bool)
    for weights in (chain, sparse.csr_array(chain), chain[:, None]):
        net = ex.Network([[1, 1, -1, -1]], CLASSICAL.replace(neuron_threshold=0.5), weights=weights)
        states = net.record([1, -1, -1, -1], 3, update="synchronous").states
        np.testing.assert_array_equal(states, 2 * np.eye(4) - 1)


def test_a_large_sparse_matrix_never_becomes_dense():
    size = 200_000
    ring = sparse.eye_array(size, k=-1) + sparse.eye_array(size, k=size - 1)
    patterns = ex.random_patterns(1, size)
    for options in ({"weights": ring}, {"rule": lambda *_: ring}):
        net = ex.Network(patterns, CLASSICAL, budget=1e8, **options)
        np.testing.assert_array_equal(
            net.run(patterns[0], 1, update="synchronous").state, np.roll(patterns[0], 1)
        )
        assert (net.sparse_weights != ring).nnz == 0
        with pytest.raises(ValueError, match="sparse_weights may fit"):
            _ = net.weights


def test_the_callers_weights_are_neither_changed_nor_kept():
    twice = sparse.csc_array(([1.0, 1.0], [0, 0], [0, 2, 2]), (2, 2))  # one entry, given in two parts
    assert ex.Network([[1, -1]], P, weights=twice).weights.tolist() == [[2, 0], [0, 0]]
    assert twice.data.tolist() == [1, 1]
    net = ex.Network(PATTERNS, P, weights=(weights := RANDOM.copy()))
    weights[:] = 0
    np.testing.assert_allclose(net.with_parameters(P.replace(activity=0.4)).weights, RANDOM, atol=1e-7)


@pytest.mark.parametrize("factor", [0, 1e-12, 1, 1e12])
def test_weights_of_any_size_keep_their_digits(factor):
    net = ex.Network(PATTERNS, CLASSICAL, weights=factor * RANDOM)
    np.testing.assert_allclose(net.weights, factor * RANDOM, atol=1e-8 * factor)


def test_weights_whose_sizes_differ_too_much_get_a_warning():
    with pytest.warns(UserWarning, match="The weights are rounded"):
        ex.Network(PATTERNS, P, weights=RANDOM * np.r_[1e9, np.ones(69)][:, None])


def test_a_branch_function_is_right_for_large_fields():
    net = ex.Network(PATTERNS, P.replace(transfer=lambda u: np.sin(u / 30)), weights=1000 * RANDOM)
    seen = net.neuron_input(0, PATTERNS)
    assert np.abs(seen.inputs).max() > 100
    assert seen.soma == pytest.approx(np.sin(seen.inputs / 30).sum(axis=1), abs=1e-4)


def test_the_averaged_network_averages_over_the_variance_of_the_given_weights():
    seen = ex.Network(PATTERNS, P, weights=RANDOM, averaged=True).neuron_input(0, PATTERNS)
    equivalent = P.replace(load=(RANDOM**2).sum(axis=1).mean())
    assert seen.soma == pytest.approx(ex.effective_input(PATTERNS @ RANDOM[0], equivalent), abs=1e-6)


def test_a_rule_gets_wide_patterns_the_load_and_seeded_random_numbers():
    calls = []

    def rule(patterns, p, rng):
        calls.append((patterns.dtype, p.load, rng.random()))
        patterns[:] = 1
        return HEBB

    networks = [ex.Network(PATTERNS, P, seed, rule=rule) for seed in (1, 1, 2)]
    assert calls[0] == calls[1] != calls[2]
    assert calls[0][:2] == (np.int64, 10 / 70)
    np.testing.assert_array_equal(networks[0].patterns, PATTERNS)
    assert repr(networks[0]).endswith("rule 'rule'>")


def test_a_saved_rule_that_has_a_built_in_name_keeps_its_own_weights(tmp_path):
    def hebb(patterns, p, rng):
        return RANDOM

    ex.Network(PATTERNS, P, rule=hebb).save(tmp_path / "own.npz")
    loaded = ex.load_network(tmp_path / "own.npz").with_parameters(CLASSICAL)
    np.testing.assert_allclose(loaded.weights, RANDOM, atol=1e-8)


def test_a_branch_function_in_the_parameters_goes_with_them():
    in_p, beside = (
        ex.Network(PATTERNS, P.replace(transfer=np.tanh)),
        ex.Network(PATTERNS, P, transfer=np.tanh),
    )
    assert in_p.parameters == beside.parameters
    np.testing.assert_array_equal(in_p.run(CUE).overlap, beside.run(CUE).overlap)
    linear = ex.Network(PATTERNS, P.linear()).run(CUE).energy
    np.testing.assert_array_equal(in_p.with_parameters(in_p.parameters.linear()).run(CUE).energy, linear)
    assert beside.with_parameters(P.replace(temperature=1)).parameters.transfer is np.tanh
    with pytest.warns(UserWarning, match=r"Parameters\(transfer="):
        beside.with_parameters(P.linear())


@pytest.mark.parametrize("activity", [0.5, 0.2])
def test_the_energy_never_rises_with_a_rising_branch_function(activity):
    p = ex.Parameters(transfer=lambda u: np.tanh(5 * u), weight_variance=0, activity=activity)
    net = ex.Network(ex.random_patterns(10, 70, activity=activity), p)
    changes = np.array([np.diff(net.record(cue, 5, every=1).energy) for cue in PATTERNS[::-1] * CUE])
    assert changes.min() < -0.1
    assert changes.max() < 1e-9


def test_a_branch_function_that_reads_a_variable_follows_it():
    gain = [1]
    net = ex.Network(PATTERNS, P.replace(transfer=lambda u: gain[0] * u))
    before = net.neuron_input(0, PATTERNS).soma
    gain[0] = 2
    assert net.neuron_input(0, PATTERNS).soma == pytest.approx(2 * before)


def test_a_sweep_may_mix_branch_functions():
    points = [P, P.replace(transfer=np.tanh), P.replace(transfer=lambda u: u / 2)]
    alone = [ex.sweep([p], size=100, sweeps=6).overlap[0] for p in points]
    assert ex.sweep(points, size=100, sweeps=6).overlap.tolist() == alone
    assert len(set(alone)) == 3


def with_entry(value):
    weights = RANDOM.copy()
    weights[3, 5] = value
    return weights


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"weights": RANDOM[1:]},
            r"\(N, N\) = \(70, 70\) or \(N, B, N\) = \(70, 2, 70\).*got shape \(69, 70\)",
        ),
        ({"weights": np.zeros((70, 3, 70))}, r"got shape \(70, 3, 70\)"),
        ({"weights": sparse.eye_array(5)}, r"got shape \(5, 5\)"),
        ({"weights": [[1], [1, 2]]}, "different lengths"),
        ({"weights": RANDOM * 1j}, "real numbers.*complex128"),
        ({"weights": with_entry(np.nan)}, r"weights must be finite.*got nan at \[3, 5\]"),
        ({"weights": sparse.csr_array(with_entry(-np.inf))}, r"got -inf at \[3, 5\]"),
        ({"weights": RANDOM, "rule": "projection"}, "weights take the place of a rule"),
        ({"weights": np.zeros((70, 2, 70)), "averaged": True}, "averaged must be False"),
        ({"rule": lambda *_: None}, "the weights that rule=<lambda> returns must be.*got None"),
        ({"rule": lambda *_: with_entry(np.nan)}, "rule=<lambda> returns must be finite"),
        ({"rule": lambda patterns: HEBB}, r"rule must take the arguments \(patterns, p, rng\)"),
        ({"rule": RANDOM}, "rule must be one of .* or a function"),
        ({"rule": lambda *_: RANDOM, "budget": 1e5}, "memory budget"),
    ],
)
def test_bad_weights_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        ex.Network(PATTERNS, P, **options)


def test_parameters_that_given_branch_weights_contradict_are_refused():
    net = ex.Network(PATTERNS, P, weights=np.ones((70, 2, 70)))
    with pytest.raises(ValueError, match="branches must be 2"):
        net.with_parameters(P.linear())
    with pytest.raises(ValueError, match="placement must be left at 'shared'"):
        net.with_parameters(P.replace(placement="random"))
