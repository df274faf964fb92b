"""One file a panel, in the order of the navigation. Their names stand in links, so they never change."""

from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.panels import (
    branches,
    capacity,
    circuit,
    convergence,
    fair_comparison,
    learning,
    memory_lab,
    neuron,
    overview,
    paper,
    phase,
    retrieval,
    threshold,
    tree,
)
from explorer.ui.panels.tour import TOUR
from explorer.ui.settings import SETTINGS

GROUPS = {
    "Start": (overview.PANEL, memory_lab.PANEL),
    "One neuron": (neuron.PANEL, tree.PANEL, threshold.PANEL),
    "The network": (convergence.PANEL, retrieval.PANEL, capacity.PANEL, branches.PANEL, phase.PANEL),
    "The paper and beyond": (paper.PANEL, fair_comparison.PANEL, learning.PANEL, circuit.PANEL),
}
DASHBOARD = Catalogue(GROUPS, SETTINGS, TOUR)
PANELS = DASHBOARD.panels
