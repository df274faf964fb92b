import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from explorer.theory.neuron.somatic_input import (
    best_branches,
    draw_input,
    somatic_curve,
    somatic_input,
    somatic_limits,
)

LAWS = ("binomial", "multinomial")
METHODS = ("exact", "gaussian", "sampled")
UNEVEN = {
    "branches": 3,
    "probability": [0.5, 0.1, 0.3],
    "dendritic_threshold": [3, -0.5, math.inf],
    "spike_strength": [7, 2, 1],
}


@pytest.mark.parametrize(
    ("method", "mean", "binomial", "multinomial"),
    [("exact", 125.908, 23.150, 20.295), ("gaussian", 128.516, 23.742, 20.624)],
)
def test_the_values_of_figure_2(method, mean, binomial, multinomial):
    for synapses, std in zip(LAWS, (binomial, multinomial), strict=True):
        assert somatic_input(synapses=synapses, method=method)[:2] == pytest.approx((mean, std), abs=5e-4)
    assert best_branches(method=method) == 11


def branch_by_quadrature(mean, variance, threshold, strength):
    """E[f], E[f²] and the chance of a spike for a normal input."""
    if variance == 0:
        output = strength if mean >= threshold else mean
        return output, output**2, float(mean >= threshold)
    std = math.sqrt(variance)
    edge = min(max((threshold - mean) / std, -12), 12)
    spike = math.erfc(edge / math.sqrt(2)) / 2
    first, second = (
        integrate.quad(lambda z, n: (mean + std * z) ** n * math.exp(-z * z / 2), -12, edge, (n,))[0]
        / math.sqrt(2 * math.pi)
        + spike * strength**n
        for n in (1, 2)
    )
    return first, second, spike


@pytest.mark.parametrize("synapses", LAWS)
@pytest.mark.parametrize("weight_variance", [0, 1.5])
@pytest.mark.parametrize(
    "neuron",
    [
        UNEVEN,
        {"branches": 2, "probability": 0.5, "dendritic_threshold": 2, "spike_strength": 5},
        {"branches": 4, "probability": 0.2, "dendritic_threshold": 0, "spike_strength": -1},
        {"branches": 2, "probability": [1, 0], "dendritic_threshold": 4, "spike_strength": 9},
    ],
)
def test_exact_statistics_against_every_placement_of_the_synapses(neuron, weight_variance, synapses):
    inputs, branches = 6, neuron["branches"]
    p, thresholds, strengths = (np.broadcast_to(value, branches) for value in list(neuron.values())[1:])
    table = np.array(
        [
            [branch_by_quadrature(0.75 * x, weight_variance * x, *branch) for x in range(inputs + 1)]
            for branch in zip(thresholds, strengths, strict=True)
        ]
    )
    x = np.array(list(itertools.product(range(inputs + 1), repeat=branches)))
    if synapses == "binomial":
        chance = stats.binom.pmf(x, inputs, p).prod(1)
    else:
        x = x[x.sum(1) <= inputs]
        chance = stats.multinomial.pmf(np.c_[x, inputs - x.sum(1)], inputs, [*p, 1 - p.sum()])
    f, squares, spike = np.moveaxis(table[np.arange(branches), x], -1, 0)
    expected = []
    for first, second in ((f, squares), (spike, spike)):
        mean = chance @ first.sum(1)
        expected += [mean, chance @ ((first.sum(1) - mean) ** 2 + (second - first**2).sum(1))]
    got = somatic_input(
        inputs, weight_mean=0.75, weight_variance=weight_variance, synapses=synapses, **neuron
    )
    assert (got.mean, got.std**2, got.spikes_mean, got.spikes_std**2) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(("inputs", "branches"), [(10_000, 2), (10_000, 10), (3000, 1000), (400, 3)])
def test_exact_multinomial_statistics_against_the_double_sum(inputs, branches):
    threshold = inputs / branches + 1
    x = np.arange(inputs + 1)
    x = x[stats.binom.pmf(x, inputs, 1 / branches) > 1e-18]
    chance = stats.binom.pmf(x, inputs, 1 / branches)
    joint = chance[:, None] * stats.binom.pmf(x, inputs - x[:, None], 1 / (branches - 1))
    f, squares, _ = np.array([branch_by_quadrature(n, 2 * n, threshold, 2 * threshold) for n in x]).T
    mean = chance @ f
    variance = branches * (chance @ squares - mean**2 + (branches - 1) * (f - mean) @ joint @ (f - mean))
    got = somatic_input(inputs, branches, threshold, 2 * threshold, synapses="multinomial")
    assert got[:2] == pytest.approx((branches * mean, math.sqrt(variance)), rel=1e-9)


@pytest.mark.parametrize(
    ("p", "thresholds", "weight_variance"),
    [
        ((0.5, 0.5), (10, 10), 2),
        ((0.5, 0.5), (10, 10), 0),
        ((0.5, 0.5), (8, 9), 0),
        ((0.5, 0.5), (11, 7), 0),
        ((0.5, 0.5), (12, 12), 0.01),
        ((0.6, 0.3), (9, 8), 1),
        ((0.2, 0.7), (4, math.inf), 0.5),
    ],
)
def test_gaussian_multinomial_statistics_against_quadrature(p, thresholds, weight_variance):
    strengths, (mean_u, mean_v) = (25, 4), 20 * np.array(p)
    var_u, var_v = (20 * q * (weight_variance + 1 - q) for q in p)
    pull = -20 * p[0] * p[1] / var_u

    def moments(u):
        v = mean_v + pull * (u - mean_u), var_v - pull**2 * var_u
        g, g2, other = branch_by_quadrature(*v, thresholds[1], strengths[1])
        f, spike = (strengths[0], 1) if u >= thresholds[0] else (u, 0)
        density = math.exp(-((u - mean_u) ** 2) / (2 * var_u)) / math.sqrt(2 * math.pi * var_u)
        return density * np.array(
            [f + g, f * f + 2 * f * g + g2, spike + other, spike * (1 + 2 * other) + other]
        )

    jumps = [thresholds[0], mean_u + (min(thresholds[1], 50) - mean_v) / pull]
    f, f2, k, k2 = integrate.quad_vec(moments, -60, 80, points=jumps, epsrel=1e-11)[0]
    got = somatic_input(
        20, 2, thresholds, strengths, 1, weight_variance, "multinomial", "gaussian", probability=p
    )
    assert (got.mean, got.std**2, got.spikes_mean, got.spikes_std**2) == pytest.approx(
        (f, f2 - f * f, k, k2 - k * k), abs=1e-7
    )


@pytest.mark.parametrize("synapses", LAWS)
@pytest.mark.parametrize("neuron", [{}, {"inputs": 8, "direct_mean": -3, "direct_variance": 9, **UNEVEN}])
def test_sampling_agrees_with_the_exact_statistics(neuron, synapses):
    exact = somatic_input(synapses=synapses, **neuron)
    sampled = somatic_input(synapses=synapses, method="sampled", samples=100_000, **neuron)
    errors = np.repeat([exact.std, exact.spikes_std], 2) / math.sqrt(100_000)
    assert np.all(np.abs(np.subtract(sampled, exact)) < 4 * errors)


def test_a_seed_fixes_the_samples():
    first, again, other = (somatic_input(method="sampled", seed=seed) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("synapses", LAWS)
@pytest.mark.parametrize("method", METHODS)
def test_curves_are_the_single_values(method, synapses):
    shared = {"synapses": synapses, "method": method, "direct_mean": 2, "direct_variance": 3, "samples": 50}
    for inputs, branches in (([0, 1, 90, 5000], 10), (100, [1, 2, 3, 400])):
        points = [somatic_input(s, b, **shared) for s, b in np.broadcast(inputs, branches)]
        assert np.transpose(somatic_curve(inputs, branches, **shared)) == pytest.approx(
            np.array(points), abs=1e-9
        )


@pytest.mark.parametrize("synapses", LAWS)
@pytest.mark.parametrize("method", METHODS[:2])
def test_a_list_of_equal_branches_is_one_value_for_all(method, synapses):
    listed = somatic_input(900, 70, [10] * 70, synapses=synapses, method=method)
    assert listed == pytest.approx(somatic_input(900, 70, synapses=synapses, method=method), rel=1e-11)


@pytest.mark.parametrize("synapses", LAWS)
@pytest.mark.parametrize("method", METHODS[:2])
@pytest.mark.parametrize("weight_variance", [0, 2])
def test_the_linear_and_saturated_limits(weight_variance, method, synapses):
    inputs, branches = np.array([0, 7, 100, 10_000, 10**6]), np.array([3, 1, 2, 10, 1000])
    shared = (20, 1.5, weight_variance, synapses)
    limits = somatic_limits(inputs, branches, *shared, direct_mean=4)
    linear = somatic_curve(inputs, branches, math.inf, *shared, method, direct_mean=4)
    assert linear.mean == pytest.approx(limits.linear_mean, rel=1e-12)
    assert linear.std == pytest.approx(limits.linear_std, rel=1e-10)
    saturated = somatic_curve(inputs, branches, -1e9, *shared, method, direct_mean=4)
    assert saturated.mean == pytest.approx(limits.saturated_mean, rel=1e-12)
    assert saturated.spikes_mean == pytest.approx(branches)
    assert not np.any([linear.spikes_mean, linear.spikes_std, saturated.std, saturated.spikes_std])


@pytest.mark.parametrize("method", METHODS)
def test_an_input_at_the_threshold_spikes(method):
    assert somatic_input(0, 4, 0, 5, method=method) == (20, 0, 4, 0)
    assert 3 * 0.3 < 0.9
    assert somatic_input(3, 1, 0.9, 5, 0.3, 0, method=method) == (5, 0, 1, 0)


def test_without_spikes_the_fewest_branches_are_best():
    assert best_branches(dendritic_threshold=math.inf) == 1
    assert best_branches(most=5) == 5


def test_a_drawn_input_follows_the_transfer_function():
    drawn = draw_input(synapses="multinomial", direct_mean=-5, seed=3)
    assert drawn.counts.sum() == 100
    assert 0 < drawn.spiking.sum() < 10
    assert drawn.outputs.tolist() == [20 if u >= 10 else u for u in drawn.branch_inputs]
    assert drawn.total == pytest.approx(drawn.outputs.sum() - 5)
    other_threshold = draw_input(dendritic_threshold=3, synapses="multinomial", seed=3)
    assert np.array_equal(other_threshold.branch_inputs, drawn.branch_inputs)


SIZES = st.floats(-1e12, 1e12) | st.floats(-30, 30) | st.sampled_from([0, 1, 10])


@pytest.mark.parametrize("method", METHODS)
@given(
    inputs=st.integers(0, 30) | st.integers(0, 10**6),
    branches=st.integers(1, 4) | st.integers(1, 1000),
    threshold=SIZES | st.just(math.inf),
    numbers=st.tuples(SIZES, SIZES, SIZES.map(abs)),
    synapses=st.sampled_from(LAWS),
    reach=st.just(1) | st.floats(0, 1),
)
def test_any_allowed_neuron_has_finite_statistics(
    method, inputs, branches, threshold, numbers, synapses, reach
):
    got = somatic_input(
        inputs, branches, threshold, *numbers, synapses, method, probability=reach / branches, samples=20
    )
    assert np.isfinite(got).all()
    assert 0 <= got.spikes_mean <= branches
    assert 0 <= got.spikes_std <= 0.52 * branches


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("inputs", -1),
        ("inputs", 10**7),
        ("branches", 2.5),
        ("branches", 10**9),
        ("dendritic_threshold", math.nan),
        ("dendritic_threshold", [1, 2]),
        ("dendritic_threshold", [[1], [2, 3]]),
        ("spike_strength", "20"),
        ("weight_variance", -1),
        ("synapses", "poisson"),
        ("method", "fast"),
        ("probability", 0.2),
        ("samples", 1),
        ("samples", 10**9),
        ("seed", -1),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        somatic_input(**{"synapses": "multinomial", "method": "sampled", name: value})


@pytest.mark.parametrize("inputs", [[], range(10**9), [[1, 2]], [1, 2, 3], [1, None]])
def test_a_bad_curve_is_refused(inputs):
    with pytest.raises(ValueError, match="inputs"):
        somatic_curve(inputs, [1, 2])
