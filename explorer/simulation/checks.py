"""Argument checks that the simulation's entry points share."""

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_whole, warn
from explorer.patterns.signs import check_signs

MOST_SWEEPS = 10**6


class Default:
    """Marks an argument's default value, so that it can be told from the same value passed by a caller."""


class DefaultInt(Default, int):
    pass


class DefaultText(Default, str):
    pass


def check_sweeps(sweeps: object, least: int = 0) -> int:
    return check_whole("sweeps", sweeps, least, MOST_SWEEPS)


def check_executor(executor: object) -> None:
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise ValueError(f"executor must be a concurrent.futures.Executor or None; got {executor!r:.60}")


def check_state(name: str, state: ArrayLike, size: int, ones_allowed: int = 0) -> np.ndarray:
    """Return a state or a cue in int8. Warn if it seems to use 0 for "off", since 0 means "unknown"."""
    signs = check_signs(name, state, 1, size, unknown=True)
    if signs.min() == 0 and np.count_nonzero(signs) > ones_allowed:
        warn(
            f"{name} holds 0 and 1 but no −1, and 0 is read as an unknown pixel. "
            f"If 0 means that a pixel is off, pass 2 * {name} - 1."
        )
    return signs
