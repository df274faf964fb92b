"""Solving many small linear systems at once, where one that is singular must not stop the others."""

import numpy as np

from explorer.numerics.arrays import Array


def solve(matrices: Array, right: Array) -> Array:
    """As ``numpy.linalg.solve``, but with NaN for each system that has no single solution."""
    try:
        return np.linalg.solve(matrices, right)
    except np.linalg.LinAlgError:
        is_singular = (np.linalg.slogdet(matrices).sign == 0)[..., None, None]
        regular = np.where(is_singular, np.eye(matrices.shape[-1]), matrices)
        return np.where(is_singular, np.nan, np.linalg.solve(regular, right))
