"""F̄ − Θ in the four numbers that it depends on, and the argument handling that the solvers share."""

import math
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr

from explorer.parameters import Parameters, check_number

Array = NDArray[Any]  # values, indices or masks
Numbers = TypeVar("Numbers", float, Array)  # a number gives a number, and an array or a list an array

NEGLIGIBLE = 1e-30  # smaller parameters count as 0, so that no ratio of two of them overflows
LARGEST = 1e12  # for B·D, |Θ| and α·Var[w]
FAR = 1e150  # stands in for θ=∞ without making ∞·0
TAIL = 40.0  # standard deviations beyond which a Gaussian is exactly 0 in floating point
ROOT_2PI = math.sqrt(2 * math.pi)


class Soma(NamedTuple):
    """F̄ follows u up to the ``knee`` Bθ, and turns to the ``plateau`` BD over the ``width`` √(α·Var[w]).

    The fields are floats, or arrays that describe many networks at once. With floats it is the key of
    the caches: parameters that give the same F̄ − Θ give the same Soma.
    """

    knee: Any
    plateau: Any
    width: Any
    threshold: Any

    @classmethod
    def of(cls, p: Parameters) -> Self:
        if not isinstance(p, Parameters):
            raise ValueError(f"p must be a Parameters; got {p!r:.60}")
        return cls.build(p, p.branches, p.load)

    @classmethod
    def build(cls, p: Parameters, branches: float, load: float) -> Self:
        """The Soma of ``p`` at another B and α."""
        knee, plateau = branches * p.dendritic_threshold, branches * p.spike_strength
        variance, threshold = load * p.weight_variance, flushed(p.neuron_threshold)
        if max(plateau, variance, abs(threshold)) > LARGEST:
            check_number("branches × spike_strength", plateau, 0, LARGEST)
            check_number("load × weight_variance", variance, 0, LARGEST)
            check_number("neuron_threshold", threshold, -LARGEST, LARGEST)
        if knee > 1 / NEGLIGIBLE:
            return cls(FAR, FAR, 0.0, threshold)
        # Ties such as 3 × 0.1 = 0.3 decide whether a neuron can turn on at all: rounding must not.
        knee = threshold if math.isclose(knee, threshold, rel_tol=1e-15) else flushed(knee)
        plateau = threshold if math.isclose(plateau, threshold, rel_tol=1e-15) else flushed(plateau)
        return cls(knee, plateau, flushed(math.sqrt(variance)), threshold)

    def score(self, u: Array) -> Array:
        """(u − Bθ)/width, within ±TAIL. The two specks make it +TAIL from the knee on at width 0."""
        return np.minimum(np.maximum((u - self.knee + 1e-98) / (self.width + 1e-100), -TAIL), TAIL)

    def input(self, u: Array, less: Any = 0.0) -> Array:
        """F̄(u) − less (Eq. 23), as the nearer asymptote plus a correction: both tails keep their digits."""
        x = self.score(u)
        correction = np.copysign(ndtr(-np.abs(x)), x) * (u - self.plateau) - self.width * gaussian(x)
        return (np.where(x >= 0, self.plateau, u) - less) + correction

    def excess(self, u: Array) -> Array:
        """F̄(u) − Θ."""
        return self.input(u, self.threshold)

    def slope(self, u: Array) -> Array:
        """F̄′(u), without the delta function of a jump."""
        x = self.score(u)
        return ndtr(-x) + (self.plateau - self.knee) * gaussian(x) / (self.width + 1e-100)


def gaussian(x: Array) -> Array:
    """The standard normal density."""
    return np.exp(-0.5 * x * x) / ROOT_2PI


def flushed(value: float) -> float:
    return value if abs(value) >= NEGLIGIBLE else 0.0


def check_array(name: str, values: ArrayLike, low: float = -1e100, high: float = 1e100) -> Array:
    """Return a number or an array as floats, or raise a ValueError that says what ``name`` allows."""
    try:
        array = np.asarray(values)
    except ValueError:
        array = np.asarray(None)
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{name} must be a number or an array of numbers; got {values!r:.60}")
    array = array.astype(float)
    allowed = (array >= low) & (array <= high)
    if not allowed.all():
        check_number(name, float(array[~allowed][0]), low, high)
    return array


def check_axis(name: str, values: ArrayLike, low: float = 0.0) -> Array:
    """``check_array`` for a one-dimensional list of parameter values."""
    array = check_array(name, values, low)
    if array.ndim != 1:
        raise ValueError(f"{name} must be a one-dimensional list of numbers; got shape {array.shape}")
    return array


def plain(result: Array) -> Any:
    """A float where a number went in, an array where an array did."""
    return float(result) if np.ndim(result) == 0 else result


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array
