"""Whether a sparse linear network recalls beyond the theory's capacity only because it is small.

The simulation is a plain one that shares no code with the package. It needs no matrix of weights.
"""

from collections.abc import Iterator

import numpy as np

import explorer as ex
from benchmarks.report import Row, run

ACTIVITY, THRESHOLD = 0.1, 0.8
SIZES, SHARES, TRIED = (1500, 6000, 24_000), (0.9, 1.0, 1.1, 1.25), 10  # SHARES are of α_c


def keeps(patterns: np.ndarray, index: int, random: np.random.Generator) -> bool:
    """Whether updates at T=0 come to rest before aN/4 neurons are wrong. The patterns hold 0 and 1."""
    a, (count, size) = ACTIVITY, patterns.shape
    scale, times_on = size * a * (1 - a), patterns.sum(axis=0)
    own_weight = (times_on * (1 - 2 * a) + count * a * a) / scale
    target, state = patterns[index] == 1, patterns[index] == 1
    overlaps = 2 * (patterns[:, state].sum(axis=1) - a * state.sum()) / scale
    field = np.einsum("p,pn->n", overlaps, patterns) - a * overlaps.sum() - own_weight * 2 * (state - a)
    while (state != target).sum() < a * size / 4:
        unstable = np.flatnonzero((field >= THRESHOLD) != state)
        if not unstable.size:
            return True
        neuron = random.choice(unstable)
        together = patterns[patterns[:, neuron] == 1].sum(axis=0, dtype=np.uint16)
        weights = (together - a * (times_on + times_on[neuron]) + count * a * a) / scale
        weights[neuron] = 0
        state[neuron] ^= True
        field += weights * (2 if state[neuron] else -2)
    return False


def measure() -> Iterator[Row]:
    p = ex.Parameters(activity=ACTIVITY, neuron_threshold=THRESHOLD).linear()
    capacity, random = ex.capacity(p, "refined").value, np.random.default_rng(0)
    for size in SIZES:
        patterns = np.zeros((round(max(SHARES) * capacity * size), size), np.uint8)
        for pattern in patterns:
            pattern[random.choice(size, round(ACTIVITY * size), replace=False)] = 1
        stored = (patterns[: round(share * capacity * size)] for share in SHARES)
        kept = [sum(keeps(some, index, random) for index in range(TRIED)) for some in stored]
        what = f"N={size}: patterns of {TRIED} kept at {SHARES} times α_c"
        yield Row(what, "most at 0.9, few at 1.1", str(kept), kept[0] > TRIED / 2 > kept[2])


if __name__ == "__main__":
    run(measure)
