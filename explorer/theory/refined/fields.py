"""The averages over thermal and quenched crosstalk, on an even grid of fields for each of ξ = ±1.

On an even grid the thermal average is a convolution, which the FFT does quickly. The quenched average is the
midpoint rule, which converges very fast for a Gaussian weight. Arrays are [network, variant, ξ, cell]: the
variants are nearby states that share a grid, and with it the costly p(u), for the sake of derivatives.
"""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from explorer.numerics.arrays import Array

_STEP = 1e-5  # relative, of a finite difference


def to_first_order(function: Callable[..., Array], *arguments: Array) -> Array:
    """``function`` in every variant, from its value in the first and its slope by each argument that varies.

    There are fewer such arguments than variants, so a costly function is needed less often.
    """
    firsts = [argument[:, :1] for argument in arguments]
    varying = [index for index, first in enumerate(firsts) if (arguments[index] != first).any()]
    trials = [first.repeat(1 + len(varying), axis=1) for first in firsts]
    for trial, index in enumerate(varying, 1):
        trials[index][:, trial] *= 1 + _STEP
    values = function(*trials)
    result = values[:, :1]
    for trial, index in enumerate(varying, 1):
        steps = (arguments[index] / firsts[index] - 1) / _STEP
        result = result + steps * (values[:, trial, None] - values[:, :1])
    return result


class Noise(NamedTuple):
    """The crosstalk in one state, in units of the grid's cells."""

    cell: Array
    thermal_variance: Array
    weights: Array  # of the quenched average; they sum to 1 over ξ and the cells
    slope_weights: Array

    def thermal_means(self, values: Array, shift: Array) -> Array:
        """E_y of the values at h − shift + √V·y, and of those at h + shift + √V·y.

        A Gaussian narrower than about two cells would ring at a jump, and give negative rates. There the
        kernel turns into that of a random walk on the cells, with the same mean and variance.
        """
        count, steps = values.shape[-1], shift / self.cell
        wave = np.arange(count // 2 + 1) * (2 * np.pi / count)
        variance = np.maximum(self.thermal_variance, np.abs(steps))
        walk = np.exp(-((variance / 4) ** 2))
        damping = walk * (np.cos(wave) - 1) - (1 - walk) * wave**2 / 2
        kernel = np.exp(variance * damping + 1j * steps * (walk * np.sin(wave) + (1 - walk) * wave))
        return np.fft.irfft(np.fft.rfft(values) * np.array([kernel.conj(), kernel]))

    def quenched_mean(self, values: Array) -> Array:
        """The mean over ξ and z."""
        return (self.weights * values).sum(axis=(-2, -1))

    def quenched_mean_slope(self, values: Array) -> Array:
        """The mean derivative by h. It is integrated by parts, so that a jump counts."""
        return (self.slope_weights * values).sum(axis=(-2, -1))


class FieldGrid(NamedTuple):
    """The centres of the cells, their width, and a jump of p(u) that may lie inside one of them."""

    fields: Array
    cell: Array
    second_jump: Array

    @classmethod
    def around(cls, centre: Array, span: Array, jumps: Array, cells: int) -> Self:
        """Cells that reach ``span`` to either side of each ``centre``, with a border on the first jump."""
        cell = 2 * span / (cells - 2)
        middle = centre + (jumps[..., :1] - centre + cell / 2) % cell - cell / 2
        return cls(middle + cell * (np.arange(cells) + (1 - cells) / 2), cell, jumps[..., 1:])

    def sample(self, function: Callable[[Array], Array]) -> Array:
        """``function`` in each cell. A cell that the second jump divides gets the mean of its two parts."""
        position = (self.second_jump - self.fields[..., :1]) / self.cell + 0.5
        position = np.minimum(np.maximum(position, 0), self.fields.shape[-1] - 1)
        divided = position.astype(int)
        share = position - divided
        parts = self.fields[..., :1] + self.cell * (divided + (share + np.array([-1, 0])) / 2)
        sampled = function(np.concatenate([self.fields, parts], axis=-1))
        values, below, above = sampled[..., :-2], sampled[..., -2:-1], sampled[..., -1:]
        return np.where(np.arange(values.shape[-1]) == divided, share * below + (1 - share) * above, values)

    def noise(self, centre: Array, quenched_variance: Array, thermal_variance: Array, shares: Array) -> Noise:
        """The averages for crosstalk with these variances, where the two ξ have these ``shares``."""
        # Quenched crosstalk that is narrower than a cell is widened, at the expense of the thermal part.
        variance = np.maximum(quenched_variance, self.cell**2)
        thermal_variance = thermal_variance - (variance - quenched_variance)
        offset = self.fields - centre
        weights = np.exp(offset * offset * (-0.5 / variance))
        weights /= weights.sum(axis=-1, keepdims=True)
        offset -= (weights * offset).sum(axis=-1, keepdims=True)
        weights *= shares
        return Noise(self.cell, thermal_variance / self.cell**2, weights, weights * offset / variance)
