"""The overlap curves of Eq. 30, along T and along α."""

import math

import numpy as np

from explorer.model.parameters import Parameters
from explorer.numerics.arrays import read_only
from explorer.numerics.roots import narrow
from explorer.theory.effective_input.soma import LARGEST, Soma
from explorer.theory.effective_input.threshold import noiseless_overlap
from explorer.theory.low_load.fixed_points import highest_states, low_load_transition
from explorer.theory.results import OverlapCurve

_HOT = 200  # a curve without end is drawn up to here
_LOADS = np.linspace(0, 1, 101) ** 2
_ACCURACY = 1e-8
_HALVINGS = 4  # m is then right to 10⁻⁴, which is enough for a line


def temperature_sweep(p: Parameters) -> OverlapCurve:
    """m(T). The points crowd where the curve bends: at its end, and where a long curve first falls as 1/T."""
    transition = low_load_transition(p)
    end = min(transition.value, _HOT)
    along = end * np.sin(np.linspace(0, math.pi / 2, 100)) ** (1 + 1.3 * math.log10(max(end / 5, 1)))
    if end < transition.value < math.inf:
        along, end = np.append(along[:-1], np.geomspace(end, transition.value, 60)), transition.value
    points = np.array([along, highest_states(Soma.of(p), along, _HALVINGS)])
    if 0 < transition.value == end:
        points = np.c_[points[:, :-1], [end, transition.overlap], [end, 0]]
    along, overlap = read_only(points)
    return OverlapCurve(along, overlap, transition)


def load_sweep(p: Parameters) -> OverlapCurve:
    """m(α) at T=0. The load only widens F̄, and so moves its crossings with Θ."""

    @np.vectorize
    def overlaps(load: float) -> float:
        return noiseless_overlap(Soma.build(p, p.branches, load))

    loads, held = _LOADS, overlaps(_LOADS)
    if held[-1] and Soma.build(p, p.branches, 1).width:
        higher = np.geomspace(1, max(LARGEST / p.weight_variance / 2, 1), 41)[1:]
        loads, held = np.append(loads, higher), np.append(held, overlaps(higher))
    last = np.flatnonzero(held)[-1:]
    if not last.size or held[-1]:
        return OverlapCurve.through(loads, held, _ACCURACY, endless=True)
    end, _ = narrow(lambda between: overlaps(between) > 0, loads[last], loads[last + 1], 32, at_once=1)
    count = last[0] + 1
    return OverlapCurve.through(
        np.append(loads[:count], end), np.append(held[:count], overlaps(end)), _ACCURACY
    )
