"""Drafts: curves at a lower resolution, for as long as a slider is held.

A draft comes from the same continuation as the final curve. It takes longer steps, and relaxation does not
check it. The draft of the move before guides its steps. Its T_c or α_c is within 1% of the final value.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, TypeVar

from explorer.numerics.continuation import Path

Result = TypeVar("Result")
Guides = Mapping[Hashable, Path | None]


@dataclass
class Drafts:
    """Whether a block of code may be given drafts, and whether it was. ``guides`` serve the next move."""

    allowed: bool
    guides: dict[Hashable, Path | None] = field(default_factory=dict)
    used: bool = False
    drafted: Counter[Hashable] = field(default_factory=Counter)  # how many curves of each kind


_DRAFTS: ContextVar[Drafts] = ContextVar("drafts")


@contextmanager
def drafts(*, allowed: bool, guides: Guides | None = None) -> Iterator[Drafts]:
    """Allow or forbid drafts within the block. Other threads are not affected."""
    token = _DRAFTS.set(Drafts(allowed, dict(guides or {})))
    try:
        yield _DRAFTS.get()
    finally:
        _DRAFTS.reset(token)


def is_drafting() -> bool:
    return _DRAFTS.get(Drafts(allowed=False)).allowed


def guided(kind: Hashable, draft: Callable[[Path | None], Path | None]) -> Path | None:
    """``draft(guide)``, with the path that the move before had in the same place as the guide.

    Each move of a drag drafts its curves in the same order. If it does not, a wrong guide only costs time.
    """
    current = _DRAFTS.get()
    place = kind, current.drafted[kind]
    current.drafted[kind] += 1
    current.guides[place] = draft(current.guides.get(place))
    return current.guides[place]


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
