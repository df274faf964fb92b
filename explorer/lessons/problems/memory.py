"""The exercises of lessons 4 to 6: how much noise and how many patterns a network tolerates."""

import numpy as np
from scipy.optimize import brentq

from explorer.charts.common.branch_scan import stream_scan
from explorer.lessons.problem import Answer, problem, shown
from explorer.lessons.problems.neuron import CLASSICAL
from explorer.model.parameters import Parameters
from explorer.theory.effective_input.threshold import effective_threshold
from explorer.theory.low_load.fixed_points import critical_temperatures, delta_m
from explorer.theory.retrieval import capacity, critical_temperature

STANDARD = Parameters()
LESSON_6 = Parameters(dendritic_threshold=0.005, spike_strength=0.6)
BRANCHES = np.arange(1, 251)


@problem(
    "4.1",
    "A neuron's somatic input lies 0.5 above its threshold Θ. What is the probability that it turns on at "
    "T = 1? Give two decimals.",
    "Probability",
)
def probability_to_turn_on() -> Answer:
    # In the classical network m + Δm is the mean state of a neuron whose input is m (Eq. 30).
    probability = float(1 + 0.5 + delta_m(0.5, CLASSICAL.replace(temperature=1))) / 2
    return Answer(
        value=probability,
        tolerance=0.006,
        hint="Put F − Θ = 0.5 and T = 1 into the formula at the top of the lesson. Remember the factor 2.",
        mistakes={
            1 - probability: "That is the probability that it turns off.",
            1: "A neuron follows its input with certainty only at T = 0.",
        },
        solution=f"1/(1 + exp(−2 × 0.5/1)) = **{probability:.2f}**, so the neuron goes against its input in "
        f"{1 - probability:.0%} of its updates. Only (F − Θ)/T matters: a neuron that is twice as far from "
        "its threshold tolerates twice the temperature.",
    )


@problem(
    "4.2",
    "Press Reset in the second panel. With a single pattern, which spike strength gives the dendritic "
    "network a critical temperature of T_c = 3? Give two decimals.",
    "Spike strength D",
)
def strength_for_a_temperature() -> Answer:
    strength = brentq(lambda d: critical_temperature(STANDARD.replace(spike_strength=d)).value - 3, 0.4, 1)
    return Answer(
        value=strength,
        tolerance=0.01,
        hint="Move only D. The table at the top of the panel gives T_c for a single pattern.",
        solution=f"D = **{strength:.2f}**. With stronger spikes, the neurons that should be on are further "
        "above their threshold, so it takes more noise to turn them off.",
    )


@problem(
    "4.3",
    "Press Reset in the second panel and double θ to 0.2. With a single pattern, from which overlap does the "
    "dendritic network now drop to 0 at T_c? Estimate it, and then read it off to two decimals.",
    "Critical overlap m_c",
)
def critical_overlap() -> Answer:
    end = critical_temperature(STANDARD.replace(dendritic_threshold=0.2))
    return Answer(
        value=end.overlap,
        tolerance=0.006,
        hint="The table gives m_c for a single pattern. Expect it to be near Bθ.",
        mistakes={
            2 * 0.2: "Bθ is a good estimate. The variance of the branch input adds a little: see the panel."
        },
        solution=f"m_c = **{end.overlap:.2f}**, just above Bθ, because with less overlap the branches stop "
        "spiking. The overlap sinks to this higher level at a lower temperature, so T_c falls from "
        f"{critical_temperature(STANDARD).value:.2f} to {end.value:.2f}.",
    )


@problem(
    "5.1",
    "By the theory, how many random patterns can a linear network of 2000 neurons recall when Θ = 0? Give a "
    "whole number.",
    "Patterns P",
)
def patterns_that_fit() -> Answer:
    size, critical = 2000, capacity(CLASSICAL).value
    return Answer(
        value=critical * size,
        tolerance=1,
        hint="Set Θ to 0 in the first panel, read the linear network's α_c, and use α = P/N.",
        mistakes={
            capacity(STANDARD.linear()).value * size: "That is the number for Θ = 0.4. Set Θ to 0.",
            critical * 1000: f"That is the number for 1000 neurons, but this network has {size}.",
        },
        solution=f"α_c = {shown(critical)}, and α_c × {size} = {critical * size:.1f}, so the network recalls "
        f"**{int(critical * size)}** patterns. Twice as many neurons recall twice as many patterns.",
    )


@problem(
    "5.2",
    "At which positive Θ is the linear network's capacity half of its capacity at Θ = 0? Give two decimals.",
    "Neuron threshold Θ",
)
def threshold_that_halves_capacity() -> Answer:
    half = capacity(CLASSICAL).value / 2
    threshold = brentq(lambda t: capacity(CLASSICAL.replace(neuron_threshold=t)).value - half, 0, 0.6)
    return Answer(
        value=threshold,
        tolerance=0.01,
        hint="Halve the linear α_c at Θ = 0. Then raise Θ until the first panel shows that value.",
        solution=f"Half of the capacity is {shown(half, 3)}, and it is reached at Θ = **{threshold:.2f}**. A "
        "neuron that should be on is only 1 − Θ above its threshold, so less crosstalk can turn it off.",
    )


@problem(
    "5.3",
    "Press Reset in the first panel and set Θ = 0.6. How many times as many patterns does the dendritic "
    "network recall as the linear one? Give one decimal.",
    "Factor",
)
def gain_in_capacity() -> Answer:
    p = STANDARD.replace(neuron_threshold=0.6)
    linear, dendritic = capacity(p.linear()).value, capacity(p, "refined").value
    return Answer(
        value=dendritic / linear,
        tolerance=0.1,
        hint="Divide the dendritic α_c by the linear α_c. Both are at the top of the first panel.",
        solution=f"{shown(dendritic)}/{shown(linear)} = **{dendritic / linear:.1f}**. The linear neurons "
        "have the threshold Θ = 0.6. The dendritic neurons act as if their threshold were "
        f"ϑ = {effective_threshold(p.replace(load=dendritic)):.2f}.",
    )


@problem(
    "6.1",
    "Take θ = 0.005 and Var[w] = 0.1. A network with a single pattern has to recall it at T = 45. What is "
    "the largest number of branches with which it can?",
    "Branches B",
)
def most_branches_at_a_temperature() -> Answer:
    critical, _ = critical_temperatures(LESSON_6, BRANCHES)
    recalling = BRANCHES[critical > 45]
    most = int(recalling[-1])
    return Answer(
        value=most,
        hint="Type values of B beyond the peak, until T_c in the table for a single pattern drops below 45.",
        mistakes={recalling[0]: "That is the smallest such number. Look on the other side of the peak."},
        solution=f"B = **{most}** gives T_c = {critical[most - 1]:.2f}, and one more branch gives "
        f"{critical[most]:.2f}. The peak is broad: every B from {recalling[0]} to {most} has T_c above 45.",
    )


@problem(
    "6.2",
    "A network with θ = 0.005 and B = 120 stores a single pattern. About what overlap does it have just "
    "below its critical temperature? Estimate it without the panel, to one decimal.",
    "Critical overlap m_c",
)
def overlap_with_many_branches() -> Answer:
    p = LESSON_6.replace(branches=120)
    end = critical_temperature(p)
    return Answer(
        value=end.overlap,
        tolerance=0.05,
        hint="A neuron that should be on receives a summed input of about m. How much do its branches need?",
        solution=f"The branches stop spiking below Bθ = {shown(p.branches * p.dendritic_threshold)}, and the "
        f"theory gives m_c = **{end.overlap:.3f}**. The overlap stays large until recall fails. But recall "
        f"fails already at T_c = {end.value:.1f}, far below the highest T_c.",
    )


@problem(
    "6.3",
    "Keep Var[w] = 0.1, and double θ to 0.01. Which number of branches now gives the highest T_c for a "
    "single pattern? Estimate it, and then find it in the panel's table.",
    "Best B",
)
def best_branches_of_a_network() -> Answer:
    before, after = (
        critical_temperatures(LESSON_6.replace(dendritic_threshold=theta), BRANCHES)[0]
        for theta in (0.005, 0.01)
    )
    *_, scan = stream_scan(LESSON_6.replace(dendritic_threshold=0.01), "refined")
    refined = int(scan.branches[scan.temperatures.argmax()])
    best, earlier = int(BRANCHES[after.argmax()]), int(BRANCHES[before.argmax()])
    return Answer(
        value=best,
        hint="Set θ to 0.01, and read the best B in the table. It is the peak of the faint line.",
        mistakes={
            earlier: "That is the best B at θ = 0.005. Each branch now needs twice the input.",
            earlier / 2: "Half of the earlier number is a good estimate. The table has the exact number.",
            refined: "That is the best B in the refined theory, which includes crosstalk. The table has the "
            "best B for a single pattern.",
        },
        solution=f"The best number is B = **{best}**. This is about half of the earlier {earlier}, so Bθ "
        f"stays nearly the same. Fewer branches deliver less input, so the highest T_c falls from "
        f"{before.max():.1f} to {after.max():.1f}.",
    )
