"""Drafts: curves at a lower resolution, for as long as a slider is held.

A draft comes from the same continuation as the final curve. It takes longer steps, and relaxation does not
check it. Its T_c or α_c is within 1% of the final value.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

Result = TypeVar("Result")


@dataclass
class Drafts:
    """Whether a block of code may be given drafts, and whether it was."""

    allowed: bool
    used: bool = False


_DRAFTS: ContextVar[Drafts] = ContextVar("drafts")


@contextmanager
def drafts(*, allowed: bool) -> Iterator[Drafts]:
    """Allow or forbid drafts within the block. Other threads are not affected."""
    token = _DRAFTS.set(Drafts(allowed))
    try:
        yield _DRAFTS.get()
    finally:
        _DRAFTS.reset(token)


def is_drafting() -> bool:
    return _DRAFTS.get(Drafts(allowed=False)).allowed


def cached(solve: Callable[..., Result], *arguments: Hashable) -> Result:
    """``solve(*arguments)``, from a cache that keeps drafts and final results apart.

    A final result that is already known is returned in place of a draft. So a curve holds still while a
    slider moves that has no bearing on it.
    """
    known, version = _versions(solve, *arguments), "final"
    if is_drafting() and "final" not in known:
        version, _DRAFTS.get().used = "draft", True
    if version not in known:
        known[version] = solve(*arguments)
    return known[version]


@lru_cache(maxsize=160)
def _versions(*_call: Hashable) -> dict[str, Any]:
    return {}
