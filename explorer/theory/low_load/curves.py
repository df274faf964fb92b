"""The overlap curves of Eq. 30, along T and along α."""

import math

import numpy as np

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import read_only
from explorer.numerics.roots import narrow
from explorer.theory.effective_input.soma import Soma
from explorer.theory.effective_input.threshold import noiseless_overlap
from explorer.theory.low_load.fixed_points import low_load_overlap, low_load_transition
from explorer.theory.results import OverlapCurve

_HOTTEST_DRAWN = 200
_LOADS = np.linspace(0, 1, 101) ** 2
_ACCURACY = 1e-8


def temperature_sweep(p: Parameters) -> OverlapCurve:
    """m(T). The points crowd where the curve bends: at its end, and where a long curve first falls as 1/T."""
    transition = low_load_transition(p)
    end = min(transition.value, _HOTTEST_DRAWN)
    along = end * np.sin(np.linspace(0, math.pi / 2, 100)) ** (1 + 1.3 * math.log10(max(end / 5, 1)))
    points = np.array([along, low_load_overlap(p, along)])
    if 0 < transition.value == end:
        points = np.c_[points[:, :-1], [end, transition.overlap], [end, 0]]
    along, overlap = read_only(points)
    return OverlapCurve(along, overlap, transition)


def load_sweep(p: Parameters) -> OverlapCurve:
    """m(α) at T=0, up to α=1. The load only widens F̄, and so moves its crossings with Θ."""

    @np.vectorize
    def overlaps(load: float) -> float:
        return noiseless_overlap(Soma.build(p, p.branches, load))

    last = np.flatnonzero(overlaps(_LOADS))[-1:]
    if not last.size or last[0] == _LOADS.size - 1:
        return OverlapCurve.through(_LOADS, overlaps(_LOADS), _ACCURACY, endless=True)
    end, _ = narrow(lambda loads: overlaps(loads) > 0, _LOADS[last], _LOADS[last + 1], 32)
    loads = np.append(_LOADS[: last[0] + 1], end)
    return OverlapCurve.through(loads, overlaps(loads), _ACCURACY)
