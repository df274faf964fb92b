"""The Learning panel's networks."""

from explorer.ui.state.controls import Control, Toggle, count

# fmt: off
CONTROLS: list[Control] = [
    count("learning_branches", "B", "Branches", "Each branch has a weight from every other neuron.",
          4, 1, (8, 1)),
    count("learning_count", "P", "Patterns to learn", "For the plot of errors. There are 100 neurons.",
          80, 10, (140, 10)),
    Toggle("per_synapse", "Per synapse", "Divides the dendritic network's load by its number of branches."),
    Toggle("only_stored", "Stored, not recalled", "Counts the patterns that are fixed points."),
]
# fmt: on
