"""The Convergence panel's four networks."""

from explorer.model.quantities import QUANTITIES
from explorer.ui.settings.controls import Control, count, like

# fmt: off
CONTROLS: list[Control] = [
    count("stored_patterns", "P", "Stored patterns", "The number of stored patterns. The load is α = P/N.",
          8, 1, (40, 1)),
    count("small_size", "N", "Neurons", "The number of neurons in each of the four networks.",
          100, 20, (200, 10)),
    like("weak_threshold", "dendritic_threshold", 0.6, *QUANTITIES["dendritic_threshold"].scale,
          of="Threshold, weakly nonlinear"),
    like("weak_strength", "spike_strength", 1.0, *QUANTITIES["spike_strength"].scale,
          of="Strength, weakly nonlinear"),
]
# fmt: on
