"""The normal distribution, and the mean of a logistic function over it."""

import math
from statistics import NormalDist

import numpy as np

from explorer.numerics.arrays import Array

TAIL = 40.0  # standard deviations beyond which a Gaussian is exactly 0 in floating point
ROOT_2PI = math.sqrt(2 * math.pi)

# (1 + tanh x)/2 = Σ weight·Φ(x/width) to 10⁻⁶. This is the least-squares fit at 1001 even steps from x = 0
# to 10, with weights that sum to 1. `fitted_logistic` in tests/numerics/test_methods.py repeats it.
_WEIGHTS = np.array([0.046419363, 0.299940744, 0.427386736, 0.203553272, 0.022699885])
_WIDTHS = np.array([0.447425173, 0.625306321, 0.87217609, 1.221421151, 1.719153038])[:, None]


def normal_cdf(x: Array) -> Array:
    """Φ(x). The simulation imports this module, and must not wait for SciPy."""
    from scipy.special import ndtr

    return ndtr(x)


def normal_quantile(chance: float) -> float:
    """The x with Φ(x) = chance."""
    return NormalDist().inv_cdf(chance)


def gaussian(x: Array) -> Array:
    """The standard normal density."""
    return np.exp(-0.5 * x * x) / ROOT_2PI


def mean_logistic(mean: Array, variance: Array, scale: Array) -> Array:
    """The mean of (1 + tanh(x/scale))/2 for normal x, for one-dimensional arrays.

    The logistic function is taken as a sum of normal distribution functions, whose means have a closed form.
    Unlike quadrature, this is equally accurate for any ratio of the variance to the scale.
    """
    return _WEIGHTS @ normal_cdf(mean / np.sqrt(variance + (_WIDTHS * scale) ** 2))
