"""What the transfer function f (Eq. 1) makes of normally distributed input, on one branch and on two."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtr, owens_t

from explorer.model.branch_function import pooled
from explorer.model.spike import FARTHEST_PART, Spike
from explorer.numerics.normal import TAIL, gaussian

Array = NDArray[np.float64]

_TINY = 1e-100


def reaches(u: ArrayLike, threshold: ArrayLike) -> NDArray[np.bool_]:
    """u ≥ θ, not letting rounding decide a tie: three weights of 0.3 reach a threshold of 0.9."""
    theta = np.asarray(threshold)
    return np.asarray(u) >= theta * (1 - 1e-13 * np.sign(theta))


def net_variance(own: Array, shared: Array) -> Array:
    """Variances plus covariances; zero where they cancel but for rounding, which a square root magnifies."""
    total = own + shared
    return np.where(total > 1e-13 * own, total, 0.0)


class Response(NamedTuple):
    """Branches with normal input u, and the moments of their output f(u)."""

    input_variance: Array
    distance: Array  # (θ - E[u]) / Std[u]
    excess: Array  # D - E[u]
    spiking: Array  # P_NL
    silent: Array  # 1 - P_NL, with its digits kept where P_NL is near 1
    mean: Array
    variance: Array

    def part(self, index: tuple[slice, None]) -> "Response":
        return Response._make(field[index] for field in self)

    def slope(self) -> Array:
        """Cov[f(u), v] / Cov[u, v] for any v that is jointly normal with u (Stein's lemma)."""
        std = np.sqrt(self.input_variance)
        density = gaussian(self.distance)
        jump = np.divide(self.excess * density, std, out=np.zeros_like(density), where=std > 0)
        return self.silent - self.distance * density + jump


def respond(mean: Array, variance: Array, threshold: Array | float, strength: Array | float) -> Response:
    """Eqs. 7-9 and 11 for a single branch."""
    std = np.sqrt(variance)
    noisy = std > 0
    distance = np.clip((threshold - mean) / np.where(noisy, std, 1.0), -TAIL, TAIL)
    distance = np.where(noisy, distance, np.where(reaches(mean, threshold), -TAIL, TAIL))
    below, above = Spike(threshold, strength).parts(mean, std)
    # A certain outcome must have no variance at all, and a tie without noise is a spike.
    is_certain = np.abs(distance) >= FARTHEST_PART
    silent = np.where(is_certain, distance > 0, below.chance)
    spiking = np.where(is_certain, distance < 0, above.chance)
    below = below._replace(mean=np.where(noisy, below.mean, mean), variance=noisy * below.variance)
    moments = pooled(below._replace(chance=silent), above._replace(chance=spiking))
    return Response(variance, distance, strength - mean, spiking, silent, *moments)


class _Tail(NamedTuple):
    """f(u) = constant + linear·X + (height - std·X)·[X > edge], with X = side·(u - E[u]) / Std[u].

    ``side`` points to the less likely side of the threshold, so that small probabilities keep their digits.
    """

    side: Array
    edge: Array
    std: Array
    linear: Array
    height: Array
    chance: Array
    density: Array
    mean: Array  # of the last term
    slope: Array  # its covariance with X


def _tail(response: Response) -> _Tail:
    side = np.where(response.distance >= 0, 1.0, -1.0)
    edge = np.maximum(np.abs(response.distance), _TINY)
    std, height = np.sqrt(response.input_variance), side * response.excess
    chance, density = np.minimum(response.spiking, response.silent), gaussian(edge)
    mean, slope = height * chance - std * density, height * density - std * (chance + edge * density)
    return _Tail(side, edge, std, np.where(side > 0, std, 0.0), height, chance, density, mean, slope)


def pair_covariance(first: Response, second: Response, covariance: Array) -> tuple[Array, Array]:
    """Cov[f(u), f(v)] and the covariance of the two spikes, given Cov[u, v].

    These are the double integrals I_F and I_k of App. A1 less the products of the means. They have a closed
    form in the moments of a bivariate normal over a quadrant, whose probability is Owen's T function.
    """
    a, b = _tail(first), _tail(second)
    scale = np.sqrt(first.input_variance * second.input_variance)
    rho = a.side * b.side * np.clip(covariance, -scale, scale) / np.where(scale > 0, scale, 1.0)
    root = np.maximum(np.sqrt((1 - rho) * (1 + rho)), _TINY)
    gap_a, gap_b = (b.edge - rho * a.edge) / root, (a.edge - rho * b.edge) / root
    both = (a.chance + b.chance) / 2 - owens_t(a.edge, gap_a / a.edge) - owens_t(b.edge, gap_b / b.edge)
    rim_a, rim_b = a.density * ndtr(-gap_a), b.density * ndtr(-gap_b)
    product = rho * (both + a.edge * rim_a + b.edge * rim_b) + root * a.density * gaussian(gap_a)
    tails = (
        a.height * b.height * both
        - a.std * b.height * (rim_a + rho * rim_b)
        - b.std * a.height * (rim_b + rho * rim_a)
        + a.std * b.std * product
    )
    outputs = rho * (a.linear * (b.linear + b.slope) + b.linear * a.slope) + (tails - a.mean * b.mean)
    spikes = a.side * b.side * (both - a.chance * b.chance)
    return np.where(rho == 0, 0.0, outputs), np.where(rho == 0, 0.0, spikes)


def pair_matrix(response: Response, covariance: Array) -> Array:
    """``pair_covariance`` of every two branches along the first axis, a few rows at a time to save memory."""
    blocks = [slice(start, start + 64) for start in range(0, len(covariance), 64)]
    rows = [pair_covariance(response.part((block, None)), response, covariance[block]) for block in blocks]
    return np.concatenate(rows, axis=1)
