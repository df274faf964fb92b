"""Every exercise by its name. The names are public: lecturers' notebooks and stored answers use them."""

from explorer.lessons.problem import Problem
from explorer.lessons.problems import circuit, memory, neuron, python

PROBLEMS: dict[str, Problem] = {
    each.name: each
    for module in (neuron, memory, python, circuit)
    for each in vars(module).values()
    if isinstance(each, Problem)
}
