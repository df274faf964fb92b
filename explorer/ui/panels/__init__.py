"""One file a panel, in the order of the navigation. Their names stand in links, so they never change."""

from explorer.ui.panels import (
    branches,
    capacity,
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

GROUPS = {
    "Start": (overview.PANEL, memory_lab.PANEL),
    "One neuron": (neuron.PANEL, tree.PANEL, threshold.PANEL),
    "The network": (convergence.PANEL, retrieval.PANEL, capacity.PANEL, branches.PANEL, phase.PANEL),
    "The paper and beyond": (paper.PANEL, fair_comparison.PANEL, learning.PANEL),
}
PANELS = {panel.name: panel for group in GROUPS.values() for panel in group}
