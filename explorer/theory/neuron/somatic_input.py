"""The input F that B nonlinear branches pass to the soma (Eqs. 1–12, App. A1 and A2)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.checks import check_choice, check_number, check_whole
from explorer.theory.neuron import moments
from explorer.theory.neuron.gaussian import Array, reaches
from explorer.theory.neuron.moments import Neurons
from explorer.theory.neuron.synapses import (
    MOST_BRANCHES,
    MOST_INPUTS,
    MOST_POINTS,
    Synapses,
    check_samples,
    check_size,
    check_threshold,
    check_wholes,
    listed,
)

METHODS = ("exact", "gaussian", "sampled")

Value = TypeVar("Value", float, Array)


class SomaticInput(NamedTuple, Generic[Value]):
    """The statistics of the somatic input F, and of the number k of spiking branches.

    Parameters
    ----------
    mean : float or numpy.ndarray
        E[F].
    std : float or numpy.ndarray
        Std[F].
    spikes_mean : float or numpy.ndarray
        E[k].
    spikes_std : float or numpy.ndarray
        Std[k].
    """

    mean: Value
    std: Value
    spikes_mean: Value
    spikes_std: Value


class Limits(NamedTuple):
    """The somatic input F if no branch spikes, and if all do.

    Parameters
    ----------
    linear_mean : numpy.ndarray
        E[F] if no branch spikes.
    linear_std : numpy.ndarray
        Std[F] if no branch spikes.
    saturated_mean : numpy.ndarray
        E[F] if all branches spike.
    """

    linear_mean: Array
    linear_std: Array
    saturated_mean: Array


class DrawnInput(NamedTuple):
    """One random input to a neuron, and what each branch makes of it.

    Parameters
    ----------
    counts : numpy.ndarray
        The number x_b of synapses on each branch.
    branch_inputs : numpy.ndarray
        The input u_b of each branch.
    spiking : numpy.ndarray
        Whether each branch spikes.
    outputs : numpy.ndarray
        The output f(u_b) of each branch.
    total : float
        The somatic input F, which includes any direct input.
    """

    counts: NDArray[np.int64]
    branch_inputs: Array
    spiking: NDArray[np.bool_]
    outputs: Array
    total: float


def somatic_input(
    inputs: int = 100,
    branches: int = 10,
    dendritic_threshold: ArrayLike = 10,
    spike_strength: ArrayLike = 20,
    weight_mean: float = 1,
    weight_variance: float = 2,
    synapses: str = "binomial",
    method: str = "exact",
    *,
    probability: ArrayLike | None = None,
    direct_mean: float = 0,
    direct_variance: float = 0,
    samples: int = 2000,
    seed: int = 0,
) -> SomaticInput[float]:
    """The mean and standard deviation of the somatic input F = Σ f(u_b) (Eqs. 6–12).

    The defaults are those of the paper's Fig. 2.

    Parameters
    ----------
    inputs : int
        The number S of active synapses.
    branches : int
        The number B of branches.
    dendritic_threshold : float or array_like
        The dendritic threshold θ, for all branches or for each. At inf a branch is linear.
    spike_strength : float or array_like
        The spike strength D, for all branches or for each.
    weight_mean : float
        The mean E[w] of the normally distributed weights.
    weight_variance : float
        Their variance Var[w].
    synapses : {"binomial", "multinomial"}
        With "binomial", each branch draws its synapses independently. With "multinomial", the branches share
        the S synapses.
    method : {"exact", "gaussian", "sampled"}
        The sums of App. A2, the Gaussian approximation of App. A1, or the statistics of random samples.
    probability : float or array_like, optional
        The probability p_b that a synapse lies on a branch, for all branches or for each. The default is
        1/B.
    direct_mean : float
        The mean of an independent input straight onto the soma (Eq. 12).
    direct_variance : float
        The variance of that input.
    samples : int
        The number of random inputs, for the method "sampled".
    seed : int
        The seed of the random numbers.

    Returns
    -------
    SomaticInput
        The ``mean`` and ``std`` of F, and the ``spikes_mean`` and ``spikes_std`` of the number of spiking
        branches.

    See Also
    --------
    somatic_curve : The same statistics for many S or B.
    tree_input : A neuron with several levels of branches.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.somatic_input(inputs=100, branches=10).mean, 1)
    125.9
    """
    law = Synapses(weight_mean, weight_variance, synapses)
    neuron = _one_neuron(inputs, branches, probability, dendritic_threshold, spike_strength, law)
    fields = _statistics(neuron, law, method, direct_mean, direct_variance, samples, seed)
    return SomaticInput(*(float(field[0]) for field in fields))


def somatic_curve(
    inputs: ArrayLike = 100,
    branches: ArrayLike = 10,
    dendritic_threshold: float = 10,
    spike_strength: float = 20,
    weight_mean: float = 1,
    weight_variance: float = 2,
    synapses: str = "binomial",
    method: str = "exact",
    *,
    probability: float | None = None,
    direct_mean: float = 0,
    direct_variance: float = 0,
    samples: int = 2000,
    seed: int = 0,
) -> SomaticInput[Array]:
    """The statistics of the somatic input against S or B, for identical branches (Fig. 2).

    Parameters
    ----------
    inputs : int or array_like
        The number S of active synapses, or several such numbers.
    branches : int or array_like
        The number B of branches, or several such numbers.
    dendritic_threshold : float
        The dendritic threshold θ. At inf the branches are linear.
    spike_strength : float
        The spike strength D.
    weight_mean : float
        The mean E[w] of the normally distributed weights.
    weight_variance : float
        Their variance Var[w].
    synapses : {"binomial", "multinomial"}
        With "binomial", each branch draws its synapses independently. With "multinomial", the branches share
        the S synapses.
    method : {"exact", "gaussian", "sampled"}
        The sums of App. A2, the Gaussian approximation of App. A1, or the statistics of random samples.
    probability : float, optional
        The probability p_b that a synapse lies on a branch. The default is 1/B.
    direct_mean : float
        The mean of an independent input straight onto the soma (Eq. 12).
    direct_variance : float
        The variance of that input.
    samples : int
        The number of random inputs, for the method "sampled".
    seed : int
        The seed of the random numbers.

    Returns
    -------
    SomaticInput
        The fields of `somatic_input`, as one-dimensional arrays.

    See Also
    --------
    best_branches : The B with the largest mean.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.somatic_curve(branches=[3, 10, 30]).mean.round()
    array([ 60., 126., 108.])
    """
    law = Synapses(weight_mean, weight_variance, synapses)
    s, b = _sizes(inputs, branches)
    if s.ndim > 1:
        raise ValueError(f"inputs and branches must be numbers or 1-D arrays; got the shape {s.shape}")
    s, b = s.ravel(), b.reshape(1, -1)
    p = 1 / b if probability is None else np.full(b.shape, _check_probability("probability", probability))
    threshold = np.full(b.shape, check_threshold("dendritic_threshold", dendritic_threshold))
    strength = np.full(b.shape, check_size("spike_strength", spike_strength))
    neurons = _feasible(Neurons(s, b, p, threshold, strength), law)
    return _statistics(neurons, law, method, direct_mean, direct_variance, samples, seed)


def somatic_limits(
    inputs: ArrayLike = 100,
    branches: ArrayLike = 10,
    spike_strength: float = 20,
    weight_mean: float = 1,
    weight_variance: float = 2,
    synapses: str = "binomial",
    direct_mean: float = 0,
    direct_variance: float = 0,
) -> Limits:
    """The somatic input in the linear limit and in the saturated limit (Fig. 2).

    Without spikes E[F] = S·E[w], and with all branches spiking E[F] = B·D. Here p_b = 1/B.

    Parameters
    ----------
    inputs : int or array_like
        The number S of active synapses, or several such numbers.
    branches : int or array_like
        The number B of branches, or several such numbers.
    spike_strength : float
        The spike strength D.
    weight_mean : float
        The mean E[w] of the normally distributed weights.
    weight_variance : float
        Their variance Var[w].
    synapses : {"binomial", "multinomial"}
        With "binomial", each branch draws its synapses independently. With "multinomial", the branches share
        the S synapses.
    direct_mean : float
        The mean of an independent input straight onto the soma (Eq. 12).
    direct_variance : float
        The variance of that input.

    Returns
    -------
    Limits
        ``linear_mean``, ``linear_std`` and ``saturated_mean``, broadcast over S and B.

    Examples
    --------
    >>> import explorer as ex
    >>> float(ex.somatic_limits(inputs=100, branches=10).saturated_mean)
    200.0
    """
    law = Synapses(weight_mean, weight_variance, synapses)
    s, b = _sizes(inputs, branches)
    direct = check_size("direct_mean", direct_mean)
    variance = s * (law.weight_variance + (0 if law.compete else (1 - 1 / b) * law.weight_mean**2))
    return Limits(
        s * law.weight_mean + direct,
        np.sqrt(variance + check_size("direct_variance", direct_variance, 0)),
        b * check_size("spike_strength", spike_strength) + direct,
    )


def best_branches(
    inputs: int = 100,
    dendritic_threshold: float = 10,
    spike_strength: float = 20,
    weight_mean: float = 1,
    weight_variance: float = 2,
    synapses: str = "binomial",
    method: str = "exact",
    most: int = 100,
    *,
    direct_mean: float = 0,
    direct_variance: float = 0,
    samples: int = 2000,
    seed: int = 0,
) -> int:
    """The number of branches that gives the largest mean somatic input E[F].

    Here p_b = 1/B.

    Parameters
    ----------
    inputs : int
        The number S of active synapses.
    dendritic_threshold : float
        The dendritic threshold θ. At inf the branches are linear.
    spike_strength : float
        The spike strength D.
    weight_mean : float
        The mean E[w] of the normally distributed weights.
    weight_variance : float
        Their variance Var[w].
    synapses : {"binomial", "multinomial"}
        With "binomial", each branch draws its synapses independently. With "multinomial", the branches share
        the S synapses.
    method : {"exact", "gaussian", "sampled"}
        The sums of App. A2, the Gaussian approximation of App. A1, or the statistics of random samples.
    most : int
        The largest B that is tried.
    direct_mean : float
        The mean of an independent input straight onto the soma (Eq. 12).
    direct_variance : float
        The variance of that input.
    samples : int
        The number of random inputs, for the method "sampled".
    seed : int
        The seed of the random numbers.

    Returns
    -------
    int
        The best B, and the smallest one if several tie.

    See Also
    --------
    somatic_curve : E[F] for every B.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.best_branches(inputs=100)
    11
    """
    law = Synapses(weight_mean, weight_variance, synapses)
    check_choice("method", method, METHODS)
    check_size("direct_mean", direct_mean)  # it lifts every B alike
    means = somatic_curve(
        check_whole("inputs", inputs, 0, MOST_INPUTS),
        np.arange(check_whole("most", most, 1, MOST_POINTS)) + 1,
        dendritic_threshold,
        spike_strength,
        weight_mean,
        weight_variance,
        law.law if method == "sampled" else "binomial",  # both laws have the same mean, and this is quicker
        method,
        direct_variance=direct_variance,
        samples=samples,
        seed=seed,
    ).mean
    return first_largest(means) + 1


def first_largest(values: Array) -> int:
    """The flat index of the first value that is largest but for rounding."""
    return int(np.argmax(values >= values.max() - 1e-12 * np.abs(values).max()))


def draw_input(
    inputs: int = 100,
    branches: int = 10,
    dendritic_threshold: ArrayLike = 10,
    spike_strength: ArrayLike = 20,
    weight_mean: float = 1,
    weight_variance: float = 2,
    synapses: str = "binomial",
    *,
    probability: ArrayLike | None = None,
    direct_mean: float = 0,
    direct_variance: float = 0,
    seed: int = 0,
) -> DrawnInput:
    """Sample one random input, and compute each branch's response (Eqs. 1, 2 and 6).

    For a given seed, θ and D do not change the sample.

    Parameters
    ----------
    inputs : int
        The number S of active synapses.
    branches : int
        The number B of branches.
    dendritic_threshold : float or array_like
        The dendritic threshold θ, for all branches or for each. At inf a branch is linear.
    spike_strength : float or array_like
        The spike strength D, for all branches or for each.
    weight_mean : float
        The mean E[w] of the normally distributed weights.
    weight_variance : float
        Their variance Var[w].
    synapses : {"binomial", "multinomial"}
        With "binomial", each branch draws its synapses independently. With "multinomial", the branches share
        the S synapses.
    probability : float or array_like, optional
        The probability p_b that a synapse lies on a branch, for all branches or for each. The default is
        1/B.
    direct_mean : float
        The mean of an independent input straight onto the soma (Eq. 12).
    direct_variance : float
        The variance of that input.
    seed : int
        The seed of the random numbers.

    Returns
    -------
    DrawnInput
        For each branch ``counts``, ``branch_inputs``, ``spiking`` and ``outputs``, and the somatic input
        ``total``.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.draw_input(inputs=100, branches=3).total
    60.0
    """
    law = Synapses(weight_mean, weight_variance, synapses)
    neuron = _one_neuron(inputs, branches, probability, dendritic_threshold, spike_strength, law)
    p, threshold, strength = moments.each_branch(neuron, 0)
    rng = np.random.default_rng(check_whole("seed", seed))
    (counts,), (u,) = law.draw(rng, int(neuron.inputs[0]), p, 1)
    spread = check_size("direct_variance", direct_variance, 0) ** 0.5
    direct = rng.normal(check_size("direct_mean", direct_mean), spread)
    spiking = reaches(u, threshold)
    outputs = np.where(spiking, strength, u)
    return DrawnInput(counts, u, spiking, outputs, float(outputs.sum() + direct))


def _sizes(inputs: object, branches: object) -> tuple[NDArray[np.int64], ...]:
    s, b = (
        check_wholes("inputs", inputs, 0, MOST_INPUTS),
        check_wholes("branches", branches, 1, MOST_BRANCHES),
    )
    try:
        return tuple(np.broadcast_arrays(s, b))
    except ValueError:
        raise ValueError(
            f"inputs and branches must have matching shapes; got {s.shape} and {b.shape}"
        ) from None


def _check_probability(name: str, value: object) -> float:
    return check_number(name, value, 0, 1)


def _per_branch(name: str, values: object, branches: int, check: Callable[[str, object], float]) -> Array:
    entries, shape = listed(name, values, MOST_BRANCHES)
    if shape not in ((), (branches,)):
        got = f"{len(entries)} values" if len(shape) == 1 else f"the shape {shape}"
        raise ValueError(f"{name} must be one number, or one for each of the {branches} branches; got {got}")
    return np.array([check(name, entry) for entry in entries])


def _one_neuron(
    inputs: object, branches: object, probability: object, threshold: object, strength: object, law: Synapses
) -> Neurons:
    s, b = check_whole("inputs", inputs, 0, MOST_INPUTS), check_whole("branches", branches, 1, MOST_BRANCHES)
    groups = np.broadcast_arrays(
        _per_branch("probability", 1 / b if probability is None else probability, b, _check_probability),
        _per_branch("dendritic_threshold", threshold, b, check_threshold),
        _per_branch("spike_strength", strength, b, check_size),
    )
    members = np.full((len(groups[0]), 1), b // len(groups[0]))  # one group of B, or B groups of one
    return _feasible(Neurons(np.array([s]), members, *(field[:, None] for field in groups)), law)


def _feasible(neurons: Neurons, law: Synapses) -> Neurons:
    if not law.compete:
        return neurons
    total = (neurons.branches * neurons.probability).sum(0)
    if total.max() > 1 + 1e-6:  # probabilities in single precision miss 1 by less
        raise ValueError(
            "probability must sum to at most 1 over the branches for multinomial synapses; "
            f"got a sum of {total.max():.10g}"
        )
    return neurons._replace(probability=neurons.probability / np.maximum(total, 1))


def _statistics(
    neurons: Neurons,
    law: Synapses,
    method: str,
    direct_mean: float,
    direct_variance: float,
    samples: int,
    seed: int,
) -> SomaticInput[Array]:
    check_choice("method", method, METHODS)
    direct_mean = check_size("direct_mean", direct_mean)
    direct_variance = check_size("direct_variance", direct_variance, 0)
    samples = check_samples(samples, int(neurons.branches.sum()) if method == "sampled" else 0)
    seed = check_whole("seed", seed)
    if method == "sampled":
        mean, variance = moments.sampled(neurons, law, direct_variance, samples, seed)
    else:
        mean, variance = (moments.exact if method == "exact" else moments.gaussian)(neurons, law)
        variance[0] += direct_variance
    return SomaticInput(mean[0] + direct_mean, np.sqrt(variance[0]), mean[1], np.sqrt(variance[1]))
