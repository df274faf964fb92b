"""Every control of the dashboard. The names are the keys of links and saved set-ups, so they never change."""

from explorer.ui.settings import circuit, convergence, learning, model, network, one_neuron, pictures, recall
from explorer.ui.settings.controls import Value

_GROUPS = (model, recall, pictures, network, convergence, one_neuron, learning, circuit)
SETTINGS = {control.name: control for group in _GROUPS for control in group.CONTROLS}
DEFAULTS: dict[str, Value] = {name: control.default for name, control in SETTINGS.items()}
