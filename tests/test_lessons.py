"""The notebooks, their exercises, and what they say a student will see."""

import ast
import math
import re
import shutil

import nbformat
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from nbclient import NotebookClient

import explorer as ex
from explorer.lessons.problem import read_number
from explorer.lessons.problems import PROBLEMS
from explorer.server.files import LESSONS

PATHS = sorted(LESSONS.glob("*.ipynb"))
WIDGET = "application/vnd.jupyter.widget-view+json"
every_lesson = pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


def exercises_in(path):
    return re.findall(r'^ex\.exercise\("(.+)"\)$', "\n".join(sources(path, "code")), re.MULTILINE)


def test_eight_lessons_hold_every_exercise_once():
    assert [path.name[0] for path in PATHS] == list("12345678")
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
        if re.search(r"(?m)^ex\.(panel|exercise|plot)\(", cell.source):
            assert WIDGET in outputs[0].data
        if 'charts=["' in cell.source:
            assert "image/png" in outputs[-1].data, "a still picture, for a notebook without a kernel"
    assert [file.name for file in tmp_path.iterdir()] == [path.name]


# Worked out by hand, or known from the paper and the literature.
KNOWN = {
    "1.1": "0,75",
    "1.2": "−1/4",
    "1.3": "2/5",
    "2.1": "53",
    "2.2": "150",
    "3.1": "1.5",
    "3.2": "5",
    "3.3": f"{6 - 1 + 0.8**0.5 / (2 * math.pi) ** 0.5:.1f}",  # Eq. 23 at u = Bθ
    "4.1": f"{1 / (1 + math.exp(-1)):.2f}",
    "5.1": f"{0.138 * 2000:.0f}",
    "6.2": "0.6",
    "7.3": "1/200",
    "8.1": "0.2",
    "8.2": f"{math.tanh(1) / 2:.2f}",
    "8.3": "2",
}


@pytest.mark.parametrize(("name", "reply"), KNOWN.items())
def test_an_answer_found_without_the_library_is_right(name, reply):
    assert PROBLEMS[name].judge(reply).kind == "right"


@pytest.mark.parametrize("name", PROBLEMS)
def test_an_exercise_accepts_its_solution_and_no_mistake(name):
    problem = PROBLEMS[name]
    answer = problem.answer
    (printed,) = re.findall(r"\*\*(.+?)\*\*", answer.solution)
    assert problem.judge(printed).kind == "right"
    for mistake, advice in answer.mistakes.items():
        feedback = problem.judge(str(mistake))
        assert (feedback.kind, feedback.advice) == ("wrong", advice)
    for factor, side in ((0.81, "low"), (1.19, "high")):
        feedback = problem.judge(str(answer.value + (factor - 1) * abs(answer.value)))
        assert feedback.verdict.endswith(f"too {side}.")
    if answer.code:
        assert run(answer.code, {"ex": ex}) == pytest.approx(answer.value)


@pytest.mark.parametrize(
    "reply", ["-0.25", "-0,25", " −,25 ", "-1/4", "-1 / 4", "-25%", "-2.5E-1", "w = -0.25", "≈\u00a0–0,25"]
)
def test_numbers_are_read_as_people_write_them(reply):
    assert read_number(reply) == -0.25


@pytest.mark.parametrize("reply", ["", "half", "1 2", "1,2,3", "1/0", "nan", "inf", "1e999", "1_0", "9" * 61])
def test_anything_else_is_not_marked_wrong(reply):
    assert PROBLEMS["2.1"].judge(reply).kind == "unread"


@given(st.text() | st.text("0123456789,.-+e/%= "))
def test_any_reply_gives_a_finite_number_or_none(reply):
    value = read_number(reply)
    assert value is None or math.isfinite(value)


def test_an_unknown_exercise_is_refused_with_the_names():
    with pytest.raises(ValueError, match=r"name must be one of '1\.1', .*; got '9\.9'"):
        ex.exercise("9.9")


def run(source, names):
    """Run a cell, and return the value of its last line as a notebook would."""
    body = ast.parse(source).body
    last = body.pop().value if isinstance(body[-1], ast.Expr) else ast.Constant(None, lineno=1, col_offset=0)
    exec(compile(ast.Module(body, []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last), "cell", "eval"), names)


def panels_of(number):
    names = {}
    shown = [run(cell, names) for cell in sources(PATHS[number - 1], "code") if "ex.exercise" not in cell]
    return [widget for widget in shown if hasattr(widget, "charts")], names


def recall(panel, **values):
    panel.set(**values)
    panel.simulate(wait=True)
    return panel._visit.results.automatic.update["film"]


def series(panel, chart, label, **values):
    panel.set(**values)
    return next(each for each in panel.charts[chart].series if each.label == label)


def test_what_lesson_1_promises():
    (drawings, letters), _ = panels_of(1)
    for values, overlap in [
        ({"damage": 0.4}, 1),
        ({"damage": 0.8}, -1),
        ({"damage": 0.5, "damage_kind": "bottom"}, 1),
    ]:
        both = recall(drawings, **values)["recall"]
        assert both.linear.overlaps[-1, 0] == overlap
        assert np.array_equal(both.linear.states, both.dendritic.states)
        assert (np.diff(both.linear.energy) <= 0).all()
    most = PROBLEMS["1.4"].answer.value
    assert all(recall(letters, picture_count=most)["stable"]["linear"])
    assert not all(recall(letters, picture_count=most + 1)["stable"]["linear"])
    five = recall(letters, picture_count=5)
    assert not any(five["stable"]["linear"])
    assert five["outcomes"]["linear"].startswith("a mixture")
    assert recall(letters, picture_set="random")["stable"]["linear"] == [True] * 5


def test_what_lesson_2_promises():
    (panel,), _ = panels_of(2)
    mean, spikes = series(panel, 1, "E[F], exact"), ex.somatic_curve(branches=[3, 10, 30]).spikes_mean
    three, ten, thirty = np.interp([3, 10, 30], mean.x, mean.y)
    assert three < 60 < 100 < thirty < ten
    assert spikes.round().tolist() == [3, 5, 1]
    assert 195 < series(panel, 1, "E[F], exact", inputs=300).y[9] < 200
    best = PROBLEMS["2.3"].answer.value
    assert series(panel, 1, f"best B = {best}", inputs=200).x == best


def test_what_lesson_3_promises():
    (panel,), _ = panels_of(3)
    first = series(panel, 0, "ϑ").x
    assert series(panel, 0, "ϑ", spike_strength=6).x < first < 6 / 2
    assert series(panel, 0, "ϑ", spike_strength=2).x.size == 0
    assert series(panel, 0, "ϑ", spike_strength=PROBLEMS["3.3"].answer.value).x == pytest.approx([2])
    assert series(panel, 0, "ϑ", spike_strength=4, load=0).x == pytest.approx([2])


def test_what_lesson_4_promises():
    (overview, retrieval, cue), _ = panels_of(4)
    expected = {
        0.3: ["recalled", "recalled"],
        1: ["lost", "recalled"],
        2: ["lost", "partly recalled"],
        6: ["lost", "lost"],
    }
    for temperature, outcomes in expected.items():
        assert list(recall(overview, temperature=temperature)["outcomes"].values()) == outcomes
    calm = recall(overview, temperature=0.3)["recall"]
    assert 0.9 < calm.linear.overlaps[-50:, 0].mean() < calm.dendritic.overlaps[-50:, 0].mean()

    p = retrieval.parameters
    linear, dendritic = ex.critical_temperature(p.linear()), ex.critical_temperature(p)
    assert ex.low_load_overlap(p.linear()) > ex.low_load_overlap(p)
    assert 0.5 < linear.value < 0.8 < 2 < dendritic.value < 2.5
    assert (linear.order, dendritic.order, round(dendritic.overlap, 1)) == ("second", "first", 0.2)
    early, late = ex.sweep([p.replace(temperature=t) for t in (1, 2.25)], size=1000, sweeps=100).overlap
    assert early == pytest.approx(ex.low_load_overlap(p.replace(temperature=1)), abs=0.03)
    assert abs(late) < 0.05
    assert series(retrieval, 0, "dendritic, unstable", temperature=2.3).x.size == 1
    assert series(retrieval, 0, "dendritic, unstable", temperature=2.35).x.size == 0
    retrieval.set(spike_strength=PROBLEMS["4.2"].answer.value)
    assert "gives it 3," in retrieval._visit.results.reading
    for values, outcome in (
        ({"damage": 0.45}, "lost"),
        ({"damage": 0.2, "branches": 8}, "lost"),
        ({"damage": 0}, "recalled"),
    ):
        assert recall(cue, **values)["outcomes"]["dendritic"] == outcome


def exact_sentence(panel, **values):
    results = panel._visit.results
    panel.set(**values)
    results.wake()
    return results.reading


def test_what_lesson_5_promises():
    (panel, fair), _ = panels_of(5)

    def capacity(label, **values):
        exact_sentence(panel, **values)
        return series(panel, 1, label)

    assert 0.02 < capacity("linear").y < 0.09 < capacity("dendritic").y < 0.15
    weak, one, five, ten = (capacity("dendritic", spike_strength=d) for d in (0.4, 1, 5, 10))
    assert weak.y <= one.y == pytest.approx(five.y, rel=0.002)
    assert five.y == pytest.approx(ten.y, rel=0.002)
    assert ten.x < 0 < one.x
    dendritic = capacity("dendritic", spike_strength=0.4, neuron_threshold=0)
    assert 0.85 < dendritic.y / capacity("linear").y < 1
    assert re.search(r"win\*\* on noise borne.*lose\*\* on capacity", exact_sentence(fair))
    assert re.search(
        r"win\*\* on noise borne.*lose\*\* on noise with m", exact_sentence(fair, spike_strength=0.4)
    )


def test_what_lesson_6_promises():
    (panel,), _ = panels_of(6)
    critical = dict(enumerate(ex.critical_temperatures(panel.parameters, range(1, 251))[0], 1))
    drawn = series(panel, 0, "one pattern (Eq. 30)")
    assert drawn.y == pytest.approx([critical[count] for count in drawn.x])
    assert critical[30] > critical[2] > critical[100]
    assert critical[220] == pytest.approx(series(panel, 0, "linear").y[0])
    assert critical[PROBLEMS["6.1"].answer.value] > 45 > critical[PROBLEMS["6.1"].answer.value + 1]
    sharp = series(panel, 0, "one pattern (Eq. 30)", weight_variance=0)
    assert (np.diff(sharp.y) < 1e-6).all()
    assert np.interp(50, sharp.x, sharp.y) > 0.9 * sharp.y[0] > 3 * np.interp(110, sharp.x, sharp.y)
    best = PROBLEMS["6.3"].answer.value
    assert series(panel, 0, f"best B={best}", weight_variance=0.1, dendritic_threshold=0.01).x == best


def test_what_lesson_7_promises():
    _, names = panels_of(7)
    p, drawn = names["p"], {one.label: one for one in names["chart"].series}
    assert names["run"].overlap[-1] == 1
    assert (
        ex.overlap(p.linear().replace(temperature=1.2))
        == 0
        < ex.overlap(p.replace(temperature=1.2), "refined")
    )
    small, refined, paper = (drawn[f"D=0.8{kind}"] for kind in (", simulated", "", ", Eq. 30"))
    assert small.y[:7] == pytest.approx(np.interp(small.x[:7], refined.x, refined.y), abs=0.03)
    let_go = small.x[np.flatnonzero(small.y < 0.1)[0]]
    assert np.interp(let_go, paper.x, paper.y) > 0.3
    assert ex.sweep([p.replace(temperature=let_go)], size=2000, repeats=2, sweeps=100).overlap[0] < 0.1


def test_what_lesson_8_promises():
    _, names = panels_of(8)
    hebbian, trained = (np.reshape(names["ends"], (2, 8, -1)) == names["letters"]).all(axis=2).sum(axis=1)
    assert (hebbian, trained) == (0, 8)
    theory, simulated = (np.array([one.y for one in names["curves"][first::2]]) for first in (0, 1))
    sigmoid, saturating, falling = (names["temperatures"][row > 0].max() for row in theory)
    assert saturating < 0.8 < 1.2 < sigmoid < falling
    assert theory[2, 0] < 0.95 < theory[0, 0]
    assert simulated[2, :6] == pytest.approx(theory[2, :6], abs=0.03)
