"""What the panels on noise and load set beside the model's parameters."""

from explorer.ui.state.controls import Choice, Control, count

PAPER_SIZE = 4000

# fmt: off
CONTROLS: list[Control] = [
    count("size", "N", "Simulated neurons", "Larger networks lie closer to the theory and take longer.",
           1000, 100, (1000, 100), (PAPER_SIZE, 250)),
    Choice("variant", "Simulated network", "How the branch weights of the simulated network are made.",
           {"drawn": "Drawn branch weights", "normalised": "Normalised to the Hebbian weight",
            "split": "Inhibition goes to the soma", "averaged": "Ensemble average (uses F̄)"}),
]
# fmt: on
