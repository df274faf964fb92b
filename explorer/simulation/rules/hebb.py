"""Hebb's rule (Eq. 16)."""

import numpy as np

from explorer.model.parameters import Parameters
from explorer.simulation.couplings.base import Couplings
from explorer.simulation.couplings.hebbian import hebbian_couplings, needs_no_matrix
from explorer.simulation.couplings.wiring import Wiring
from explorer.simulation.rules.rule import Demand, Learnt, Rule, draw_clusters, pattern_mean
from explorer.simulation.steps import Steps


class Hebb(Rule):
    name = "hebb"

    def learn(self, patterns: np.ndarray, p: Parameters, seed: int) -> Steps[Learnt]:
        clusters = draw_clusters(patterns, p, seed)
        yield 1.0
        return Learnt(self.rebuilt(patterns, p, clusters), clusters=clusters)

    def rebuilt(self, patterns: np.ndarray, p: Parameters, clusters: np.ndarray | None) -> Couplings:
        return hebbian_couplings(patterns, pattern_mean(p), p.branches, clusters)

    def demand(self, size: int, count: int, wiring: Wiring, centred: bool) -> Demand:
        clustered = wiring.placement == "clustered"
        lean = wiring.lists_synapses or (wiring.keeps_weights and needs_no_matrix(size, count))
        kept = 0 if lean else 4 * size * size
        if centred or wiring.lists_synapses:  # each pattern's branch, and the patterns' bits on each branch
            tables = wiring.branches if clustered and not wiring.keeps_weights else 1
            kept += size * (2 * count * (centred or clustered) + tables * (count // 3 + 48))
        return Demand(kept, 2 * size * count * clustered, placed=clustered)


HEBB = Hebb()
