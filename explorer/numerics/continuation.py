"""Pseudo-arclength continuation: following curves of solutions to their folds, many curves at once.

A point is a row of variables, the last of which is the parameter. At a fold the parameter reaches a maximum,
and a stable solution merges with an unstable one. Relaxation is slowest there. Continuation is not, because
it steps along the curve itself, and corrects each step by Newton's method at right angles to the curve.

The steps are slow because each needs the one before. If a similar curve is known, it gives a warm start:
its points are corrected all at once, and take the place of steps wherever they pass the same checks.
"""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.linear_systems import solve
from explorer.numerics.relaxation import Linearisation, length

Linearise = Callable[[Array, Array], Linearisation]

_FIRST_STEP, _SHORTEST_STEP = 0.25, 1e-7
_MOST_CORRECTIONS, _MOST_EVALUATIONS = 4, 400
_INTENDED_TURN = 0.35  # radians in one step
_LEAST_ALIGNMENT = np.cos(np.radians(30))  # of the tangents at the two ends of a step
_LONGEST_WARM_STEP = 1.5  # as a share of the reach
_AROUND_FOLD = 0.15  # how far to either side of its fold a similar curve is tried, as a share of a step


class Path(NamedTuple):
    """Points on a curve, their unit tangents, the reach at each, and why the curve ends."""

    points: Array
    tangents: Array
    reach: Array
    end: Literal["fold", "limit", "failure"]

    def subdivided(self, parts: int) -> Array:
        """The points, with each step cut into ``parts`` along the cubic that matches both tangents."""
        shares = np.arange(parts)[:, None, None] / parts
        between = _cubic(self.points[:-1], self.tangents[:-1], self.points[1:], self.tangents[1:], shares)
        return np.vstack([*between.swapaxes(0, 1), self.points[-1:]])

    def trials(self) -> tuple[Array, Array]:
        """Points and headings at which to look for a similar curve, a full step apart and astride a fold."""
        turns = np.arccos(np.minimum((self.tangents[:-1] * self.tangents[1:]).sum(axis=1), 1))
        steps = np.maximum(turns / _INTENDED_TURN, length(np.diff(self.points, axis=0) / self.reach[:-1]))
        along = np.append(0, np.cumsum(steps))
        wanted = np.linspace(0, along[-1], math.ceil(along[-1]) + 1)[1:]
        if self.end == "fold":
            wanted = np.append(wanted[:-1], along[-1] - _AROUND_FOLD)
        places = np.interp(wanted, along, np.arange(along.size))
        left = np.minimum(places.astype(int), steps.size - 1)
        share, before, after = (places - left)[:, None], self.tangents[left], self.tangents[left + 1]
        points = _cubic(self.points[left], before, self.points[left + 1], after, share)
        headings = before + share * (after - before)
        if self.end == "fold":
            fold, tangent = self.points[-1], self.tangents[-1]
            points = np.vstack([points, points[-1] + 2 * ((fold - points[-1]) @ tangent) * tangent])
            headings = np.vstack([headings, tangent])
        return points, headings


def follow(
    linearise: Linearise, starts: Array, limit: float, tolerance: float = 3e-3, similar: Path | None = None
) -> list[Path]:
    """Follow the curve through each row of ``starts`` to its first fold, or to the parameter ``limit``.

    ``linearise`` takes the indices of the curves that are still followed, and a point near each. The error
    of the points is about the square of ``tolerance``. A ``similar`` curve saves steps.
    """
    walks = [_Walk(start, tolerance) for start in starts]
    if similar and len(similar.points) > 1:
        for index, walk in enumerate(walks):
            walk.ready = _corrected(linearise, index, walk, *similar.trials())
            walk.take_ready_points(limit)
    for _ in range(_MOST_EVALUATIONS):
        active = [index for index, walk in enumerate(walks) if walk.end is None]
        if not active:
            break
        flow, jacobian, reach = linearise(
            np.array(active), np.array([walks[index].trial for index in active])
        )
        corrections, tangents = _newton(flow, jacobian, np.array([walks[index].heading for index in active]))
        for row, index in enumerate(active):
            walks[index].correct(corrections[row], tangents[row], reach[row], limit)
            walks[index].take_ready_points(limit)
    return [walk.path() for walk in walks]


def _newton(flow: Array, jacobian: Array, headings: Array) -> tuple[Array, Array]:
    """Newton's corrections at right angles to ``headings``, and the curves' unit tangents."""
    matrix = np.concatenate([jacobian, headings[:, None]], axis=1)
    right = np.zeros((*headings.shape, 2))
    right[:, :-1, 0], right[:, -1, 1] = -flow, 1
    corrections, tangents = solve(matrix, right).transpose(2, 0, 1)
    return corrections, tangents / length(tangents)[:, None]


def _corrected(
    linearise: Linearise, curve: int, walk: "_Walk", points: Array, headings: Array
) -> list[tuple[Array, Array, Array]]:
    """The walk's start and those of the points that converge to its curve, each with tangent and reach."""
    points, headings = np.vstack([walk.trial, points]), np.vstack([walk.heading, headings])
    tangents, reach, rows = np.empty(points.shape), np.empty(points.shape), np.arange(len(points))
    for _ in range(_MOST_CORRECTIONS):
        flow, jacobian, reach[rows] = linearise(np.full(rows.size, curve), points[rows])
        corrections, tangents[rows] = _newton(flow, jacobian, headings[rows])
        size = length(corrections / reach[rows])
        points[rows] += corrections / np.maximum(size, 1)[:, None]
        rows = rows[(size > 3 * walk.tolerance) | (length(corrections) > walk.tolerance)]
        if not rows.size:
            break
    points[rows] = np.nan
    converged = np.flatnonzero(~np.isnan(points).any(axis=1))
    return [(points[row], tangents[row], reach[row]) for row in converged] if 0 in converged else []


class _Walk:
    """The step control of one curve. ``trial`` is the point at which it needs the equations next."""

    def __init__(self, start: Array, tolerance: float) -> None:
        self.points: list[Array] = []
        self.tangents: list[Array] = []
        self.reach: list[Array] = []
        self.ready: list[tuple[Array, Array, Array]] = []  # from a warm start: points, tangents and reach
        self.end: Literal["fold", "limit", "failure"] | None = None
        self.trial, self.heading, self.bend = start, np.eye(start.size)[-1], np.zeros(start.size)
        self.step, self.longest_step, self.corrections = _FIRST_STEP, np.inf, 0
        self.tolerance = tolerance

    def correct(self, correction: Array, tangent: Array, reach: Array, limit: float) -> None:
        """Take Newton's correction of the trial point, and choose the next one."""
        point, size = self.trial + correction, math.hypot(*(correction / reach))
        self.corrections += 1
        close_enough = min(self.tolerance, max(0.05, 2 * self.tolerance) * self.step)
        if not size < 0.5 or self.corrections > _MOST_CORRECTIONS:
            self._retry(0.4)
        elif size > 3 * self.tolerance or math.hypot(*correction) > close_enough:
            self.trial = point
        else:
            self._arrive(point, tangent, reach, limit)

    def take_ready_points(self, limit: float) -> None:
        """Between two steps, go on to each ready point that continues the curve as a step would."""
        for point, tangent, reach in self.ready if self.corrections == 0 else ():
            if self.end:
                return
            if self.points:
                chord = point - self.points[-1]
                step = math.hypot(*chord)
                is_ahead = (
                    min(chord @ self.heading / (step or np.inf), tangent @ self.heading) > _LEAST_ALIGNMENT
                )
                if not is_ahead or math.hypot(*(chord / self.reach[-1])) > _LONGEST_WARM_STEP:
                    continue
                self.step = step
            self._arrive(point, tangent, reach, limit)
            if tangent[-1] <= 0:  # it lies past the fold, on which the steps now close in
                self.ready = []
                return

    def path(self) -> Path:
        return Path(
            np.array(self.points), np.array(self.tangents), np.array(self.reach), self.end or "failure"
        )

    def _arrive(self, point: Array, tangent: Array, reach: Array, limit: float) -> None:
        """End a step at a point on the curve, unless the curve has turned too far or passed a fold."""
        if self.points and tangent @ self.heading < _LEAST_ALIGNMENT:
            self._retry(0.4)
        elif tangent[-1] <= 0:
            self._close_in_on_fold(point, tangent)
        else:
            self._accept(point, tangent, reach)
            if point[-1] >= limit:
                self.end = "limit"

    def _accept(self, point: Array, tangent: Array, reach: Array) -> None:
        if self.points:
            self.bend = (tangent - self.heading) / self.step
            self.step *= 1.8 if self.corrections <= 2 else 1
        self.points.append(point)
        self.tangents.append(tangent)
        self.reach.append(reach)
        self.heading = tangent
        within_turn = _INTENDED_TURN / (math.hypot(*self.bend) + 1e-9)
        self.step = min(self.step, self.longest_step, within_turn, 1 / math.hypot(*(tangent / reach)))
        self._predict()

    def _retry(self, share: float) -> None:
        self.step *= share
        if not self.points or self.step < _SHORTEST_STEP:
            self.end = "failure"
        else:
            self._predict()

    def _predict(self) -> None:
        self.trial = self.points[-1] + self.step * self.heading + self.step**2 / 2 * self.bend
        self.corrections = 0

    def _close_in_on_fold(self, beyond: Array, tangent: Array) -> None:
        """The last step passed a fold. Interpolate it if the step is short, and else step up to it."""
        share = self.heading[-1] / (self.heading[-1] - tangent[-1])
        if self.step * (self.heading[-1] - tangent[-1]) > 2 * self.tolerance:
            self.longest_step = 0.3 * self.step
            self._retry(max(share - 0.1, 0.3))
            return
        ends = self.points[-1], self.heading, beyond, tangent
        for _ in range(3):  # Newton's method for the top of the cubic
            before, at, after = _cubic(*ends, share + np.array([[-1e-3], [0], [1e-3]]))
            share = np.clip(
                share - 5e-4 * (after - before)[-1] / min((after - 2 * at + before)[-1], -1e-300), 0, 1
            )
        self.points.append(_cubic(*ends, share))
        self.tangents.append((after - before) / length(after - before))
        self.reach.append(self.reach[-1])
        self.end = "fold"


def _cubic(start: Array, start_tangent: Array, stop: Array, stop_tangent: Array, share: Array) -> Array:
    """The cubic Hermite curve between two points, at a ``share`` of the way."""
    chord = stop - start
    arc = length(chord)[..., None]
    bulge = (1 - share) * (arc * start_tangent - chord) - share * (arc * stop_tangent - chord)
    return start + share * chord + share * (1 - share) * bulge
