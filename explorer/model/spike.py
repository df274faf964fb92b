"""The paper's branch function, whose Gaussian moments have a closed form."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.model.branch_function import REACH, SCORES, BranchFunction, Count, KernelForm, Level, Part
from explorer.numerics.arrays import FAR, NEGLIGIBLE, Array, flushed
from explorer.numerics.normal import ROOT_2PI, TAIL, gaussian, normal_cdf, normal_quantile
from explorer.numerics.roots import newton_between

FARTHEST_PART = 20.0  # standard deviations; a part that lies further out keeps the chance that it has here
_FARTHEST = 37.0  # widths from the knee within which a Gaussian tail is still a normal float
_ROOT_HALF = math.sqrt(0.5)


@dataclass(frozen=True)
class Spike(BranchFunction):
    """f(u) = u below the ``threshold`` θ, and the ``strength`` D from there on (Eq. 1).

    F̄ follows u up to the knee Bθ, and turns to the plateau BD over the width.
    """

    threshold: Any  # both are numbers; `parts` also takes an array for each branch
    strength: Any

    finest = 0.0

    def __call__(self, u: Array) -> Array:
        return np.where(u < self.threshold, u, self.strength)

    @property
    def is_linear(self) -> bool:
        return self.threshold > 1 / NEGLIGIBLE

    @property
    def onset(self) -> float:
        return min(flushed(self.threshold), 2 * REACH)

    @property
    def falls(self) -> bool:
        knee, plateau = self._knee_and_plateau(1)
        return bool(plateau < knee)

    @property
    def jumps(self) -> tuple[float, ...]:
        knee, plateau = self._knee_and_plateau(1)
        return (knee,) if knee != plateau else ()

    @property
    def bends(self) -> Array:
        return np.array([self.onset])

    @property
    def plateaus(self) -> tuple[float, ...]:
        return () if self.is_linear else (flushed(self.strength),)

    def parts(self, mean: Array, std: Array | float) -> tuple[Part, Part]:
        """A truncated normal distribution below θ, and the constant D from θ on."""
        std = np.asarray(np.maximum(std, 1e-100))
        x = np.minimum(np.maximum((mean - self.threshold) / std, -FARTHEST_PART), FARTHEST_PART)
        tail = normal_cdf(-np.abs(x))
        silent, spiking = np.where(x > 0, tail, 1 - tail), np.where(x > 0, 1 - tail, tail)
        density, none = gaussian(x), np.zeros(x.shape)
        low, high = -density / silent, density / spiking  # the mean scores of the two parts
        spread = 1 - low * (low + x)
        passed = np.minimum(mean + std * low, self.threshold)
        return (
            Part(silent, passed, std * std * spread, low, spread, std * spread),
            Part(spiking, none + self.strength, none, high, 1 - high * (high + x), none),
        )

    def effective_input(self, u: Array, branches: Count, width: Array | float, less: Level = 0.0) -> Array:
        """Eq. 23, as the nearer asymptote plus a correction, so that both tails keep their digits."""
        if self.is_linear:
            return u - less + np.zeros(np.shape(width))
        knee, plateau = self._knee_and_plateau(branches)
        x = score(u, knee, width)
        correction = np.copysign(normal_cdf(-np.abs(x)), x) * (u - plateau) - width * gaussian(x)
        return (np.where(x >= 0, plateau, u) - less) + correction

    def for_kernels(self, branches: int, width: float, step: float, reach: float) -> KernelForm:
        knee, plateau = branches * self.threshold, branches * self.strength
        return KernelForm(knee, plateau, width if math.isfinite(knee) else 0.0)

    def effective_slope(self, u: Array, branches: int, width: float) -> Array:
        knee, plateau = self._knee_and_plateau(branches)
        x = score(u, knee, width)
        return normal_cdf(-x) + (plateau - knee) * gaussian(x) / (width + 1e-100)

    def landmarks(self, branches: int, width: float) -> Array:
        knee, plateau = self._knee_and_plateau(branches)
        if self.is_linear:
            return np.array([-1e3, 1e3])
        if width == 0:
            return np.array([-1e3, math.nextafter(knee, -1), knee])
        peak = [_peak_score(knee, plateau, width)] if plateau < knee else []
        return np.sort(np.append(knee + width * np.append(SCORES, peak), width * SCORES[0] - 1e3))

    def windows(self, branches: int, width: float, level: float) -> tuple[float, float]:
        """There is at most one, and it ends only where F̄ falls to a plateau below the level."""
        knee, plateau = self._knee_and_plateau(branches)
        if level > max(knee, plateau):
            return FAR, FAR
        if width == 0 or self.is_linear:
            if level <= plateau:
                return min(level, knee), FAR
            return (level, knee) if level < knee else (FAR, FAR)

        def excess(x: float) -> tuple[float, float]:
            """F̄ − level and its derivative, x widths past the knee."""
            tail, density = 0.5 * math.erfc(abs(x) * _ROOT_HALF), math.exp(-0.5 * x * x) / ROOT_2PI
            silent, spiking = (tail, 1 - tail) if x > 0 else (1 - tail, tail)
            value = (knee - level + width * x) * silent + (plateau - level) * spiking - width * density
            return value, width * silent + (plateau - knee) * density

        if level == plateau and 0 < (gap := (knee - plateau) / width) < 1 / (_FARTHEST - 2):
            # F̄ − level underflows out here. It is 0 where the silent branches' mean input is D, and that mean
            # lies 1/x − 2/x³ + 10/x⁵ − … widths below the knee.
            return knee + width * (1 / gap - 2 * gap + 2 * gap**3), FAR
        top = _FARTHEST
        if level >= plateau:
            if plateau >= knee:
                return FAR, FAR
            top = _peak_score(knee, plateau, width)
            if excess(top)[0] <= 0 and level >= knee - _FARTHEST * width:
                return FAR, FAR
        share = (level - knee) / (plateau - knee) if plateau != knee else 0.0
        guess = normal_quantile(share) if 0 < share < 1 else -1.0
        linear = (level - knee) / width
        if linear < -_FARTHEST:
            rise = level
        else:
            start = guess if linear > 0 else min(linear, -1.0)
            rise = knee + width * newton_between(excess, -_FARTHEST, top, start, 1e-11)
        if level <= plateau:
            return rise, FAR
        return rise, knee + width * newton_between(excess, _FARTHEST, top, guess, 1e-11)

    def steepest(self, branches: int, width: float) -> float:
        knee, plateau = self._knee_and_plateau(branches)
        spread = max(knee, ROOT_2PI * width)
        return 1 + (max(plateau - knee, 0) / spread if spread else 0)

    def bends_within(self, u: Array, distance: Array) -> Array:
        return np.abs(u - self.threshold) < distance

    def _knee_and_plateau(self, branches: Count) -> tuple[Any, Any]:
        if self.is_linear:
            return FAR, FAR
        return branches * flushed(self.threshold), branches * flushed(self.strength)


def score(u: Array, knee: Level, width: Level) -> Array:
    """(u − Bθ)/width, within ±TAIL. The two tiny terms make it +TAIL from the knee on at width 0."""
    return np.minimum(np.maximum((u - knee + 1e-98) / (width + 1e-100), -TAIL), TAIL)


def _peak_score(knee: float, plateau: float, width: float) -> float:
    """How many widths past the knee F̄ peaks, for D < θ: where Mills' ratio equals (Bθ − BD)/width."""
    target = math.log((knee - plateau) / width)

    def gap(x: float) -> tuple[float, float]:
        log_ratio = math.log(0.5 * ROOT_2PI * math.erfc(x * _ROOT_HALF)) + 0.5 * x * x
        return target - log_ratio, math.exp(-log_ratio) - x

    guess = -math.sqrt(2 * target) if target > 0 else math.exp(-target) - 1
    return newton_between(gap, -_FARTHEST, _FARTHEST, guess, 1e-7)
