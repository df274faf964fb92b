"""What the panels say about their simulated points."""

_OTHER_NETWORK = {
    "normalised": "The simulated branch weights are normalised. The theory is for sampled ones.",
    "split": "The simulated network has its inhibition at the soma. **The theory is for another network**, "
    "whose inhibition goes to the branches.",
    "averaged": "Each simulated neuron receives the mean input F̄. The theory is for sampled branch weights.",
}


def about_the_points(repeats: int, size: int, progress: float, variant: str = "drawn") -> str:
    """What one point stands for. The sentence stays on the page if the simulation is cancelled."""
    if progress < 1:
        words = f"So far a point is the mean of 1 to {repeats} networks with N = {size}."
    else:
        words = f"Each point is the mean of {repeats} networks with N = {size}."
    return f"{words} {_OTHER_NETWORK.get(variant, '')}".strip()
