"""The plain data that the scripts in page/ receive and lay out."""

from typing import Any

from explorer.patterns.files.loading import MOST_BYTES
from explorer.ui.computing.jobs import JobRun
from explorer.ui.computing.panel_results import PanelResults
from explorer.ui.computing.shown import Shown
from explorer.ui.declaration.catalogue import Catalogue
from explorer.ui.declaration.panel import Panel, Prompt, argument_names, no_reading
from explorer.ui.settings.controls import Number
from explorer.ui.settings.network import PAPER_SIZE
from explorer.ui.settings.refusals import with_menu_names
from explorer.ui.state.links_and_files import MOST_SETUP_BYTES, link_query
from explorer.ui.state.setup import Setup


def shell(catalogue: Catalogue, *, whole: bool, reads_address: bool, opened_query: str) -> dict[str, Any]:
    """The data that never change."""
    return {
        "whole": whole,
        "readsAddress": reads_address,
        "openedQuery": opened_query,
        "panels": [[panel.name, panel.title, panel.question] for panel in catalogue.panels.values()],
        "groups": [[title, [panel.name for panel in group]] for title, group in catalogue.groups.items()],
        "tour": [[step.name, step.claim] for step in catalogue.tour.values()],
        "mostBytes": {"pictures": MOST_BYTES, "setup": MOST_SETUP_BYTES},
    }


def outline(panel: Panel, setup: Setup) -> dict[str, Any]:
    """The data that change with the panel."""
    step = setup.catalogue.tour.get(setup.tour)
    return {
        "name": panel.name,
        "title": panel.title,
        "question": panel.question,
        "controls": {name: _control(name, setup) for name in panel.settings},
        "main": _in_order(panel.controls, setup),
        "first": panel.controls[:1],
        "folded": _in_order(panel.folded, setup),
        "switches": panel.switches,
        "parts": panel.parts,
        "clickSets": panel.click_sets,
        "note": panel.note,
        "hasSentence": step is not None or panel.reading is not no_reading,
        "hasEquations": bool(panel.equations),
        "canPin": bool(panel.plots) and not panel.click_sets,
        "prompts": [_prompt(prompt, panel) for prompt in panel.prompts],
        "figures": panel.figures,
        "figure": setup.figure,
        "networks": setup.selection.networks,
        "narrowed": setup.selection.controls is not None,
        "step": step and {"name": step.name, "text": step.text, "task": step.task},
    }


def status(results: PanelResults) -> dict[str, Any]:
    """The data that change with a slider."""
    setup = results.setup
    return {
        "values": {name: setup.text(name) for name in results.panel.settings},
        "link": link_query(setup),
        "sentence": results.sentence,
        "errors": [with_menu_names(error, results.panel.settings) for error in results.errors],
        "failed": bool(results.error),
        "automatic": results.automatic and _job(results.automatic, setup),
        "requested": results.requested and _job(results.requested, setup),
        "pinned": results.pinned,
        "remedies": [remedy.label for remedy in results.remedies],
    }


def around_plot(shown: Shown, results: PanelResults) -> dict[str, Any]:
    """What a panel adds to the data of one of its plots."""
    return {"start": results.starts, "refusal": with_menu_names(shown.refusal, results.panel.settings)}


def equations(panel: Panel) -> str:
    return "".join(f"<p>{caption}</p><div>$${latex}$$</div>" for caption, latex in panel.equations.items())


def _control(name: str, setup: Setup) -> dict[str, Any]:
    control = setup.catalogue.controls[name]
    if isinstance(control, Number):
        return control.describe(*setup.selection.sliders.get(name, ()))
    return control.describe()


def _prompt(prompt: Prompt, panel: Panel) -> dict[str, Any]:
    """``slider`` is the one to point out: the first to be moved, or else the last that the prompt sets."""
    slider = next(
        (name for name in (*prompt.sliders, *reversed([*prompt.values])) if name in panel.controls), ""
    )
    return {"text": prompt.text, "notice": prompt.notice, "slider": slider, "watch": prompt.watch}


def _in_order(names: tuple[str, ...], setup: Setup) -> list[str]:
    """The controls have one order on every panel, so that a slider is easy to find again."""
    return sorted(
        (name for name in setup.catalogue.controls if name in names), key=lambda name: name == "seed"
    )


def _job(run: JobRun, setup: Setup) -> dict[str, Any]:
    other_size = [PAPER_SIZE, f"at the paper's N = {PAPER_SIZE}"]
    if setup.values["size"] == PAPER_SIZE:
        usual = setup.catalogue.defaults["size"]
        other_size = [usual, f"at a quicker N = {usual}"]
    return {
        "label": run.job.label,
        "renewable": run.job.forget is not None and run.status == "done",
        "status": run.status,
        "stale": run.stale,
        "faded": run.faded,
        "progress": run.update.get("progress", 0.0) if run.delivered else 0.0,
        "reading": run.update.get("reading", ""),
        "otherSize": other_size if "size" in argument_names(run.job.run) else None,
    }
