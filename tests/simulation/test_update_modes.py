"""Synchronous updates, and cues with unknown pixels."""

import itertools

import numpy as np
import pytest

import explorer as ex
from explorer.seeds import schedule
from tests.simulation.test_network import VARIANTS, P, plain_loop, somatic_input

CLASSICAL = ex.Parameters(neuron_threshold=0).linear()
EVERY_VARIANT = VARIANTS | {"trained": (P, {"rule": "trained"})}


def network_and_cue(variant, temperature):
    """A cue with a fifth of its pixels flipped and a third unknown."""
    p, options = EVERY_VARIANT[variant]
    patterns = ex.random_patterns(9, 70, seed=3)
    cue = ex.flip_fraction(patterns[0], 0.2)
    cue[::3] = 0
    return ex.Network(patterns, p.replace(temperature=temperature), seed=4, **options), options, cue


def assert_measured_as_defined(net, recording, states):
    np.testing.assert_array_equal(recording.states, states)
    np.testing.assert_array_equal(recording.overlaps, states @ net.patterns.T / net.size)
    threshold = (net.energy(np.ones(net.size)) + net.weights.sum() / 2) / net.size
    energy = [-v @ net.weights @ v / 2 + threshold * v.sum() for v in states]
    np.testing.assert_allclose(recording.energy, energy, atol=1e-9)


@pytest.mark.parametrize("temperature", [0, 0.7])
@pytest.mark.parametrize("variant", EVERY_VARIANT)
def test_synchronous_updates_match_plain_numpy(variant, temperature):
    net, options, cue = network_and_cue(variant, temperature)
    states = [cue]
    for _, noise in itertools.islice(schedule(70, 5), 4):
        soma = np.array([somatic_input(net, options, n, states[-1]) for n in range(70)])
        states.append(np.where(soma - net.parameters.neuron_threshold >= temperature * noise, 1, -1))
    states = np.array(states)

    assert_measured_as_defined(net, net.record(cue, 4, 5, update="synchronous"), states)
    np.testing.assert_array_equal(net.record(cue, 4, 5, 210, update="synchronous").states, states[[0, 3, 4]])
    run = net.run(cue, 4, 5, update="synchronous")
    np.testing.assert_array_equal(run.state, states[-1])
    np.testing.assert_array_equal(run.overlap, states[1:] @ net.patterns[0] / 70)
    assert run.converged == net.settles(cue, 4, 5, update="synchronous")


@pytest.mark.parametrize("temperature", [0, 0.7])
@pytest.mark.parametrize("variant", ["linear", "dendritic", "split", "averaged", "projection", "trained"])
def test_unknown_pixels_match_a_plain_loop(variant, temperature):
    net, options, cue = network_and_cue(variant, temperature)
    states = plain_loop(net, options, cue, 2, seed=5)
    assert 0 < np.sum(states[70] == 0) < np.sum(cue == 0)
    assert_measured_as_defined(net, net.record(cue, 2, 5, every=1), states)
    np.testing.assert_array_equal(net.run(cue, 2, 5).state, states[-1])
    assert net.overlap(cue) == cue @ net.patterns[0] / 70
    assert net.neuron_input(3, [cue]).soma[0] == pytest.approx(somatic_input(net, options, 3, cue))


@pytest.mark.parametrize("count", [2, 6], ids=["without a matrix", "with a matrix"])
def test_a_cycle_is_reported_exactly_when_the_textbook_rule_ends_in_one(count):
    patterns = ex.random_patterns(count, 12, seed=1)
    weights = patterns.T @ patterns - count * np.eye(12, dtype=int)
    net, endings = ex.Network(patterns, CLASSICAL), set()
    for cue, sweeps in itertools.product(ex.random_patterns(40, 12, seed=2), [0, 1, 9]):
        states = [cue]
        for _ in range(sweeps + 2):
            states.append(np.where(weights @ states[-1] >= 0, 1, -1))
        final, after_one, after_two = (state.tolist() for state in states[-3:])
        run = net.run(cue, sweeps, update="synchronous")
        assert run.state.tolist() == final
        assert (run.converged, run.cycle) == (final == after_one, final == after_two != after_one)
        endings.add((run.converged, run.cycle))
    assert endings == {(True, False), (False, True), (False, False)}


def test_a_cycle_of_two_worked_out_step_by_step():
    # With the pattern (1, 1, 1, 1), w = 1/4 between any two neurons. In (1, 1, −1, −1) the first two neurons
    # receive (1 − 1 − 1)/4 and the last two (1 + 1 − 1)/4, so all four flip, and then all flip back.
    # Each state has v·w·v = (0² − 4)/4, so E = 1/2.
    net = ex.Network([[1, 1, 1, 1]], CLASSICAL)
    recording = net.record([1, 1, -1, -1], 2, update="synchronous")
    assert recording.states.tolist() == [[1, 1, -1, -1], [-1, -1, 1, 1], [1, 1, -1, -1]]
    assert recording.energy.tolist() == [0.5, 0.5, 0.5]
    assert (recording.cycle, recording.converged) == (True, False)
    assert "cycle of two" in repr(recording)
    one_at_a_time = net.run([1, 1, -1, -1])
    assert (one_at_a_time.cycle, one_at_a_time.converged) == (False, True)
    noisy = net.with_parameters(CLASSICAL.replace(temperature=1e-3))
    assert not noisy.run([1, 1, -1, -1], update="synchronous").cycle


def test_unknown_pixels_worked_out_step_by_step():
    # With ξ = (1, 1, −1, −1) and v = (1, 0, 0, −1), ξ·v = 2. Neuron n receives (2ξ_n − v_n)/4, which is
    # 1/4, 1/2, −1/2 and −1/4. The energy is −(2² − 2)/8 in the cue, and −(4² − 4)/8 in the pattern.
    net, cue = ex.Network([[1, 1, -1, -1]], CLASSICAL), [1, 0, 0, -1]
    assert [net.neuron_input(n, [cue]).soma[0] for n in range(4)] == pytest.approx([0.25, 0.5, -0.5, -0.25])
    recording = net.record(cue, 1, update="synchronous")
    assert recording.states.tolist() == [cue, [1, 1, -1, -1]]
    assert (recording.overlaps[:, 0].tolist(), recording.energy.tolist()) == ([0.5, 1], [-0.25, -1.5])
    assert net.run(cue).state.tolist() == [1, 1, -1, -1]


@pytest.mark.parametrize("p", [CLASSICAL, P], ids=["without a matrix", "with a matrix"])
def test_a_state_with_an_unknown_neuron_is_no_fixed_point(p):
    pattern = ex.random_patterns(1, 40)[0]
    net = ex.Network([pattern], p)
    assert net.is_fixed_point(pattern)
    for sign in (-1, 1):
        cue = pattern.copy()
        cue[np.argmax(pattern == sign)] = 0
        assert not net.is_fixed_point(cue)
        np.testing.assert_array_equal(net.run(cue).state, pattern)


def test_half_of_a_picture_can_be_shown_named_and_recalled():
    patterns = ex.random_patterns(3, 400)
    cue = np.where(np.arange(400) < 200, patterns[1], 0)
    outcome = ex.name_outcome(cue, patterns, 1)
    assert (outcome.caption("abc"), outcome.overlap) == ("partly recalled", 0.5)
    assert ex.name_outcome(0 * cue, patterns, 1).kind == "lost"
    assert len({ex.show([value])._repr_png_() for value in (-1, 0, 1)}) == 3
    assert ex.compare_recall(patterns, cue, P).dendritic.overlaps[[0, -1], 1].tolist() == [0.5, 1]


def test_a_cue_of_zeros_and_ones_gets_a_warning():
    patterns = ex.random_patterns(1, 40)
    with pytest.warns(UserWarning, match=r"pass 2 \* cue - 1") as caught:
        ex.Network(patterns, P).run((patterns[0] + 1) // 2)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda net: net.run([1, 1], update="parallel"), "update must be one of .* got 'parallel'"),
        (lambda net: net.record([1, 1], every=3, update="synchronous"), "every must be a multiple of N=2"),
        (lambda net: net.run([0, 0.5]), r"cue .* 0 \(unknown\) .* got the value 0.5"),
        (lambda net: net.run([0, np.nan]), "cue .* got the value nan"),
        (lambda net: net.run(np.uint8([0, 255])), "cue .* got the value 255"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(ex.Network([[1, -1]], P))
