"""The guided tour: the argument in eight steps. Their names stand in links, so they never change."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from explorer.ui.panels.common.declaration import Panel
from explorer.ui.panels.common.selection import Selection


@dataclass(frozen=True, kw_only=True)
class Step:
    """One claim, with one slider and one plot of a panel, which starts at its defaults and ``values``."""

    name: str
    claim: str
    text: str
    task: str
    panel: str
    shows: Selection
    values: Mapping[str, object]

    def of(self, panel: Panel) -> Panel:
        return replace(
            self.shows.of(panel), question=self.claim, reading=lambda: "", requested=None, equations={}
        )


_STEPS = (
    Step(
        name="memory",
        claim="A network can mend a damaged picture",
        text="Each pixel is a neuron, on or off. The connections store a cat: neurons push each other "
        "towards their parts in that picture. In this classical, linear network a neuron adds up the "
        "pushes. The right pixels outvote the wrong ones, so a damaged cue heals.",
        task="Raise the damage to 0.3. The cat still comes back.",
        panel="overview",
        shows=Selection(("damage",), (), ("film",), ("linear",)),
        values={"temperature": 0.1, "neuron_threshold": 0.2},
    ),
    Step(
        name="noise",
        claim="Noise washes the memory out",
        text="Real neurons are unreliable: at a temperature T they sometimes ignore a weak push. Each wrong "
        "pixel weakens the push on all the others, which makes more of them wrong. The overlap m measures "
        "what is left of the cat.",
        task="Raise T to 1, and the cat dissolves.",
        panel="overview",
        shows=Selection(("temperature",), ("recall",), ("film",), ("linear",)),
        values={"temperature": 0.3},
    ),
    Step(
        name="spike",
        claim="A dendrite turns a weak push into a strong one",
        text="So far each neuron just added up its inputs. Real inputs arrive on branches, the dendrites. "
        "Once a branch's input passes a small threshold θ, it fires a spike of fixed strength D, however "
        "little more there was.",
        task="Change D. Just above θ, the branch gives far more than it got.",
        panel="threshold",
        shows=Selection(("spike_strength",), ("dendritic_transfer",)),
        values={},
    ),
    Step(
        name="neuron",
        claim="So a neuron stays sure of its pixel",
        text="Here is one neuron in both networks, at the noise that dissolved the cat. The linear one adds "
        "up its inputs, and the sum lies so near its threshold Θ that noise decides. In the dendritic one "
        "the branches spike, and lift the soma far above Θ.",
        task="Press Restart: both begin with the same input. Then lower D to 0.1, and the spikes are too "
        "weak.",
        panel="overview",
        shows=Selection(("spike_strength",), (), ("film", "mechanism")),
        values={},
    ),
    Step(
        name="valley",
        claim="Sure neurons keep each other right",
        text="Think of the network as a ball that rolls downhill, with the cat at m = 1. For the linear "
        "network, noise has tilted the whole landscape towards m = 0. Spikes keep their full strength as the "
        "picture fades, which leaves a valley for it to rest in.",
        task="Raise T. The valley grows shallow, noise shakes the ball out, and at T = 5 it is gone.",
        panel="overview",
        shows=Selection(("temperature",), ("drift",), ()),
        values={"landscape": True},
    ),
    Step(
        name="gain",
        claim="Stronger spikes withstand more noise",
        text="Each curve shows how much of the picture stays at each noise, up to the edge where the memory "
        "is lost. The linear network's edge lies below T = 1.",
        task="Raise D, and the dendritic network's edge moves right.",
        panel="retrieval",
        shows=Selection(("spike_strength",), ("overlap_by_temperature",)),
        values={"spike_strength": 0.4},
    ),
    Step(
        name="cue",
        claim="The price: the cue must set off the spikes",
        text="A branch spikes only if enough of the picture is there to begin with. Below this least cue the "
        "dendrites stay silent, and the network is no better than the linear one.",
        task="Raise the damage to 0.46, and both networks lose the cat.",
        panel="overview",
        shows=Selection(("damage",), ("recall",), ("film",)),
        values={"load": 0},
    ),
    Step(
        name="fair",
        claim="It is more than turning up the volume",
        text="A linear network whose connections are made just as strong also bears more noise. But its push "
        "still fades along with the picture, and a spike does not. That is why the dendritic network keeps "
        "the cat: spikes keep a faint memory alive.",
        task="Raise D. The rivals grow stronger with it, and still let go first.",
        panel="fair",
        shows=Selection(("spike_strength",), ("rivals_by_temperature",)),
        values={"spike_strength": 0.8},
    ),
)
TOUR = {step.name: step for step in _STEPS}
