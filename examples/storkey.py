"""Storkey's learning rule against Hebb's, in the dendritic network."""

import numpy as np

import explorer as ex


def storkey(patterns, p, rng):
    """Hebb's rule, less what the local fields already say about each new pattern."""
    size = patterns.shape[1]
    weights = np.zeros((size, size))
    for pattern in patterns:
        fields = np.outer(pattern, weights @ pattern)
        weights += (np.outer(pattern, pattern) - fields - fields.T + 2 * weights) / size
        np.fill_diagonal(weights, 0)
    return weights


loads = np.linspace(0.04, 0.4, 10)
points = [ex.Parameters(load=load) for load in loads]
hebb = ex.sweep(points, size=300, damage=0.05)
own = ex.sweep(points, size=300, damage=0.05, rule=storkey)

series = [
    ex.Series("Hebb", loads, hebb.overlap, style="circle", error=hebb.error),
    ex.Series("Storkey", loads, own.overlap, style="square", error=own.error),
]
chart = ex.Chart("Two learning rules, N = 300", "load α", ex.Axis("overlap m", 0, 1), series)
chart.save("storkey.png")
