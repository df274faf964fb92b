"""The recall of a damaged picture."""

from explorer.ui.settings.controls import Control, Toggle, count, number

# fmt: off
CONTROLS: list[Control] = [
    count("grid", "√N", "Grid side", "The number of rows and of columns. Each pixel is one neuron.",
           32, 8, (64, 2)),
    number("damage", "", "Damage to the cue", "The share of the cue's pixels that is flipped or hidden.",
            0.2, 0, (1, 0.01)),
    count("sweeps", "", "Sweeps", "The length of a run. A sweep is N updates of single neurons.",
           15, 5, (60, 5)),
    Toggle("landscape", "Δm as a landscape", "Shows the network as a ball that rolls downhill."),
]
# fmt: on
