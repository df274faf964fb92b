"""A cache for results that come in a rough and a fine form."""

import functools
from collections.abc import Callable, Hashable
from typing import TypeVar

T = TypeVar("T")
_KEPT = 24


def fine_if_known(function: Callable[..., T]) -> Callable[..., T]:
    """Keeps the last results. Asked for a rough one it gives the fine one if it has that, so that a curve
    does not turn coarse under a slider that has no bearing on it.
    """
    kept: dict[tuple[Hashable, bool], T] = {}

    @functools.wraps(function)
    def cached(*arguments: Hashable, rough: bool) -> T:
        result = kept.get((arguments, False)) or kept.get((arguments, rough))
        if result is None:
            result = kept[arguments, rough] = function(*arguments, rough=rough)
            for key in [key for key in list(kept) if key[1] == rough][:-_KEPT]:
                kept.pop(key, None)
        return result

    return cached
