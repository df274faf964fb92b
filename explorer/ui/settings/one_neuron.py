"""One neuron and its tree. Here thresholds and strengths are measured in synaptic weights."""

from explorer.ui.settings.controls import Choice, Control, Toggle, count, like, number

# fmt: off
CONTROLS: list[Control] = [
    count("inputs", "S", "Active synapses", "How many synapses are active at once, on average.",
           100, 0, (300, 5), (1000, 25), (10_000, 500)),
    like("cell_branches", "branches", 10, 1, (40, 1)),
    like("cell_threshold", "dendritic_threshold", 10.0, 0, (30, 0.5), (100, 5), (1000, 50)),
    like("cell_strength", "spike_strength", 20.0, 0, (60, 1), (200, 5), (2000, 100)),
    number("weight_mean", "E[w]", "Mean weight", "What one active synapse adds, on average.",
            1.0, -1, (3, 0.1)),
    number("synapse_variance", "Var[w]", "Weight variance", "How much the synapses' weights differ.",
            2.0, 0, (10, 0.1)),
    number("direct_input", "u_S", "Direct somatic input", "Input that bypasses the branches (Eq. 12).",
            0.0, -100, (100, 5)),
    Choice("synapses", "Synapses", "Whether the branches are independent, or share exactly S synapses.",
           {"binomial": "Binomial: independent branches", "multinomial": "Multinomial: S in all"}),
    Toggle("neuron_details", "Spike counts and the Gaussian approximation",
           "Adds the other curves of the paper's Fig. 2."),

    # Tree
    count("inner_branches", "B₁", "Inner branches", "The number of branches that end at the soma.",
          6, 1, (20, 1)),
    count("outer_branches", "B₂", "Outer branches", "The number of branches on each inner branch.",
          12, 1, (30, 1)),
    Choice("tree_statistic", "The maps show", "The mean of what reaches the soma, or its standard deviation.",
           {"mean": "the mean", "std": "the standard deviation"}),
    Toggle("tree_difference", "Theory minus samples", "Adds a map of the difference between the two maps."),
    count("tree_inputs", "S", "Active synapses", "How many synapses are active on the outer branches.",
           1000, 0, (2000, 50), (5000, 250)),
    like("inner_threshold", "dendritic_threshold", 100.0, 0, (300, 5), mark="₁", of="Inner threshold"),
    like("inner_strength", "spike_strength", 200.0, 0, (600, 10), mark="₁", of="Inner spike strength"),
    like("outer_threshold", "dendritic_threshold", 5.0, 0, (30, 0.5), mark="₂", of="Outer threshold"),
    like("outer_strength", "spike_strength", 10.0, 0, (60, 1), mark="₂", of="Outer spike strength"),
    Toggle("independent_synapses", "Binomial synapses",
           "The branches are independent, so their active synapses add up to S only on average."),
]
# fmt: on
