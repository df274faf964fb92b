"""The effective threshold ϑ (Eq. 26) and the shape of F̄ (App. A5)."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import Array
from explorer.numerics.normal import ROOT_2PI
from explorer.numerics.roots import newton_between
from explorer.theory.effective_input.soma import FAR, Soma

_REACH = 37.0  # widths from the knee within which a Gaussian tail is still a normal float
_ROOT_HALF = math.sqrt(0.5)


def effective_threshold(p: Parameters) -> float:
    """The effective threshold ϑ, the lowest field u at which F̄(u) reaches Θ (Eq. 26).

    Parameters
    ----------
    p : Parameters
        The network. Its load α sets the width σ = √(α·Var[w]) of the onset of spikes.

    Returns
    -------
    float
        The threshold ϑ, and inf where F̄ never reaches Θ.

    See Also
    --------
    threshold_crossings : Every crossing.

    Examples
    --------
    >>> import explorer as ex
    >>> round(ex.effective_threshold(ex.Parameters()), 3)
    0.198
    """
    found = threshold_crossings(p)
    return found[0] if found else math.inf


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
        The fields, ascending. There can be two when D < θ.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.threshold_crossings(ex.Parameters(dendritic_threshold=0.3, spike_strength=0.1, load=0))
    (0.4, 0.6)
    """
    return tuple(u for u in on_window(Soma.of(p)) if u < FAR)


def is_monotonic(p: Parameters) -> bool:
    """Whether the effective input F̄ never decreases (App. A5).

    Parameters
    ----------
    p : Parameters
        The network.

    Returns
    -------
    bool
        True for D ≥ θ, and for a network without spikes.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.is_monotonic(ex.Parameters(spike_strength=0.05))
    False
    """
    soma = Soma.of(p)
    return bool(soma.plateau >= soma.knee)


@lru_cache(maxsize=1024)
def on_window(soma: Soma) -> tuple[float, float]:
    """The fields between which F̄ ≥ Θ, with FAR for an end that does not exist."""
    knee, plateau, width, threshold = soma
    if threshold > max(knee, plateau):
        return FAR, FAR
    if width == 0:
        if threshold <= plateau:
            return min(threshold, knee), FAR
        return (threshold, knee) if threshold < knee else (FAR, FAR)

    def excess(x: float) -> tuple[float, float]:
        """F̄ − Θ and its derivative, x widths past the knee."""
        tail, density = 0.5 * math.erfc(abs(x) * _ROOT_HALF), math.exp(-0.5 * x * x) / ROOT_2PI
        silent, spiking = (tail, 1 - tail) if x > 0 else (1 - tail, tail)
        value = (knee - threshold + width * x) * silent + (plateau - threshold) * spiking - width * density
        return value, width * silent + (plateau - knee) * density

    top = _REACH
    if threshold >= plateau:
        if plateau >= knee:
            return FAR, FAR
        top = peak_score(soma)
        if excess(top)[0] <= 0 and threshold >= knee - _REACH * width:
            return FAR, FAR
    share = (threshold - knee) / (plateau - knee) if plateau != knee else 0.0
    guess = float(ndtri(share)) if 0 < share < 1 else -1.0
    linear = (threshold - knee) / width
    if linear < -_REACH:
        rise = threshold
    else:
        start = guess if linear > 0 else min(linear, -1.0)
        rise = knee + width * newton_between(excess, -_REACH, top, start, 1e-11)
    if threshold <= plateau:
        return rise, FAR
    return rise, knee + width * newton_between(excess, _REACH, top, guess, 1e-11)


def noiseless_overlap(rise: ArrayLike, fall: ArrayLike) -> Array:
    """m without crosstalk at T=0, for neurons that are on between the fields ``rise`` and ``fall``."""
    highest = np.minimum(fall, 1.0)
    return np.where(np.abs(rise) < highest, highest, 0.0)


def peak_score(soma: Soma) -> float:
    """How many widths past the knee F̄ peaks, for D < θ: where Mills' ratio equals (Bθ − BD)/width."""
    target = math.log((soma.knee - soma.plateau) / soma.width)

    def gap(x: float) -> tuple[float, float]:
        log_ratio = math.log(0.5 * ROOT_2PI * math.erfc(x * _ROOT_HALF)) + 0.5 * x * x
        return target - log_ratio, math.exp(-log_ratio) - x

    guess = -math.sqrt(2 * target) if target > 0 else math.exp(-target) - 1
    return newton_between(gap, -_REACH, _REACH, guess, 1e-7)
