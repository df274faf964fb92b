"""The ticks of a plot on the page. After a zoom, page/plots/ticks.js chooses them by the same rules."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.plotting.axis import Axis

_MOST_TICKS = 7
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def ticks(low: float, high: float) -> NDArray[Any]:
    """Three to seven round values. bqplot's own ten crowd a small plot."""
    decade = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(decade * factor for factor in (1, 2, 5, 10) if (high - low) / (decade * factor) < 6.01)
    if low == 0.5:  # the axis counts a heatmap's cells
        step = max(step, 1.0)
    return np.arange(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1) * step


def log_ticks(axis: Axis) -> dict[float, str]:
    """The text at each tick's place. Ticks are powers of ten, with their doubles and halves if these fit."""
    low, high = math.log10(axis.low) - 1e-9, math.log10(axis.high) + 1e-9
    powers = range(math.floor(low), math.floor(high) + 1)
    values = [float(f"{digit}e{power}") for power in powers for digit in (1, 2, 5)]
    values = [value for value in values if low <= math.log10(value) <= high]
    if len(values) < 3:
        values = ticks(axis.low, axis.high).tolist()
    elif len(values) > _MOST_TICKS:
        step = math.ceil((high - low) / _MOST_TICKS)
        values = [10.0**power for power in powers if power >= low and power % step == 0]
    return {round(math.log10(value), 9) + 0.0: _text(value) for value in values}


def _text(value: float) -> str:
    if 0.001 <= value < 10_000:
        return f"{value:.6g}"
    digits, _, power = f"{value:.5e}".partition("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}×"
    return f"{factor}10{str(int(power)).translate(_RAISED)}"
