"""The Learning panel's networks."""

from explorer.ui.state.controls import Control

# fmt: off
CONTROLS: list[Control] = [

]
# fmt: on
