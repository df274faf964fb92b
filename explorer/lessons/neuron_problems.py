"""The exercises of lessons 1 to 3: what a neuron receives, and when it turns on."""

import math
from collections.abc import Callable
from itertools import count

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from explorer.lessons.problem import Problem, shown
from explorer.parameters import Parameters
from explorer.patterns.drawings import letters
from explorer.patterns.signs import flip_fraction, pattern_overlaps, random_patterns
from explorer.simulation.network import Network
from explorer.theory.effective_input.threshold import effective_threshold
from explorer.theory.effective_input.transfer import dendritic_transfer
from explorer.theory.neuron.somatic_input import best_branches, somatic_input

CLASSICAL = Parameters(neuron_threshold=0).linear()
BLURRED = Parameters(
    dendritic_threshold=1, spike_strength=4, branches=2, neuron_threshold=6, load=0.8, weight_variance=1
)


def _signs(pattern: ArrayLike) -> str:
    return "(" + ",\u00a0".join("+1" if sign > 0 else "−1" for sign in np.ravel(pattern)) + ")"


def overlap_of_a_cue() -> Problem:
    size, flipped = 1024, 128
    picture = random_patterns(1, size)[0]
    m = float(pattern_overlaps([picture, flip_fraction(picture, flipped / size)])[0, 1])
    return Problem(
        question=f"A picture has {size} pixels, and a cue has {flipped} of them flipped. What is the cue's "
        "overlap with the picture? Give two decimals.",
        label="Overlap m",
        answer=m,
        tolerance=0.005,
        hint="Count +1 for each pixel that agrees and −1 for each that does not, then divide by N.",
        slips={
            (1 + m) / 2: "That is the share of pixels that agree. A flipped pixel counts −1, not 0.",
            (1 - m) / 2: "That is the share of flipped pixels. The overlap counts agreement minus that.",
        },
        solution=f"{size - flipped} pixels agree and {flipped} do not, so m = ({size - flipped} − {flipped})"
        f"/{size} = **{shown(m)}**. In general m = 1 − 2 × damage.",
    )


def hebbian_weight() -> Problem:
    patterns = np.array([[1, 1, -1, -1], [1, -1, 1, -1], [-1, 1, 1, -1]])
    weight = float(Network(patterns, CLASSICAL).weights[0, 1])
    votes = patterns[:, 0] * patterns[:, 1]
    return Problem(
        question=f"Four neurons store three patterns: {', '.join(map(_signs, patterns))}. What is the weight "
        "between the first and the second neuron?",
        label="Weight w",
        answer=weight,
        tolerance=0.005,
        hint="In each pattern, multiply the first two entries. Add the three products and divide by N.",
        slips={
            votes.sum(): "That is the sum of the products. It still has to be divided by N.",
            votes.mean(): "Divide by the number of neurons, not by the number of patterns.",
            -weight: "Check the sign: do these two neurons mostly agree, or mostly disagree?",
        },
        solution=f"The products of the first two entries are {_signs(votes)}. Their sum divided by N = 4 is "
        f"**{shown(weight)}**. The two neurons mostly disagree, so each pushes the other to its opposite.",
    )


def input_that_repairs() -> Problem:
    pattern, state = np.array([1, 1, -1, -1, 1]), np.array([-1, -1, -1, -1, 1])
    weights = Network([pattern], CLASSICAL).weights[0]
    u = float(weights @ state)
    return Problem(
        question=f"Five neurons store the one pattern {_signs(pattern)}. Their state is {_signs(state)}, "
        "so the first two are wrong. What input does the first neuron receive?",
        label="Input u",
        answer=u,
        tolerance=0.005,
        hint="Find its weight to each of the other four, multiply each by that neuron's state, and add.",
        slips={
            u + state[0] / 5: "A neuron has no weight to itself. Leave the first neuron out of the sum.",
            5 * u: "Each weight carries a factor 1/N.",
        },
        solution=f"Its weights to the others are {', '.join(map(shown, weights[1:]))}. Times their states, "
        f"that is {', '.join(map(shown, (weights * state)[1:]))}, and the sum is **{shown(u)}**. This is "
        "above Θ = 0, so the neuron turns to +1: three right neurons outvote the wrong one.",
    )


def letters_that_fit() -> Problem:
    first_five = letters("ABCDE", 32)
    stable = {n: int(Network(first_five[:n], CLASSICAL).stable_patterns().sum()) for n in range(1, 6)}
    most = max(n for n in stable if stable[n] == n)
    return Problem(
        question="Press Reset in the panel of letters. What is the largest number of letters "
        "that can be stored with every one of them stable?",
        label="Number of letters",
        answer=most,
        hint="Raise “Built-in pictures” one step at a time. The sentence at "
        "the top of the panel counts the stable ones.",
        solution=f"**{most}**. Of {most + 1} letters only {stable[most + 1]} stays stable. Letters share "
        "their background and many strokes, so their votes on the weights add up and do not cancel.",
    )


def input_at_the_soma() -> Problem:
    inputs = np.array([4, 9, 10, 27])
    outputs = dendritic_transfer(inputs, Parameters(dendritic_threshold=10, spike_strength=20))
    total = float(np.sum(outputs))
    return Problem(
        question=f"Four branches receive the inputs {', '.join(map(shown, inputs))}. With θ = 10 and D = 20, "
        "what reaches the soma?",
        label="Somatic input F",
        answer=total,
        hint="A branch below θ passes its input on. Any other passes on exactly D.",
        slips={
            inputs.sum(): "That is what a linear neuron gets. Which branches reach θ?",
            total - 10: "A branch that is exactly at θ spikes too.",
            total + 7: "A spike passes on D even when the branch received more than that.",
        },
        solution=f"F = {' + '.join(map(shown, np.ravel(outputs)))} = **{shown(total)}**, against "
        f"{inputs.sum()} for plain addition. The third branch gains by spiking and the fourth loses.",
    )


def saturated_input() -> Problem:
    mean = somatic_input(inputs=1000, branches=6, spike_strength=25).mean
    return Problem(
        question="A neuron has B = 6 branches with θ = 10 and D = 25, and S = 1000 synapses are active. What "
        "does the soma receive on average? Reason first, then check in the panel. Give a whole number.",
        label="Mean somatic input",
        answer=mean,
        tolerance=0.5,
        hint="Compare a branch's share of the input, S/B, with θ. How many branches spike?",
        slips={1000: "That is plain addition. A spiking branch passes on D, however much it receives."},
        solution=f"Each branch gets about {1000 / 6:.0f}, far above θ, so all of them spike and the soma "
        f"receives B × D = **{mean:.0f}**. More input would change nothing: the neuron is saturated.",
    )


def best_branches_of_a_neuron() -> Problem:
    best = best_branches(inputs=200)
    return Problem(
        question="Press Reset and double the input to S = 200. Which number of branches now delivers most to "
        "the soma? Estimate it, then find it in the panel.",
        label="Best B",
        answer=best,
        hint="Set S to 200 and leave θ = 10 and D = 20. The diamond marks it.",
        slips={200 / 10: "S/θ is a good estimate. The panel shows that the true peak lies a little higher."},
        solution=f"**{best}**, which delivers {somatic_input(inputs=200, branches=best).mean:.1f}. The "
        f"estimate S/θ = {200 // 10} gives each branch just enough to spike. A few more branches do better, "
        "because they pick up input that spiking branches would waste.",
    )


def sharp_threshold() -> Problem:
    threshold = effective_threshold(BLURRED.replace(branches=3, dendritic_threshold=0.5, load=0))
    return Problem(
        question="Take the blur away (α = 0). A neuron has B = 3, θ = 0.5, D = 4 and Θ = 6. At which summed "
        "input does it turn on? Work it out before you use the panel.",
        label="Effective threshold ϑ",
        answer=threshold,
        tolerance=0.005,
        hint="Each branch gets u/B. At which u do they spike, and is B × D then enough for the soma?",
        slips={
            0.5: "That is what one branch needs, and it gets only a share of the summed input.",
            6: "That is the linear neuron's threshold. The branches spike well before.",
        },
        solution=f"The branches spike when u/B reaches θ, at u = Bθ = **{shown(threshold)}**. There the "
        "soma's input jumps to BD, which is more than Θ.",
    )


def fewest_branches() -> Problem:
    weak = BLURRED.replace(spike_strength=1.4)
    fewest = next(b for b in count(1) if math.isfinite(effective_threshold(weak.replace(branches=b))))
    return Problem(
        question="Press Reset and weaken the spikes to D = 1.4. What is the smallest number of branches for "
        "which the neuron has an effective threshold?",
        label="Branches B",
        answer=fewest,
        hint="The soma gets at most about B × D, and that has to exceed Θ = 6.",
        solution=f"**{fewest}**. Then BD = {shown(fewest * weak.spike_strength)} exceeds Θ, while one branch "
        f"fewer gives only {shown((fewest - 1) * weak.spike_strength)}. The effective threshold is "
        f"ϑ = {shown(effective_threshold(weak.replace(branches=fewest)), 3)}.",
    )


def strength_for_a_threshold() -> Problem:
    strength = brentq(lambda d: effective_threshold(BLURRED.replace(spike_strength=d)) - 2, 4, 10)
    return Problem(
        question="Press Reset. Which spike strength brings the effective threshold down to ϑ = 2? Give one "
        "decimal.",
        label="Spike strength D",
        answer=strength,
        tolerance=0.1,
        hint="Move only D, and watch ϑ in the sentence at the top of the panel.",
        solution=f"D = **{strength:.1f}**. At u = Bθ = 2 each branch spikes half of the time. The spikes "
        f"then bring {strength:.2f} on average, and the branches that do not spike add the missing "
        f"{BLURRED.neuron_threshold - strength:.2f}.",
    )


PROBLEMS: dict[str, Callable[[], Problem]] = {
    "1.1": overlap_of_a_cue,
    "1.2": hebbian_weight,
    "1.3": input_that_repairs,
    "1.4": letters_that_fit,
    "2.1": input_at_the_soma,
    "2.2": saturated_input,
    "2.3": best_branches_of_a_neuron,
    "3.1": sharp_threshold,
    "3.2": fewest_branches,
    "3.3": strength_for_a_threshold,
}
