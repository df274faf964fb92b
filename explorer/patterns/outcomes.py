"""Name the state in which a recall ended: a stored pattern, a mixture of patterns, or none of them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from explorer.checks import check_whole
from explorer.patterns.activity import BALANCED, centred, check_activity
from explorer.patterns.signs import check_signs, pack, packed_overlaps


@dataclass(frozen=True)
class Outcome:
    """The kind of state in which a recall ended, as `name_outcome` returns it.

    Parameters
    ----------
    kind : {"recalled", "inverted", "another pattern", "mixture", "lost"}
        The kind of state.
    patterns : tuple of int
        The indices of the patterns in the state, strongest first. It is empty if the kind is "lost".
    overlap : float
        The state's overlap with the first of these patterns, or with the target if the kind is "lost".
    likeness : float
        The overlap corrected for a picture's background: 1 − (wrong pixels)/(pixels of the rarer colour).
        It equals the overlap if half of the pattern is ink, or if an ``activity`` has corrected that already.
    """

    kind: str
    patterns: tuple[int, ...]
    overlap: float
    likeness: float = field(default=1.0, compare=False)

    def caption(self, names: Sequence[str]) -> str:
        """Return a short caption for a picture of the state.

        Parameters
        ----------
        names : sequence of str
            The name of each stored pattern.

        Returns
        -------
        str
            A few words, such as "recalled" or "a mixture of “cat” and “key”".
        """
        named = [f"“{names[index]}”" for index in self.patterns]
        if self.kind == "mixture":
            others = named[1] if len(named) == 2 else f"{len(named) - 1} others"
            return f"a mixture of {named[0]} and {others}"
        if self.kind == "another pattern":
            return f"another picture: {named[0]}"
        return "partly recalled" if self.kind == "recalled" and self.likeness < CLEAR else self.kind


_COPY = 0.9  # a state that correlates with a pattern by this much is that pattern
_TRACE = 0.25  # the least correlation that counts as a trace of a pattern
CLEAR = 2 / 3  # below this background-corrected overlap, the caption says "partly recalled"
_SPARSE = 1 / 3  # with less of one colour, a pattern is strokes on a background
_LARGEST_MIXTURE = 7
_CANDIDATES = 32


def name_outcome(
    state: ArrayLike, patterns: ArrayLike, target: int, *, activity: float = BALANCED
) -> Outcome:
    """Classify the final state of a recall as recalled, inverted, another pattern, a mixture or lost.

    Parameters
    ----------
    state : array_like
        The final state, with shape (N,). A neuron that is still unknown (0) adds nothing to an overlap.
    patterns : array_like
        The stored patterns of ±1, with shape (P, N).
    target : int
        The index of the pattern that was to be recalled.
    activity : float, default 0.5
        The activity a of sparse patterns, as in `Parameters`. At any other value than 0.5 the overlap is
        measured from the patterns' mean, so that a blank state has m=0, and step 5 below is left out.

    Returns
    -------
    Outcome
        The result, with ``kind``, ``patterns``, ``overlap`` and ``caption``.

    Notes
    -----
    The rule uses correlations, not overlaps, so that a shared white background counts for nothing:

    1. A state that equals a pattern or its inverse, or correlates with it by 0.9, is that pattern.
    2. Otherwise patterns are fitted to it one by one, by least squares. Each must correlate with what is
       still unexplained by 0.25, and by more than chance allows among P patterns of N signs.
    3. Two to seven such patterns are a mixture if they explain half the variance, or if the weakest is
       twice as strong as the next best.
    4. Failing that, the first pattern stands alone if it is twice as strong as the second. Thermal noise
       correlates with no pattern, so a noisy copy is still named after its pattern.
    5. A pattern of thin strokes on a background must pass one more test. Its wrong pixels, beyond those
       that uniform noise explains, must number less than half of the strokes' pixels. Otherwise the state
       is a mixture with the patterns that correlate with the errors, or it is lost.
    6. Every other state is lost. So is a nearly blank state, whose means over the first pattern's ink and
       over its background differ by less than a quarter of their full range.

    The target is "recalled" or "inverted". Any other pattern, or its inverse, is "another pattern".

    Examples
    --------
    >>> import explorer as ex
    >>> patterns = ex.random_patterns(3, 400)
    >>> ex.name_outcome(ex.flip_fraction(patterns[1], 0.1), patterns, target=0).kind
    'another pattern'
    """
    signs = check_signs("patterns", patterns, 2)
    size = signs.shape[1]
    final = check_signs("state", state, 1, size, unknown=True)
    target = check_whole("target", target, 0, len(signs) - 1)
    activity = check_activity(activity)
    balanced, bits = activity == BALANCED, pack(signs)
    # An unknown neuron counts once as −1 and once as +1, which cancel.
    off, on = (packed_overlaps(bits, pack(final[None], sign)[0], size) for sign in (-1, 1))
    overlaps = (off + on) / 2

    means, mean = signs.mean(axis=1), final.mean()
    covariances = overlaps - means * mean
    spreads = np.sqrt((1 - means**2) * (np.count_nonzero(final) / size - mean**2))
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
        upright = final if correlations[best] > 0 else -final
        if balanced and len(chosen) == 1 and _has_too_many_errors(upright, signs, best):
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
    overlap = float(centred(overlaps[first], means[first], mean, activity))
    likeness = 1 - (1 - overlap) / max(1 - abs(means[first]), 2 / size) if balanced else overlap
    return Outcome(kind, members, overlap, float(likeness))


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


def _has_too_many_errors(state: np.ndarray, patterns: np.ndarray, index: int) -> bool:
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
    uncertainty = 3 * math.sqrt(noise * (1 - noise) * size * (1 / quiet.mean() - 1))
    return bool(wrong.sum() - noise * size - uncertainty >= strokes / 2)
