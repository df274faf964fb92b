import io

import numpy as np
import pytest
from matplotlib.figure import Figure

import explorer as ex
from explorer.ui.computing.python_script import python_script
from explorer.ui.panels.common.recall_film import names_in_prose
from explorer.ui.settings.album import Album
from tests.ui.panels.stories import story

SPECKS = np.where(np.arange(25) // 4 == np.arange(3)[:, None], 1, -1)


def open_lab(visitor, patterns=None, **values):
    visitor.do("panel", name="memory")
    if patterns is not None:
        visitor.results.show(visitor.setup.with_album(Album.from_array(patterns), 0))
    visitor.move(**values)


@pytest.mark.parametrize(
    ("patterns", "values", "cause", "changed"),
    [
        (SPECKS, {"temperature": 0, "damage": 0}, "Θ = 0.4, is too high", "neuron_threshold"),
        (ex.letters("ABCDE", 16), {"temperature": 0, "damage": 0}, "mixes similar pictures", "rule"),
        (ex.random_patterns(30, 100), {"temperature": 0, "damage": 0}, "30 pictures in 100 neurons", "rule"),
        (None, {"picture_set": "random"}, "T = 1, is too strong for the linear network", "temperature"),
        (None, {"picture_set": "random", "temperature": 0, "damage": 0.5}, "cue is too damaged", "damage"),
        (None, {"rule": "trained", "temperature": 0, "damage": 0.1}, "too slow", "grid"),
    ],
)
def test_the_true_cause_is_given_and_its_button_mends_it(visitor, patterns, values, cause, changed):
    open_lab(visitor, patterns, **values)
    assert cause in story(visitor)
    before = visitor.setup.values
    visitor.do("remedy", index=0)
    assert [name for name, value in visitor.setup.values.items() if value != before[name]] == [changed]
    assert visitor.results.automatic.update["film"]["outcomes"]["dendritic"] == "recalled"


def film(visitor):
    return visitor.results.automatic.update["film"]


@pytest.mark.parametrize("temperature", [0, 1])
def test_a_cue_that_was_erased_by_hand_is_named_as_the_cause_and_cleaned_undoably(visitor, temperature):
    open_lab(visitor, temperature=temperature)
    before, erased = film(visitor)["outcomes"], " " * 384 + "." * 640
    visitor.do("edit", kind="cue", pixels=erased)
    assert "Your marks on the cue damage it too much for the dendritic network." in story(visitor)
    assert [remedy.label for remedy in visitor.results.remedies] == ["Clean the cue"]
    visitor.do("remedy", index=0)
    assert (film(visitor)["outcomes"], before["dendritic"]) == (before, "recalled")
    visitor.do("undo")
    assert visitor.setup.cue_marks == erased


def test_no_picture_is_both_recalled_and_unstable(visitor):
    open_lab(visitor, picture_set="random", picture_count=12, grid=12, temperature=0, damage=0)
    seen = set()
    for target in range(12):
        visitor.move(target=target + 1)
        outcomes, stable = film(visitor)["outcomes"], film(visitor)["stable"]
        seen |= {(outcomes[network], stable[network][target]) for network in outcomes}
        is_nearly = "nearly recalled" in outcomes.values()
        assert ("**nearly recall" in visitor.results.sentence) == is_nearly
        assert ("is **recalled**" in visitor.results.sentence) == (set(outcomes.values()) == {"recalled"})
    assert {("recalled", True), ("nearly recalled", False)} <= seen
    assert seen.isdisjoint({("recalled", False), ("nearly recalled", True)})


def test_a_blank_picture_has_no_verdict_and_a_background_is_not_taken_for_recall(visitor):
    open_lab(visitor)
    visitor.do("edit", kind="add")
    assert visitor.results.sentence.startswith("This picture is **blank**. Draw on it")
    assert (film(visitor)["outcomes"]["dendritic"], film(visitor)["remarks"]["dendritic"]) == (
        "nothing to recall",
        "",
    )
    assert visitor.results.remedies == []
    visitor.do("edit", kind="picture", pixels="#" * 9 + " " * 1015)
    assert film(visitor)["recall"].dendritic.overlaps[-1, 3] > 0.8
    assert film(visitor)["outcomes"]["dendritic"] != "recalled"
    assert film(visitor)["remarks"]["dendritic"] == ", {m} comes mostly from the background"


def test_pictures_of_one_name_are_told_apart():
    assert names_in_prose(["my drawing", "cat", "my drawing"]) == ["my drawing (1)", "cat", "my drawing (3)"]


@pytest.mark.parametrize("picture_set", ["drawings", "letters", "random", "own"])
def test_show_as_python_draws_the_same_numbers(visitor, picture_set):
    open_lab(visitor, grid=10, picture_set=picture_set, damage_kind="right", target=2)
    if picture_set == "own":
        visitor.do("edit", kind="picture", pixels="#" * 50 + "." * 50)
        visitor.do("edit", kind="cue", pixels="#" * 5 + " " * 95)
    for index, shown in enumerate(visitor.results.shown()):
        script, names = python_script(visitor.results.on_page()[index]), {}
        assert picture_set == "own" or len(script) < 800
        exec(
            script[: script.index("\nchart.to_matplotlib")].replace("import matplotlib.pyplot as plt", ""),
            names,
        )
        assert names["chart"].to_csv() == shown.chart.to_csv()


@pytest.mark.parametrize(
    ("names", "columns", "rows"),
    [
        (["cat", "$\\frac$", "<b>_c"], ["cat", "$\\frac$", "<b>_c"], ["cat", "$\\frac$", "<b>_c"]),
        ([f"holiday photo {at}" for at in "abcd"], [*"1234"], ["holida…o a (1)", "holida…o b (2)"]),
        ([*"ABCDEFGHIJKLMN"], [*"ACEGIKM"], [*"ACEGIKM"]),
    ],
)
def test_the_matrix_names_its_pictures_in_plain_text(names, columns, rows):
    chart = ex.charts.picture_likeness(ex.random_patterns(len(names), 16), names=names)
    figure = Figure()
    ax = chart.to_matplotlib(figure.subplots())
    figure.savefig(io.BytesIO(), format="svg")  # a name that was read as a formula would fail here
    assert [tick.get_text() for tick in ax.get_xticklabels()] == columns
    assert [tick.get_text() for tick in ax.get_yticklabels()][: len(rows)] == rows


def test_the_matrix_has_the_albums_names_and_refuses_too_few(visitor):
    open_lab(visitor, grid=10)
    assert visitor.results.shown()[2].chart.heatmap.names == ("cat", "tree", "key")
    with pytest.raises(ValueError, match=r"names must be a list with one name for each row.*got \['cat'\]"):
        ex.charts.picture_likeness(names=["cat"])
