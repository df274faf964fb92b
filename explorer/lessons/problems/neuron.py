"""The exercises of lessons 1 to 3: what a neuron receives, and when it turns on."""

import math
from itertools import count

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from explorer.lessons.problem import Answer, problem, shown
from explorer.model.parameters import Parameters
from explorer.patterns.drawings import letters
from explorer.patterns.signs import flip_fraction, pattern_overlaps, random_patterns
from explorer.simulation.network import Network
from explorer.theory.effective_input.threshold import effective_threshold
from explorer.theory.effective_input.transfer import dendritic_transfer
from explorer.theory.neuron.somatic_input import best_branches, somatic_input

CLASSICAL = Parameters(neuron_threshold=0).linear()
LESSON_3 = Parameters(
    dendritic_threshold=1, spike_strength=4, branches=2, neuron_threshold=6, load=0.8, weight_variance=1
)
THREE_PATTERNS = np.array([[1, 1, -1, -1], [1, -1, 1, -1], [-1, 1, 1, -1]])
ONE_PATTERN, DAMAGED = np.array([1, 1, -1, -1, 1]), np.array([-1, -1, -1, -1, 1])


def _signs(pattern: ArrayLike) -> str:
    return "(" + ",\u00a0".join("+1" if sign > 0 else "−1" for sign in np.ravel(pattern)) + ")"


@problem(
    "1.1",
    "A picture has 1024 pixels, and a cue has 128 of them flipped. What is the cue's overlap with the "
    "picture? Give two decimals.",
    "Overlap m",
)
def overlap_of_a_cue() -> Answer:
    size, flipped = 1024, 128
    picture = random_patterns(1, size)[0]
    m = float(pattern_overlaps([picture, flip_fraction(picture, flipped / size)])[0, 1])
    return Answer(
        value=m,
        tolerance=0.005,
        hint="Count +1 for each pixel that agrees and −1 for each that does not. Then divide by N.",
        mistakes={
            (1 + m) / 2: "That is the fraction of pixels that agree. A flipped pixel counts −1, not 0.",
            (1 - m) / 2: "That is the fraction of flipped pixels. Subtract it from the fraction that agree.",
        },
        solution=f"{size - flipped} pixels agree and {flipped} do not, so m = ({size - flipped} − {flipped})"
        f"/{size} = **{shown(m)}**. In general, m = 1 − 2 × the fraction of flipped pixels.",
    )


@problem(
    "1.2",
    f"Four neurons store three patterns: {', '.join(map(_signs, THREE_PATTERNS))}. What is the weight "
    "between the first and the second neuron?",
    "Weight w",
)
def hebbian_weight() -> Answer:
    weight = float(Network(THREE_PATTERNS, CLASSICAL).weights[0, 1])
    products = THREE_PATTERNS[:, 0] * THREE_PATTERNS[:, 1]
    return Answer(
        value=weight,
        tolerance=0.005,
        hint="In each pattern, multiply the first two entries. Add the three products and divide by N.",
        mistakes={
            products.sum(): "That is the sum of the products. It still has to be divided by N.",
            products.mean(): "Divide by the number of neurons, not by the number of patterns.",
            -weight: "Check the sign. Do these two neurons mostly agree, or mostly disagree?",
        },
        solution=f"The products of the first two entries are {_signs(products)}. Their sum divided by N = 4 "
        f"is **{shown(weight)}**. The two neurons mostly disagree, so the weight between them is negative.",
    )


@problem(
    "1.3",
    f"Five neurons store the one pattern {_signs(ONE_PATTERN)}. Their state is {_signs(DAMAGED)}, so the "
    "first two are wrong. What input does the first neuron receive?",
    "Input u",
)
def input_of_a_wrong_neuron() -> Answer:
    weights = Network([ONE_PATTERN], CLASSICAL).weights[0]
    u = float(weights @ DAMAGED)
    return Answer(
        value=u,
        tolerance=0.005,
        hint="Find its weight to each of the other four neurons. Multiply each weight by that neuron's "
        "state, and add the four products.",
        mistakes={
            u + DAMAGED[0] / 5: "A neuron has no weight to itself. Leave the first neuron out of the sum.",
            5 * u: "Each weight has a factor 1/N.",
        },
        solution=f"Its weights to the other neurons are {', '.join(map(shown, weights[1:]))}. Multiplying by "
        f"their states gives {', '.join(map(shown, (weights * DAMAGED)[1:]))}, and the sum is "
        f"**{shown(u)}**. This input is above Θ = 0, so the neuron turns to +1 and is right again.",
    )


@problem(
    "1.4",
    "Press Reset in the panel of letters. What is the largest number of letters that can be stored so that "
    "every one of them is stable?",
    "Number of letters",
)
def letters_that_fit() -> Answer:
    first_five = letters("ABCDE", 32)
    stable = {n: int(Network(first_five[:n], CLASSICAL).stable_patterns().sum()) for n in range(1, 6)}
    most = max(n for n in stable if stable[n] == n)
    return Answer(
        value=most,
        hint="Raise “Built-in pictures” one step at a time. The sentence at the top of the panel counts the "
        "stable letters.",
        solution=f"The network can store **{most}** letters. Of {most + 1} letters, only {stable[most + 1]} "
        "stays stable. Letters share their background and many strokes, so their contributions to the "
        "weights add up and do not cancel.",
    )


@problem(
    "2.1",
    "Four branches receive the inputs 4, 9, 10 and 27. With θ = 10 and D = 20, what input reaches the soma?",
    "Somatic input F",
)
def input_at_the_soma() -> Answer:
    inputs = np.array([4, 9, 10, 27])
    outputs = dendritic_transfer(inputs, Parameters(dendritic_threshold=10, spike_strength=20))
    total = float(np.sum(outputs))
    return Answer(
        value=total,
        hint="A branch whose input is below θ passes that input on. Any other branch passes on exactly D.",
        mistakes={
            inputs.sum(): "That is what a linear neuron receives. Which branches reach θ?",
            total - 10: "A branch whose input is exactly θ spikes too.",
            total + 7: "A spike passes on D even when the branch has received more than D.",
        },
        solution=f"F = {' + '.join(map(shown, np.ravel(outputs)))} = **{shown(total)}**. A linear neuron "
        f"would receive {inputs.sum()}. The third branch gains by spiking, and the fourth loses.",
    )


@problem(
    "2.2",
    "A neuron has B = 6 branches with θ = 10 and D = 25, and S = 1000 synapses are active. What does the "
    "soma receive on average? Reason first, and then check in the panel. Give a whole number.",
    "Mean somatic input",
)
def saturated_input() -> Answer:
    mean = somatic_input(inputs=1000, branches=6, spike_strength=25).mean
    return Answer(
        value=mean,
        tolerance=0.5,
        hint="Compare one branch's share of the input, S/B, with θ. How many branches spike?",
        mistakes={1000: "That is what a linear neuron receives. A branch that spikes passes on only D."},
        solution=f"Each branch receives about {1000 / 6:.0f}, which is far above θ. All branches spike, so "
        f"the soma receives B × D = **{mean:.0f}**. More input would change nothing: the neuron is "
        "saturated.",
    )


@problem(
    "2.3",
    "Press Reset and double the input to S = 200. Which number of branches now gives the largest mean "
    "somatic input? Estimate it, and then find it in the panel.",
    "Best B",
)
def best_branches_of_a_neuron() -> Answer:
    best = best_branches(inputs=200)
    return Answer(
        value=best,
        hint="Set S to 200, and leave θ = 10 and D = 20. The diamond marks the best B.",
        mistakes={200 / 10: "S/θ is a good estimate. The panel shows that the best B is a little larger."},
        solution=f"The best number is B = **{best}**, with a mean somatic input of "
        f"{somatic_input(inputs=200, branches=best).mean:.1f}. The estimate S/θ = {200 // 10} gives each "
        "branch just enough to spike. A few more branches do better, because they take up input that "
        "spiking branches would waste.",
    )


@problem(
    "3.1",
    "A neuron has B = 3, θ = 0.5, D = 4 and Θ = 6. Its branches share the input exactly (α = 0). At which "
    "summed input does it turn on? Work it out before you use the panel.",
    "Effective threshold ϑ",
)
def sharp_threshold() -> Answer:
    threshold = effective_threshold(LESSON_3.replace(branches=3, dendritic_threshold=0.5, load=0))
    return Answer(
        value=threshold,
        tolerance=0.005,
        hint="Each branch receives u/B. At which u do the branches spike? Is B × D then enough to reach Θ?",
        mistakes={
            0.5: "That is what one branch needs, but a branch receives only a part of the summed input.",
            6: "That is the linear neuron's threshold. The branches spike at a much smaller input.",
        },
        solution=f"The branches spike when u/B reaches θ, which is at u = Bθ = **{shown(threshold)}**. There "
        "the somatic input jumps to BD = 12, which is more than Θ.",
    )


@problem(
    "3.2",
    "Press Reset and weaken the spikes to D = 1.4. What is the smallest number of branches for which the "
    "neuron has an effective threshold?",
    "Branches B",
)
def fewest_branches() -> Answer:
    weak = LESSON_3.replace(spike_strength=1.4)
    fewest = next(b for b in count(1) if math.isfinite(effective_threshold(weak.replace(branches=b))))
    threshold = effective_threshold(weak.replace(branches=fewest))
    return Answer(
        value=fewest,
        hint="The soma receives at most about B × D, and that has to exceed Θ = 6.",
        solution=f"The neuron needs B = **{fewest}**. Then BD = {shown(fewest * weak.spike_strength)} "
        f"exceeds Θ, and the effective threshold is ϑ = {shown(threshold, 3)}. "
        f"With one branch fewer, BD is only {shown((fewest - 1) * weak.spike_strength)}.",
    )


@problem(
    "3.3",
    "Press Reset. Which spike strength lowers the effective threshold to ϑ = 2? Give one decimal.",
    "Spike strength D",
)
def strength_for_a_threshold() -> Answer:
    strength = brentq(lambda d: effective_threshold(LESSON_3.replace(spike_strength=d)) - 2, 4, 10)
    return Answer(
        value=strength,
        tolerance=0.1,
        hint="Move only D, and watch ϑ in the sentence at the top of the panel.",
        solution=f"D = **{strength:.1f}**. At u = Bθ = 2, each of the two branches spikes half of the time. "
        f"The spikes then contribute {strength:.2f} on average. The branches that do not spike add the "
        f"{LESSON_3.neuron_threshold - strength:.2f} that is still needed to reach Θ = 6.",
    )
