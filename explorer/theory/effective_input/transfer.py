"""What the dendrites pass to the soma. Each function takes a number or an array, and returns the same."""

from __future__ import annotations

import numpy as np
from scipy.special import erfcx, ndtr

from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, check_parameters, with_transfer
from explorer.numerics.arrays import Numbers, check_array, plain
from explorer.numerics.normal import ROOT_2PI, gaussian
from explorer.theory.effective_input.soma import FAR, Soma


def dendritic_transfer(u: Numbers, p: Parameters) -> Numbers:
    """The output f(u) of one branch: u below θ, and D from θ on (Eq. 1).

    Parameters
    ----------
    u : float or array_like
        The input of the branch.
    p : Parameters
        The network. Only θ and D are used.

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
    p, inputs = check_parameters("p", p), check_array("u", u)
    return plain(np.where(inputs < p.dendritic_threshold, inputs, p.spike_strength))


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
    return plain(ndtr(Soma.of(p).score(check_array("u", u))))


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
    soma = Soma.of(p)
    return plain(soma.width / p.branches * gaussian(soma.score(check_array("u", u))))


def effective_input(u: Numbers, p: Parameters, *, transfer: Transfer | None = None) -> Numbers:
    """The effective input F̄(u), the mean somatic input at the summed input u (Eq. 23).

    It is F̄(u) = B·P_NL·D + (1 − P_NL)·u − B·C_NL. Here P_NL is the probability that a branch spikes, and C_NL
    is the amount by which spikes lower the mean input that a branch passes on linearly.

    Parameters
    ----------
    u : float or array_like
        The neuron's summed input, before its branches act on it.
    p : Parameters
        The network. Its load α sets the range σ = √(α·Var[w]) of u over which spikes set in.
    transfer : callable, optional
        A branch function of an array, in place of Eq. 1. θ and D are then not used.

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
    soma, fields = Soma.of(p), check_array("u", u)
    if transfer is None:
        return plain(soma.input(fields))
    width = (p.load * p.weight_variance) ** 0.5
    return plain(with_transfer(p, transfer).branch.effective_input(fields, p.branches, width))


def effective_slope(u: Numbers, p: Parameters) -> Numbers:
    """The derivative F̄′(u): how fast the mean somatic input grows with the summed input u.

    It is 1 − Φ(x) + B(D − θ)φ(x)/σ, with x = (u − Bθ)/σ. Φ and φ are the standard normal distribution
    function and density. With σ=0 it is 1 below Bθ and 0 from there on: the jump itself is left out.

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
    return plain(Soma.of(p).slope(check_array("u", u)))


def effective_std(u: Numbers, p: Parameters) -> Numbers:
    """The standard deviation Std[F] of the somatic input around F̄(u) (Eq. 11).

    Eq. 11 subtracts two large numbers. This function adds two positive ones instead: the variance within the
    silent branches, and the variance between silent and spiking branches.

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
    soma, fields = Soma.of(p), check_array("u", u)
    if soma.knee == FAR:
        return plain(np.full(fields.shape, np.sqrt(p.load * p.weight_variance / p.branches)))
    x = soma.score(fields)
    silent = ndtr(-x)
    hazard = 2 / ROOT_2PI / erfcx(np.maximum(x, -37) / np.sqrt(2))  # φ(x)/(1 − Φ(x))
    within = soma.width * np.sqrt(silent * (1 - hazard * (hazard - x)))
    between = np.sqrt(silent * ndtr(x)) * (soma.plateau - fields + soma.width * hazard)
    return plain(np.hypot(within, between) / np.sqrt(float(p.branches)))
