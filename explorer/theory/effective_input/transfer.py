"""What the dendrites pass to the soma. Each function takes a number or an array, and returns the same."""

from __future__ import annotations

import math

import numpy as np

from explorer.model.branch_function import Transfer, pooled
from explorer.model.parameters import Parameters, check_parameters, require_spike, with_transfer
from explorer.model.spike import score
from explorer.numerics.arrays import FAR, Array, Numbers, check_array, plain
from explorer.numerics.normal import gaussian, normal_cdf
from explorer.theory.effective_input.soma import Soma


def dendritic_transfer(u: Numbers, p: Parameters) -> Numbers:
    """The output f(u) of one branch: u below θ, and D from θ on (Eq. 1).

    Parameters
    ----------
    u : float or array_like
        The input of the branch.
    p : Parameters
        The network. Only θ and D are used, or else its ``transfer``.

    Returns
    -------
    float or numpy.ndarray
        The output f(u).

    See Also
    --------
    effective_input : The mean of all branches together.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.dendritic_transfer([0.05, 0.1, 1], ex.Parameters())
    array([0.05, 0.4 , 0.4 ])
    """
    return plain(check_parameters("p", p).branch(check_array("u", u)))


def spike_probability(u: Numbers, p: Parameters) -> Numbers:
    """The probability P_NL = Φ((u − Bθ)/σ) that a branch spikes (Eq. 24).

    Parameters
    ----------
    u : float or array_like
        The neuron's summed input, before its branches act on it.
    p : Parameters
        The network. Its load α sets the range σ = √(α·Var[w]) of u over which spikes set in.

    Returns
    -------
    float or numpy.ndarray
        P_NL.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.spike_probability(0.2, ex.Parameters())
    0.5
    """
    return plain(normal_cdf(_score("Eq. 24", u, p)))


def spike_correction(u: Numbers, p: Parameters) -> Numbers:
    """The amount C_NL by which spikes lower the mean input that a branch passes on linearly (Eq. 25).

    The largest inputs of a branch become spikes, so the others have a lower mean. With the standard normal
    density φ, the amount is C_NL = σ·φ((u − Bθ)/σ)/B.

    Parameters
    ----------
    u : float or array_like
        The neuron's summed input, before its branches act on it.
    p : Parameters
        The network. Its load α sets the range σ = √(α·Var[w]) of u over which spikes set in.

    Returns
    -------
    float or numpy.ndarray
        C_NL.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.spike_correction(0.2, ex.Parameters()), 4)
    0.001
    """
    return plain(gaussian(_score("Eq. 25", u, p)) * Soma.of(p).width / p.branches)


def effective_input(u: Numbers, p: Parameters, *, transfer: Transfer | None = None) -> Numbers:
    """The effective input F̄(u), the mean somatic input at the summed input u (Eq. 23).

    It is B times the mean of f. For the paper's spike, F̄(u) = B·P_NL·D + (1 − P_NL)·u − B·C_NL. Here P_NL is
    the probability that a branch spikes, and C_NL is the amount by which spikes lower the mean input that a
    branch passes on linearly.

    Parameters
    ----------
    u : float or array_like
        The neuron's summed input, before its branches act on it.
    p : Parameters
        The network. Its load α sets the range σ = √(α·Var[w]) of u over which spikes set in.
    transfer : callable, optional
        A branch function of an array. It is the same as ``Parameters(transfer=…)``.

    Returns
    -------
    float or numpy.ndarray
        F̄(u).

    See Also
    --------
    effective_slope, effective_std : Its derivative, and the spread around it.
    effective_threshold : The summed input at which it reaches Θ.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.effective_input([0.1, 0.5], ex.Parameters()).round(3)
    array([0.1, 0.8])
    """
    return plain(Soma.for_equation("Eq. 23", with_transfer(p, transfer)).input(check_array("u", u)))


def effective_slope(u: Numbers, p: Parameters) -> Numbers:
    """The derivative F̄′(u): how fast the mean somatic input grows with the summed input u.

    For the paper's spike it is 1 − Φ(x) + B(D − θ)φ(x)/σ, with x = (u − Bθ)/σ. Φ and φ are the standard
    normal distribution function and density. With σ=0 it is 1 below Bθ and 0 from there on: the jump itself
    is left out.

    Parameters
    ----------
    u : float or array_like
        The neuron's summed input, before its branches act on it.
    p : Parameters
        The network. Its load α sets the range σ = √(α·Var[w]) of u over which spikes set in.

    Returns
    -------
    float or numpy.ndarray
        F̄′(u).

    Examples
    --------
    >>> import explorer as ex
    >>> ex.effective_slope([0.1, 0.5], ex.Parameters()).round(3)
    array([1., 0.])
    """
    soma = Soma.for_equation("Eq. 23", p)
    return plain(soma.branch.effective_slope(check_array("u", u), soma.branches, soma.width))


def effective_std(u: Numbers, p: Parameters) -> Numbers:
    """The standard deviation Std[F] of the somatic input around F̄(u) (Eq. 11).

    Eq. 11 subtracts two large numbers. This function adds positive ones instead: the variance among the
    silent branches, that among the spiking branches, and the variance between the two kinds.

    Parameters
    ----------
    u : float or array_like
        The neuron's summed input, before its branches act on it.
    p : Parameters
        The network. Its load α sets the range σ = √(α·Var[w]) of u over which spikes set in.

    Returns
    -------
    float or numpy.ndarray
        Std[F].

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.effective_std(0.2, ex.Parameters()), 3)
    0.214
    """
    branch, fields = Soma.for_equation("Eq. 11", p).branch, check_array("u", u)
    width = math.sqrt(p.load * p.weight_variance)
    if not width:
        return plain(np.zeros(fields.shape))
    _, variance = pooled(*branch.parts(fields / p.branches, width / p.branches))
    return plain(np.sqrt(p.branches * variance))


def _score(equation: str, u: Numbers, p: Parameters) -> Array:
    """(u − Bθ)/σ, for an equation that counts spikes."""
    require_spike(p, equation)
    width = Soma.for_equation(equation, p).width
    return score(check_array("u", u), min(p.branches * p.dendritic_threshold, FAR), width)
