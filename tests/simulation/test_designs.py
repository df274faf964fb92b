"""Networks without a matrix, trained networks, and branches of one's own."""

import tracemalloc

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import explorer as ex
from explorer.simulation.couplings import hebbian
from explorer.simulation.rules import trained

P = ex.Parameters(spike_strength=0.8, temperature=0.7)
PATTERNS = ex.random_patterns(6, 200, seed=2)
CUE = ex.flip_fraction(PATTERNS[3], 0.2)


@pytest.mark.parametrize("temperature", [0, 0.7])
@pytest.mark.parametrize(
    ("p", "options"), [(P.linear(), {}), (P.replace(weight_variance=0), {}), (P, {"averaged": True})]
)
def test_without_a_matrix_the_run_is_the_same_update_for_update(p, options, temperature, monkeypatch):
    def use():
        network = ex.Network(PATTERNS, p.replace(temperature=temperature), **options)
        film = network.record(CUE, 5, every=1)
        return (
            type(network._parts.couplings),
            film.states,
            film.energy,
            network.stable_patterns(),
            network.weights,
        )

    kind, *lean = use()
    monkeypatch.setattr(hebbian, "needs_no_matrix", lambda *_: False)
    other, *full = use()
    assert kind is not other
    assert all(map(np.array_equal, lean, full))


def test_a_million_neurons_fit_in_150_mb():
    ex.Network(PATTERNS, P, averaged=True).run(CUE, 1)
    tracemalloc.start()
    patterns = ex.random_patterns(8, 10**6)
    run = ex.Network(patterns, P, averaged=True).run(patterns[0], 6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 150e6
    assert run.overlap[-1] == pytest.approx(ex.overlap(P.replace(load=8e-6)), abs=0.003)


def test_a_run_follows_any_pattern_and_results_are_brief():
    network = ex.Network(PATTERNS, P)
    run, film = network.run(CUE, 30, pattern=3), network.record(CUE, 30)
    assert run.to_frame()["overlap"].tolist() == film.to_frame()["overlap_3"][1:].tolist()
    for result in (network, run, film, ex.sweep([P], size=100), P):
        assert len(repr(result)) < 200
        assert 1 < result._repr_html_().count("<tr>") < 15


def test_a_sweep_keeps_its_realisations_and_the_load_that_it_simulated(capsys):
    result = ex.sweep([P.replace(load=0.013), P.linear()], size=100, repeats=3, seed=4, progress=True)
    frame, each = result.to_frame(), result.to_frame(each=True)
    assert frame[["load", "size", "seed"]].to_numpy().tolist() == [[0.01, 100, 4]] * 2
    assert each.groupby("branches")["overlap"].mean()[[2, 1]].tolist() == pytest.approx(frame["overlap"])
    assert "100%" in capsys.readouterr().err


def test_a_sweep_starts_from_the_damage_and_stores_by_the_rule():
    def reached(p, **options):
        return ex.sweep([p.replace(temperature=0)], size=300, repeats=2, **options).overlap[0]

    assert reached(P, damage=0.3) == 1
    assert abs(reached(P, damage=0.47)) < 0.2
    assert reached(P.replace(load=0.3)) < 0.8
    assert reached(P.replace(load=0.3), rule="projection") > 0.99


@pytest.mark.parametrize("options", [{}, {"averaged": True}, {"rule": "trained"}])
def test_a_neurons_input_is_what_its_weights_give(options):
    network = ex.Network(PATTERNS[:, :60], P, **options)
    states = network.record(CUE[:60], 3).states
    seen, inputs = network.neuron_input(7, states), states @ network.branch_weights[7].T
    averaged = "averaged" in options
    soma = (
        ex.effective_input(inputs.sum(1), network.parameters)
        if averaged
        else ex.dendritic_transfer(inputs, P).sum(1)
    )
    assert (seen.inputs, seen.soma) == (pytest.approx(inputs), pytest.approx(soma))
    assert seen.chance == pytest.approx(1 / (1 + np.exp(-2 * (soma - 0.4) / 0.7)))
    assert averaged or np.array_equal(seen.spiking, inputs >= 0.1)


def recalled(p):
    patterns = ex.random_patterns(80, 100, seed=5)
    network = ex.Network(patterns, p, rule="trained")
    runs = [
        network.run(ex.flip_fraction(one, 0.1, at), seed=at, pattern=at) for at, one in enumerate(patterns)
    ]
    assert network.training_errors[-1] < network.training_errors[0] / 2
    assert not network.weights.diagonal().any()
    return np.mean([run.overlap[-1] >= 0.95 for run in runs])


def test_trained_dendrites_recall_what_the_trained_linear_network_cannot():
    p = ex.Parameters(spike_strength=0.8, branches=4)
    assert recalled(p) >= 0.9
    assert recalled(p.replace(neuron_threshold=0).linear()) < 0.15


def test_training_follows_the_seed_and_the_branches_but_not_the_noise():
    patterns = PATTERNS[:, :40]
    network = ex.Network(patterns, P, seed=1, rule="trained")
    assert network.with_parameters(P.replace(temperature=2))._parts.couplings is network._parts.couplings
    other = P.replace(spike_strength=0.5)
    again = ex.Network(patterns, other, seed=1, rule="trained").branch_weights
    assert np.array_equal(network.with_parameters(other).branch_weights, again)
    assert not np.array_equal(network.branch_weights, again)


def test_training_gives_one_result_whatever_the_number_of_blas_threads(monkeypatch):
    monkeypatch.setattr(trained, "EPOCHS", 5)
    patterns, results = ex.random_patterns(90, 100), []
    for threads in (1, 2, 3):
        with threadpool_limits(threads):
            before = threadpool_info()
            results.append(ex.Network(patterns, P.replace(branches=4), rule="trained").branch_weights)
            assert threadpool_info() == before
    assert all(np.array_equal(results[0], other) for other in results[1:])


def test_weak_spikes_can_be_trained_too():
    weak = ex.Parameters(dendritic_threshold=1, spike_strength=0.5, branches=4)
    assert ex.Network(ex.random_patterns(20, 60), weak, rule="trained").stable_patterns().all()


def test_training_that_would_take_too_long_is_refused_with_what_would_fit():
    with pytest.raises(ValueError, match=r"too long.*N up to \d+ at this load"):
        ex.Network(ex.random_patterns(400, 4000), P, rule="trained")
    with pytest.raises(ValueError, match="averaged must be False"):
        ex.sweep([P], rule="trained", averaged=True)


@pytest.mark.parametrize(("variance", "averaged"), [(0.1, False), (0, False), (0.1, True)])
def test_the_papers_branch_as_a_transfer_gives_the_papers_run(variance, averaged):
    p = P.replace(weight_variance=variance)
    own = ex.Network(PATTERNS, p, averaged=averaged, transfer=lambda u: np.where(u < 0.1, u, 0.8))
    assert np.array_equal(
        own.run(CUE, 5).overlap, ex.Network(PATTERNS, p, averaged=averaged).run(CUE, 5).overlap
    )


def test_a_tabulated_branch_is_accurate():
    network = ex.Network(PATTERNS, P, transfer=lambda u: np.tanh(6 * u))
    seen = network.neuron_input(0, ex.random_patterns(200, 200))
    assert seen.soma == pytest.approx(np.tanh(6 * seen.inputs).sum(axis=1), abs=1e-6)
    with pytest.raises(ValueError, match="it gave nan"):
        ex.Network(PATTERNS, P, transfer=np.sqrt)
