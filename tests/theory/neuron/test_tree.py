import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from explorer.theory.neuron.somatic_input import somatic_input
from explorer.theory.neuron.tree import Branch, tree_input, two_level_map, uniform_tree

LAWS = ("binomial", "multinomial")
TIP = Branch(threshold=9, strength=15)
UNEVEN = Branch(
    [
        Branch([TIP, TIP, Branch([TIP, Branch(share=2)], 30, 45, 0.5)], 50, 70, share=1),
        Branch([TIP] * 3, 42, 30, coupling=-0.7),
        TIP,
    ],
    share=1,
)


def test_the_recursion_is_far_off_where_a_level_sits_at_its_threshold():
    tree = uniform_tree([5, 10], [100, 5], [200, 10])
    assert tree_input(tree, method="sampled", samples=20_000).mean == pytest.approx(914, abs=2)
    without_covariance = tree_input(tree, synapses="binomial")
    assert without_covariance.mean == pytest.approx(642, abs=0.5)


@pytest.mark.parametrize("synapses", LAWS)
def test_two_levels_against_quadrature(synapses):
    def output(mean, std, threshold, strength, power=1):
        below = integrate.quad(lambda u: u**power * stats.norm.pdf(u, mean, std), mean - 12 * std, threshold)
        return below[0] + strength**power * stats.norm.sf(threshold, mean, std)

    def level(mean, variance, covariance, count, threshold, strength):
        std, pull = math.sqrt(variance), covariance / variance
        rest = math.sqrt(variance * (1 - pull**2))

        def pair(u):
            other = mean + pull * (u - mean)
            z = (threshold - other) / rest
            given_u = strength + (other - strength) * stats.norm.cdf(z) - rest * stats.norm.pdf(z)
            return np.where(u < threshold, u, strength) * given_u * stats.norm.pdf(u, mean, std)

        ends = (mean - 12 * std, threshold), (threshold, mean + 12 * std)
        first, second = (output(mean, std, threshold, strength, power) for power in (1, 2))
        shared = sum(integrate.fixed_quad(pair, *end, n=200)[0] for end in ends) - first**2
        return count * first, count * (second - first**2 + (count - 1) * shared), count**2 * shared

    tips = 20, 20 * (2 + 1 - 1 / 50), -1000 / 50**2 * (synapses == "multinomial")
    mean, variance, _ = level(*level(*tips, 10, 5, 10), 5, 100, 200)
    got = tree_input(uniform_tree([5, 10], [100, 5], [200, 10]), synapses=synapses)
    assert got == pytest.approx((mean, math.sqrt(variance)), rel=1e-7)


@pytest.mark.parametrize("synapses", LAWS)
def test_one_level_is_the_single_neuron(synapses):
    shares, thresholds, strengths = [1, 1, 2, 4], [10, 10, 30, math.inf], [20, 20, 5, 0]
    tree = Branch([Branch((), t, d, share=s) for t, d, s in zip(thresholds, strengths, shares, strict=True)])
    neuron = {
        "dendritic_threshold": thresholds,
        "spike_strength": strengths,
        "probability": np.divide(shares, 8),
    }
    gaussian, exact = (
        somatic_input(100, 4, **neuron, synapses=synapses, method=m) for m in ("gaussian", "exact")
    )
    assert tree_input(tree, 100, synapses=synapses) == pytest.approx(gaussian[:2], rel=1e-12)
    sampled = tree_input(tree, 100, synapses=synapses, method="sampled", samples=50_000)
    assert sampled == pytest.approx(exact[:2], abs=4 * exact.std / math.sqrt(50_000))


def draw_plainly(tree, rng, samples, inputs=120):
    """Every synapse is dropped on a branch one by one, and the tree is summed by recursion."""

    def shares(branch):
        own = (not branch.children) if branch.share is None else branch.share
        return [own, *(share for child in branch.children for share in shares(child))]

    p = np.divide(shares(tree), sum(shares(tree)))
    places, weights = rng.choice(len(p), (samples, inputs), p=p), rng.normal(1, 2**0.5, (samples, inputs))
    numbers = iter(range(len(p)))

    def output(branch):
        u = (weights * (places == next(numbers))).sum(1) + sum(map(output, branch.children))
        return branch.coupling * np.where(u >= branch.threshold, branch.strength, u)

    return output(tree)


def test_an_uneven_tree_against_plain_sampling():
    plain = draw_plainly(UNEVEN, np.random.default_rng(0), 20_000)
    sampled = tree_input(UNEVEN, 120, method="sampled", samples=200_000)
    assert sampled == pytest.approx((plain.mean(), plain.std()), abs=4 * plain.std() / math.sqrt(20_000))


@pytest.mark.parametrize("synapses", LAWS)
def test_the_recursion_is_right_where_the_inputs_are_normal(synapses):
    """Many synapses, and nonlinear branches of different heights that have only linear ones above them."""
    deep = Branch([Branch([Branch(), Branch(coupling=2)], share=1)], 40_000, 40_300, coupling=0.8)
    tree = Branch([deep, deep, Branch((), 10_030, 9700, -1.5), Branch([Branch()], 9950, 10_100)], share=2)
    gaussian = tree_input(tree, 100_000, 1, 0.2, synapses)
    sampled = tree_input(tree, 100_000, 1, 0.2, synapses, "sampled", 100_000)
    assert sampled == pytest.approx(gaussian, abs=4 * gaussian.std / math.sqrt(100_000))


def test_a_linear_tree_of_any_depth_keeps_the_total():
    tree = uniform_tree([2, 3, *[1] * 300], math.inf, 0)
    assert tree_input(tree) == pytest.approx((1000, math.sqrt(2000)))
    assert tree_input(tree, weight_variance=0) == pytest.approx((1000, 0))
    assert tree_input(tree, weight_variance=0, method="sampled", samples=5) == (1000, 0)


@pytest.mark.parametrize("synapses", LAWS)
@pytest.mark.parametrize("method", ["gaussian", "sampled"])
def test_every_cell_of_the_map_is_its_tree(method, synapses):
    inner, outer, shared = [1, 2, 11, 20], [1, 10, 17], {"synapses": synapses, "method": method, "seed": 4}
    got = two_level_map(inner, outer, **shared)
    cells = [[tree_input(uniform_tree([a, b], [100, 5], [200, 10]), **shared) for a in inner] for b in outer]
    assert np.dstack(got[:2]) == pytest.approx(np.array(cells), rel=1e-9, abs=1e-9)
    assert got.mean[outer.index(got.best[1]), inner.index(got.best[0])] == got.mean.max()


SIZES = st.floats(-1e12, 1e12) | st.floats(-30, 30) | st.sampled_from([0, 1, 10])
THRESHOLDS = SIZES | st.just(math.inf)
TREES = st.recursive(
    st.builds(Branch, st.just(()), THRESHOLDS, SIZES, st.floats(-3, 3)),
    lambda trees: st.builds(
        Branch, st.lists(trees, min_size=1, max_size=3), THRESHOLDS, SIZES, st.floats(-3, 3), SIZES.map(abs)
    ),
    max_leaves=8,
)
INPUTS = st.integers(0, 50) | st.integers(0, 10**6)


@given(TREES, INPUTS, SIZES, SIZES.map(abs), st.sampled_from(LAWS))
def test_any_tree_has_finite_statistics(tree, inputs, mean, variance, synapses):
    for method in ("gaussian", "sampled"):
        assert np.isfinite(tree_input(tree, inputs, mean, variance, synapses, method, 5)).all()


@given(
    st.fixed_dictionaries(
        {"inputs": INPUTS, "weight_variance": SIZES.map(abs), "synapses": st.sampled_from(LAWS)}
        | dict.fromkeys(["inner_threshold", "outer_threshold"], THRESHOLDS)
        | dict.fromkeys(["inner_strength", "outer_strength", "weight_mean"], SIZES)
    )
)
def test_any_map_is_finite(settings):
    assert np.isfinite(two_level_map([1, 2, 3, 1000], [1, 2, 1000], **settings)[:2]).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Branch([1]), "children"),
        (lambda: Branch(TIP), "children"),
        (lambda: Branch(share=-1), "share"),
        (lambda: Branch([uniform_tree([200, 200], 1, 1)] * 3), "at most 100,000"),
        (lambda: uniform_tree([1000] * 50, 1, 1), "branching"),
        (lambda: uniform_tree([2, 2], [1, 2, 3], 1), "thresholds"),
        (lambda: tree_input([TIP]), "tree must be a Branch"),
        (lambda: tree_input(Branch(share=0)), "share above 0"),
        (lambda: tree_input(TIP, method="exact"), "method"),
        (lambda: tree_input(UNEVEN, method="sampled", samples=10**8), "samples"),
        (lambda: tree_input(Branch([Branch(threshold=t) for t in range(1001)])), "different subtrees"),
        (lambda: tree_input(uniform_tree([1] * 40, math.inf, 0, 1e12)), "coupling"),
        (lambda: tree_input(uniform_tree([1] * 40, math.inf, 0, 1e12), method="sampled"), "coupling"),
        (lambda: two_level_map([0], [1]), "inner"),
        (lambda: two_level_map(range(1, 1001), range(1, 1001)), "cells"),
        (lambda: two_level_map(range(1, 101), range(1, 101), method="sampled"), "samples"),
    ],
)
def test_bad_trees_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
