"""The exercises of lessons 4 to 7: how much noise and how many patterns a memory takes."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from explorer.lessons.neuron_problems import CLASSICAL
from explorer.lessons.problem import Problem, shown
from explorer.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.theory.effective_input.threshold import effective_threshold
from explorer.theory.low_load.fixed_points import critical_temperatures, delta_m
from explorer.theory.retrieval import capacity, critical_temperature, load_sweep, overlap

STANDARD = Parameters()
EXCITABLE = Parameters(dendritic_threshold=0.005, spike_strength=0.6)
BRANCHES = np.arange(1, 251)


def chance_to_turn_on() -> Problem:
    # In the classical network m + Δm is the mean state of a neuron whose input is m (Eq. 30).
    chance = float(1 + 0.5 + delta_m(0.5, CLASSICAL.replace(temperature=1))) / 2
    return Problem(
        question="A neuron's somatic input lies 0.5 above its threshold Θ. What is its chance to turn on at "
        "T = 1? Give two decimals.",
        label="Chance",
        answer=chance,
        tolerance=0.006,
        hint="Put F − Θ = 0.5 and T = 1 into the formula at the top of the lesson. Mind the factor 2.",
        slips={1 - chance: "That is its chance to turn off.", 1: "Only at T = 0 is a neuron certain."},
        solution=f"1/(1 + exp(−2 × 0.5/1)) = **{chance:.2f}**, so it goes against its input in "
        f"{1 - chance:.0%} of its updates. Only (F − Θ)/T counts: twice the margin bears twice the noise.",
    )


def strength_for_a_temperature() -> Problem:
    strength = brentq(lambda d: critical_temperature(STANDARD.replace(spike_strength=d)).value - 3, 0.4, 1)
    return Problem(
        question="Press Reset in the second panel. Which spike strength puts the dendritic network's "
        "critical temperature at T_c = 3, by the paper's Eq. 30? Give two decimals.",
        label="Spike strength D",
        answer=strength,
        tolerance=0.01,
        hint="Move only D, and watch the paper's T_c in the sentence at the top of the panel.",
        solution=f"D = **{strength:.2f}**. Stronger spikes put the neurons that should be on further above "
        "their threshold, so it takes more noise to turn them off.",
    )


def overlap_at_the_cliff() -> Problem:
    end = critical_temperature(STANDARD.replace(dendritic_threshold=0.2))
    return Problem(
        question="Press Reset in the second panel and double θ to 0.2. From which overlap does the dendritic "
        "memory now jump to 0? Estimate it, then read it off to two decimals.",
        label="Last overlap m_c",
        answer=end.overlap,
        tolerance=0.006,
        hint="The sentence at the top of the panel gives m_c. Expect it near Bθ.",
        slips={2 * 0.2: "Bθ is a good estimate. The blur of the spike's onset adds a little: see the panel."},
        solution=f"m_c = **{end.overlap:.2f}**, just above Bθ: with less overlap the branches stop spiking. "
        f"The memory sinks to that level sooner, so T_c falls from "
        f"{critical_temperature(STANDARD).value:.2f} to {end.value:.2f}.",
    )


def patterns_that_fit() -> Problem:
    size, critical = 2000, capacity(CLASSICAL).value
    return Problem(
        question=f"By the theory, how many random patterns can a linear network of {size} neurons hold when "
        "Θ = 0? Give a whole number.",
        label="Patterns P",
        answer=critical * size,
        tolerance=1,
        hint="Set Θ to 0, read the linear network's α_c, and use α = P/N.",
        slips={
            capacity(STANDARD.linear()).value * size: "That holds at Θ = 0.4. Set Θ to 0.",
            critical * 1000: f"That is for 1000 neurons, and this network has {size}.",
        },
        solution=f"α_c = {shown(critical)}, and α_c × {size} = {critical * size:.1f}, so "
        f"**{int(critical * size)}** patterns. Twice the neurons hold twice the patterns.",
    )


def threshold_that_halves_capacity() -> Problem:
    half = capacity(CLASSICAL).value / 2
    threshold = brentq(lambda t: capacity(CLASSICAL.replace(neuron_threshold=t)).value - half, 0, 0.6)
    return Problem(
        question="At which positive Θ has the linear network lost half of the capacity that it has at Θ = 0? "
        "Give two decimals.",
        label="Neuron threshold Θ",
        answer=threshold,
        tolerance=0.01,
        hint="Halve the linear α_c at Θ = 0. Then raise Θ until the sentence at the top shows that value.",
        solution=f"Half the capacity is {shown(half, 3)}, reached at Θ = **{threshold:.2f}**. A neuron that "
        "should be on has a margin of only 1 − Θ, so less crosstalk is enough to turn it off.",
    )


def gain_in_capacity() -> Problem:
    p = STANDARD.replace(neuron_threshold=0.6)
    linear, dendritic = capacity(p.linear()).value, load_sweep(p, "refined").transition.value
    return Problem(
        question="Press Reset in the first panel and set Θ = 0.6. How many times as many patterns does the "
        "dendritic network "
        "hold as the linear one? Give one decimal.",
        label="Factor",
        answer=dendritic / linear,
        tolerance=0.1,
        hint="Divide the dendritic α_c by the linear one. Both are in the first panel's sentence.",
        solution=f"{shown(dendritic)}/{shown(linear)} = **{dendritic / linear:.1f}**. The linear neurons "
        "face the whole of Θ, while the dendritic ones act as if their threshold were "
        f"ϑ = {effective_threshold(p.replace(load=dendritic)):.2f}.",
    )


def most_branches_at_a_temperature() -> Problem:
    critical, _ = critical_temperatures(EXCITABLE, BRANCHES)
    holding = BRANCHES[critical > 45]
    most = int(holding[-1])
    return Problem(
        question="Press Reset. A single pattern has to survive T = 45. What is the largest number of "
        "branches that will do?",
        label="Branches B",
        answer=most,
        hint="Type values for B beyond the peak, until the sentence's T_c for your B drops below 45.",
        slips={holding[0]: "That is the smallest number that will do. Look on the other side of the peak."},
        solution=f"**{most}** branches give T_c = {critical[most - 1]:.2f}, and one more gives "
        f"{critical[most]:.2f}. Any B from {holding[0]} to {most} will do: the peak is broad.",
    )


def overlap_with_many_branches() -> Problem:
    p = EXCITABLE.replace(branches=120)
    end = critical_temperature(p)
    return Problem(
        question="With θ = 0.005 and B = 120, about what overlap does the memory have just before it fails? "
        "Estimate it without the panel, to one decimal.",
        label="Last overlap m_c",
        answer=end.overlap,
        tolerance=0.05,
        hint="A neuron that should be on gets a summed input of about m. How much do its branches need?",
        solution=f"The branches stop spiking below Bθ = {shown(p.branches * p.dendritic_threshold)}, and the "
        f"theory gives m_c = **{end.overlap:.3f}**. This memory is sharp to the end, but the end comes at "
        f"T_c = {end.value:.1f}, well short of the peak.",
    )


def best_branches_of_a_network() -> Problem:
    before, after = (
        critical_temperatures(EXCITABLE.replace(dendritic_threshold=theta), BRANCHES)[0]
        for theta in (0.005, 0.01)
    )
    best, earlier = int(BRANCHES[after.argmax()]), int(BRANCHES[before.argmax()])
    return Problem(
        question="Press Reset and double θ to 0.01. Which number of branches is best now for a single "
        "pattern? Predict "
        "it, then look.",
        label="Best B",
        answer=best,
        hint="Set θ to 0.01 and read the sentence at the top of the panel.",
        slips={
            earlier: "That is the best B at θ = 0.005. Each branch now needs twice the input.",
            earlier / 2: "Halving is a good estimate, and nearly right. The panel has the exact number.",
        },
        solution=f"**{best}**, about half of the earlier {earlier}, which keeps Bθ nearly the same. Fewer "
        f"branches deliver less, so the highest T_c falls from {before.max():.1f} to {after.max():.1f}.",
    )


def overlap_with_load_and_noise() -> Problem:
    m = overlap(Parameters(spike_strength=0.8, load=0.02, temperature=1), "refined")
    return Problem(
        question="What overlap does the refined theory give the dendritic network with D = 0.8 at α = 0.02 "
        "and "
        "T = 1? The other parameters keep their defaults. Give two decimals.",
        label="Overlap m",
        answer=m,
        tolerance=0.006,
        hint="Make a Parameters with these three values and pass it to ex.overlap, or set them in the panel.",
        solution=f"m = **{m:.2f}**.",
        code='ex.overlap(ex.Parameters(spike_strength=0.8, load=0.02, temperature=1), theory="refined")',
    )


def temperature_for_an_overlap() -> Problem:
    p = Parameters(spike_strength=0.8, load=0.01)
    temperature = brentq(lambda t: overlap(p.replace(temperature=t), "refined") - 0.7, 0.1, 2)
    return Problem(
        question="With D = 0.8 and α = 0.01, at which temperature has the dendritic network's overlap sunk "
        "to 0.7 by the refined theory? Give two decimals.",
        label="Temperature T",
        answer=temperature,
        tolerance=0.015,
        hint="Try temperatures in a loop or in the panel, or let a root finder do it.",
        solution=f"T = **{temperature:.2f}**. A root finder gets there in a few steps.",
        code="from scipy.optimize import brentq\n\np = ex.Parameters(spike_strength=0.8, load=0.01)\n"
        'brentq(lambda t: ex.overlap(p.replace(temperature=t), theory="refined") - 0.7, 0.1, 2)',
    )


def load_really_simulated() -> Problem:
    load, size = 0.007, 200
    patterns = pattern_count(load, size)
    return Problem(
        question=f"You ask for a sweep at α = {load} with {size} neurons. Which load is really simulated?",
        label="Load α",
        answer=patterns / size,
        tolerance=1e-5,
        hint="A network stores a whole number of patterns: α × N is rounded to the nearest one.",
        slips={
            load: "Work out α × N. Can a network store that many patterns?",
            patterns: "That is the number of patterns. The load is P/N.",
        },
        solution=f"α × N = {shown(load * size)} is rounded to P = {patterns}, so the load is "
        f"**{shown(patterns / size)}**. Give the theory that load when you compare the two.",
        code=f"ex.pattern_count({load}, {size}) / {size}",
    )


PROBLEMS: dict[str, Callable[[], Problem]] = {
    "4.1": chance_to_turn_on,
    "4.2": strength_for_a_temperature,
    "4.3": overlap_at_the_cliff,
    "5.1": patterns_that_fit,
    "5.2": threshold_that_halves_capacity,
    "5.3": gain_in_capacity,
    "6.1": most_branches_at_a_temperature,
    "6.2": overlap_with_many_branches,
    "6.3": best_branches_of_a_network,
    "7.1": overlap_with_load_and_noise,
    "7.2": temperature_for_an_overlap,
    "7.3": load_really_simulated,
}
