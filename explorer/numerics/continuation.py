"""Pseudo-arclength continuation: following curves of solutions to their folds, many curves at once.

A point is a row of variables, the last of which is the parameter. At a fold the parameter reaches a maximum,
and a stable solution merges with an unstable one. Relaxation is slowest there. Continuation is not, because
it steps along the curve itself, and corrects each step by Newton's method at right angles to the curve.

The steps are slow because each needs the one before. If a similar curve is known, it can serve as a guide.
Its points are then corrected all at once, and the steps land on them wherever they can.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from explorer.numerics.arrays import Array
from explorer.numerics.relaxation import Linearisation, length

Linearise = Callable[[Array, Array], Linearisation]

_FIRST_STEP, _SHORTEST_STEP = 0.25, 1e-7
_MOST_CORRECTIONS, _MOST_EVALUATIONS = 4, 400
_INTENDED_TURN = 0.35  # radians in one step
_LEAST_ALIGNMENT = np.cos(np.radians(30))  # of the tangents at the two ends of a step
_GUIDED_STEP = (0.3, 1.3)  # how far ahead a guide's point may lie, as shares of the intended step


class Path(NamedTuple):
    """Points on a curve, their unit tangents, and why the curve was not followed further."""

    points: Array
    tangents: Array
    end: Literal["fold", "limit", "failure"]

    def subdivided(self, parts: int) -> Array:
        """The points, with each step cut into ``parts`` along the cubic that matches both tangents."""
        shares = np.arange(parts)[:, None, None] / parts
        between = _cubic(self.points[:-1], self.tangents[:-1], self.points[1:], self.tangents[1:], shares)
        return np.vstack([*between.swapaxes(0, 1), self.points[-1:]])


def follow(
    linearise: Linearise,
    starts: Array,
    limit: float,
    tolerance: float = 3e-3,
    guide: Path | None = None,
) -> list[Path]:
    """Follow the curve through each row of ``starts`` to its first fold, or to the parameter ``limit``.

    ``linearise`` takes the indices of the curves that are still followed, and a point near each. The error
    of the points is about the square of ``tolerance``. A ``guide`` is a curve that is similar to them.
    """
    walks = [_Walk(start, tolerance) for start in starts]
    corrected_guides = {}
    if guide:
        with suppress(np.linalg.LinAlgError):  # far from a curve, the equations can be singular
            corrected_guides = {
                index: _Guide(guide, linearise, index, tolerance) for index in range(len(walks))
            }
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
            if index in corrected_guides:
                walks[index].step_along(corrected_guides[index], limit)
    return [Path(np.array(walk.points), np.array(walk.tangents), walk.end or "failure") for walk in walks]


def _newton(flow: Array, jacobian: Array, headings: Array) -> tuple[Array, Array]:
    """Newton's corrections at right angles to ``headings``, and the curves' unit tangents."""
    matrix = np.concatenate([jacobian, headings[:, None]], axis=1)
    right = np.zeros((*headings.shape, 2))
    right[:, :-1, 0], right[:, -1, 1] = -flow, 1
    corrections, tangents = np.linalg.solve(matrix, right).transpose(2, 0, 1)
    return corrections, tangents / length(tangents)[:, None]


class _Guide:
    """The points of a similar curve as trial points, with what Newton's method finds at each."""

    def __init__(self, path: Path, linearise: Linearise, curve: int, tolerance: float) -> None:
        def newton(trials: Array, headings: Array) -> tuple[Array, Array, Array]:
            flow, jacobian, reach = linearise(np.full(len(trials), curve), trials)
            return *_newton(flow, jacobian, headings), reach

        self.trials, headings = path.points[1:].copy(), path.tangents[1:]  # the walk has its own start
        self.corrections, self.tangents, self.reach = newton(self.trials, headings)
        # Points that were far from the curve get a second correction, for a better tangent too.
        far = length(self.corrections) > tolerance / 2
        if far.any():
            overreach = np.maximum(length(self.corrections / self.reach), 1)
            self.trials[far] += (self.corrections / overreach[:, None])[far]
            self.corrections[far], self.tangents[far], self.reach[far] = newton(
                self.trials[far], headings[far]
            )

    def ahead(self, point: Array, heading: Array, step: float) -> tuple[int, float] | None:
        """The row and the distance of the guide's point that is nearest to one step ahead, if any is near."""
        chords = self.trials + self.corrections - point
        distances = length(chords)
        shortest, longest = _GUIDED_STEP
        is_near = (shortest * step < distances) & (distances < longest * step)
        is_ahead = chords @ heading > _LEAST_ALIGNMENT * distances
        rows = np.flatnonzero(is_near & is_ahead)
        if not rows.size:
            return None
        row = rows[np.abs(distances[rows] - step).argmin()]
        return row, distances[row]


class _Walk:
    """The step control of one curve. ``trial`` is the point at which it needs the equations next."""

    def __init__(self, start: Array, tolerance: float) -> None:
        self.points: list[Array] = []
        self.tangents: list[Array] = []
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
        elif self.points and tangent @ self.heading < _LEAST_ALIGNMENT:
            self._retry(0.4)
        elif tangent[-1] <= 0:
            self._close_in_on_fold(point, tangent)
        else:
            self._accept(point, tangent, reach)
            if point[-1] >= limit:
                self.end = "limit"

    def step_along(self, guide: _Guide, limit: float) -> None:
        """Try the guide's points in place of predicted ones. They must pass the same checks."""
        for _ in guide.trials:  # a point that fails may be chosen again, so the tries are limited
            is_between_steps = self.end is None and self.corrections == 0
            ahead = is_between_steps and guide.ahead(self.points[-1], self.heading, self.step)
            if not ahead:
                return
            row, self.step = ahead
            self.trial = guide.trials[row]
            self.correct(guide.corrections[row], guide.tangents[row], guide.reach[row], limit)

    def _accept(self, point: Array, tangent: Array, reach: Array) -> None:
        if self.points:
            self.bend = (tangent - self.heading) / self.step
            self.step *= 1.8 if self.corrections <= 2 else 1
        self.points.append(point)
        self.tangents.append(tangent)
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
        self.end = "fold"


def _cubic(start: Array, start_tangent: Array, stop: Array, stop_tangent: Array, share: Array) -> Array:
    """The cubic Hermite curve between two points, at a ``share`` of the way."""
    chord = stop - start
    arc = length(chord)[..., None]
    bulge = (1 - share) * (arc * start_tangent - chord) - share * (arc * stop_tangent - chord)
    return start + share * chord + share * (1 - share) * bulge
