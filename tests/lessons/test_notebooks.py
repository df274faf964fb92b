"""The notebooks as files: their parts, and that they run."""

import re
import shutil

import nbformat
import pytest
from nbclient import NotebookClient

from explorer.lessons.problems import PROBLEMS
from tests.lessons.notebooks import PATHS, RELEASED, run, sources

WIDGET = "application/vnd.jupyter.widget-view+json"
every_lesson = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)


def exercises_in(path):
    return re.findall(r'^ex\.exercise\("(.+)"\)$', "\n".join(sources(path, "code")), re.MULTILINE)


def test_nine_lessons_hold_every_exercise_once():
    assert [path.name[0] for path in PATHS] == list("123456789")
    assert [name for path in PATHS for name in exercises_in(path)] == sorted(PROBLEMS)


@every_lesson
def test_a_lesson_is_stored_clean_and_has_its_parts(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)
    assert "widgets" not in notebook.metadata
    assert notebook.metadata.voila.template == "dendrite"

    texts, number = sources(path, "markdown"), int(path.name[0])
    assert texts[0].startswith(f"# {notebook.metadata.title}\n")
    assert re.search(r"\*\*Time:\*\* about \d+ minutes.*\*\*Goals", texts[0], re.DOTALL)
    assert "**Next:**" in texts[-1]
    assert re.findall(r"\]\((.+?)\)", "".join(texts)) == [PATHS[number % len(PATHS)].name]
    assert [name[0] for name in exercises_in(path)].count(str(number)) >= 3

    panels = [index for index, cell in enumerate(notebook.cells) if re.search(r"(?m)^ex\.panel", cell.source)]
    assert len(panels) in (1, 2, 3)
    for index in panels:
        predictions = re.findall(r"(?m)^(\d)\. \*\*Predict:", notebook.cells[index - 1].source)
        folded = notebook.cells[index + 1].source.partition("</details>")[0]
        assert len(predictions) >= 2
        assert folded.startswith("<details>")
        assert re.findall(r"(?m)^(\d)\. ", folded) == predictions


@every_lesson
def test_a_lesson_runs_and_leaves_no_file(path, tmp_path):
    notebook = nbformat.read(shutil.copy(path, tmp_path), 4)
    NotebookClient(notebook, timeout=180, resources={"metadata": {"path": tmp_path}}).execute()
    for cell in notebook.cells:
        outputs = cell.get("outputs", [])
        assert not [output for output in outputs if output.get("name") == "stderr"]
        if re.search(r"(?m)^ex\.(panel|exercise|plot|interact)\(", cell.source):
            assert WIDGET in outputs[0].data
        if "ex.exercise" in cell.source:
            assert re.fullmatch(r"Exercise \d\.\d\. .+\nAnswer: \(none yet\)", outputs[1].data["text/plain"])
        if 'charts=["' in cell.source:
            assert "image/png" in outputs[-1].data, "a still picture, for a notebook without a kernel"
    assert [file.name for file in tmp_path.iterdir()] == [path.name]


@pytest.mark.parametrize("file", RELEASED["panels"])
def test_the_panels_of_a_released_copy_still_open(file):
    names = {}
    shown = {cell: run(cell, names) for cell in RELEASED["panels"][file]}
    for view in (view for cell, view in shown.items() if "ex.panel" in cell):
        assert (view._visit.results.error, view._visit.results.refusals) == ("", [])
        view.close()
