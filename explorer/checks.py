"""Checks of arguments. A ValueError names the argument, its value and what is allowed."""

from __future__ import annotations

import math
import numbers
import os
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any


def check_number(
    name: str,
    value: object,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    infinite: bool = False,
    whole: bool = False,
) -> float:
    """Return ``value`` as a float, or raise a ValueError that says what ``name`` allows."""
    number = math.nan
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value) + 0.0  # adding zero turns -0.0 into 0.0
        except OverflowError:
            value = "a number too large for a float"
    if infinite and number == math.inf:
        return number
    if math.isfinite(number) and low <= number <= high and (not whole or number.is_integer()):
        return number
    allowed = "a whole number" if whole else "a finite number"
    if math.isfinite(low) and math.isfinite(high):
        allowed += f" from {low:.10g} to {high:.10g}"
    elif math.isfinite(low) or math.isfinite(high):
        allowed += f" ≥ {low:.10g}" if math.isfinite(low) else f" ≤ {high:.10g}"
    raise ValueError(f"{name} must be {allowed}{', or inf' if infinite else ''}; got {shown(value)}")


def check_whole(name: str, value: object, low: float = 0, high: float = math.inf) -> int:
    """Return ``value`` as an int, or raise a ValueError that says what ``name`` allows."""
    number = check_number(name, value, low, high, whole=True)
    return int(value) if isinstance(value, numbers.Integral) else int(number)


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> str:
    """Return ``value`` if it is one of ``choices``, or raise a ValueError that lists them."""
    if isinstance(value, str) and value in choices:
        return value
    raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {shown(value)}")


def check_on_or_off(name: str, value: object) -> bool:
    """As ``check_flag``, but allow 0, 1 and None too, for arguments that have always taken them."""
    if value is None or (isinstance(value, numbers.Real) and value in (0, 1)):
        return bool(value)
    return check_flag(name, value)


def check_pair(name: str, value: object, meaning: str) -> tuple[Any, Any]:
    """Return the two entries of ``value``, or raise a ValueError that says what they mean."""
    if isinstance(value, Iterable) and not isinstance(value, str) and len(pair := tuple(value)) == 2:
        return pair[0], pair[1]
    raise ValueError(f"{name} must be a pair ({meaning}); got {shown(value)}")


def check_text(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    raise ValueError(f"{name} must be a string; got {shown(value)}")


def check_flag(name: str, value: object) -> bool:
    if type(value).__name__ in ("bool", "bool_"):  # NumPy's too, without loading it for --help
        return bool(value)
    raise ValueError(f"{name} must be True or False; got {shown(value)}")


def check_path(name: str, value: object) -> Path:
    """Return ``value`` as a Path with ``~`` expanded, or raise a ValueError."""
    if isinstance(value, str | os.PathLike) and os.fspath(value):
        return Path(value).expanduser()
    raise ValueError(f"{name} must be the name of a file; got {shown(value)}")


def warn(message: str) -> None:
    """Warn at the line from which the user called the package. Python shows a warning once for each line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("explorer."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def shown(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "…"
