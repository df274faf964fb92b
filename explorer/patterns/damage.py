"""The ways in which a picture is damaged to make a cue."""

import numpy as np
from numpy.typing import NDArray

from explorer.checks import check_choice, check_number
from explorer.patterns.signs import flip_fraction

DAMAGE_KINDS = ("noise", "bottom", "right")


def damaged(
    pattern: NDArray[np.int8], shape: tuple[int, int], kind: str, share: float, seed: int
) -> NDArray[np.int8]:
    """The picture with this share of its pixels flipped, or hidden at the bottom or on the right."""
    share = check_number("damage", share, 0, 1)
    if check_choice("damage_kind", kind, DAMAGE_KINDS) == "noise":
        return flip_fraction(pattern, share, seed).astype(np.int8)
    axis = 0 if kind == "bottom" else 1
    shown = np.indices(shape)[axis].ravel() < round((1 - share) * shape[axis])
    return np.where(shown, pattern, np.int8(-1))
