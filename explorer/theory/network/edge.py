"""Where the refined theory's retrieval ends: m(T) with its edge, and the boundary over many loads."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.parameters import Parameters
from explorer.theory.network.own_branch import Transfer
from explorer.theory.network.refined import FINE, ROUGH, SKETCH, Refined
from explorer.theory.network.results import Transition
from explorer.theory.network.retrieval import critical_temperature
from explorer.theory.network.soma import Array, read_only

HOTTEST = 1e4  # retrieval at this T counts as retrieval at any


class Course(NamedTuple):
    """m from T=0 to the edge of retrieval, where it drops to 0."""

    temperature: Array
    overlap: Array
    edge: Transition


def refined_course(
    p: Parameters, *, rough: bool = False, transfer: Transfer | None = None, averaged: bool = False
) -> Course:
    """m(T) by the refined theory at p's load. ``rough`` takes milliseconds, and errs by a few percent."""
    p = p.replace(temperature=0)
    if transfer is None:
        return _kept_course(p, rough, averaged)
    return _course(Refined(p, SKETCH, transfer, averaged), rough)


def highest_retrieving(theory: Refined, loads: Array, rounds: int, parts: int) -> Array:
    """The highest T with retrieval at each load, by cutting a bracket into ``parts`` again and again.

    Retrieval need not reach down to T=0, so the first bracket is the highest on a ladder.
    """
    ladder = np.concatenate([[0], np.geomspace(0.01, 30, 28), np.geomspace(45, HOTTEST, 7)])
    held = Refined(theory.p, SKETCH, theory.transfer, theory.averaged).overlaps(loads[:, None], ladder) > 0
    rung = ladder.size - 1 - held[:, ::-1].argmax(axis=1)
    result = np.where(held[:, -1], math.inf, 0.0)
    rows = np.flatnonzero(held.any(axis=1) & ~held[:, -1])
    # The ladder's quick look is a little hopeful, so the bracket begins well below its rung.
    low, high = 0.95 * ladder[rung[rows]], ladder[rung[rows] + 1]
    for _ in range(rounds):
        step = (high - low) / parts
        held = theory.overlaps(loads[rows, None], low[:, None] + step[:, None] * np.arange(1, parts)) > 0
        low = low + step * np.where(held.any(axis=1), parts - 1 - held[:, ::-1].argmax(axis=1), 0)
        high = low + step
    result[rows] = low
    return result


def edges(theory: Refined, loads: Array) -> Array:
    """``highest_retrieving`` to about 3·10⁻⁴: in few rounds for few loads, in few points for many."""
    return highest_retrieving(theory, loads, *((3, 12) if loads.size < 4 else (7, 3)))


@lru_cache(maxsize=32)
def _kept_course(p: Parameters, rough: bool, averaged: bool) -> Course:
    return _course(Refined(p, ROUGH if rough else SKETCH, averaged=averaged), rough)


def _course(theory: Refined, rough: bool) -> Course:
    p = theory.p
    if rough:
        # Eq. 30 has no crosstalk, so its T_c is a ceiling, or nearly.
        top = min(1.05 * max(critical_temperature(p).value, 0.5), 200)
        temperature = top * np.linspace(0.1, 1, 24) ** 1.5
        overlap = theory.overlaps(np.array(p.load), temperature)
        last = np.flatnonzero(overlap)[-1:]
        end = 0.0 if not last.size else math.inf if overlap[-1] else temperature[last[0] : last[0] + 2].mean()
        temperature, overlap = temperature[temperature < end], overlap[temperature < end]
    else:
        end = edges(Refined(p, FINE, theory.transfer, theory.averaged), np.array([p.load])).item()
        temperature = min(end, 200) * np.sin(np.linspace(0, np.pi / 2, 56 if end else 0))
        overlap = theory.overlaps(np.array(p.load), temperature)
        if 0 < end < math.inf:
            overlap[-1] = Refined(p, FINE, theory.transfer, theory.averaged).overlaps(
                np.array(p.load), temperature[-1:]
            )[0]
            kept = (overlap > 0) | (temperature < 0.97 * end)
            temperature, overlap = temperature[kept], overlap[kept]
    if end in (0, math.inf) or not overlap.size:
        return Course(temperature, overlap, Transition(end, 0.0, "none"))
    points = read_only(np.array([[*temperature, end, end], [*overlap, overlap[-1], 0.0]]))
    return Course(*points, Transition(float(end), float(overlap[-1]), "first"))
