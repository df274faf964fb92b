"""One file a panel. Their names stand in links, so they never change."""

from explorer.ui.panels import (
    branches,
    capacity,
    convergence,
    memory_lab,
    neuron,
    overview,
    paper,
    phase,
    retrieval,
    threshold,
    tree,
)

_IN_ORDER = (
    overview,
    memory_lab,
    neuron,
    tree,
    threshold,
    convergence,
    retrieval,
    capacity,
    branches,
    phase,
    paper,
)
PANELS = {module.PANEL.name: module.PANEL for module in _IN_ORDER}
