"""Every control, button and legend entry that a lesson names is on one of its panels, under that name.

A lesson writes such a name in *italics*, a button in **bold** after "press", and a slider by its symbol.
"""

import re

import nbformat
import pytest

from explorer.lessons.course import LessonFile
from explorer.lessons.markup import formula_html
from explorer.ui.widgets import page_data
from explorer.ui.widgets.page_files import PAGE
from tests.lessons.notebooks import PANEL_CALL, PATHS, run

SCRIPTS = "".join(path.read_text(encoding="utf-8") for path in PAGE.rglob("*.js"))
VERBS = r"(?i:\b(?:set|raise|lower|move|double|change|tick|untick|choose|switch|pick)\b)"
NAMES_SOMETHING = re.compile(rf"(?:^|, |and |then ){VERBS}|legend|\*\*Try:")
ITALIC = r"(?<![*\w])\*([^*\s][^*]*)\*(?!\*)|“(.+?)”"
SYMBOL = rf"{VERBS} (?:only )?(?:\$([^$ =]+)[^$]*\$|(\w|Var\[w\])(?= to | =|[,.]))"


def names_on(view):
    """The labels, symbols and options of the controls that show, and the titles and legends of the plots."""
    view._visit.handle({"type": "ready"})
    results = view._visit.results
    outline = page_data.outline(results.panel, view._visit.setup)
    showing = [*outline["main"], *outline["folded"], *outline["switches"]]
    showing += ["picture_set"] * ("album" in outline["parts"])
    names = {run.job.label for run in results.runs} | {remedy.label for remedy in results.remedies}
    for control in map(outline["controls"].get, showing):
        names |= {control["label"], control.get("symbol"), *dict(control.get("options", ())).values()}
    for chart in (shown.chart for shown in results.shown()):
        names |= {chart.title, *(series.label for series in chart.series if series.listed)}
    return names


def missing_names(text, names):
    """The names in a text that are not among ``names``. A legend may add words after a comma."""
    text = re.sub(r"(?s)<span.*?</span>|`.*?`", "", " ".join(text.split()))
    sentences = [one for one in re.split(r"(?<=[.?]) (?=[A-Z*\d])", text) if NAMES_SOMETHING.search(one)]
    named = ["".join(found) for sentence in sentences for found in re.findall(ITALIC, sentence)]
    for tex, sign in re.findall(SYMBOL, text):
        named.append(sign or re.sub("<.*?>", "", formula_html(f"${tex}$")))
    known = {part for name in filter(None, names) for part in (name, *name.split(", "))}
    buttons = [bold or word for bold, word in re.findall(r"[Pp]ress (?:\*\*(.+?)\*\*|([A-Z]\w+))", text)]
    return [name for name in named if name not in known] + [
        name for name in buttons if name not in known and f'"{name}"' not in SCRIPTS
    ]


def test_a_wrong_name_of_each_kind_is_noticed():
    text = r"Tick *Theory*. Set $\theta$ to 1. Move only D, and press **Undo all**. Press Reset. A *word*."
    assert missing_names(text, {"Θ", "Refined theory"}) == ["Theory", "θ", "D", "Undo all"]
    assert missing_names(text, {"Theory, refined", "θ", "D", "Undo all"}) == []


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_every_control_that_a_lesson_names_exists(path):
    notebook, variables, panels = nbformat.read(path, 4), {}, {}
    places = [place for place, cell in enumerate(notebook.cells) if PANEL_CALL.search(cell.source)]
    for place, cell in enumerate(notebook.cells[: places[-1] + 1]):
        value = run(cell.source, variables) if cell.cell_type == "code" else None
        if place in places:
            panels[place] = names_on(value)
    anywhere = set().union(*panels.values())
    for place, cell in enumerate(notebook.cells):
        if cell.cell_type == "markdown":
            before, _, tasks = cell.source.partition("**Predict:**")
            assert missing_names(before, anywhere) == []
            assert missing_names(tasks, panels.get(place + 1, ())) == []
    for problem in (problem for cell in LessonFile(path.name, notebook).named_problems for problem in cell):
        assert missing_names(f"{problem.question} {problem.answer.hint}", anywhere) == []
