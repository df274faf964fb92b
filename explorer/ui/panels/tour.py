"""The guided tour: the argument in eight steps. Their names stand in links, so they never change."""

from explorer.ui.declaration.step import Step

_STEPS = (
    Step(
        name="memory",
        claim="A network can repair a damaged picture",
        text="Each pixel is a neuron that is on or off. The connections between the neurons store a cat. "
        "Through them, each neuron votes on whether every other one should be on. In the classical, linear "
        "network a neuron simply adds up these inputs. The network starts from a damaged cat, called the "
        "cue. The right pixels outvote the wrong ones, and the cat comes back.",
        task="Raise the damage to 0.3, so that 30% of the pixels are wrong. The cat still comes back.",
        panel="overview",
        slider="damage",
        slider_range=(0, 0.4),
        parts=("film",),
        networks=("linear",),
        values={"temperature": 0.1, "neuron_threshold": 0.2},
    ),
    Step(
        name="noise",
        claim="Noise erases the memory",
        text="Real neurons are noisy: they sometimes ignore a weak input. The temperature T says how strong "
        "this noise is. Each wrong pixel weakens the input to all the others, so more of them go wrong. The "
        "overlap m measures how much of the cat is left: 1 is all of it, and 0 is nothing. In the plot, "
        "the dots follow this run and the line is the theory's prediction.",
        task="Raise T to 1. The cat dissolves, and m falls to about 0.",
        panel="overview",
        slider="temperature",
        slider_range=(0, 1.5),
        charts=("recall",),
        parts=("film",),
        networks=("linear",),
        values={"temperature": 0.3},
    ),
    Step(
        name="spike",
        claim="A dendrite turns a weak input into a strong one",
        text="So far each neuron just added up its inputs, as the grey line shows. In a real neuron the "
        "inputs arrive on branches, the dendrites. Once the input to a branch reaches a small threshold θ, "
        "the branch fires a spike. A spike always has the same strength D, whatever input caused it.",
        task="Change D. Just above θ, the branch passes on far more than it receives.",
        panel="threshold",
        slider="spike_strength",
        slider_range=(0.5, 2),
        charts=("dendritic_transfer",),
        axes={"dendritic_transfer": {"y": (-0.3, 2.2)}},
    ),
    Step(
        name="neuron",
        claim="With spikes, a neuron can resist the noise",
        text="Here is the same neuron in both networks, at the noise that dissolved the cat. It tends to "
        "turn on when its cell body, the soma, receives more than a threshold Θ. In the linear network the "
        "input is so near Θ that noise decides. In the dendritic network the branches spike, and lift the "
        "input far above Θ.",
        task="Press Restart: both neurons begin with the same inputs. Then lower D to 0.1. Now the spikes "
        "are too weak, and both networks lose the cat.",
        panel="overview",
        slider="spike_strength",
        slider_range=(0.1, 2),
        parts=("film", "mechanism"),
    ),
    Step(
        name="valley",
        claim="With spikes, the memory stays stable",
        text="Think of each network as a ball that rolls downhill. The whole cat is at m = 1, and nothing of "
        "it is left at m = 0. Noise has tilted the linear network's landscape, so its ball rolls to m = 0. "
        "Spikes keep their full strength as the cat fades. This leaves a valley in which the dendritic "
        "network's ball can rest.",
        task="Raise T. The valley grows shallow, until noise throws the ball out. At T = 5 the valley is "
        "gone.",
        panel="overview",
        slider="temperature",
        slider_range=(1, 5),
        charts=("drift",),
        axes={"drift": {"y": (-0.25, 0.45)}},
        plot_arguments={"cue": None},
        values={"landscape": True},
    ),
    Step(
        name="gain",
        claim="Stronger spikes tolerate more noise",
        text="Each curve shows how much of a stored picture a network keeps at each temperature. At the "
        "critical temperature T_c, marked by a diamond, the memory is suddenly lost. For the linear network "
        "T_c is about 0.6.",
        task="Raise D to 1. The dendritic network's T_c doubles, from about 1.6 to 3.4.",
        panel="retrieval",
        slider="spike_strength",
        slider_range=(0.2, 1.2),
        charts=("overlap_by_temperature",),
        axes={"overlap_by_temperature": {"x": (0, 6)}},
        plot_arguments={"marked": False},
        values={"spike_strength": 0.4},
    ),
    Step(
        name="cue",
        claim="The catch: the cue must trigger the spikes",
        text="A branch spikes only if the cue holds enough of the picture. The smallest overlap that is "
        "enough is called the critical initial overlap. Here it is about 0.2, which is a damage of 0.4. From "
        "a worse cue the branches do not spike, and the dendritic network does no better than the linear "
        "one.",
        task="Raise the damage to 0.46. Now the dendritic network loses the cat too.",
        panel="overview",
        slider="damage",
        slider_range=(0, 0.5),
        charts=("recall",),
        parts=("film",),
        values={"load": 0},
    ),
    Step(
        name="fair",
        claim="Spikes do more than amplify",
        text="Would stronger connections do as well as spikes? The other two curves are linear networks, "
        "with connections strengthened to match the spikes. The blue one also has no threshold Θ to "
        "overcome. Both tolerate more noise than before. But their input still fades as the picture fades, "
        "and a spike does not. So the dendritic network keeps part of the picture at twice their noise.",
        task="Raise D. The linear networks are strengthened to match, and still lose the memory first.",
        panel="fair",
        slider="spike_strength",
        slider_range=(0.6, 1.4),
        charts=("rivals_by_temperature",),
        axes={"rivals_by_temperature": {"x": (0, 5)}},
        values={"spike_strength": 0.8},
    ),
)
TOUR = {step.name: step for step in _STEPS}
