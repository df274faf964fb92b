"""The exercises of lesson 9: diluted wiring, sparse patterns, and a branch for each memory."""

from explorer.lessons.problem import Answer, problem, shown
from explorer.model.parameters import Parameters
from explorer.theory.refined.optimum import best_linear
from explorer.theory.retrieval import capacity

LESSON_9 = Parameters(
    dendritic_threshold=0.58, spike_strength=7.5, branches=16, neuron_threshold=3.25, placement="clustered"
)


@problem(
    "9.1",
    "A linear network has 5000 neurons, and each receives synapses from 1000 of the others. Half of the "
    "neurons are on in a pattern. About how many patterns can it recall at its best Θ?",
    "Patterns P",
)
def patterns_of_a_diluted_network() -> Answer:
    size, inputs = 5000, 1000
    diluted, full = (best_linear(Parameters(connectivity=c)).capacity for c in (inputs / size, 1))
    return Answer(
        value=diluted * size,
        tolerance=5,
        hint="Work out the connectivity c, and read the linear network's capacity from the first panel at "
        "a = 0.5. The load counts patterns for each neuron.",
        mistakes={
            full * size: "That is the number for c = 1. This network has fewer synapses.",
            diluted * inputs: "The load is α = P/N, so multiply by the number of neurons.",
        },
        solution=f"The connectivity is c = {inputs}/{size} = {shown(inputs / size)}, where α_c = "
        f"{shown(diluted, 3)}. So P = α_c·N = **{diluted * size:.0f}**.",
    )


@problem(
    "9.2",
    "In a pattern, 10% of the neurons are on. A faulty network switches all of its neurons off. What is the "
    "overlap if we use the formula of lesson 1, the share of right neurons minus the share of wrong ones?",
    "Overlap m",
)
def plain_overlap_of_a_blank_state() -> Answer:
    activity = 0.1
    right = 1 - activity
    return Answer(
        value=right - activity,
        hint="Which neurons are right, although the network has recalled nothing?",
        mistakes={right: "That is the share of right neurons. Subtract the share of wrong ones."},
        solution=f"All neurons that should be off are right, so m = {shown(right)} − {shown(activity)} = "
        f"**{shown(right - activity)}**. A blank state would look like recall. This is why the panel "
        "measures the overlap from the patterns' mean, which gives a blank state m = 0.",
    )


@problem(
    "9.3",
    "A network stores each memory on one branch. It has B = 16, and otherwise the second panel's starting "
    "values. How many times as many patterns for each weight does the linear network store? Give one "
    "decimal.",
    "Factor",
)
def cost_of_clustering() -> Answer:
    linear, clustered = best_linear(LESSON_9).capacity, capacity(LESSON_9, "refined").value
    each = clustered / LESSON_9.branches
    return Answer(
        value=linear / each,
        tolerance=0.1,
        hint="The dendritic neuron has B weights from each other neuron, and the linear neuron has one.",
        mistakes={clustered / linear: "That is the gain for each neuron. Now count the weights."},
        solution=f"For each weight the dendritic network stores {shown(clustered, 3)}/{LESSON_9.branches} = "
        f"{shown(each, 3)} patterns, and the linear network {shown(linear, 3)}. The factor is "
        f"**{linear / each:.1f}**.",
    )
