"""A set-up: everything that decides what the dashboard shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from explorer.budget import memory_budget
from explorer.checks import check_choice
from explorer.model.parameters import Parameters
from explorer.ui.panels import PANELS
from explorer.ui.panels.common.declaration import FixedAxes, Prompt
from explorer.ui.panels.common.selection import Selection
from explorer.ui.panels.tour import TOUR
from explorer.ui.state.album import Album, built_in
from explorer.ui.state.controls import Value
from explorer.ui.state.settings import DEFAULTS, SETTINGS
from explorer.ui.state.settings.model import MODEL

# A figure of the paper is redrawn with these; any other change leaves it for the live plots.
RUN_SETTINGS = ("size", "seed")
# Marks drawn on the cue belong to one picture.
_PICTURE_SETTINGS = ("picture_set", "grid", "target")
# The library's arguments, and the settings that give them.
_WEIGHTS = {"weight_mean": "weight_mean", "weight_variance": "synapse_variance"}
_NEURON = {
    "inputs": "inputs",
    "branches": "cell_branches",
    "dendritic_threshold": "cell_threshold",
    "spike_strength": "cell_strength",
    **_WEIGHTS,
    "synapses": "synapses",
    "direct_mean": "direct_input",
}
_TREE = {
    "inputs": "tree_inputs",
    **{name: name for name in ("inner_threshold", "inner_strength", "outer_threshold", "outer_strength")},
    **_WEIGHTS,
}


@dataclass(frozen=True)
class Setup:
    """``figure`` names the paper's figure shown in place of the live plots. ``cue_marks`` is what the user
    drew over the cue, with a space for each untouched pixel. ``tour`` names a step of the guided tour.
    ``prompt`` is the "try this" that was last pressed on this panel, which links and files do not store."""

    panel: str = "overview"
    figure: str = ""
    values: Mapping[str, Any] = field(default_factory=DEFAULTS.copy)
    own_album: Album | None = None
    cue_marks: str = ""
    tour: str = ""
    selection: Selection = field(default_factory=Selection)
    prompt: Prompt | None = field(default=None, compare=False)
    last_moved: str = field(default="", compare=False)  # the setting that was last changed by itself

    @cached_property
    def parameters(self) -> Parameters:
        return Parameters(**{name: self.values[name] for name in MODEL})

    @cached_property
    def album(self) -> Album:
        """The pictures in use."""
        kind, side, count, seed = (
            self.values[name] for name in ("picture_set", "grid", "picture_count", "seed")
        )
        return self.own_album if kind == "own" and self.own_album else built_in(kind, side, count, seed)

    @property
    def target_index(self) -> int:
        return min(self.values["target"], len(self.album.pictures)) - 1

    @property
    def fixed_axes(self) -> FixedAxes:
        """The axes that a prompt, a step of the tour or a lesson fixes, while the settings are its task's."""
        task, panel = self.prompt or self.selection, PANELS[self.panel]
        start = {**DEFAULTS, **self.prompt.values} if self.prompt else self.values
        others = (name for name in panel.controls + panel.switches if name not in task.sliders)
        within = all(low <= self.values[name] <= high for name, (low, high) in task.sliders.items())
        return task.axes if within and all(self.values[name] == start[name] for name in others) else {}

    def argument(self, name: str) -> Any:
        """What a panel's function receives for an argument of this name."""
        match name:
            case "p":
                return self.parameters
            case "pictures" | "shape" | "names":
                return getattr(self.album, name)
            case "target_index" | "cue_marks" | "last_moved" | "tour":
                return getattr(self, name)
            case "chosen_charts":
                return self.selection.charts
            case "networks":
                return self.selection.networks
            case "budget":
                return memory_budget()
            case "neuron":
                return {argument: self.values[setting] for argument, setting in _NEURON.items()}
            case "tree":
                law = "binomial" if self.values["independent_synapses"] else "multinomial"
                return {argument: self.values[setting] for argument, setting in _TREE.items()} | {
                    "synapses": law
                }
        return self.values[name]

    def changing(self, changes: Mapping[str, object]) -> Self:
        """A copy with validated new values."""
        checked: dict[str, Value] = {
            name: SETTINGS[check_choice("a setting's name", name, tuple(SETTINGS))].check(value)
            for name, value in changes.items()
        }
        changed = {name for name, value in checked.items() if value != self.values[name]}
        setup = replace(self, values={**self.values, **checked})
        if moved := changed - {"seed"}:
            setup = replace(setup, last_moved=moved.pop() if len(moved) == 1 else "")
        if not changed.issubset(RUN_SETTINGS):
            setup = replace(setup, figure="")
        if not changed.isdisjoint(_PICTURE_SETTINGS):
            setup = replace(setup, cue_marks="")
        if setup.values["picture_set"] == "own" and setup.own_album is None:
            setup = replace(setup, own_album=Album.blank(self.album.shape))
        return setup

    def on_panel(self, name: object) -> Self:
        panel = check_choice("panel", name, tuple(PANELS))
        selection = self.selection if panel == self.panel and not self.tour else Selection()
        return replace(self, panel=panel, figure="", tour="", selection=selection, prompt=None)

    def visiting(self, name: object) -> Self:
        """As ``on_panel``, but a visitor who has moved no slider finds each panel where its point shows."""
        setup, left = self.on_panel(name), PANELS[self.panel].opening
        moved = any(self.values[one] != left.get(one, DEFAULTS[one]) for one in (*MODEL, *left))
        if moved or setup.panel == self.panel:
            return setup
        return setup.changing({**{one: DEFAULTS[one] for one in left}, **PANELS[setup.panel].opening})

    def on_tour(self, name: object) -> Self:
        step = TOUR[check_choice("tour", name, tuple(TOUR))]
        return replace(self.on_panel(step.panel).restarted(step.values), tour=step.name, selection=step.shows)

    def restarted(self, changes: Mapping[str, object] | None = None) -> Self:
        """The panel's controls back at their defaults, then ``changes``. The user's pictures stay."""
        defaults = {name: DEFAULTS[name] for name in PANELS[self.panel].settings}
        return replace(self.changing({**defaults, **(changes or {})}), figure="", cue_marks="", prompt=None)

    def on_prompt(self, prompt: Prompt) -> Self:
        return replace(self.restarted(prompt.values), prompt=prompt)

    def on_figure(self, name: object) -> Self:
        """The caption's parameters, on this panel if it offers the figure and else on the first that does."""
        from explorer.paper.figures.catalogue import FIGURES

        figure = FIGURES[check_choice("figure", name, tuple(FIGURES))]
        home = next(panel for panel in (self.panel, *PANELS) if figure.name in PANELS[panel].figures)
        kept = {name: self.values[name] for name in RUN_SETTINGS}
        caption = figure.parameters.in_use() if figure.parameters else {}
        return replace(self.on_panel(home).restarted({**kept, **caption}), figure=figure.name)

    def with_album(self, album: Album, target_index: int) -> Self:
        """The album as the user's own, in use."""
        setup = replace(
            self, own_album=album, cue_marks=self.cue_marks if album.size == self.album.size else ""
        )
        return setup.changing({"picture_set": "own", "target": target_index + 1})
