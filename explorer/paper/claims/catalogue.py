"""Every claim of the paper that can be computed. ``verdicts`` holds the rules for a verdict."""

from explorer.paper.claims import capacity, convergence, neuron, retrieval, simulated, threshold
from explorer.paper.claims.verdicts import Claim, Finding

__all__ = ["CLAIMS", "Claim", "Finding"]

_SUBJECTS = (
    neuron,
    threshold,
    convergence,
    retrieval,
    capacity,
    simulated,
)
CLAIMS = tuple(value for module in _SUBJECTS for value in vars(module).values() if isinstance(value, Claim))
