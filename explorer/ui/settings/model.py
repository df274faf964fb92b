"""The model's parameters, in the order in which every panel shows them, and the seed."""

from explorer.model.parameters import PAPER_CIRCUIT
from explorer.model.quantities import CIRCUIT_QUANTITIES, QUANTITIES, Quantity
from explorer.ui.settings.controls import Choice, Control, Number, Toggle

# At these values the linear network loses the picture, and the dendritic network recalls it.
_OPENING = {
    "temperature": 1.0,
    "load": 0.002,
    "dendritic_threshold": 0.1,
    "spike_strength": 1.0,
    "branches": 2,
    "neuron_threshold": 0.4,
    "weight_variance": 0.1,
}
MODEL = tuple(_OPENING)
CIRCUIT = tuple(PAPER_CIRCUIT)  # these reach only the panels that name them
SPIKE = ("dendritic_threshold", "spike_strength")  # a user's own branch function takes their place

# fmt: off
CONTROLS: list[Control] = [
    *(Number(QUANTITIES[name], default) for name, default in _OPENING.items()),
    Number(CIRCUIT_QUANTITIES["connectivity"], 1.0),
    Number(CIRCUIT_QUANTITIES["activity"], 0.5),
    Choice("placement", "Placement",
           "How a neuron's synapses are divided among its branches. The first is the paper's, with Var[w].",
           {"shared": "Each synapse on every branch", "random": "Each synapse on one branch",
            "clustered": "Each memory on one branch"}),
    Number(Quantity("seed", "", "Seed", "The same seed gives the same run.",
                    (0, (2**32 - 1, 2**32 - 1)), whole=True), 0, slider=False),
    Toggle("show_monotonicity", "Where F̄ is not monotonic",
           "Adds a plot of the values of θ and D for which F̄ has a peak (App. A5)."),
]
# fmt: on
