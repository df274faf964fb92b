"""Interpolating, cutting, thinning and joining curves. A piece is an array of two rows, x and y."""

from itertools import pairwise

import numpy as np

from explorer.numerics.arrays import Array

MOST_POINTS = 140


def monotone_cubic(values: Array, places: Array) -> Array:
    """Evenly spaced ``values`` at fractional indices, by a cubic that never overshoots them."""
    rises = np.diff(values)
    before, after = np.r_[rises[0], rises], np.r_[rises, rises[-1]]
    limit = np.where(before * after > 0, 3 * np.minimum(np.abs(before), np.abs(after)), 0)
    slopes = np.clip(np.gradient(values, edge_order=2), -limit, limit)
    left = np.minimum(places.astype(int), rises.size - 1)
    share, rise = places - left, rises[left]
    bulge = (1 - share) * (slopes[left] - rise) - share * (slopes[left + 1] - rise)
    return values[left] + share * rise + share * (1 - share) * bulge


def runs(labels: Array) -> list[tuple[int, int]]:
    """The (start, stop) of each stretch of equal labels."""
    return list(pairwise([0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist(), len(labels)]))


def cut(piece: Array, highest: float) -> Array:
    """The part with x ≤ highest of a piece whose x ascends."""
    x, y = piece
    if x[-1] <= highest:
        return piece
    if x[0] >= highest:
        return piece[:, :0]
    return np.hstack([piece[:, x < highest], [[highest], [np.interp(highest, x, y)]]])


def joined(pieces: list[Array], highest: float) -> Array:
    """The pieces up to x = highest as one polyline with NaN between them, thinned where they are straight."""
    pieces = [part for piece in pieces if (part := cut(piece, highest)).size]
    if not pieces:
        return np.empty((2, 0))
    if sum(piece.shape[1] + 1 for piece in pieces) > MOST_POINTS:
        bends = [_bends(piece, highest) for piece in pieces]
        spacing = sum(bend[-1] for bend in bends) / max(MOST_POINTS - 3 * len(pieces), 1) + 1e-12
        for index, bend in enumerate(bends):
            keep = np.ones(bend.size + 1, dtype=bool)
            keep[1:-1] = np.diff(np.floor(bend / spacing)) > 0
            pieces[index] = pieces[index][:, keep]
    gap = np.full((2, 1), np.nan)
    return np.hstack([part for piece in pieces for part in (gap, piece)][1:])


def _bends(piece: Array, highest: float) -> Array:
    """A running total whose equal steps spread the error of the chords evenly, and keep corners."""
    dx, dy = np.diff(piece)
    dx = dx / max(highest, piece[0, -1], 1e-300)
    length, turn = np.hypot(dx, dy), np.abs(np.diff(np.arctan2(dy, dx)))
    return np.concatenate([[0.0], np.cumsum(np.sqrt(turn * (length[1:] + length[:-1])) + 0.1 * turn)])
