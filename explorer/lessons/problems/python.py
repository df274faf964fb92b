"""The exercises of lessons 7 and 8, in which students use the library from Python."""

import numpy as np
from scipy.optimize import brentq

from explorer.lessons.problem import Answer, problem, shown
from explorer.model.parameters import Parameters
from explorer.patterns.signs import pattern_count
from explorer.theory.effective_input.transfer import effective_input
from explorer.theory.retrieval import overlap, retrieval_boundary


@problem(
    "7.1",
    "What overlap does the refined theory give for the dendritic network with D = 0.8 at α = 0.02 and T = 1? "
    "The other parameters keep their defaults. Give two decimals.",
    "Overlap m",
)
def overlap_with_load_and_noise() -> Answer:
    m = overlap(Parameters(spike_strength=0.8, load=0.02, temperature=1), "refined")
    return Answer(
        value=m,
        tolerance=0.006,
        hint="Make a Parameters with these three values and pass it to ex.overlap, or set them in the panel.",
        solution=f"m = **{m:.2f}**.",
        code='ex.overlap(ex.Parameters(spike_strength=0.8, load=0.02, temperature=1), theory="refined")',
    )


@problem(
    "7.2",
    "The dendritic network has D = 0.8 and α = 0.01. At which temperature does the refined theory give an "
    "overlap of 0.7? Give two decimals.",
    "Temperature T",
)
def temperature_for_an_overlap() -> Answer:
    p = Parameters(spike_strength=0.8, load=0.01)
    temperature = brentq(lambda t: overlap(p.replace(temperature=t), "refined") - 0.7, 0.1, 2)
    return Answer(
        value=temperature,
        tolerance=0.015,
        hint="Try temperatures in a loop or in the panel, or use a root finder.",
        solution=f"T = **{temperature:.2f}**. A root finder needs only a few steps.",
        code="from scipy.optimize import brentq\n\np = ex.Parameters(spike_strength=0.8, load=0.01)\n"
        'brentq(lambda t: ex.overlap(p.replace(temperature=t), theory="refined") - 0.7, 0.1, 2)',
    )


@problem(
    "7.3", "You ask for a sweep at α = 0.007 with 200 neurons. Which load is really simulated?", "Load α"
)
def load_really_simulated() -> Answer:
    load, size = 0.007, 200
    patterns = pattern_count(load, size)
    return Answer(
        value=patterns / size,
        tolerance=1e-5,
        hint="A network stores a whole number of patterns, so α × N is rounded to the nearest whole number.",
        mistakes={
            load: "Work out α × N. Can a network store that many patterns?",
            patterns: "That is the number of patterns. The load is P/N.",
        },
        solution=f"α × N = {shown(load * size)} is rounded to P = {patterns}, so the load is "
        f"**{shown(patterns / size)}**. Use this load in the theory when you compare it with the simulation.",
        code=f"ex.pattern_count({load}, {size}) / {size}",
    )


@problem(
    "8.1",
    "A trained network of N = 100 neurons with 4 branches each recalls 80 patterns. Each branch has N "
    "synapses. How many patterns is that per synapse of one neuron?",
    "Patterns per synapse",
)
def patterns_per_synapse() -> Answer:
    size, count, branches = 100, 80, 4
    return Answer(
        value=count / (size * branches),
        tolerance=0.005,
        hint="One neuron has B × N synapses.",
        mistakes={count / size: "That is the number of patterns per neuron. Each neuron has 4 × N synapses."},
        solution=f"{count}/({branches} × {size}) = **{shown(count / (size * branches))}**. A trained linear "
        "network reaches about 0.4, so it recalls more patterns per synapse.",
    )


@problem(
    "8.2",
    "A neuron has two branches with f(u) = 0.25 tanh(4u). They share a summed input of 0.5 equally. What "
    "input reaches the soma? Give two decimals.",
    "Somatic input F",
)
def input_through_saturating_branches() -> Answer:
    total = effective_input(0.5, Parameters(load=0, transfer=lambda u: 0.25 * np.tanh(4 * u)))
    return Answer(
        value=total,
        tolerance=0.006,
        hint="Each branch receives half of the input. Add the outputs of the two branches.",
        mistakes={total / 2: "That is the output of one branch, but there are two."},
        solution=f"2 × 0.25 × tanh(4 × 0.25) = **{total:.2f}**. A linear neuron would receive 0.5.",
        code="import numpy as np\n\n"
        "ex.effective_input(0.5, ex.Parameters(load=0, transfer=lambda u: 0.25 * np.tanh(4 * u)))",
    )


@problem(
    "8.3",
    "With Θ = 0 and a single pattern, a linear network has the critical temperature T_c = 1. What is T_c for "
    "a network whose branches have f(u) = 2u? Give one decimal.",
    "Critical temperature T_c",
)
def critical_temperature_of_a_doubling_branch() -> Answer:
    p = Parameters(neuron_threshold=0, transfer=lambda u: 2 * u)
    critical = retrieval_boundary(p, [0], "refined").item()
    return Answer(
        value=critical,
        tolerance=0.05,
        hint="Only (F − Θ)/T matters, as in lesson 4. What does this f do to F?",
        mistakes={4: "The branches share the input, so their number does not matter here."},
        solution=f"F is doubled, so the network tolerates twice the temperature: T_c = **{critical:.1f}**. "
        "This is amplification alone. The linear controls of lesson 5 measure that effect.",
    )
