"""p(u) of the refined theory: the chance of an update to +1 (Eq. 28), averaged over the branch noise."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import gammaln, xlogy

from explorer.parameters import Parameters
from explorer.theory.effective_input.branch_function import REACH, BranchFunction
from explorer.theory.effective_input.soma import Array

_FAR = 2 * REACH
_LEAST_WIDTH = 1e-9
_FIELDS_AT_ONCE = 1400  # so that their outcomes stay in the processor's cache
_COUNTS = 15  # numbers of spiking branches that are summed over; of more, evenly spaced ones
_NORMAL, _NORMAL_WEIGHTS = np.polynomial.hermite_e.hermegauss(7)


@dataclass(frozen=True, eq=False)
class Response:
    """artanh(2p − 1) of many networks, which is a straight line in u wherever F̄ is one.

    The networks' tables stand end to end, so that one interpolation serves them all.
    """

    fields: Array
    drives: Array

    @classmethod
    def of(
        cls,
        p: Parameters,
        branch: BranchFunction,
        loads: Array,
        temperatures: Array,
        nodes: int,
        averaged: bool,
    ) -> Self:
        """For one network at each pair of load and temperature. ``nodes`` span the usual inputs."""
        widths, table_of = np.unique(np.sqrt(loads * p.weight_variance), return_inverse=True)
        fields = _fields(p, branch, np.maximum(widths, _LEAST_WIDTH)[:, None], nodes)
        drives, at_once = np.empty((loads.size, fields.shape[1])), max(_FIELDS_AT_ONCE // fields.shape[1], 1)
        for first in range(0, widths.size, at_once):
            u, rows = fields[first : first + at_once], table_of // at_once == first // at_once
            width = np.repeat(widths[first : first + at_once], u.shape[1])
            somas, chances = (
                each.reshape(*u.shape, -1)[table_of[rows] - first if len(u) > 1 else 0]
                for each in _somatic_inputs(p.branches, branch, u.ravel(), width, averaged)
            )
            odds = np.exp(
                np.clip(2 * (somas - p.neuron_threshold) / temperatures[rows, None, None], -600, 600)
            )
            off = chances / (1 + odds)
            drives[rows] = (np.log((off * odds).sum(axis=-1)) - np.log(off.sum(axis=-1))) / 2
        return cls((fields[table_of] + _offsets(np.arange(loads.size))[:, None]).ravel(), drives.ravel())

    def __call__(self, networks: Array, u: Array) -> Array:
        """For u as [network, …]."""
        offsets = _offsets(networks).reshape(-1, *[1] * (u.ndim - 1))
        return np.interp(np.minimum(np.maximum(u, -_FAR), _FAR) + offsets, self.fields, self.drives)


def _offsets(networks: Array) -> Array:
    return 3 * _FAR * networks


def _fields(p: Parameters, branch: BranchFunction, width: Array, nodes: int) -> Array:
    """A row of u for each row of ``width``."""
    knee, threshold = (
        p.branches * branch.onset + width * np.linspace(-6, 6, 49),
        p.neuron_threshold + width * np.linspace(-4, 4, 9),
    )
    usual = np.sinh(np.linspace(-1, 1, nodes) * np.arcsinh(_FAR / 0.3)) * 0.3
    return np.sort(np.clip(np.hstack([knee, threshold, np.tile(usual, width.shape)]), -_FAR, _FAR))


def _somatic_inputs(
    branches: int, branch: BranchFunction, u: Array, width: Array, averaged: bool
) -> tuple[Array, Array]:
    """What may reach the soma at each u, and its chance, as [u, outcome].

    A binomial number of branches is past the onset, and the sum of all is then Gaussian.
    """
    if averaged or not width.any():
        return branch.effective_input(u, branches, width)[:, None], np.ones((u.size, 1))
    below, above = (
        [moment[:, None] for moment in part] for part in branch.parts(u / branches, width / branches)
    )
    (quiet, quiet_mean, quiet_variance), (spikes, spike_mean, spike_variance) = below, above
    spread, counts = np.sqrt(branches * quiet * spikes), min(branches + 1, _COUNTS)
    stride = np.maximum(np.ceil(8 * spread / _COUNTS), 1)
    first = np.round(branches * spikes) - stride * (counts // 2)
    k = np.minimum(
        np.maximum(first, 0), np.maximum(branches - stride * (counts - 1), 0)
    ) + stride * np.arange(counts)
    k = np.minimum(k, branches)
    logs = xlogy(k, spikes) + xlogy(branches - k, quiet) - gammaln(k + 1) - gammaln(branches - k + 1)
    chances = np.exp(logs - logs.max(axis=1, keepdims=True))[..., None] * _NORMAL_WEIGHTS
    mean = k * spike_mean + (branches - k) * quiet_mean
    std = np.sqrt(k * spike_variance + (branches - k) * quiet_variance)
    somas, chances = (
        (mean[..., None] + std[..., None] * _NORMAL).reshape(u.size, -1),
        chances.reshape(u.size, -1),
    )
    return somas, chances / chances.sum(axis=1, keepdims=True)
