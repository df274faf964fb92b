"""The panels among which a visitor can move, and their controls."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from explorer.ui.declaration.panel import Panel
from explorer.ui.declaration.step import Step
from explorer.ui.settings.controls import Control, Value


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The dashboard is one catalogue, and a panel of ``ex.interact`` is another.

    ``groups`` has the panels under the headings of the navigation. ``controls`` has every setting that a
    panel names and all of the model's parameters, in the order in which they show.
    """

    groups: Mapping[str, tuple[Panel, ...]]
    controls: Mapping[str, Control]
    tour: Mapping[str, Step] = field(default_factory=dict)

    @cached_property
    def panels(self) -> dict[str, Panel]:
        return {panel.name: panel for group in self.groups.values() for panel in group}

    @cached_property
    def defaults(self) -> dict[str, Value]:
        return {name: control.default for name, control in self.controls.items()}
