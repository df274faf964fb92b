"""The region of the m–T plane where Δm > 0 (Eq. 30), found by solving for T instead of m.

Let d and c be the odd and even parts of F̄(±m) − Θ. Retrieval needs d > 0. With b = 2d/T, k = |c|/d and
a = artanh m, Δm > 0 is the same as

    ψ(b) = b − a − arsinh(sinh a · cosh kb) > 0.

ψ is concave, so at each m there is at most one interval of T with Δm > 0, and Newton's method cannot
miss its ends. For k < 1 the interval starts at T=0; for k > 1 retrieval needs noise.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.model.branch_function import beside
from explorer.numerics.arrays import Array, padded, read_only
from explorer.theory.effective_input.soma import Soma

NEAR_ZERO = 1e-40  # far below every feature of F̄, so it stands for the limit m → 0
NEAR_ONE = 1 - 1e-15
_ZOOM = np.linspace(0, 1, 33)[1:-1]


class Contour(NamedTuple):
    """Δm > 0 at ``overlap`` for ``coldest`` < T < ``hottest``. Where no T will do, ``hottest`` < 0."""

    overlap: Array
    coldest: Array
    hottest: Array


def drives(soma: Soma, m: Array) -> tuple[Array, Array]:
    """For m ≥ 0: d, and d − |c|, the smaller margin of the neurons that should be on and off."""
    # F̄(m) − F̄(−m) cancels at a tiny m. There F̄ is straight, so d is scaled down from a larger m.
    resolved = np.maximum(m, np.maximum(1e-5 * soma.width, soma.branches * soma.branch.finest))
    on, off = soma.input(np.array([resolved, -resolved]))
    odd, weaker = (on - off) / 2, np.minimum(on - soma.threshold, soma.threshold - off)
    if (cancelled := m < resolved).any():
        odd = odd * np.divide(m, resolved, out=np.ones(odd.shape), where=cancelled)
        weaker = np.where(cancelled, odd - np.abs((on + off) / 2 - soma.threshold), weaker)
    return odd, weaker


def temperature_range(soma: Soma, m: Array, *, both_ends: bool = True) -> tuple[Array, Array]:
    """The lowest and highest T with Δm(m) ≥ 0, for 0 < m < 1.

    Where there is none, the highest is the negative amount by which ψ misses 0: a search for its
    maxima then also finds islands of retrieval that lie between two values of m.
    """
    odd, weaker = drives(soma, m)
    k = 1 - np.divide(weaker, odd, out=np.full(odd.shape, -1e100), where=odd > 1e-100 * np.abs(weaker))
    k[np.abs(k - 1) < 1e-9] = 1 + 1e-9
    a = np.arctanh(m)
    sinh_a = np.sinh(a)
    needs_noise = k > 1
    asymptote = (a + np.log(sinh_a)) / (1 - k)

    steep = np.where(needs_noise, k, 2.0)
    top = np.arcsinh(1 / (m * np.sqrt(steep * steep - 1)))
    lift = sinh_a * np.cosh(top)
    top /= steep
    height = top - a - np.arcsinh(lift)
    curvature = steep * steep * lift * (1 + sinh_a * sinh_a) / (1 + lift * lift) ** 1.5
    spread = np.sqrt(2 * np.abs(height) / curvature)

    hot = ~needs_noise | (height > 0)
    cold = needs_noise & hot & both_ends
    start = np.maximum(2 * a, np.where(needs_noise, top - spread, asymptote))
    roots = _solve(
        np.concatenate([start[hot], np.minimum(top + spread, asymptote)[cold]]),
        *(np.concatenate([values[hot], values[cold]]) for values in (a, sinh_a, k)),
    )
    count = np.count_nonzero(hot)
    coldest, hottest = np.zeros_like(k), height / a
    hottest[hot] = 2 * odd[hot] / roots[:count]
    coldest[cold] = 2 * odd[cold] / roots[count:]
    return coldest, hottest


def _solve(b: Array, a: Array, sinh_a: Array, k: Array) -> Array:
    """The zero of ψ on the same side of its maximum as the start b."""
    roots = b.copy()
    place: Array = np.arange(b.size)
    for iteration in range(40):
        y = k * b
        capped = np.minimum(y, 200.0)  # arsinh(cosh) is a straight line long before this
        lift = sinh_a * np.cosh(capped)
        slope = 1 - k * np.tanh(capped) * lift / np.sqrt(1 + lift * lift)
        step = (b - a - np.arcsinh(lift) - (y - capped)) * slope / (slope * slope + 1e-30)
        b = np.maximum(b - step, 2 * a)
        if iteration:
            roots[place] = b
            moving = np.flatnonzero(np.abs(step) > 1e-6 * b)
            if not moving.size:
                break
            if b.size > 400:
                place, b, a, sinh_a, k = (values[moving] for values in (place, b, a, sinh_a, k))
    return roots


def nodes(somas: list[Soma], density: int) -> Array:
    """Ascending overlaps that resolve every feature of F̄, a row for each network."""
    even, ratios, scores, shares = _templates(density)
    soma = Soma.stacked(somas).select(np.s_[:, None])
    knee, width, branch = np.abs(soma.knee), soma.width, soma.branch
    scale = np.minimum(np.maximum(knee, np.maximum(width, 1e3 * branch.finest)), 1.0)
    scale = np.where(scale > 0, scale, np.minimum(soma.height(), 1) / 100 + (soma.height() == 0))
    ends = np.minimum(np.abs(padded([np.array([each.windows()]) for each in somas])), 1)
    rises, falls = ends[:, ::2, None], ends[:, 1::2, None]
    jumps = np.abs(soma.branches * np.array([jump for jump in branch.jumps if abs(jump) <= 1]))
    features = np.hstack(
        [
            knee + width * scores,
            np.abs(soma.branches * branch.bends[np.abs(branch.bends) <= 1]),
            beside(jumps.ravel()).reshape(len(somas), -1),
            (rises + (falls - rises) * shares).reshape(len(somas), -1),
            ends,
        ]
    )
    least = 1e-3 * scale  # T(m) is flat to rounding below it
    rows = np.hstack(
        [
            np.full_like(scale, NEAR_ZERO),
            scale * np.array([1e-3, 1e-2, 0.04, 0.1, 0.25, 0.5]),
            np.minimum(scale, 0.2) ** ratios,
            np.broadcast_to(even, (len(scale), even.size)),
            np.maximum(features, least),
        ]
    )
    return np.sort(np.minimum(rows, NEAR_ONE))


@lru_cache(maxsize=2)
def _templates(density: int) -> tuple[Array, Array, Array, Array]:
    even = np.arange(1, 16 * density) / (16 * density)
    saturating = 1 - np.geomspace(0.04, 1e-6, 3 * density)
    return (
        np.concatenate([even, saturating, [1.0]]),
        np.linspace(1, 0, 6 * density, endpoint=False),
        np.arange(-5 * density, 7 * density + 1) * 1.25 / density,
        np.linspace(0, 1, 4 * density, endpoint=False),
    )


def distinct(m: Array) -> Array:
    """Which nodes are more than rounding away from the one before."""
    return np.diff(m, prepend=-1.0) > 1e-9 * m


@lru_cache(maxsize=32)
def contour(soma: Soma) -> Contour:
    """The region's edge, with denser nodes around each turning point and tip.

    Between two nodes both ends of the interval are monotonic, so at any T the signs of Δm at the nodes
    show every fixed point.
    """
    m = np.unique(nodes([soma], density=4))
    edge = np.array([m, *temperature_range(soma, m)])
    for _ in range(2):
        m, coldest, hottest = edge
        marked = (hottest[:-1] > 0) != (hottest[1:] > 0)
        marked |= _beside_turns(hottest, hottest > -0.5) | _beside_turns(coldest, coldest > 0)
        marked &= distinct(m)[1:]
        if not marked.any():
            break
        added = (m[:-1][marked, None] + np.diff(m)[marked, None] * _ZOOM).ravel()
        edge = np.hstack([edge, [added, *temperature_range(soma, added)]])
        edge = edge[:, np.argsort(edge[0])]
    return Contour(*read_only(edge))


def _beside_turns(values: Array, relevant: Array) -> Array:
    """The intervals next to a local maximum or minimum, where a run of equal values counts as one node."""
    change = np.diff(values)
    moves = np.flatnonzero(np.abs(change) > 1e-11 * np.abs(values[1:]))
    rising = change[moves] > 0
    turns = np.flatnonzero((rising[:-1] != rising[1:]) & relevant[moves[1:]])
    marked = np.zeros(change.size, dtype=bool)
    marked[moves[turns]] = marked[moves[turns + 1]] = True
    return marked


def critical_points(somas: list[Soma]) -> tuple[Array, Array]:
    """The highest T of each network's region and the overlap there, without tracing the rest of it."""
    networks = soma = Soma.stacked(somas).select(np.s_[:, None])
    m = nodes(somas, density=1)
    hottest = temperature_range(soma, m, both_ends=False)[1]
    at_zero = hottest[:, 0]

    # Every local maximum that may be the highest one is located on finer nodes.
    bordered = np.pad(hottest, ((0, 0), (1, 1)), constant_values=-np.inf)
    best = hottest.max(axis=1, keepdims=True)
    contender = np.where(hottest > 0, hottest >= 0.7 * best, hottest > -0.5) | (hottest == best)
    row, column = np.nonzero(contender & (hottest > bordered[:, :-2]) & (hottest >= bordered[:, 2:]))
    overlap, value = m[row, column], hottest[row, column]
    rows, centre = m[row], overlap[:, None]
    left = overlap - np.where(rows < centre * (1 - 1e-9), rows, NEAR_ZERO).max(axis=1)
    right = np.where(rows > centre * (1 + 1e-9), rows, NEAR_ONE).min(axis=1) - overlap
    right[column == 0] = 0
    soma, each = soma.select(row), np.arange(row.size)
    offsets = np.arange(-5, 6) / 6
    for _ in range(4):
        tried = overlap[:, None] + np.where(offsets < 0, left[:, None], right[:, None]) * offsets
        values = temperature_range(soma, tried, both_ends=False)[1]
        pick = values.argmax(axis=1)
        overlap, value = tried[each, pick], values[each, pick]
        left, right = np.where(pick > 5, right, left) / 6, np.where(pick < 5, left, right) / 6

    order = np.lexsort((value, row))
    winners = order[np.diff(row[order], append=-1) != 0]
    return critical_point(networks, value[winners], overlap[winners], at_zero)


def critical_point(soma: Soma, highest: Array, overlap: Array, at_zero: Array) -> tuple[Array, Array]:
    """(T_c, m_c) from the region's highest point and its height at m → 0."""
    continuous = at_zero >= highest * (1 - 1e-8)
    endless = np.ravel(soma.jumps_at_zero) & (at_zero > 0)
    value = np.where(endless, np.inf, np.where(continuous, at_zero, highest))
    return np.maximum(value, 0.0), np.where(continuous | (highest <= 0), 0.0, overlap)
