"""The update rule (Eqs. 18 and 28), with one loop for each way of storing the weights.

Weights and fields are 32-bit whole numbers, so a field that is kept up to date flip by flip always equals
the field summed afresh. A channel is a branch, or the soma. Neuron m sends v − ξ̄, and nothing while it is
unknown (0). So a synapse of weight w adds w·v − round(w·ξ̄) to its channel's field.

Each loop updates the neurons in ``order`` in every replica. ``flips[step, r]`` receives each update's
change: 0, ±2, or ±1 for a neuron that was unknown. ``current`` is scratch for one neuron's fields.

Each kernel is called with one set of argument types and allocates nothing, which keeps compilation short.
"""

import math
from typing import Any

import numpy as np

from explorer.simulation.kernels.compiling import Kernel, inlined
from explorer.simulation.kernels.prefetch import LOOKAHEAD, prefetch


@inlined
def _output(field: int, rule: Any, tables: np.ndarray) -> float:
    """A channel's output where it is smooth: from a branch function's table, or F̄ (Eqs. 23–25)."""
    u = field * rule.unit
    if rule.table >= 0:
        place = u / rule.table_step + tables.shape[1] // 2
        node = min(max(int(place), 0), tables.shape[1] - 2)
        left, right = tables[rule.table, node], tables[rule.table, node + 1]
        return left + (place - node) * (right - left)
    gap = (rule.threshold - u) / rule.width
    chance = 0.5 * math.erfc(gap / math.sqrt(2.0))
    tail = rule.width * math.exp(-0.5 * gap * gap) / math.sqrt(2.0 * math.pi)
    return chance * rule.strength + (1.0 - chance) * u - tail


@inlined
def _drive(fields: np.ndarray, row: int, rule: Any, tables: np.ndarray) -> float:
    """G − Θ (Eqs. 1 and 19) for the channels in ``fields[row]``. Plain inputs add up in whole numbers."""
    passed = 0
    shaped = 0.0
    dendrites, smooth = rule.dendrites, rule.width > 0.0 or rule.table >= 0
    for channel in range(fields.shape[1]):
        field = fields[row, channel]
        if channel >= dendrites:
            passed += field
        elif smooth:
            shaped += _output(field, rule, tables)
        else:
            spikes = field * rule.unit >= rule.threshold
            shaped += rule.strength if spikes else 0.0
            passed += 0 if spikes else field
    return passed * rule.unit + shaped - rule.neuron_threshold


@inlined
def _new_state(current: np.ndarray, r: int, rules: np.ndarray, tables: np.ndarray, noise: float) -> int:
    return 1 if _drive(current, r, rules[r], tables) >= rules[r].temperature * noise else -1


@Kernel
def update_dense(
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    fields: np.ndarray,
    order: np.ndarray,
    noise: np.ndarray,
    flips: np.ndarray,
    current: np.ndarray,
    rows: np.ndarray,
    mean: float,
    waiting: np.ndarray,
    changes: np.ndarray,
) -> None:
    """``rows[m]`` holds what neuron m sends to every neuron, channel after channel, and so does ``fields``.

    Most of the time goes into moving rows and fields through the processor's caches. Two things reduce it.
    First, the replicas take each update in turn, so a row is read from memory once for all replicas. Second,
    flips are collected and added to the fields four at a time. Until then, each updated neuron adds the
    waiting flips to its own fields. ``waiting`` and ``changes`` are scratch for these, and start as zeros.
    """
    size = states.shape[1]
    for step in range(order.shape[0]):
        n = order[step]
        for r in range(states.shape[0]):
            count = 0
            for k in range(4):
                count += changes[r, k] != 0
            for channel in range(current.shape[1]):
                field = fields[r, channel * size + n]
                for k in range(count):
                    field += changes[r, k] * rows[waiting[r, k], channel * size + n]
                current[r, channel] = field
            old, new = states[r, n], _new_state(current, r, rules, tables, noise[step])
            states[r, n], flips[step, r] = new, new - old
            if old == 0 and mean != 0.0:
                for i in range(rows.shape[1]):
                    fields[r, i] -= np.int32(np.rint(mean * rows[n, i]))
            waiting[r, count], changes[r, count] = n, new - old
            count += new != old
            if count == 4 or (count > 0 and step == order.shape[0] - 1):
                a, b, c, d = waiting[r, 0], waiting[r, 1], waiting[r, 2], waiting[r, 3]
                da, db, dc, dd = changes[r, 0], changes[r, 1], changes[r, 2], changes[r, 3]
                for i in range(rows.shape[1]):
                    fields[r, i] += da * rows[a, i] + db * rows[b, i] + dc * rows[c, i] + dd * rows[d, i]
                for k in range(4):
                    changes[r, k] = 0


@Kernel
def move_dense(rows: np.ndarray, mean: float, old: np.ndarray, new: np.ndarray, fields: np.ndarray) -> None:
    """Turn the fields of the ``old`` states into those of the ``new`` ones (Eqs. 14 and 17)."""
    for r in range(new.shape[0]):
        for m in range(new.shape[1]):
            change, woken = new[r, m] - old[r, m], abs(new[r, m]) - abs(old[r, m])
            if change != 0:
                for i in range(rows.shape[1]):
                    fields[r, i] += change * rows[m, i]
            if woken != 0 and mean != 0.0:
                for i in range(rows.shape[1]):
                    fields[r, i] -= woken * np.int32(np.rint(mean * rows[m, i]))


@inlined
def _send(
    targets: np.ndarray, counts: np.ndarray, first: int, stop: int, change: int, fields: np.ndarray, r: int
) -> None:
    """Pass a neuron's change along its synapses. Unsigned indices spare numba a test for negative ones."""
    if counts.shape[1] == 1:
        for k in range(first, stop):
            fields[r, targets[k]] += change * counts[k, 0]
    else:
        for k in range(first, stop):
            for channel in range(np.uint64(counts.shape[1])):
                fields[r, targets[k] + channel] += change * counts[k, channel]


@inlined
def _send_mean(
    targets: np.ndarray, counts: np.ndarray, first: int, stop: int, mean: float, fields: np.ndarray, r: int
) -> None:
    """Take ξ̄ from what a neuron sends, once it is known."""
    for k in range(first, stop):
        for channel in range(np.uint64(counts.shape[1])):
            fields[r, targets[k] + channel] -= np.int32(np.rint(mean * counts[k, channel]))


@Kernel
def update_sparse(
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    fields: np.ndarray,
    order: np.ndarray,
    noise: np.ndarray,
    flips: np.ndarray,
    current: np.ndarray,
    starts: np.ndarray,
    targets: np.ndarray,
    counts: np.ndarray,
    mean: float,
) -> None:
    """``fields`` holds each neuron's channels side by side, so that a synapse touches one cache line."""
    channels = current.shape[1]
    for step in range(order.shape[0]):
        n = order[step]
        for r in range(states.shape[0]):
            for channel in range(channels):
                current[r, channel] = fields[r, n * channels + channel]
            old, new = states[r, n], _new_state(current, r, rules, tables, noise[step])
            states[r, n], flips[step, r] = new, new - old
            if new != old:
                _send(targets, counts, starts[n], starts[n + 1], new - old, fields, r)
            if old == 0 and mean != 0.0:
                _send_mean(targets, counts, starts[n], starts[n + 1], mean, fields, r)


@Kernel
def move_sparse(
    starts: np.ndarray,
    targets: np.ndarray,
    counts: np.ndarray,
    mean: float,
    old: np.ndarray,
    new: np.ndarray,
    fields: np.ndarray,
) -> None:
    """As ``move_dense``, for a list of synapses."""
    for r in range(new.shape[0]):
        for m in range(new.shape[1]):
            change, woken = new[r, m] - old[r, m], abs(new[r, m]) - abs(old[r, m])
            if change != 0:
                _send(targets, counts, starts[m], starts[m + 1], change, fields, r)
            if woken != 0 and mean != 0.0:
                _send_mean(targets, counts, starts[m], starts[m + 1], woken * mean, fields, r)


@Kernel
def update_balanced(
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    sums: np.ndarray,
    order: np.ndarray,
    noise: np.ndarray,
    flips: np.ndarray,
    current: np.ndarray,
    signs: np.ndarray,
) -> None:
    """Eq. 16 without a matrix: N·u_n = Σ_μ ξ_n^μ M_μ − P·v_n, where ``sums`` holds M_μ = ξ^μ·v.

    ``signs`` is [neuron, pattern]. The field is the same whole number as the matrix gives, so is the run.
    """
    count = signs.shape[1]
    for step in range(order.shape[0]):
        n, soon = order[step], order[min(step + LOOKAHEAD, order.shape[0] - 1)]
        prefetch(np.int64(signs.ctypes.data) + soon * count)
        prefetch(np.int64(states.ctypes.data) + soon)
        for r in range(states.shape[0]):
            field = np.int32(0)
            for pattern in range(count):
                field = np.int32(field + signs[n, pattern] * sums[r, pattern])
            current[r, 0] = field - count * states[r, n]
            new = _new_state(current, r, rules, tables, noise[step])
            change = new - states[r, n]
            states[r, n], flips[step, r] = new, change
            if change:
                for pattern in range(count):
                    sums[r, pattern] += change * signs[n, pattern]


@inlined
def _sum_branches(
    memories: tuple[Any, ...], n: int, state: int, sums: np.ndarray, r: int, totals: np.ndarray
) -> None:
    """Set ``totals`` to the fields of neuron n's branches, each from the patterns that it stores."""
    signs, clusters, mean, scale = memories
    sent = state - mean * abs(state)
    for branch in range(totals.shape[0]):
        totals[branch] = 0.0
    for pattern in range(signs.shape[1]):
        centred = signs[n, pattern] - mean
        totals[clusters[n, pattern]] += centred * (sums[r, pattern] - centred * sent)
    for branch in range(totals.shape[0]):
        totals[branch] = np.rint(scale * totals[branch])


@Kernel
def update_hebbian(
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    sums: np.ndarray,
    order: np.ndarray,
    noise: np.ndarray,
    flips: np.ndarray,
    current: np.ndarray,
    memories: tuple[Any, ...],
    totals: np.ndarray,
) -> None:
    """As ``update_balanced``, for sparse or clustered patterns. ``sums`` holds M_μ = (ξ^μ − ξ̄)·(v − ξ̄)."""
    signs, _, mean, _ = memories
    for step in range(order.shape[0]):
        n = order[step]
        for r in range(states.shape[0]):
            old = states[r, n]
            _sum_branches(memories, n, old, sums, r, totals)
            for branch in range(totals.shape[0]):
                current[r, branch] = totals[branch]
            new = _new_state(current, r, rules, tables, noise[step])
            states[r, n], flips[step, r] = new, new - old
            if new != old:
                change = new - old - mean * (old == 0)
                for pattern in range(signs.shape[1]):
                    sums[r, pattern] += change * (signs[n, pattern] - mean)


@Kernel
def sum_hebbian(
    memories: tuple[Any, ...],
    states: np.ndarray,
    sums: np.ndarray,
    first: int,
    totals: np.ndarray,
    fields: np.ndarray,
) -> None:
    """Set ``fields[r, n, branch]`` for the neurons from ``first`` on."""
    for n in range(fields.shape[1]):
        for r in range(states.shape[0]):
            _sum_branches(memories, first + n, states[r, first + n], sums, r, totals)
            for branch in range(totals.shape[0]):
                fields[r, n, branch] = totals[branch]


@Kernel
def measure_drives(rules: np.ndarray, tables: np.ndarray, fields: np.ndarray, drives: np.ndarray) -> None:
    """Set ``drives`` to G − Θ for each row of channels in ``fields``, by the first of the ``rules``."""
    for row in range(fields.shape[0]):
        drives[row] = _drive(fields, row, rules[0], tables)


@Kernel
def mark_fixed(
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    fields: np.ndarray,
    current: np.ndarray,
    fixed: np.ndarray,
) -> None:
    """Set ``fixed[r]`` to whether Eq. 18 leaves replica r as it is. ``fields`` is [r, channel, neuron]."""
    for r in range(states.shape[0]):
        fixed[r] = True
        for n in range(states.shape[1]):
            for channel in range(fields.shape[1]):
                current[r, channel] = fields[r, channel, n]
            if _new_state(current, r, rules, tables, 0.0) != states[r, n]:
                fixed[r] = False
                break
