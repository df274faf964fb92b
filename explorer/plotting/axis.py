"""The label and the range of an axis."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from explorer.checks import check_flag, check_on_or_off, check_text

_FAR_BELOW = 1e-300  # stands for 0 and less on a log scale, so that a line to there leaves the plot


@dataclass(frozen=True)
class Axis:
    """The label and the range of one axis of a chart.

    Parameters
    ----------
    label : str
        What the axis shows. An axis with an empty label is not drawn.
    low, high : float, optional
        The ends of the axis. A chart fits an end that is not given to its data.
    fitted : bool, default False
        Whether the ends were fitted to data. If so, they are fitted again when series are added.
    log : bool, default False
        Whether the scale is logarithmic. Its ends must then be above 0, and values of 0 or less lie beyond
        the low end.
    crops : bool, default False
        Whether tables leave out the points beyond the ends, as they do after ``Chart.within``.

    See Also
    --------
    Chart : A plot as data, with two such axes.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.Axis.covering("m", [0.2, 0.73])
    Axis(label='m', low=0.0, high=0.8)
    """

    label: str
    low: float = math.nan
    high: float = math.nan
    fitted: bool = field(default=False, compare=False, repr=False, kw_only=True)
    log: bool = field(default=False, repr=False, kw_only=True)
    crops: bool = field(default=False, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        check_text("label", self.label)
        check_on_or_off("fitted", self.fitted)
        check_flag("log", self.log)
        check_flag("crops", self.crops)
        for name, end in (("low", self.low), ("high", self.high)):
            try:
                math.isnan(end)
            except TypeError:
                raise ValueError(f"{name} must be a number; got {end!r:.60}") from None
            if self.log and end <= 0:
                raise ValueError(f"{name} must be above 0 on a log scale; got {end!r}")

    @classmethod
    def covering(cls, label: str, *values: ArrayLike) -> Self:
        """Return an axis with round ends that contains zero and every finite value.

        Parameters
        ----------
        label : str
            What the axis shows.
        *values : array_like
            The values to contain. NaN and infinite values are ignored.

        Returns
        -------
        Axis
            The axis. It runs from 0 to 1 if no value differs from zero.
        """
        numbers = _finite(0.0, *values)
        low, high = -round_up(-numbers.min()), round_up(numbers.max())
        return cls(label, low + 0.0, high if high > low else 1.0)

    def fitting(self, *values: ArrayLike) -> Self:
        """Return a copy whose missing ends are round numbers close around the values.

        Parameters
        ----------
        *values : array_like
            The values to contain. NaN and infinite values are ignored.

        Returns
        -------
        Axis
            The fitted axis, or this axis if both of its ends were given.
        """
        if not (self.fitted or math.isnan(self.low) or math.isnan(self.high)):
            return self
        low, high = (_round_log_ends if self.log else _round_ends)(_finite([], *values))
        if self.fitted or (math.isnan(self.low) and math.isnan(self.high)):
            return replace(self, low=low, high=high, fitted=True)
        return replace(self, low=low) if math.isnan(self.low) else replace(self, high=high)


def places(axis: Axis, values: ArrayLike) -> NDArray[np.float64]:
    """Return coordinates that are evenly spaced along the axis: the values, or their logarithms."""
    numbers = np.asarray(values, float)
    return np.log10(np.maximum(numbers, _FAR_BELOW)) if axis.log else numbers


def values_at(axis: Axis, coordinates: ArrayLike) -> NDArray[np.float64]:
    """The inverse of ``places``."""
    numbers = np.asarray(coordinates, float)
    return 10**numbers if axis.log else numbers


def padded_ends(axis: Axis, share: float) -> tuple[float, float]:
    """Return the places of the axis's ends, each moved outwards by this share of its length."""
    low, high = places(axis, [axis.low, axis.high]).tolist()
    return low - share * (high - low), high + share * (high - low)


def joined(axis: Axis, other: Axis) -> Axis:
    """Return the first axis, made long enough to contain the other."""
    return replace(axis, low=min(axis.low, other.low), high=max(axis.high, other.high), fitted=False)


def _round_ends(numbers: NDArray[np.float64]) -> tuple[float, float]:
    least, most = (numbers.min(), numbers.max()) if numbers.size else (0.0, 1.0)
    if most - least <= 1e-12 * abs(most):
        least, most = least - (abs(least) or 1) / 2, most + (abs(most) or 1) / 2
    step = 10.0 ** math.floor(math.log10((most - least) / 2))
    return step * math.floor(least / step + 1e-9), step * math.ceil(most / step - 1e-9)


def _round_log_ends(numbers: NDArray[np.float64]) -> tuple[float, float]:
    """The nearest of 1, 2 and 5 times a power of ten around the positive numbers."""
    positive = numbers[numbers > _FAR_BELOW]
    least, most = (positive.min(), positive.max()) if positive.size else (1.0, 10.0)
    if most - least <= 1e-12 * most:
        least, most = least / 2, most * 2
    powers = (math.floor(math.log10(end)) for end in (least, most))
    rounds = [float(f"{digit}e{power}") for power in powers for digit in (1, 2, 5, 10)]
    low = max(one for one in rounds if one <= least * (1 + 1e-9))
    return low, min(one for one in rounds if one >= most * (1 - 1e-9))


def _finite(*values: ArrayLike) -> NDArray[np.float64]:
    numbers = np.concatenate([np.ravel(value) for value in values])
    return numbers[np.isfinite(numbers)]


def round_up(value: float) -> float:
    """The next round number: 1, 1.5, 2, 3, 4, 5, 6 or 8, times a power of ten."""
    if value < 1e-9:
        return 0.0
    exponent = math.floor(math.log10(value))
    candidates = (float(f"{digits}e{exponent}") for digits in (1, 1.5, 2, 3, 4, 5, 6, 8, 10))
    return next(one for one in candidates if one >= value * (1 - 1e-9))
