"""Patterns of ±1: making, damaging and comparing them, and naming where a recall ended."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import check_fits
from explorer.parameters import check_number, check_whole
from explorer.seeds import check_seed, generator

# Wide enough that a user's ``a @ b`` does not overflow, as it silently would in int8.
SIGN = np.int16


def check_signs(name: str, values: ArrayLike, dimensions: int, size: int | None = None) -> np.ndarray:
    """A fresh int8 copy of a state (one dimension) or of patterns (two), or a ValueError."""
    shape = f"(P, {size or 'N'})" if dimensions == 2 else f"({size or 'N'},)"
    wanted = f"{name} must be an array of −1 and +1 with shape {shape}"
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{wanted}; got rows of different lengths") from None
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{wanted}; got values of type {array.dtype}")
    if array.ndim != dimensions or array.size == 0 or size not in (None, array.shape[-1]):
        raise ValueError(f"{wanted}; got shape {array.shape}")
    signs = np.ascontiguousarray(array == 1).view(np.int8)
    signs -= array == -1
    if np.count_nonzero(signs) < signs.size:
        raise ValueError(f"{wanted}; got the value {array.flat[np.argmax(signs == 0)]}")
    return signs


def pack(signs: np.ndarray) -> np.ndarray:
    """Each row as 64-bit words with one bit for each sign, padded with zeros."""
    rows, length = signs.shape
    packed = np.zeros((rows, 8 * -(-length // 64)), np.uint8)
    packed[:, : -(-length // 8)] = np.packbits(signs > 0, axis=1)
    return packed.view(np.uint64)


def pattern_count(load: float, size: int) -> int:
    """P for the load α in a network of N neurons: α·N rounded, and at least 1."""
    count = check_number("load", load, 0) * check_whole("size", size, 1)
    return max(1, round(check_number("load × size", count)))


def random_patterns(count: int, size: int, seed: int = 0, *, budget: float | None = None) -> np.ndarray:
    """``count`` patterns of ``size`` fair ±1, shape (P, N). A larger count only adds rows."""
    count, size = check_whole("count", count, 1), check_whole("size", size, 1)
    check_fits(
        f"count={count} with size={size}", 3 * count * size, budget, "Ask for fewer or smaller patterns."
    )
    patterns = generator(check_seed(seed), "patterns").integers(2, size=(count, size), dtype=SIGN)
    patterns *= 2
    patterns -= 1
    return patterns


def flip_fraction(pattern: ArrayLike, fraction: float, seed: int = 0) -> np.ndarray:
    """A copy with exactly round(fraction·N) signs flipped. A larger fraction only adds flips."""
    damaged = check_signs("pattern", pattern, 1).astype(SIGN)
    flips = round(check_number("fraction", fraction, 0, 1) * damaged.size)
    damaged[generator(check_seed(seed), "flips").permutation(damaged.size)[:flips]] *= -1
    return damaged


def pattern_overlaps(patterns: ArrayLike) -> np.ndarray:
    """The overlap ξᵖ·ξᵠ/N of every pair of patterns, shape (P, P)."""
    signs = check_signs("patterns", patterns, 2)
    check_fits(f"comparing {len(signs)} patterns", 8 * len(signs) ** 2, None, "Compare fewer at a time.")
    bits = pack(signs)
    overlaps = np.empty((len(bits), len(bits)))
    for row, one in zip(overlaps, bits, strict=True):
        row[:] = _overlaps(bits, one, signs.shape[1])
    return overlaps


def _overlaps(bits: np.ndarray, one: np.ndarray, size: int) -> np.ndarray:
    return (size - 2 * np.bitwise_count(bits ^ one).sum(axis=1, dtype=np.int64)) / size


@dataclass(frozen=True)
class Outcome:
    """Where a recall ended.

    ``kind`` is "recalled", "inverted", "another pattern", "mixture" or "lost". ``patterns`` lists the
    patterns involved, strongest first, and is empty when lost. ``overlap`` is the state's overlap with the
    first of them, or with the target when lost.
    """

    kind: str
    patterns: tuple[int, ...]
    overlap: float


_COPY = 0.9  # the correlation from which a state is one pattern, whatever the rest of it is
_TRACE = 0.25  # the least correlation that counts as a trace of a pattern
_LARGEST_MIXTURE = 7
_CANDIDATES = 32


def name_outcome(state: ArrayLike, patterns: ArrayLike, target: int) -> Outcome:
    """Name the state that a recall of ``patterns[target]`` ended in.

    The rule uses correlations, not overlaps, so that a shared white background counts for nothing:

    1. A state that equals a pattern or its inverse, or correlates with it by 0.9, is that pattern.
    2. Otherwise patterns are fitted to it one by one, by least squares. Each must correlate with what is
       still unexplained by 0.25, and by more than chance allows among P patterns of N signs.
    3. Two to seven such patterns are a mixture if they explain half the variance, or if the weakest is
       twice as strong as the next best.
    4. Failing that, the first pattern stands alone if it is twice as strong as the second. Thermal noise
       correlates with no pattern, so a noisy copy is still named after its pattern.
    5. All else is lost, as is a nearly blank state: one whose means over the first pattern's ink and over
       its background differ by less than a quarter of their full range.

    The target is "recalled" or "inverted"; any other pattern, either way up, is "another pattern".
    """
    signs = check_signs("patterns", patterns, 2)
    size = signs.shape[1]
    final = check_signs("state", state, 1, size)
    target = check_whole("target", target, 0, len(signs) - 1)
    overlaps = _overlaps(pack(signs), pack(final[None])[0], size)

    means, mean = signs.mean(axis=1), final.mean()
    covariances = overlaps - means * mean
    spreads = np.sqrt((1 - means**2) * (1 - mean**2))
    correlations = np.divide(covariances, spreads, out=np.zeros(len(signs)), where=spreads > 0)
    correlations = np.where(np.abs(overlaps) == 1, overlaps, correlations)
    # Among equals an upright pattern goes first, and then the target.
    ranking = np.lexsort((np.arange(len(signs)) != target, correlations < 0, -np.abs(correlations)))
    best = int(ranking[0])

    members: tuple[int, ...] = ()
    if abs(correlations[best]) >= _COPY:
        members = (best,)
    elif spreads[best] > 0 and abs(covariances[best]) >= _TRACE * (1 - means[best] ** 2):
        candidates = ranking[:_CANDIDATES]
        chance = (math.sqrt(2 * math.log(2 * len(signs))) + 1.5) / math.sqrt(size)
        members = tuple(int(candidates[i]) for i in _members(final, signs[candidates], max(_TRACE, chance)))

    if not members:
        return Outcome("lost", (), float(overlaps[target]))
    if len(members) > 1:
        kind = "mixture"
    elif members[0] != target:
        kind = "another pattern"
    else:
        kind = "recalled" if correlations[target] > 0 else "inverted"
    return Outcome(kind, members, float(overlaps[members[0]]))


def _members(state: np.ndarray, candidates: np.ndarray, least: float) -> list[int]:
    """Steps 2 to 4 of ``name_outcome``, by forward selection among candidates ranked best first."""
    rest = state - state.mean()
    rest /= np.linalg.norm(rest)
    directions = candidates - candidates.mean(axis=1, keepdims=True)
    members: list[int] = []
    strengths: list[float] = []
    while True:
        lengths = np.linalg.norm(directions, axis=1)
        shares = directions @ rest / np.where(lengths > 1e-6, lengths, np.inf)
        pick = int(np.argmax(np.abs(shares))) if members else 0
        strengths.append(abs(shares[pick]))
        if strengths[-1] < max(least * np.linalg.norm(rest), 1e-6) or len(members) == _LARGEST_MIXTURE:
            break
        members.append(pick)
        axis = directions[pick] / lengths[pick]
        rest -= shares[pick] * axis
        directions -= np.outer(directions @ axis, axis)
    if len(members) > 1 and (rest @ rest <= 0.5 or strengths[-2] >= 2 * strengths[-1]):
        return members
    return members[:1] if members and strengths[0] >= 2 * strengths[1] else []
