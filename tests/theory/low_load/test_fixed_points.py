import math

import numpy as np
import pytest
from hypothesis import given

import explorer as ex
from tests.theory import reference
from tests.theory.reference import CLASSICAL, FIG_5, NEEDS_NOISE, TWO_CROSSINGS, anywhere

FIG_7 = FIG_5.replace(spike_strength=0.6, dendritic_threshold=0.005)
SHAPES = [FIG_5, FIG_5.replace(load=0), FIG_5.linear(), CLASSICAL, NEEDS_NOISE, TWO_CROSSINGS, FIG_7]


@pytest.mark.parametrize(
    ("p", "printed", "order"),
    [
        (FIG_5.linear(), "0.77432", "second"),
        (CLASSICAL, "1.000000000", "second"),
        (FIG_5, "2.33526", "first"),
        (FIG_5.replace(spike_strength=0.6), "3.25913", "first"),
        (FIG_5.replace(spike_strength=0.8), "4.16339", "first"),
        (FIG_5.replace(load=0), "2.46230", "first"),
        (FIG_5.replace(load=1 / 2000), "2.295", "first"),
        (FIG_5.replace(dendritic_threshold=0), "64.3", "second"),
        (FIG_7.replace(branches=30), "53.840", "first"),
    ],
)
def test_known_critical_temperatures(p, printed, order):
    transition = ex.critical_temperature(p)
    assert f"{transition.value:.{len(printed.split('.')[1])}f}" == printed
    assert transition.order == order


def test_known_critical_overlaps():
    assert ex.critical_temperature(FIG_5).overlap == pytest.approx(0.2112, abs=5e-5)
    assert ex.critical_temperature(FIG_5.replace(load=0)).overlap == 0.2


def test_no_transition_and_no_retrieval():
    assert ex.critical_temperature(FIG_5.replace(dendritic_threshold=0, load=0)) == ex.Transition(
        math.inf, 0, "none"
    )
    assert ex.critical_temperature(CLASSICAL.replace(neuron_threshold=1.1)) == ex.Transition(0, 0, "none")


def test_the_linear_transition_turns_first_order_at_the_tricritical_point():
    tricritical = 2 / 3 * math.atanh(1 / math.sqrt(3))
    below, above = (CLASSICAL.replace(neuron_threshold=tricritical + shift) for shift in (-2e-5, 2e-5))
    assert ex.critical_temperature(below).order == "second"
    assert ex.critical_temperature(above).order == "first"


@pytest.mark.parametrize(("threshold", "stable"), [(0.4477, False), (0.4478, True)])
def test_the_largest_threshold_at_which_zero_is_ever_unstable(threshold, stable):
    p = CLASSICAL.replace(neuron_threshold=threshold)
    assert (
        all(ex.fixed_points(p.replace(temperature=t))[0].stable for t in np.linspace(0.55, 0.61, 31))
        is stable
    )


@pytest.mark.parametrize(("load", "best"), [(1 / 4000, 30), (1 / 2000, 33), (0, 1)])
def test_the_best_number_of_branches(load, best):
    values, overlaps = ex.critical_temperatures(FIG_7.replace(load=load), np.arange(1, 251))
    assert values.argmax() + 1 == best
    assert (values[-1], overlaps[-1]) == pytest.approx((0.77432, 0), abs=5e-6)  # Bθ > 1: linear again


def test_random_networks_match_the_printed_equation():
    rng, m = np.random.default_rng(1), np.linspace(-1, 1, 41)
    for _ in range(40):
        p = reference.lively(rng)
        assert ex.delta_m(m, p) == pytest.approx(reference.delta_m(m, p, p.temperature), abs=1e-12)
        found = [(point.overlap, point.stable) for point in ex.fixed_points(p)[1:]]
        assert np.ravel(found) == pytest.approx(np.ravel(reference.sign_changes(p)), abs=1e-9)
        assert ex.critical_temperature(p).value == pytest.approx(reference.critical_temperature(p), rel=5e-5)


@pytest.mark.parametrize(
    ("p", "expected"),
    [
        (FIG_5.linear(), [(0, True, False), (0.4, False, True), (1, True, False)]),
        (CLASSICAL, [(0, False, False), (1, True, False)]),
        (CLASSICAL.replace(neuron_threshold=1), [(0, True, False), (1, False, False)]),
        (TWO_CROSSINGS.replace(load=0), [(0, True, False), (0.3, False, True), (0.8, True, True)]),
        (NEEDS_NOISE, [(0, True, False)]),
    ],
)
def test_fixed_points_without_noise(p, expected):
    assert ex.fixed_points(p) == tuple(ex.FixedPoint(*point) for point in expected)


def test_a_downward_jump_is_a_stable_state():
    p = TWO_CROSSINGS.replace(load=0, temperature=0.3)
    assert ex.fixed_points(p)[-1] == ex.FixedPoint(0.8, stable=True, jump=True)
    assert ex.delta_m(0.8, p) < -0.1 < 0.1 < ex.delta_m(0.8 - 1e-9, p)


def test_the_two_fixed_points_are_told_apart_just_below_the_transition():
    transition = ex.critical_temperature(FIG_5)
    _, unstable, stable = ex.fixed_points(FIG_5.replace(temperature=transition.value * (1 - 1e-8)))
    assert unstable.overlap < transition.overlap < stable.overlap < unstable.overlap + 1e-4


def test_retrieval_can_appear_with_noise():
    assert (ex.low_load_overlap(NEEDS_NOISE, [0, 0.2, 1, 2.2]) > 0).tolist() == [False, False, True, False]


@pytest.mark.parametrize("p", SHAPES)
def test_the_overlap_is_where_the_dynamics_from_one_ends(p):
    temperatures, m = np.array([0.05, 0.2, 0.5, 1.3, 1.9, 3]), np.ones(6)
    for step in np.repeat([0.05, 1e-3, 1e-4], [2500, 300, 100]):
        m += step * reference.delta_m(m, p, temperatures)
    assert ex.low_load_overlap(p, temperatures) == pytest.approx(m, abs=1e-4)


def test_the_zero_threshold_asymptote():
    p, temperatures = FIG_5.replace(dendritic_threshold=0, load=0), np.array([100, 1000])
    assert ex.zero_threshold_asymptote(temperatures, p) == pytest.approx(np.tanh(0.4 / temperatures))
    ratio = ex.low_load_overlap(p, temperatures) / ex.zero_threshold_asymptote(temperatures, p)
    assert ratio - 1 == pytest.approx(0.5 / temperatures, rel=0.01)  # the linear pull on the silent half
    assert ex.zero_threshold_asymptote(0, p) == 1


@pytest.mark.parametrize("p", SHAPES)
def test_the_curve_passes_through_every_fixed_point(p):
    transition = ex.critical_temperature(p)
    highest = 1.2 * transition.value
    curve = ex.retrieval_curve(p, highest)
    lines = {
        True: np.array([curve.stable_temperature, curve.stable_overlap]),
        False: np.array([curve.unstable_temperature, curve.unstable_overlap]),
    }
    assert [transition.value, transition.overlap] in lines[True].T.tolist()
    for temperature in np.linspace(0.013, 0.99, 23) * highest:
        points = ex.fixed_points(p.replace(temperature=temperature))
        for stable, (x, y) in lines.items():
            i = np.flatnonzero((x[:-1] <= temperature) & (temperature < x[1:]))
            drawn = y[i] + (temperature - x[i]) * (y[i + 1] - y[i]) / (x[i + 1] - x[i])
            expected = [each.overlap for each in points if each.stable == stable and (stable or each.overlap)]
            assert sorted(drawn) == pytest.approx(expected, abs=2e-3)


def test_a_cached_curve_cannot_be_spoilt():
    with pytest.raises(ValueError, match="read-only"):
        ex.retrieval_curve(FIG_5, 3).stable_overlap[0] = 7


@given(anywhere)
def test_the_results_agree_with_each_other_everywhere(p):
    transition, points = ex.critical_temperature(p), ex.fixed_points(p)
    overlaps = [point.overlap for point in points]
    assert overlaps == sorted(overlaps)
    assert 0 == overlaps[0] <= overlaps[-1] <= 1
    assert np.isfinite(ex.delta_m(np.linspace(0, 1, 11), p)).all()
    assert ex.low_load_overlap(p, p.temperature) == pytest.approx(ex.low_load_overlap(p), abs=1e-9)
    assert ex.critical_temperatures(p, [p.branches])[0][0] == pytest.approx(
        transition.value, rel=1e-5, abs=1e-8
    )
    if 1e-8 < transition.value < math.inf:
        below, above = ex.low_load_overlap(p, transition.value * np.array([1 - 1e-5, 1 + 1e-5]))
        assert below > above == 0
    curve = ex.retrieval_curve(p, p.temperature + 1)
    for x, y in (
        (curve.stable_temperature, curve.stable_overlap),
        (curve.unstable_temperature, curve.unstable_overlap),
    ):
        drawn = ~np.isnan(x)
        assert x.size <= 150
        assert ((x[drawn] >= 0) & (x[drawn] <= p.temperature + 1) & (y[drawn] >= 0) & (y[drawn] <= 1)).all()


def test_empty_lists_give_empty_results():
    assert ex.low_load_overlap(FIG_5, []).shape == ex.critical_temperatures(FIG_5, [])[0].shape == (0,)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: ex.delta_m(math.nan, FIG_5), "m"),
        (lambda: ex.fixed_points({"load": 0}), "p"),
        (lambda: ex.low_load_overlap(FIG_5, [1, -1]), "temperature"),
        (lambda: ex.critical_temperatures(FIG_5, [2.5]), "branches"),
        (lambda: ex.critical_temperatures(FIG_5, [0]), "branches"),
        (lambda: ex.retrieval_curve(FIG_5, math.inf), "highest_temperature"),
    ],
)
def test_bad_arguments_are_named(call, name):
    with pytest.raises(ValueError, match=f"^{name} must be"):
        call()
