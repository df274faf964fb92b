"""The Learning panel's networks."""

from explorer.ui.settings.controls import Control, Toggle, count

# fmt: off
CONTROLS: list[Control] = [
    count("learning_branches", "B", "Branches", "Each branch has a weight from every other neuron.",
          4, 1, (8, 1)),
    count("learning_count", "P", "Patterns to learn",
          "How many patterns the 100 neurons learn in the plot of errors.", 80, 10, (140, 10)),
    Toggle("per_synapse", "Load per synapse",
           "Divides the dendritic network's load by its number of branches."),
    Toggle("only_stored", "Test storage only",
           "Counts the patterns in which the network stays, even if it does not find them from a cue."),
]
# fmt: on
