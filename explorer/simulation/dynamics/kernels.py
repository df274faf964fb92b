"""The compiled inner loops. This module imports numba, so it is loaded only when a network first runs.

Weights and fields are 32-bit whole numbers, so a field that is kept up to date flip by flip always equals
the field summed afresh. ``rows[m]`` holds what neuron m sends to every channel (a branch, or the soma) of
every neuron, channel after channel, and a row of ``fields`` is laid out in the same way.

Each kernel is called with one set of argument types and allocates nothing, which keeps compilation short.
"""

import math
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic

from explorer.simulation.dynamics.compiling import compiled

_CACHE_LINE = 64
_LOOKAHEAD = 8  # updates, by which a neuron's patterns are fetched early


@intrinsic
def _prefetch(_typing: Any, _address: Any) -> tuple[Any, Callable[..., None]]:
    """Ask the processor to bring an address into its second cache. A mere hint, which changes no result."""

    def build(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        word, pointer = ir.IntType(32), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [pointer], kind)
        builder.call(hint, [builder.inttoptr(arguments[0], pointer), word(0), word(2), word(1)])

    return numba.void(numba.int64), build


@compiled
def _output(field: int, rule: Any, tables: np.ndarray, r: int) -> float:
    """A channel's output where it is smooth: from the table of a user's function, or F̄ (Eqs. 23–25)."""
    u = field * rule.unit
    if tables.shape[1]:
        place = u / rule.table_step + tables.shape[1] // 2
        node = min(max(int(place), 0), tables.shape[1] - 2)
        return tables[r, node] + (place - node) * (tables[r, node + 1] - tables[r, node])
    gap = (rule.threshold - u) / rule.width
    chance = 0.5 * math.erfc(gap / math.sqrt(2.0))
    tail = rule.width * math.exp(-0.5 * gap * gap) / math.sqrt(2.0 * math.pi)
    return chance * rule.strength + (1.0 - chance) * u - tail


@compiled
def _drive(
    fields: np.ndarray, rules: np.ndarray, tables: np.ndarray, r: int, n: int, size: int, dendrites: int
) -> float:
    """G − Θ for neuron ``n`` of replica ``r`` (Eqs. 1 and 19). Plain inputs add up in whole numbers."""
    rule = rules[r]
    passed = 0
    shaped = 0.0
    for channel in range(fields.shape[1] // size):
        field = fields[r, channel * size + n]
        if channel >= dendrites:
            passed += field
        elif rule.width > 0.0 or tables.shape[1]:
            shaped += _output(field, rule, tables, r)
        else:
            spikes = field * rule.unit >= rule.threshold
            shaped += rule.strength if spikes else 0.0
            passed += 0 if spikes else field
    return passed * rule.unit + shaped - rule.neuron_threshold


@compiled
def update(
    rows: np.ndarray,
    dendrites: int,
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    fields: np.ndarray,
    order: np.ndarray,
    noise: np.ndarray,
    flips: np.ndarray,
    current: np.ndarray,
    waiting: np.ndarray,
    changes: np.ndarray,
) -> None:
    """Update the neurons in ``order`` in every replica (Eqs. 18 and 28).

    Most of the time goes into moving rows and fields through the processor's caches. Two things reduce it.
    First, the replicas take each update in turn, so a row is read from memory once for all replicas. Second,
    flips are collected and added to the fields four at a time. Until then, each updated neuron adds the
    waiting flips to its own fields.

    ``flips[step, r]`` receives each update's change: 0, ±2, or ±1 for a neuron that was unknown (0).

    The last three arrays are scratch, with a row for each replica: one neuron's fields, the four neurons
    that wait, and their changes, which are all zero between calls.
    """
    size = states.shape[1]
    # Among many noisy replicas one nearly always flips, so each fetches a share of the next update's row.
    many = states.shape[0] >= 8 and rules[0].temperature > 0
    share = rows.strides[0] // _CACHE_LINE // states.shape[0] if many else 0
    for step in range(order.shape[0]):
        n = order[step]
        ahead = np.int64(rows.ctypes.data) + order[min(step + 1, order.shape[0] - 1)] * rows.strides[0]
        for r in range(states.shape[0]):
            for line in range(r * share, (r + 1) * share):
                _prefetch(ahead + _CACHE_LINE * line)  # type: ignore[call-arg]
            count = 0
            for k in range(4):
                count += changes[r, k] != 0
            for channel in range(current.shape[1]):
                field = fields[r, channel * size + n]
                for k in range(count):
                    field += changes[r, k] * rows[waiting[r, k], channel * size + n]
                current[r, channel] = field
            drive = _drive(current, rules, tables, r, 0, 1, dendrites)
            new = 1 if drive >= rules[r].temperature * noise[step] else -1
            change = new - states[r, n]
            states[r, n], flips[step, r] = new, change
            waiting[r, count], changes[r, count] = n, change
            count += change != 0
            if count == 4 or (count > 0 and step == order.shape[0] - 1):
                a, b, c, d = waiting[r, 0], waiting[r, 1], waiting[r, 2], waiting[r, 3]
                da, db, dc, dd = changes[r, 0], changes[r, 1], changes[r, 2], changes[r, 3]
                for i in range(rows.shape[1]):
                    fields[r, i] += da * rows[a, i] + db * rows[b, i] + dc * rows[c, i] + dd * rows[d, i]
                for k in range(4):
                    changes[r, k] = 0


@compiled
def update_without_matrix(
    signs: np.ndarray,
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    sums: np.ndarray,
    order: np.ndarray,
    noise: np.ndarray,
    flips: np.ndarray,
    current: np.ndarray,
) -> None:
    """As ``update``, for Hebbian weights: N·u_n = Σ_μ ξ_n^μ M_μ − P·v_n, where ``sums`` holds M_μ = ξ^μ·v.

    ``signs`` is [neuron, pattern]. The field is the same whole number as the matrix gives, so is the run.
    """
    count = signs.shape[1]
    dendrites: Any = np.int64(1)  # for a literal, numba would compile _drive a second time
    for step in range(order.shape[0]):
        n, soon = order[step], order[min(step + _LOOKAHEAD, order.shape[0] - 1)]
        _prefetch(np.int64(signs.ctypes.data) + soon * count)  # type: ignore[call-arg]
        _prefetch(np.int64(states.ctypes.data) + soon)
        for r in range(states.shape[0]):
            field = np.int32(0)
            for pattern in range(count):
                field = np.int32(field + signs[n, pattern] * sums[r, pattern])
            current[r, 0] = field - count * states[r, n]
            drive = _drive(current, rules, tables, r, 0, 1, dendrites)
            new = 1 if drive >= rules[r].temperature * noise[step] else -1
            change = new - states[r, n]
            states[r, n], flips[step, r] = new, change
            if change:
                for pattern in range(count):
                    sums[r, pattern] += change * signs[n, pattern]


@compiled
def mark_fixed(
    dendrites: int,
    rules: np.ndarray,
    tables: np.ndarray,
    states: np.ndarray,
    fields: np.ndarray,
    fixed: np.ndarray,
) -> None:
    """Set ``fixed[r]`` to whether Eq. 18 leaves every neuron of replica r as it is."""
    size = states.shape[1]
    for r in range(states.shape[0]):
        fixed[r] = True
        for n in range(size):
            new = 1 if _drive(fields, rules, tables, r, n, size, dendrites) >= 0.0 else -1
            if new != states[r, n]:
                fixed[r] = False
                break


@compiled
def measure_drives(
    dendrites: int, rules: np.ndarray, tables: np.ndarray, fields: np.ndarray, drives: np.ndarray
) -> None:
    """Set ``drives`` to G − Θ of one neuron, for each row of its channels' ``fields``."""
    for row in range(fields.shape[0]):
        drives[row] = _drive(fields[row : row + 1], rules, tables, 0, 0, 1, dendrites)


@compiled
def add_rows(rows: np.ndarray, factors: np.ndarray, fields: np.ndarray) -> None:
    """``fields += factors @ rows`` (Eqs. 14 and 17), skipping zero factors."""
    for r in range(factors.shape[0]):
        for m in range(factors.shape[1]):
            factor = factors[r, m]
            if factor != 0:
                for i in range(rows.shape[1]):
                    fields[r, i] += factor * rows[m, i]


@compiled
def subtract_mismatches(left: np.ndarray, right: np.ndarray, products: np.ndarray) -> None:
    """Take 2 from ``products[i, j]`` for each bit in which ``left[i]`` and ``right[:, j]`` differ."""
    for i in range(left.shape[0]):
        for word in range(left.shape[1]):
            bits = left[i, word]
            for j in range(right.shape[1]):
                # The compiler knows this bit count and turns it into one instruction.
                x = bits ^ right[word, j]
                x -= (x >> np.uint64(1)) & np.uint64(0x5555555555555555)
                x = (x & np.uint64(0x3333333333333333)) + (
                    (x >> np.uint64(2)) & np.uint64(0x3333333333333333)
                )
                x = (x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
                products[i, j] -= 2 * np.int64((x * np.uint64(0x0101010101010101)) >> np.uint64(56))
