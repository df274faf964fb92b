"""What the Circuit panel sets beside the model's parameters."""

from explorer.ui.settings.controls import Control, Toggle

CONTROLS: list[Control] = [
    Toggle("per_weight", "Count for each weight", "Divides the patterns by a neuron's weights, not by N.")
]
