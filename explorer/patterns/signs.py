"""Patterns of ±1: making, damaging and comparing them, and naming where a recall ended."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from explorer.budget import check_fits
from explorer.parameters import check_number, check_whole
from explorer.seeds import check_seed, generator

# Wide enough that a user's ``a @ b`` does not overflow, as it silently would in int8.
SIGN = np.int16
# NumPy 2.0 can crash on comparing an unsigned array with a plain -1.
MINUS_ONE = np.int8(-1)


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
    signs -= array == MINUS_ONE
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
    """P for the load α in a network of N neurons: α·N rounded, and at least 1.

    >>> import explorer as ex
    >>> ex.pattern_count(0.05, 400)
    20
    """
    count = check_number("load", load, 0) * check_whole("size", size, 1)
    return max(1, round(check_number("load × size", count)))


def random_patterns(count: int, size: int, seed: int = 0, *, budget: float | None = None) -> np.ndarray:
    """``count`` patterns of ``size`` fair ±1, shape (P, N). A larger count only adds rows.

    >>> import explorer as ex
    >>> ex.random_patterns(3, 100, seed=1).shape
    (3, 100)
    """
    count, size = check_whole("count", count, 1), check_whole("size", size, 1)
    check_fits(
        f"count={count} with size={size}", 3 * count * size, budget, "Ask for fewer or smaller patterns."
    )
    patterns = generator(check_seed(seed), "patterns").integers(2, size=(count, size), dtype=SIGN)
    patterns *= 2
    patterns -= 1
    return patterns


def flip_fraction(pattern: ArrayLike, fraction: float, seed: int = 0) -> np.ndarray:
    """A copy with exactly round(fraction·N) signs flipped. A larger fraction only adds flips.

    >>> import explorer as ex
    >>> int(ex.flip_fraction([1] * 10, 0.2).sum())
    6
    """
    damaged = check_signs("pattern", pattern, 1).astype(SIGN)
    flips = round(check_number("fraction", fraction, 0, 1) * damaged.size)
    damaged[generator(check_seed(seed), "flips").permutation(damaged.size)[:flips]] *= -1
    return damaged


def pattern_overlaps(patterns: ArrayLike) -> np.ndarray:
    """The overlap ξᵖ·ξᵠ/N of every pair of patterns, shape (P, P).

    >>> import explorer as ex
    >>> ex.pattern_overlaps([[1, 1, 1, 1], [1, 1, 1, -1]]).tolist()
    [[1.0, 0.5], [0.5, 1.0]]
    """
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
    first of them, or with the target when lost. ``likeness`` is the same without the background:
    1 − wrong pixels / pixels of the rarer colour. For a pattern of half ink the two are equal.
    """

    kind: str
    patterns: tuple[int, ...]
    overlap: float
    likeness: float = field(default=1.0, compare=False)

    def caption(self, names: Sequence[str]) -> str:
        """A few words for under a picture, given each pattern's name."""
        named = [f"“{names[index]}”" for index in self.patterns]
        if self.kind == "mixture":
            others = named[1] if len(named) == 2 else f"{len(named) - 1} others"
            return f"a mixture of {named[0]} and {others}"
        if self.kind == "another pattern":
            return f"another picture: {named[0]}"
        return "partly recalled" if self.kind == "recalled" and self.likeness < _CLEAR else self.kind


_COPY = 0.9  # the correlation from which a state is one pattern, whatever the rest of it is
_TRACE = 0.25  # the least correlation that counts as a trace of a pattern
_CLEAR = 2 / 3  # the likeness from which a recall looks whole
_SPARSE = 1 / 3  # with less of one colour, a pattern is strokes on a background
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
    5. Strokes on a background must also be right: if, beyond even noise, there are half as many wrong pixels
       as the strokes have, the state is a mixture with the patterns that the errors lean to, or lost.
    6. All else is lost, as is a nearly blank state: one whose means over the first pattern's ink and over
       its background differ by less than a quarter of their full range.

    The target is "recalled" or "inverted"; any other pattern, either way up, is "another pattern".

    >>> import explorer as ex
    >>> patterns = ex.random_patterns(3, 400)
    >>> ex.name_outcome(ex.flip_fraction(patterns[1], 0.1), patterns, target=0).kind
    'another pattern'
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
        chosen = _members(_fit(final, signs[candidates], max(_TRACE, chance)))
        if len(chosen) == 1 and _is_disfigured(final if correlations[best] > 0 else -final, signs, best):
            blend = _fit(final, signs[candidates], chance).members
            chosen = blend if len(blend) > 1 else []
        members = tuple(int(candidates[at]) for at in chosen)

    first = members[0] if members else target
    if not members:
        kind = "lost"
    elif len(members) > 1:
        kind = "mixture"
    elif members[0] != target:
        kind = "another pattern"
    else:
        kind = "recalled" if correlations[target] > 0 else "inverted"
    likeness = 1 - (1 - overlaps[first]) / max(1 - abs(means[first]), 2 / size)
    return Outcome(kind, members, float(overlaps[first]), float(likeness))


class _Fit(NamedTuple):
    members: list[int]
    strengths: list[float]  # of each member, and last of the best pattern left out
    unexplained: float  # the share of the variance


def _fit(state: np.ndarray, candidates: np.ndarray, least: float) -> _Fit:
    """Step 2 of ``name_outcome``, by forward selection among candidates ranked best first."""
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
    return _Fit(members, strengths, float(rest @ rest))


def _members(fit: _Fit) -> list[int]:
    """Steps 3 and 4 of ``name_outcome``."""
    members, strengths, unexplained = fit
    if len(members) > 1 and (unexplained <= 0.5 or strengths[-2] >= 2 * strengths[-1]):
        return members
    return members[:1] if members and strengths[0] >= 2 * strengths[1] else []


def _is_disfigured(state: np.ndarray, patterns: np.ndarray, index: int) -> bool:
    """Step 5 of ``name_outcome``. The noise is measured on the background that all patterns leave empty."""
    pattern, size = patterns[index], len(state)
    ground = 1 if pattern.mean() > 0 else -1
    strokes = np.count_nonzero(pattern != ground)
    if strokes >= _SPARSE * size:
        return False
    quiet = (patterns == ground).all(axis=0)
    if quiet.mean() < 0.1:
        quiet = pattern == ground
    wrong = state != pattern
    noise = wrong[quiet].mean()
    doubt = 3 * math.sqrt(noise * (1 - noise) * size * (1 / quiet.mean() - 1))
    return bool(wrong.sum() - noise * size - doubt >= strokes / 2)
