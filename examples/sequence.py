"""A stored sequence, which the dendritic network follows through noise."""

import numpy as np

import explorer as ex

patterns = ex.random_patterns(8, 1000)
following = np.roll(patterns, -1, axis=0)
weights = following.T @ patterns / 1000  # each pattern leads to the next

p = ex.Parameters(spike_strength=0.8, temperature=1.2)
steps = np.arange(25)
series = []
for name, network in {"linear": p.linear(), "dendritic": p}.items():
    net = ex.Network(patterns, network, weights=weights)
    film = net.record(patterns[0], sweeps=24, update="synchronous")
    due = film.overlaps[steps, steps % 8]  # the overlap with the pattern whose turn it is
    series.append(ex.Series(name, steps, due, colour=name, style="circle"))

chart = ex.Chart("A cycle of 8 patterns at T = 1.2", ex.Axis("step", 0, 24), "overlap m", series)
chart.save("sequence.png")
