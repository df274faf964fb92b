"""What the panels on noise and load set beside the model's parameters."""

from explorer.ui.settings.controls import Choice, Control, Toggle, count

PAPER_SIZE = 4000

# fmt: off
CONTROLS: list[Control] = [
    count("size", "N", "Simulated neurons", "Larger networks fluctuate less, and take longer to simulate.",
           1000, 100, (1000, 100), (PAPER_SIZE, 250)),
    Choice("variant", "Simulated network", "How the branch weights of the simulated network are made.",
           {"drawn": "Sampled branch weights", "normalised": "Normalised to the Hebbian weight",
            "split": "Inhibition goes to the soma", "averaged": "Ensemble average (uses F̄)"}),
    Toggle("paper_theory", "The paper's theory too",
           "Adds the paper's theory. It omits part of the noise, and so tends to overestimate recall."),
    Toggle("all_states", "All fixed points",
           "Adds the stable and unstable fixed points of the single-pattern theory (Eq. 30)."),
    Toggle("all_sizes", "Four sizes", "Simulates averaged networks of 1000 to 64,000 neurons together."),
    Toggle("branch_details", "More on the single pattern (Fig. 7)",
           "Adds the numbers and the other plots of the paper's Fig. 7, which is for a single pattern."),
]
# fmt: on
