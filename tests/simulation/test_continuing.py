"""Continuing a run, and the loop that only seems to."""

import pickle

import numpy as np
import pytest

import explorer as ex

pytestmark = pytest.mark.filterwarnings("error")

HOT = ex.Parameters(neuron_threshold=0, temperature=1.5).linear()
PATTERNS = ex.random_patterns(3, 1000)


@pytest.mark.parametrize("update", ["asynchronous", "synchronous"])
@pytest.mark.parametrize("temperature", [0, 1.5])
def test_a_run_continued_sweep_by_sweep_is_the_unbroken_run(temperature, update):
    net, cue = ex.Network(PATTERNS, HOT.replace(temperature=temperature)), ex.flip_fraction(PATTERNS[2], 0.3)
    whole, runs = net.run(cue, 30, seed=7, pattern=2, update=update), []
    for _ in range(30):
        runs.append(net.run(runs[-1], 1) if runs else net.run(cue, 1, seed=7, pattern=2, update=update))
    assert [run.to_frame().iloc[0].tolist() for run in runs] == whole.to_frame().to_numpy().tolist()
    assert runs[-1].overlap[0] == pytest.approx(0 if temperature else 1, abs=0.2)


def test_a_run_can_be_continued_twice_by_any_method_and_after_pickling():
    net = ex.Network(PATTERNS, HOT)
    whole, first = net.record(PATTERNS[0], 5, seed=2), net.run(PATTERNS[0], 3, seed=2)
    for start in (first, first, pickle.loads(pickle.dumps(first)), net.record(PATTERNS[0], 3, seed=2)):
        later = net.record(start, 2)
        np.testing.assert_array_equal(later.states, whole.states[3:])
        assert later.time.tolist() == [3, 4, 5]
    assert net.with_parameters(HOT.replace(temperature=0)).settles(first)


def test_another_seed_gives_a_run_new_random_numbers():
    net = ex.Network(PATTERNS, HOT)
    first = net.run(PATTERNS[0], 3, seed=2)
    np.testing.assert_array_equal(net.run(first, seed=1).overlap, net.run(first.state, seed=1).overlap)
    np.testing.assert_array_equal(net.run(first, seed=2).overlap, net.run(first).overlap)
    with pytest.raises(ValueError, match=r"cue .* got shape \(1000,\)"):
        ex.Network(PATTERNS[:, :50], HOT).run(first)


@pytest.mark.parametrize("temperature", [0, 1.5])
@pytest.mark.parametrize("seed", [{}, {"seed": 5}])
def test_a_loop_that_repeats_its_random_numbers_gets_a_warning(temperature, seed):
    net = ex.Network(PATTERNS, HOT.replace(temperature=temperature))
    state = net.run(ex.flip_fraction(PATTERNS[0], 0.2), sweeps=1, **seed).state
    with pytest.warns(UserWarning, match=r"net\.run\(run\)") as caught:
        net.with_parameters(net.parameters).run(list(state), sweeps=1, **seed)
    assert caught[0].filename == __file__


def test_runs_that_repeat_nothing_get_no_warning():
    net, state = ex.Network(PATTERNS, HOT), PATTERNS[0]
    for seed in range(30):
        state = net.run(state, sweeps=1, seed=seed).state
    assert abs(net.overlap(state)) < 0.2
    cool = net.with_parameters(HOT.replace(temperature=0.05))
    assert cool.run(ex.flip_fraction(PATTERNS[0], 0.1)).overlap[-1] == cool.run(PATTERNS[0]).overlap[-1] == 1


@pytest.mark.parametrize("method", ["overlap", "energy", "is_fixed_point", "run", "record", "settles"])
def test_a_state_of_0_and_1_gets_a_warning(method):
    with pytest.warns(UserWarning, match=r"pass 2 \* (state|cue) - 1") as caught:
        getattr(ex.Network(PATTERNS, HOT), method)((PATTERNS[0] + 1) // 2)
    assert caught[0].filename == __file__


def test_even_a_tiny_state_of_0_and_1_gets_a_warning_when_it_is_measured():
    with pytest.warns(UserWarning, match="state holds 0 and 1"):
        ex.Network([[1, -1, 1, -1]], HOT).overlap([1, 0, 1, 0])
