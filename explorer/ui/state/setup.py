"""A set-up: everything that decides what the dashboard shows."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from explorer.budget import memory_budget
from explorer.checks import check_choice
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters
from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.declaration.panel import FixedAxes, Panel, Prompt
from explorer.ui.declaration.selection import Selection
from explorer.ui.settings.album import Album, built_in
from explorer.ui.settings.controls import Menu, Value, as_text
from explorer.ui.settings.model import CIRCUIT, MODEL, SPIKE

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
    """One panel of a catalogue, with a value for each of the catalogue's controls.

    The ``panel`` is by default the first, and the ``values`` are by default those of the controls.
    ``figure`` names the paper's figure shown in place of the live plots. ``cue_marks`` is what the user
    drew over the cue, with a space for each untouched pixel. ``tour`` names a step of the guided tour.
    ``prompt`` is the "try this" that was last pressed on this panel, which links and files do not store.
    """

    catalogue: Catalogue = field(repr=False)
    panel: str = ""
    figure: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    transfer: Transfer | None = None  # a branch function from the user's notebook
    own_album: Album | None = None
    cue_marks: str = ""
    tour: str = ""
    selection: Selection = field(default_factory=Selection)
    prompt: Prompt | None = field(default=None, compare=False)
    last_moved: str = field(default="", compare=False)  # the setting that was last changed by itself

    def __post_init__(self) -> None:
        vars(self).update(
            panel=self.panel or next(iter(self.catalogue.panels)),
            values=self.values or dict(self.catalogue.defaults),
        )

    @property
    def declared(self) -> Panel:
        """The whole panel, before a lesson, the tour or a figure has changed what it shows."""
        return self.catalogue.panels[self.panel]

    @cached_property
    def parameters(self) -> Parameters:
        """The panel's ``p``. It has the paper's circuit, unless the panel names the circuit's settings."""
        circuit = (name for name in CIRCUIT if name in self.declared.settings)
        transfer = self.values.get("transfer", self.transfer)  # a user's own panel may have a menu for it
        return Parameters(**{name: self.values[name] for name in (*MODEL, *circuit)}, transfer=transfer)

    @property
    def unused(self) -> tuple[str, ...]:
        """The settings that have no effect, and so leave the sliders and the links."""
        return () if self.transfer is None else SPIKE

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
        task, panel = self.prompt or self.selection, self.declared
        start = {**self.catalogue.defaults, **self.prompt.values} if self.prompt else self.values
        others = (name for name in panel.controls + panel.switches if name not in task.sliders)
        within = all(low <= self.values[name] <= high for name, (low, high) in task.sliders.items())
        return task.axes if within and all(self.values[name] == start[name] for name in others) else {}

    def text(self, name: str) -> str:
        """A setting's value as the page and the links have it."""
        control = self.catalogue.controls[name]
        return control.text(self.values[name]) if isinstance(control, Menu) else as_text(self.values[name])

    def argument(self, name: str) -> Any:
        """What a panel's function receives for an argument of this name."""
        match name:
            case "p":
                return self.parameters
            case "pictures" | "shape" | "names":
                return getattr(self.album, name)
            case "target_index" | "cue_marks" | "last_moved" | "tour" | "values":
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
        controls = self.catalogue.controls
        checked: dict[str, Value] = {
            name: controls[check_choice("a setting's name", name, tuple(controls))].check(value)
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
        if setup.values.get("picture_set") == "own" and setup.own_album is None:
            setup = replace(setup, own_album=Album.blank(self.album.shape))
        return setup

    def with_parameters(self, p: Parameters, changes: Mapping[str, object] | None = None) -> Self:
        """A copy with the branch function and the values of ``p``, and then ``changes``."""
        given = {name: value for name, value in vars(p).items() if name in self.values}
        setup = self if "transfer" in given else replace(self, transfer=p.transfer)
        return setup.changing({**given, **(changes or {})})

    def on_panel(self, name: object) -> Self:
        panel = check_choice("panel", name, tuple(self.catalogue.panels))
        selection = self.selection if panel == self.panel and not self.tour else Selection()
        return replace(self, panel=panel, figure="", tour="", selection=selection, prompt=None)

    def visiting(self, name: object) -> Self:
        """As ``on_panel``, but a visitor who has moved no slider finds each panel where its point shows."""
        setup, left, defaults = self.on_panel(name), self.declared.opening, self.catalogue.defaults
        moved = any(self.values[one] != left.get(one, defaults[one]) for one in (*MODEL, *left))
        if moved or setup.panel == self.panel:
            return setup
        return setup.changing({**{one: defaults[one] for one in left}, **setup.declared.opening})

    def on_tour(self, name: object) -> Self:
        """The tour speaks of the paper's spike, so it sets a user's branch function aside."""
        step = self.catalogue.tour[check_choice("tour", name, tuple(self.catalogue.tour))]
        setup = self.on_panel(step.panel).restarted(step.values)
        return replace(setup, tour=step.name, selection=step.shows, transfer=None)

    def restarted(self, changes: Mapping[str, object] | None = None) -> Self:
        """The panel's controls back at their defaults, then ``changes``. The user's pictures stay."""
        defaults = {name: self.catalogue.defaults[name] for name in self.declared.settings}
        return replace(self.changing({**defaults, **(changes or {})}), figure="", cue_marks="", prompt=None)

    def on_prompt(self, prompt: Prompt) -> Self:
        return replace(self.restarted(prompt.values), prompt=prompt)

    def on_figure(self, name: object) -> Self:
        """The caption's parameters, on this panel if it offers the figure and else on the first that does."""
        from explorer.paper.figures.catalogue import FIGURES

        figure = FIGURES[check_choice("figure", name, tuple(FIGURES))]
        panels = (self.declared, *self.catalogue.panels.values())
        home = next(panel.name for panel in panels if figure.name in panel.figures)
        kept = {name: self.values[name] for name in RUN_SETTINGS}
        caption = figure.parameters.in_use() if figure.parameters else {}
        return replace(self.on_panel(home).restarted({**kept, **caption}), figure=figure.name)

    def with_album(self, album: Album, target_index: int) -> Self:
        """The album as the user's own, in use."""
        setup = replace(
            self, own_album=album, cue_marks=self.cue_marks if album.size == self.album.size else ""
        )
        return setup.changing({"picture_set": "own", "target": target_index + 1})
