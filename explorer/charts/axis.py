"""The label and the range of an axis."""

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Axis:
    """An axis's label and range. Without a range it fits the data; without a label it is not drawn.

    >>> import explorer as ex
    >>> ex.Axis.covering("m", [0.2, 0.73])
    Axis(label='m', low=0.0, high=0.8)
    """

    label: str
    low: float = math.nan
    high: float = math.nan
    fitted: bool = field(default=False, compare=False, repr=False, kw_only=True)

    @classmethod
    def covering(cls, label: str, *values: ArrayLike) -> Self:
        """An axis with round ends that holds zero and every finite value."""
        numbers = _finite(0.0, *values)
        low, high = -round_up(-numbers.min()), round_up(numbers.max())
        return cls(label, low + 0.0, high if high > low else 1.0)

    def fitting(self, *values: ArrayLike) -> Self:
        """With round ends close around the values, unless it was given a range."""
        if not (self.fitted or math.isnan(self.low) or math.isnan(self.high)):
            return self
        numbers = _finite([], *values)
        least, most = (numbers.min(), numbers.max()) if numbers.size else (0.0, 1.0)
        if most - least <= 1e-12 * abs(most):
            least, most = least - (abs(least) or 1) / 2, most + (abs(most) or 1) / 2
        step = 10.0 ** math.floor(math.log10((most - least) / 2))
        low, high = step * math.floor(least / step + 1e-9), step * math.ceil(most / step - 1e-9)
        if self.fitted or (math.isnan(self.low) and math.isnan(self.high)):
            return replace(self, low=low, high=high, fitted=True)
        return replace(self, low=low) if math.isnan(self.low) else replace(self, high=high)


def _finite(*values: ArrayLike) -> NDArray[np.float64]:
    numbers = np.concatenate([np.ravel(value) for value in values])
    return numbers[np.isfinite(numbers)]


def round_up(value: float) -> float:
    """The next rung of a coarse ladder of round numbers, so that an axis seldom changes."""
    if value < 1e-9:
        return 0.0
    exponent = math.floor(math.log10(value))
    rungs = (float(f"{rung}e{exponent}") for rung in (1, 1.5, 2, 3, 4, 5, 6, 8, 10))
    return next(rung for rung in rungs if rung >= value * (1 - 1e-9))
