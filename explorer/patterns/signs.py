"""Patterns of ±1: checking, making, damaging and comparing them.

Inside the package an array of signs is int8. Every such array that a user receives is widened first, because
a product such as ``a @ b`` overflows in int8 or int16 without a warning.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from explorer.budget import check_fits, memory_budget
from explorer.checks import check_number, check_whole
from explorer.patterns.activity import BALANCED, active_count, centred, check_activity
from explorer.seeds import check_seed, generator

# NumPy 2.0 can crash on comparing an unsigned array with a plain -1.
MINUS_ONE = np.int8(-1)
# NumPy cuts two 16-bit draws from each 32 random bits, so pieces of even length do not change the patterns.
_DRAWS_AT_ONCE = 2**18
# For each entry of random patterns. An int32 takes 4 bytes, but released programs rely on this limit.
_BUDGETED_BYTES = 3


def check_signs(
    name: str, values: ArrayLike, dimensions: int, size: int | None = None, *, unknown: bool = False
) -> np.ndarray:
    """Return an int8 copy of a state (one dimension) or of patterns (two), or raise a ValueError.

    With ``unknown``, the value 0 is allowed too.
    """
    shape = f"(P, {size or 'N'})" if dimensions == 2 else f"({size or 'N'},)"
    allowed = "−1, +1 and 0 (unknown)" if unknown else "−1 and +1"
    wanted = f"{name} must be an array of {allowed} with shape {shape}"
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{wanted}; got rows of different lengths") from None
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{wanted}; got values of type {array.dtype}")
    if array.ndim != dimensions or array.size == 0 or size not in (None, array.shape[-1]):
        raise ValueError(f"{wanted}; got shape {array.shape}")
    signs = np.ascontiguousarray(array == 1).view(np.int8)
    signs -= array == MINUS_ONE
    if np.count_nonzero(signs) < signs.size:
        wrong = signs != array if unknown else signs == 0
        if wrong.any():
            raise ValueError(f"{wanted}; got the value {array.flat[np.argmax(wrong)]}")
    return signs


def wide_type(entries: int, budget: float | None, held: int = 0) -> DTypeLike:
    """Return the type in which a user receives this many signs.

    It is int64, or int32 if int64 would take more than half of the budget that is left beside ``held`` bytes.
    """
    return np.int64 if 8 * entries <= (memory_budget(budget) - held) / 2 else np.int32


@dataclass(frozen=True, eq=False)
class CompactSigns:
    """Signs in int8, which are widened when a user first asks for them.

    ``held`` is the bytes of the ``budget`` that are in use already. The budget only chooses the type: a
    result that has been computed is never withheld.
    """

    compact: np.ndarray
    budget: float | None = None
    held: int = 0

    @cached_property
    def wide(self) -> np.ndarray:
        return self.compact.astype(wide_type(self.compact.size, self.budget, self.held))


def pack(signs: np.ndarray, unknown_as: int = -1) -> np.ndarray:
    """Return each row as 64-bit words with one bit for each sign. A 0 counts as ``unknown_as``."""
    rows, length = signs.shape
    packed = np.zeros((rows, 8 * -(-length // 64)), np.uint8)
    packed[:, : -(-length // 8)] = np.packbits(signs >= 0 if unknown_as > 0 else signs > 0, axis=1)
    return packed.view(np.uint64)


def unpack(rows: np.ndarray, length: int) -> np.ndarray:
    """Return the first ``length`` bits of each row of bytes as int8 signs."""
    signs = np.unpackbits(rows, axis=1, count=length).view(np.int8)
    signs *= 2
    signs -= 1
    return signs


def pattern_count(load: float, size: int) -> int:
    """Return the number of patterns P at the load α in a network of N neurons.

    Parameters
    ----------
    load : float
        The load α = P/N, at least 0.
    size : int
        The number of neurons N.

    Returns
    -------
    int
        The product α·N rounded to a whole number, and at least 1.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.pattern_count(0.05, 400)
    20
    """
    count = check_number("load", load, 0) * check_whole("size", size, 1)
    return max(1, round(check_number("load × size", count)))


def random_patterns(
    count: int, size: int, seed: int = 0, *, activity: float = BALANCED, budget: float | None = None
) -> np.ndarray:
    """Return random patterns of ±1.

    Parameters
    ----------
    count : int
        The number of patterns P. With the same seed, a larger count only adds rows.
    size : int
        The number of neurons N.
    seed : int, default 0
        The seed of the random numbers.
    activity : float, default 0.5
        The share a of the neurons that are on. Each pattern has exactly round(aN) entries of +1. At 0.5,
        each entry is instead +1 or −1 with equal probability, as in the paper.
    budget : float, optional
        The memory budget in bytes. The default is 560 MB, or the value of DENDRITE_EXPLORER_MEMORY_MB.

    Returns
    -------
    numpy.ndarray
        The patterns, with shape (P, N). The type is int64, or int32 if int64 would take more than half of the
        budget.

    See Also
    --------
    pattern_count : The number of patterns at a given load.

    Examples
    --------
    >>> import explorer as ex
    >>> ex.random_patterns(3, 100, seed=1).shape
    (3, 100)
    >>> (ex.random_patterns(3, 100, activity=0.1) > 0).sum(axis=1).tolist()
    [10, 10, 10]
    """
    count, size = check_whole("count", count, 1), check_whole("size", size, 1)
    advice = "Ask for fewer or smaller patterns."
    check_fits(f"count={count} with size={size}", _BUDGETED_BYTES * count * size, budget, advice)
    scratch = 2 * min(count * size, _DRAWS_AT_ONCE)
    dtype = wide_type(count * size, budget, scratch)
    return random_signs(count, size, check_seed(seed), dtype, activity=check_activity(activity))


def random_signs(
    count: int, size: int, seed: int, dtype: DTypeLike = np.int8, *, activity: float = BALANCED
) -> np.ndarray:
    """Return the values of ``random_patterns``, by default in int8, without checking the arguments."""
    random = generator(seed, "patterns")
    if activity != BALANCED:
        active, sparse = active_count(activity, size), np.full((count, size), -1, dtype)
        for pattern in sparse:
            pattern[random.choice(size, active, replace=False, shuffle=False)] = 1
        return sparse
    signs = np.empty(count * size, dtype)
    for first in range(0, signs.size, _DRAWS_AT_ONCE):
        piece = signs[first : first + _DRAWS_AT_ONCE]
        piece[:] = random.integers(2, size=piece.size, dtype=np.int16)
        piece *= 2
        piece -= 1
    return signs.reshape(count, size)


def flip_fraction(
    pattern: ArrayLike, fraction: float, seed: int = 0, *, activity: float = BALANCED
) -> np.ndarray:
    """Return a copy of a pattern with a given fraction of its signs flipped at random.

    Parameters
    ----------
    pattern : array_like
        One pattern of ±1, with shape (N,).
    fraction : float
        A number from 0 to 1. Exactly round(fraction·N) signs are flipped. With the same seed, a larger
        fraction only adds flips.
    seed : int, default 0
        The seed that chooses which signs are flipped.
    activity : float, default 0.5
        The activity a of a sparse pattern. Flipping signs at random would make such a pattern denser. So at
        any other value than 0.5, round(2·fraction·a(1 − a)·N) neurons are switched off and as many are
        switched on, for as long as there are such neurons.

    Returns
    -------
    numpy.ndarray
        The damaged pattern, in int64. Its overlap with the original is about 1 − 2·fraction.

    Examples
    --------
    >>> import explorer as ex
    >>> int(ex.flip_fraction([1] * 10, 0.2).sum())
    6
    """
    damaged = check_signs("pattern", pattern, 1).astype(np.int64)
    fraction, activity = check_number("fraction", fraction, 0, 1), check_activity(activity)
    order = generator(check_seed(seed), "flips").permutation(damaged.size)
    if activity == BALANCED:
        flipped = order[: round(fraction * damaged.size)]
    else:
        on, off = order[damaged[order] > 0], order[damaged[order] < 0]
        swaps = min(round(2 * fraction * activity * (1 - activity) * damaged.size), len(on), len(off))
        flipped = np.concatenate([on[:swaps], off[:swaps]])
    damaged[flipped] *= -1
    return damaged


def pattern_overlaps(patterns: ArrayLike, *, activity: float = BALANCED) -> np.ndarray:
    """Return the overlap of every pair of patterns.

    The overlap of the patterns ξ and η is ξ·η/N. It is 1 for equal patterns, and near 0 for unrelated ones.

    Parameters
    ----------
    patterns : array_like
        Patterns of ±1, with shape (P, N).
    activity : float, default 0.5
        The activity a of sparse patterns. The overlap is then (ξ − ξ̄)·(η − ξ̄)/(N(1 − ξ̄²)) with ξ̄ = 2a − 1.

    Returns
    -------
    numpy.ndarray
        The symmetric matrix of overlaps, with shape (P, P).

    Examples
    --------
    >>> import explorer as ex
    >>> ex.pattern_overlaps([[1, 1, 1, 1], [1, 1, 1, -1]]).tolist()
    [[1.0, 0.5], [0.5, 1.0]]
    """
    signs, activity = check_signs("patterns", patterns, 2), check_activity(activity)
    check_fits(f"comparing {len(signs)} patterns", 8 * len(signs) ** 2, None, "Compare fewer at a time.")
    bits, means = pack(signs), signs.mean(axis=1)
    overlaps = np.empty((len(bits), len(bits)))
    for row, one, mean in zip(overlaps, bits, means, strict=True):
        row[:] = centred(packed_overlaps(bits, one, signs.shape[1]), means, mean, activity)
    return overlaps


def packed_overlaps(bits: np.ndarray, one: np.ndarray, size: int) -> np.ndarray:
    """Return the overlap of each packed row of ``bits`` with the packed state ``one``."""
    return (size - 2 * np.bitwise_count(bits ^ one).sum(axis=1, dtype=np.int64)) / size
