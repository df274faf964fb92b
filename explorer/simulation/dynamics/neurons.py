"""How a neuron turns its channels' fields into input. This module translates parameters for the kernels."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from explorer.model.branch_function import BranchFunction, KernelForm
from explorer.model.parameters import Parameters
from explorer.simulation.couplings.base import Channels, Couplings
from explorer.simulation.runs import NeuronInput

# Much larger than the rounding error of a product such as B·D, and much smaller than a step of a field.
_TIE = 1e-13
_TABLE_STEPS = 2**15  # on each side of 0
# The kernels read these by name. ``unit`` is the size of one step of a field. ``width`` is the standard
# deviation of the summed branch input, over which F̄ rises. ``table`` is a row of the tables, or −1.
_FLOATS = ("unit", "threshold", "strength", "width", "neuron_threshold", "temperature", "table_step")
_RULE = np.dtype([*((name, float) for name in _FLOATS), ("table", np.int64), ("dendrites", np.int64)])


class Neurons(NamedTuple):
    """What the update rule needs to know of the weights.

    ``square_sum`` is the Σ_m w[n, m]² over which F̄ averages, and 0 unless the network is averaged. A branch
    function is tabulated for fields up to ±``reach``.
    """

    square_sum: float
    reach: float


def field_variance(square_sum: float, p: Parameters) -> float:
    """Return Σ_m w[n, m]²(v_m − ξ̄)² in the circuit of ``p``, for a state with the patterns' activity."""
    return square_sum * 4 * p.activity * (1 - p.activity) / p.connectivity


def update_rules(
    couplings: Couplings, points: Sequence[Parameters], neurons: Neurons
) -> tuple[np.ndarray, np.ndarray]:
    """Return the kernels' ``rules``, one for each point, and the ``tables`` to which these refer.

    Both thresholds are lowered by a relative 10⁻¹³. So an input that equals a threshold reaches it, however
    the decimals were rounded, which gives sign(0) = +1.
    """
    return _update_rules(couplings.channels, 1 / couplings.steps, tuple(points), neurons)


@lru_cache(maxsize=4)  # a run that is continued sweep by sweep should not tabulate its function each time
def _update_rules(
    channels: Channels, unit: float, points: tuple[Parameters, ...], neurons: Neurons
) -> tuple[np.ndarray, np.ndarray]:
    # Where fields come in coarse steps, a table has a node for each, and is exact.
    step = max(neurons.reach / _TABLE_STEPS, unit)
    forms: dict[tuple[BranchFunction, int, float], tuple[KernelForm, int]] = {}
    rules, tables = [], list[np.ndarray]()
    for p in points:
        variance = field_variance(neurons.square_sum, p) * p.weight_variance
        if channels.soma:
            variance /= 2  # only the excitatory half of the weights reaches the branches
        key = branch, together, width = p.branch, p.branches // channels.dendrites, math.sqrt(variance)
        if key not in forms:
            form = branch.for_kernels(together, width, step, neurons.reach)
            forms[key] = form, -1 if form.table is None else len(tables)
            tables += [] if form.table is None else [form.table]
        form, table = forms[key]
        threshold = form.threshold - _tolerance(form.threshold)
        neuron_threshold = p.neuron_threshold - _tolerance(p.neuron_threshold)
        strength = form.strength + _tolerance(form.strength)
        rule = unit, threshold, strength, form.width, neuron_threshold, p.temperature, step, table
        rules.append((*rule, channels.dendrites))
    return np.array(rules, _RULE), np.array(tables) if tables else np.empty((0, 0))


def _tolerance(value: float) -> float:
    return _TIE * max(1.0, abs(value)) if math.isfinite(value) else 0.0


def drives_of(rules: np.ndarray, tables: np.ndarray, fields: np.ndarray) -> np.ndarray:
    """Return G − Θ for each row of channels in ``fields``, by the first of the ``rules``."""
    from explorer.simulation.kernels.updates import measure_drives

    drives = np.empty(len(fields))
    measure_drives(rules, tables, np.ascontiguousarray(fields), drives)
    return drives


def neuron_input(
    couplings: Couplings, p: Parameters, neurons: Neurons, neuron: int, states: np.ndarray
) -> NeuronInput:
    """Return one neuron's input in several states, by the kernels' own rule."""
    fields = couplings.fields(states, slice(neuron, neuron + 1))[:, :, 0]
    rules, tables = update_rules(couplings, [p], neurons)
    rule, drives, dendrites = rules[0], drives_of(rules, tables, fields), couplings.channels.dendrites
    channels, together = fields[:, :dendrites] * rule["unit"], p.branches // dendrites
    spiking = (channels >= rule["threshold"]).astype(float)
    if rule["width"] > 0:
        spiking = 0.5 * np.vectorize(math.erfc)(
            (rule["threshold"] - channels) / (rule["width"] * math.sqrt(2))
        )
    chance = (
        (1 + np.tanh(drives / max(p.temperature, 1e-100))) / 2
        if p.temperature
        else (drives >= 0).astype(float)
    )
    inputs, spiking = (np.repeat(each, together, axis=1) for each in (channels / together, spiking))
    return NeuronInput(inputs, spiking, drives + p.neuron_threshold, chance)
