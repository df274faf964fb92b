"""m(T) and m(α) by either theory, in one form for charts and sentences."""

import math

import numpy as np

from explorer.parameters import Parameters
from explorer.theory.network import edge
from explorer.theory.network.capacity import capacity, capacity_curve
from explorer.theory.network.drafts import fine_if_known
from explorer.theory.network.edge import HOTTEST_DRAWN, Course, crowded
from explorer.theory.network.own_branch import Transfer
from explorer.theory.network.phase import Theory, phase_diagram, refined_or_none, retrieval_boundary
from explorer.theory.network.refined import LEAST_LOAD
from explorer.theory.network.results import Transition
from explorer.theory.network.retrieval import critical_temperature, low_load_overlap
from explorer.theory.network.soma import Array


def single_pattern(p: Parameters) -> Course:
    """m(T) by Eq. 30, which has no crosstalk."""
    end = critical_temperature(p)
    along = crowded(end.value, 100)
    return _closed(along, low_load_overlap(p, along), end)


def with_noise(
    p: Parameters,
    theory: Theory,
    *,
    rough: bool = False,
    transfer: Transfer | None = None,
    averaged: bool = False,
) -> Course:
    """m(T) at p's load. The paper's theory is App. A7."""
    refined = refined_or_none(p, theory, transfer)
    if p.load < LEAST_LOAD and transfer is None:
        return single_pattern(p)
    if refined and (transfer or p != p.linear()):
        return edge.under_noise(p, rough=rough, transfer=transfer, averaged=averaged)
    return _appendix(
        p.replace(temperature=0, **({"spike_strength": 0} if p == p.linear() else {})), rough=rough
    )


def with_load(
    p: Parameters, theory: Theory, *, rough: bool = False, transfer: Transfer | None = None
) -> Course:
    """m(α) at T=0. The paper's theory is Eq. 31, and without branch noise so is the refined one."""
    if refined_or_none(p, theory, transfer) and (transfer or p.weight_variance > 0):
        return edge.under_load(p, rough=rough, transfer=transfer)
    return Course(*capacity_curve(p, 1), capacity(p))


def at(course: Course, value: float) -> float:
    """m at one T or α, read off the course."""
    return float(np.interp(value, course.along, course.overlap, right=course.overlap[-1]))


@fine_if_known
def _appendix(p: Parameters, *, rough: bool) -> Course:
    if rough:
        along = np.linspace(0, min(max(critical_temperature(p).value, 0.2) * 1.05, HOTTEST_DRAWN), 24)
        overlap = phase_diagram(p, [p.load], along)[:, 0]
        count = np.flatnonzero(overlap)[-1] + 1 if overlap.any() else 1
        along, overlap = along[:count], overlap[:count]
        end = float(along[-1])
    else:
        end = retrieval_boundary(p, [p.load]).item()
        along = crowded(end, 60)
        overlap = phase_diagram(p, [p.load], along)[:, 0]
    endless = end in (0, math.inf)
    return _closed(
        along,
        overlap,
        Transition(end, 0.0 if endless else float(overlap[-1]), "none" if endless else "first"),
    )


def _closed(along: Array, overlap: Array, end: Transition) -> Course:
    if not 0 < end.value <= HOTTEST_DRAWN:
        return Course(along, overlap, end)
    return Course(np.r_[along, end.value], np.r_[overlap[:-1], end.overlap, 0], end)
