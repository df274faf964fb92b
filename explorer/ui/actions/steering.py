"""Moving sliders, going from panel to panel, and starting and stopping jobs."""

from dataclasses import replace

from explorer.checks import check_whole
from explorer.ui.actions.state import Message, State
from explorer.ui.panels.paper import quotation
from explorer.ui.settings.controls import Number, Value
from explorer.ui.state.setup import Setup

_PAPER_SWITCHES = ("paper_theory", "branch_details")  # they add the theory that the paper's claims are about


class SteeringActions:
    def __init__(self, state: State) -> None:
        self._state, self._controls = state, state.home.catalogue.controls

    def on_set(self, message: Message) -> None:
        changes: dict[str, Value] = {}
        for name, text in message["values"].items():
            try:
                changes[name] = self._controls[name].parse(text)
            except ValueError as error:
                self._state.refusals[name] = str(error).replace(name, self._controls[name].label, 1)
        if drag := message.get("drag"):
            changes |= self._dragged(drag)
        self._state.results.show(self._state.setup.changing(changes), by_marker=bool(drag))

    def _dragged(self, drag: Message) -> dict[str, Value]:
        """A marker dragged on a plot puts its sliders on their nearest stops."""
        drags = next((plot.drags for plot in self._state.results.plots if plot.name == drag["plot"]), {})
        follow = next((follow for label, follow in drags.items() if drag["label"].startswith(label)), None)
        wanted = follow(drag["x"], drag["y"]) if follow else {}
        sliders = {name: slider for name in wanted if isinstance(slider := self._controls[name], Number)}
        ranges = self._state.setup.selection.sliders
        return {
            name: slider.nearest_stop(wanted[name], *ranges.get(name, ())) for name, slider in sliders.items()
        }

    def on_remedy(self, message: Message) -> None:
        remedies = self._state.results.remedies
        if remedies:
            remedy = remedies[check_whole("remedy", message["index"], 0, len(remedies) - 1)]
            setup = self._state.setup.changing(remedy.values)
            if remedy.cleans_cue:
                self._state.history.begin_edit(self._state.setup)
                setup = replace(setup, cue_marks="")
            self._state.results.show(setup)

    def on_panel(self, message: Message) -> None:
        self._state.notices = []
        self._state.results.show(self._state.history.off_tour(self._state.setup).visiting(message["name"]))

    def on_tour(self, message: Message) -> None:
        """Go to the named step. An empty name leaves the tour, for the view from before it."""
        setup, history = self._state.setup, self._state.history
        if not setup.tour:
            history.begin_tour(setup)
        self._state.notices = []
        self._state.results.show(
            setup.on_tour(message["name"]) if message["name"] else history.off_tour(setup)
        )

    def on_figure(self, message: Message) -> None:
        self._state.notices = []
        self._state.results.show(self._state.setup.on_figure(message["name"]))

    def on_prompt(self, message: Message) -> None:
        prompts = self._state.setup.declared.prompts
        prompt = prompts[check_whole("prompt", message["index"], 0, len(prompts) - 1)]
        self._state.notices = []
        self._state.results.start_over()
        self._state.results.show(self._state.setup.on_prompt(prompt))

    def on_claim(self, message: Message) -> None:
        from explorer.paper.claims.catalogue import CLAIMS

        claim = CLAIMS[check_whole("claim", message["index"], 0, len(CLAIMS) - 1)]
        setup = self._state.setup.on_panel(claim.panel)
        switches = {name: True for name in _PAPER_SWITCHES if name in setup.declared.switches}
        self._state.notices = [("claim", quotation(claim, setup.values["seed"]))]
        self._state.results.show(setup.restarted({**switches, **claim.settings}))

    def on_reset(self, message: Message) -> None:
        """A panel in a notebook goes back to the values that it was made with."""
        self._state.notices = []
        self._state.results.unpin()
        self._state.results.start_over()
        setup, home = self._state.setup, self._state.home
        if home == Setup(home.catalogue):
            self._state.results.show(setup.restarted(setup.declared.opening))
        else:
            given = {name: one for name, one in home.values.items() if one != home.catalogue.defaults[name]}
            self._state.results.show(replace(setup.restarted(given), transfer=home.transfer))

    def on_reseed(self, message: Message) -> None:
        self._state.results.show(
            self._state.setup.changing({"seed": (self._state.setup.values["seed"] + 1) % 2**32})
        )

    def on_pin(self, message: Message) -> None:
        self._state.results.toggle_pin()

    def on_run(self, message: Message) -> None:
        if "size" in message:
            self._state.results.show(self._state.setup.changing({"size": message["size"]}))
        self._state.results.request()

    def on_stop(self, message: Message) -> None:
        self._state.results.stop()

    def on_nothing(self, message: Message) -> None:
        """Do nothing. The answer tells the page that the results of all earlier messages are drawn."""

    def on_dismiss(self, message: Message) -> None:
        self._state.notices = []
