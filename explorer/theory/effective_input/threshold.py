"""The effective threshold ϑ (Eq. 26) and the shape of F̄ (App. A5)."""

from __future__ import annotations

import math

import numpy as np

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import FAR
from explorer.theory.effective_input.soma import Soma


def effective_threshold(p: Parameters) -> float:
    """The effective threshold ϑ, the lowest field u at which F̄(u) reaches Θ (Eq. 26).

    Parameters
    ----------
    p : Parameters
        The network. Its load α sets the width σ = √(α·Var[w]) of the onset of spikes.

    Returns
    -------
    float
        The threshold ϑ, and inf where F̄ never reaches Θ. It is −inf for a branch function of your own that
        keeps F̄ at or above Θ however low the field is.

    See Also
    --------
    threshold_crossings : Every crossing.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.effective_threshold(ex.Parameters()), 3)
    0.198
    """
    rise = Soma.for_equation("Eq. 26", p).windows()[0]
    return rise if abs(rise) < FAR else math.copysign(math.inf, rise)


def threshold_crossings(p: Parameters) -> tuple[float, ...]:
    """Every field u at which the effective input F̄(u) crosses Θ.

    A jump across Θ counts as a crossing.

    Parameters
    ----------
    p : Parameters
        The network. Its load α sets the width σ = √(α·Var[w]) of the onset of spikes.

    Returns
    -------
    tuple of float
        The fields, ascending. The paper's spike can have two when D < θ.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.threshold_crossings(ex.Parameters(dendritic_threshold=0.3, spike_strength=0.1, load=0))
    (0.4, 0.6)
    """
    return tuple(u for u in Soma.for_equation("Eq. 26", p).windows() if abs(u) < FAR)


def is_monotonic(p: Parameters) -> bool:
    """Whether the effective input F̄ never decreases (App. A5).

    Parameters
    ----------
    p : Parameters
        The network.

    Returns
    -------
    bool
        True for D ≥ θ, for a network without spikes, and for any branch function that never decreases.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.is_monotonic(ex.Parameters(spike_strength=0.05))
    False
    """
    return not Soma.for_equation("App. A5", p).branch.falls


def noiseless_overlap(soma: Soma) -> float:
    """m without crosstalk at T=0: the highest end of a stretch where a neuron is on at m and off at −m."""
    ends = np.minimum(np.abs(soma.windows()), 1)
    inside = np.nextafter(ends, 0)
    return float(ends[soma.is_on(inside) & ~soma.is_on(-inside)].max(initial=0))
