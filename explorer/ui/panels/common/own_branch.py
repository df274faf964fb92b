"""A panel as it shows with a branch function of the user's own, in place of the paper's spike."""

from dataclasses import replace

from explorer.model.parameters import Parameters, require_spike
from explorer.ui.declaration.panel import Panel
from explorer.ui.panels.common import equations


def for_own_branch(panel: Panel) -> Panel:
    """The panel less all that speaks of θ and D. Its prompts and the paper's figures all do."""
    if panel.needs_spike:
        return _refusing(panel)
    general: dict[str, str] = {}
    for caption, latex in panel.equations.items():
        general |= equations.FOR_ANY_BRANCH.get(caption, {caption: latex})
    return replace(
        panel.hiding(panel.spike_settings),
        note=panel.note and (panel.own_branch_note or panel.note),
        equations=general,
        prompts=(),
        figures=(),
    )


def _refusing(panel: Panel) -> Panel:
    def refuse(p: Parameters) -> str:
        require_spike(p, f"The {panel.title} panel")
        return ""

    return Panel(name=panel.name, title=panel.title, question=panel.question, reading=refuse)
