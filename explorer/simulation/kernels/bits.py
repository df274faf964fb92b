"""Products of patterns that are packed into the bits of 64-bit words."""

import numpy as np

from explorer.simulation.kernels.compiling import Kernel, inlined
from explorer.simulation.kernels.prefetch import LOOKAHEAD, prefetch


@inlined
def _ones(x: np.uint64) -> np.int64:
    """The number of set bits. The compiler knows this formula, and turns it into one instruction."""
    x -= (x >> np.uint64(1)) & np.uint64(0x5555555555555555)
    x = (x & np.uint64(0x3333333333333333)) + ((x >> np.uint64(2)) & np.uint64(0x3333333333333333))
    x = (x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return np.int64((x * np.uint64(0x0101010101010101)) >> np.uint64(56))


@Kernel
def subtract_mismatches(left: np.ndarray, right: np.ndarray, products: np.ndarray) -> None:
    """Take 2 from ``products[i, j]`` for each bit in which ``left[i]`` and ``right[:, j]`` differ."""
    for i in range(left.shape[0]):
        for word in range(left.shape[1]):
            bits = left[i, word]
            for j in range(right.shape[1]):
                products[i, j] -= 2 * _ones(bits ^ right[word, j])


@Kernel
def sum_hebbian_terms(
    sending: np.ndarray,
    receiving: np.ndarray,
    totals: np.ndarray,
    mean: float,
    senders: np.ndarray,
    receivers: np.ndarray,
    weights: np.ndarray,
) -> None:
    """Set ``weights[synapse, b]`` to Σ_μ (ξ_n^μ − ξ̄)(ξ_m^μ − ξ̄) over the patterns on branch b of neuron n.

    ``sending[m]`` marks the patterns in which m is on. ``receiving[n, b, 0]`` marks those of the branch in
    which n is on, and ``receiving[n, b, 1]`` those in which it is off. ``totals[n, b]`` is Σ_μ (ξ_n^μ − ξ̄).
    """
    for k in range(senders.shape[0]):
        m, n, soon = senders[k], receivers[k], receivers[min(k + LOOKAHEAD, senders.shape[0] - 1)]
        prefetch(np.int64(receiving.ctypes.data) + soon * receiving.strides[0])
        prefetch(np.int64(totals.ctypes.data) + soon * totals.strides[0])
        for b in range(weights.shape[1]):
            on, off = 0, 0
            for word in range(sending.shape[1]):
                on += _ones(sending[m, word] & receiving[n, b, 0, word])
                off += _ones(sending[m, word] & receiving[n, b, 1, word])
            where_sender_is_on = (1 - mean) * on - (1 + mean) * off
            weights[k, b] = 2 * where_sender_is_on - (1 + mean) * totals[n, b] if m != n else 0.0
