"""The exercises of lesson 8: learning, and other branch functions."""

from collections.abc import Callable

import numpy as np

from explorer.lessons.problem import Problem, shown
from explorer.parameters import Parameters
from explorer.theory.effective_input.transfer import effective_input
from explorer.theory.retrieval import retrieval_boundary


def patterns_per_synapse() -> Problem:
    size, count, branches = 100, 80, 4
    return Problem(
        question=f"A trained network of {size} neurons with {branches} branches each recalls {count} "
        f"patterns. Each branch has N synapses. How many patterns is that per synapse of one neuron?",
        label="Patterns per synapse",
        answer=count / (size * branches),
        tolerance=0.005,
        hint="One neuron has B × N synapses.",
        slips={count / size: "That is per neuron. Each neuron has four times N synapses."},
        solution=f"{count}/({branches} × {size}) = **{shown(count / (size * branches))}**. A trained linear "
        f"network reaches about 0.4, so per synapse it is the better one.",
    )


def input_through_saturating_branches() -> Problem:
    answer = effective_input(0.5, Parameters(load=0), transfer=lambda u: 0.25 * np.tanh(4 * u))
    return Problem(
        question="A neuron has two branches with f(u) = 0.25 tanh(4u), which share a summed input of 0.5 "
        "equally. What reaches the soma? Give two decimals.",
        label="Somatic input F",
        answer=answer,
        tolerance=0.006,
        hint="Each branch gets half of the input. Add what the two pass on.",
        slips={answer / 2: "That is one branch's output, and there are two."},
        solution=f"2 × 0.25 × tanh(4 × 0.25) = **{answer:.2f}**, less than the 0.5 of plain addition.",
        code="import numpy as np\n\nex.effective_input(0.5, ex.Parameters(load=0), transfer=lambda u: 0.25 "
        "* np.tanh(4 * u))",
    )


def edge_of_a_doubling_branch() -> Problem:
    answer = retrieval_boundary(
        Parameters(neuron_threshold=0), [0], "refined", transfer=lambda u: 2 * u
    ).item()
    return Problem(
        question="With Θ = 0 and a single pattern, a linear network recalls up to T = 1. Up to which T does "
        "one recall whose branches have f(u) = 2u? Give one decimal.",
        label="Critical temperature T_c",
        answer=answer,
        tolerance=0.05,
        hint="Only (F − Θ)/T counts, as in lesson 4. What does this f do to F?",
        slips={4: "The branches share the input, so their number does not matter here."},
        solution=f"F is doubled, and so is the noise that it bears: T_c = **{answer:.1f}**. This is the "
        f"mere amplification that lesson 5's fair test takes out.",
    )


PROBLEMS: dict[str, Callable[[], Problem]] = {
    "8.1": patterns_per_synapse,
    "8.2": input_through_saturating_branches,
    "8.3": edge_of_a_doubling_branch,
}
