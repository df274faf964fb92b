"""The sliders that the network's panels share, and the values of one of the paper's captions."""

from explorer.charts.common.theories import Theories

SLIDERS = ("dendritic_threshold", "spike_strength", "branches", "neuron_threshold", "load", "temperature")
SWEEP_SETTINGS = ("weight_variance", "size", "variant", "seed")
FIGURE_3 = {
    "dendritic_threshold": 1,
    "spike_strength": 4,
    "neuron_threshold": 6,
    "load": 0.8,
    "weight_variance": 1,
}


def without(*names: str) -> tuple[str, ...]:
    return tuple(name for name in SLIDERS if name not in names)


def theories(paper_theory: bool) -> Theories:
    """The live plots lead with the refined theory, and add the paper's on request."""
    return "both" if paper_theory else "refined"
