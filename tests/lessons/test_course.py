"""What the index and the sheet learn about a notebook: its exercises, its predictions and its formulas."""

import json
import os

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell

from explorer.lessons.course import lesson_files, read_course
from explorer.lessons.markup import line_html, text_html
from explorer.lessons.predictions import find_predictions
from explorer.lessons.questions import letters
from explorer.lessons.survey.reading import must_be_run, without_answers
from explorer.lessons.survey.running import run_cells
from explorer.server.files import LESSONS
from tests.browser.servers import PATIENCE
from tests.lessons.notebooks import (
    FIXTURES,
    HOMEWORK_MODULE,
    run,
    sources,
    write_homework,
    write_lesson,
    write_lesson_of_the_manual,
)


def predictions(*texts):
    return [question for cell in find_predictions(texts) for question in cell]


def test_every_exercise_is_listed_without_its_answer_and_again_after_an_edit(tmp_path):
    write_homework(tmp_path)
    (lesson,) = read_course(tmp_path, PATIENCE)
    assert [each.name for each in lesson.questions] == [
        *"1234",
        "hw1",
        "hw2",
        "cube 2",
        "cube 3",
        "1.1",
        "last",
    ]
    assert lesson.is_complete
    assert "1.76" not in repr(lesson)
    assert "<msub>" in lesson.title_html

    (tmp_path / "my_questions.py").write_text(HOMEWORK_MODULE.replace('"last"', '"final"'))
    os.utime(tmp_path / "my_questions.py", (1, 1))
    assert read_course(tmp_path, PATIENCE)[0].questions[-1].name == "final"


def test_a_notebook_that_has_not_finished_does_not_hold_up_the_others(tmp_path):
    waiting = "import os, time\nwhile not os.path.exists('go'):\n    time.sleep(0.05)"
    own = "import explorer as ex\nex.exercise('own', 'Why?', answer=1)"
    write_lesson(
        tmp_path / "slow.ipynb", new_markdown_cell("**Predict:** What?"), *map(new_code_cell, [waiting, own])
    )
    try:
        (lesson,) = read_course(tmp_path, 0)
    finally:
        (tmp_path / "go").touch()
    assert (lesson.is_complete, len(lesson.questions)) == (False, 1)
    assert len(read_course(tmp_path, PATIENCE)[0].questions) == 2


def test_a_survey_goes_on_after_an_error_and_names_the_cell(tmp_path):
    cells = [
        "%matplotlib inline\nimport explorer as ex",
        "input()",
        "ex.exercise('2.1')",
        "__import__('os')._exit(3)",
    ]
    survey = run_cells(dict(enumerate(cells, 5)), tmp_path)
    assert [[problem.name for problem in cell] for cell in survey.cells] == [[], [], ["2.1"]]
    assert [fault[:26] for fault in [*survey.errors, survey.interruption]] == [
        "Cell 6 fails with EOFError",
        "Cell 8 ended Python, so ex",
    ]


@pytest.mark.parametrize(
    "cell",
    [
        "for name in names: ex.exercise(name)",
        "VBox([ex.exercise('1.1')])",
        "if late:\n    ex.exercise('1.1')",
        "ex.exercise('q', 'Why?', answer=1)",
        "from explorer import exercise as ask",
        "import my_questions",
        "%run questions.py",
    ],
)
def test_code_that_may_make_other_exercises_is_run(cell):
    assert must_be_run(["import explorer as ex\nex.exercise('1.1')", cell])


def test_our_own_lessons_need_not_be_run():
    assert [file.file for file in lesson_files(LESSONS) if file.must_be_run] == []


def test_shown_code_has_no_answers():
    cell = '%time 1\nex.exercise("ϑ", "Is ϑ?", answer=max(\n  1.76, 0), hint="θ", tolerance=0.1)\nf(answer=2)'
    assert (
        without_answers(cell)
        == '%time 1\nex.exercise("ϑ", "Is ϑ?", answer=..., hint=..., tolerance=0.1)\nf(answer=2)'
    )


def test_different_predictions_have_different_ids():
    texts = [
        *(
            f"**Predict:** What happens at {where}?"
            for where in ("$T=1$", "$T=2$", "$T=-1$", "T < 1", "T > 1")
        ),
        *(
            f"**Predict:** What happens at {where}?"
            for where in (r"$\theta=1$", r"$\Theta=1$", "T = 1.5", "T = 15")
        ),
        *(f"**Predict:**\n\nWhich fails {when}?" for when in ("first", "last")),
        *(f"### **Predict**:\n\nWhat is\n\n$${formula}$$\n\nMore text." for formula in "xy"),
        *(f"**Predict:** What happens?\n\n**Try:** Set {what}." for what in "TD"),
    ]
    assert len({predictions(text)[0].id for text in texts}) == len(texts)
    assert len({question.id for question in predictions(*["**Predict:** What happens?"] * 2)}) == 2


def test_a_prediction_keeps_its_id_when_others_are_inserted_or_its_lines_are_broken_anew():
    (alone,) = predictions("1. **Predict:** What is $m$? **Try:** Set T.")
    _, moved = predictions(
        "1. **Predict:** New?\n2. **Predict:** What is $m$?\n   **Try:** Set T\n\nMore text."
    )
    assert (moved.id, moved.name, moved.question) == (alone.id, "2", "What is $m$?")


def test_a_prediction_is_found_beside_a_pasted_picture_and_not_in_code():
    (found,) = predictions(
        "![](attachment:a.png) Write `**Predict:**`.\n\n**Predict:**\n\nIs T<sub>c</sub> [high](x)?"
    )
    assert (found.question, found.html) == ("Is T_c high?", "Is T<sub>c</sub> high?")


def test_every_prediction_that_was_stored_without_an_id_is_recognised():
    stored = json.loads((FIXTURES / "answers-v1-own.json").read_text(encoding="utf-8"))["predictions"]
    paths = [LESSONS / "1-hopfield-network.ipynb", FIXTURES / "own.ipynb"]
    asked = [question for path in paths for question in predictions(*sources(path, "markdown"))]
    for key, entry in stored.items():
        same_key = [question for question in asked if question.earlier_key == key]
        assert sum(letters(entry["question"]) in question.earlier_wordings for question in same_key) == 1


def test_formulas_become_mathml_and_other_markup_stays_text():
    page = BeautifulSoup(
        text_html(r"Is $\frac{B\theta}{2} < a_*b_*$ or $\text{<i>}$ <script>? T_c"), "html.parser"
    )
    assert [part.get_text() for part in page.mfrac.children] == ["Bθ", "2"]
    assert not page.find(["i", "script", "em"])
    assert page.sub.string == "c"
    assert line_html(r"1. `$x$` costs $5 or $6, my_name") == "1. <code>$x$</code> costs $5 or $6, my_name"
    assert line_html(r"$\frac{$") == r"<code>$\frac{$</code>"


def test_the_lesson_in_the_manual_runs_and_its_plot_gives_the_answer(tmp_path):
    names = {}
    view, exercise = (run(cell, names) for cell in sources(write_lesson_of_the_manual(tmp_path), "code"))
    view.set(spike_strength=0.8)
    (end,) = (series for series in view.charts[0].series if series.label == "dendritic, T_c")
    assert exercise._problem.judge(f"{end.x.item():.1f}").kind == "right"
