"""What the panels on noise and load set beside the model's parameters."""

from explorer.ui.state.controls import Choice, Control, Toggle, count

PAPER_SIZE = 4000

# fmt: off
CONTROLS: list[Control] = [
    count("size", "N", "Simulated neurons", "Larger networks scatter less and take longer.",
           1000, 100, (1000, 100), (PAPER_SIZE, 250)),
    Choice("variant", "Simulated network", "How the branch weights of the simulated network are made.",
           {"drawn": "Drawn branch weights", "normalised": "Normalised to the Hebbian weight",
            "split": "Inhibition goes to the soma", "averaged": "Ensemble average (uses F̄)"}),
    Toggle("paper_theory", "The paper's theory too", "It leaves out part of the noise, and is too hopeful."),
    Toggle("all_states", "All fixed points", "The full bifurcation diagram of the paper's Eq. 30."),
    Toggle("all_sizes", "Four sizes", "Simulates averaged networks of 1000 to 64,000 neurons together."),
    Toggle("branch_details", "m(T) and Δm for some B", "The rest of the paper's Fig. 7."),
]
# fmt: on
