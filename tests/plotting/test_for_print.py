"""What a figure for a journal needs: a size, formulas, log axes and uneven grids."""

import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pymupdf
import pytest
from matplotlib.figure import Figure

import explorer as ex

X = np.geomspace(0.01, 100, 9)
GRID = [0.01, 0.02, 0.04, 0.08]
LABELS = [
    "linear",
    "dendritic",
    "D=0.8",
    "single pattern (Eq. 30)",
    "simulated, N = 100 " + "and more words " * 5,
]
CROWDED = ex.Chart(
    "A title that is much too long for a single column of any journal",
    "x",
    "y",
    [ex.Series(label, X, X + at) for at, label in enumerate(LABELS)],
    about={"p": ex.Parameters(connectivity=0.2), "size": 1000, "seed": 3},
)


def drawn(chart):
    return chart.to_matplotlib(Figure().add_subplot())


def pdf_page(chart, folder, **options):
    chart.save(folder / "figure.pdf", **options)
    return pymupdf.open(stream=io.BytesIO((folder / "figure.pdf").read_bytes()), filetype="pdf")[0]


@pytest.mark.parametrize(
    ("x", "log", "edges"),
    [
        (GRID, False, [0.005, 0.015, 0.03, 0.06, 0.1]),
        (GRID[::-1], False, [0.005, 0.015, 0.03, 0.06, 0.1]),
        (GRID, True, np.geomspace(0.01, 0.16, 5) / 2**0.5),
    ],
)
def test_uneven_cells_meet_halfway_between_their_centres(x, log, edges):
    cells = ex.Heatmap("m", x, [0], [x], 0, 0.1)
    (mesh,) = drawn(ex.Chart("", ex.Axis("x", log=log), "y", heatmap=cells)).collections
    assert mesh.get_coordinates()[0, :, 0].tolist() == pytest.approx(edges)
    assert mesh.get_array().ravel().tolist() == GRID


@pytest.mark.parametrize(
    ("label", "printed"),
    [
        (r"capacity $\alpha_c$", "capacityαc"),
        (r"$m^2$ at T_c", "m2atTc"),
        ("$5 or $6", "$5or$6"),
        (r"$\nonsense$ T_c", r"$\nonsense$Tc"),
        (r"\$x\$", "$x$"),
    ],
)
def test_a_formula_is_typeset_and_other_dollar_signs_stay(tmp_path, label, printed):
    chart = ex.Chart(label, label, label, [ex.Series(label, X, X)], ex.Heatmap(label, [1], [1], [[1]], 0, 1))
    assert "".join(pdf_page(chart, tmp_path).get_text().split()).count(printed) == 5


@pytest.mark.parametrize(
    ("chart", "size"),
    [
        (CROWDED, 3.4),
        (CROWDED, (3.4, 3)),
        (CROWDED.adding(ex.Heatmap("m", [1, 2], [1], [[0, 1]], 0, 1)), 3.4),
        (ex.Charts([CROWDED] * 3), 3.4),
        (ex.Charts([CROWDED] * 3), 7),
    ],
)
def test_a_picture_has_its_size_and_no_word_is_cut_off_or_covered(tmp_path, chart, size):
    page = pdf_page(chart, tmp_path, size=size)
    assert page.rect[2:][: np.size(size)] == pytest.approx(72 * np.atleast_1d(size))
    words = page.get_text("words", clip=pymupdf.INFINITE_RECT())
    assert {word for label in LABELS for word in label.split()} <= {word[4] for word in words}
    # A word's box is as high as its font, so the boxes of adjacent lines touch.
    boxes = [pymupdf.Rect(x0, y0 + 2, x1, y1 - 2) for x0, y0, x1, y1, *_ in words]
    assert all(page.rect.contains(box) for box in boxes)
    assert not any(box.intersects(other) for at, box in enumerate(boxes) for other in boxes[:at])


def test_a_size_with_no_room_is_refused_in_any_thread_and_spares_the_old_file(tmp_path):
    (file := tmp_path / "old.png").write_text("old")
    with pytest.raises(ValueError, match=r"size must leave room .* got 3\.4 × 1 inches"):
        CROWDED.save(file, size=(3.4, 1))
    with ThreadPoolExecutor() as thread, pytest.raises(ValueError, match="size must leave room"):
        thread.submit(CROWDED.save, file, size=(3.4, 1)).result()
    assert file.read_text() == "old"


def test_a_log_axis_fits_the_positive_values_with_round_ends():
    chart = ex.Chart(
        "", ex.Axis("x", log=True), ex.Axis("y", high=1e3, log=True), [ex.Series("", [0, 0.03, 70], 4)]
    )
    assert (chart.x.low, chart.x.high, chart.y.low, chart.y.high) == (0.02, 100, 2, 1000)
    assert chart.adding(ex.Series("", 3000, 4)).x == ex.Axis("x", 0.02, 5000, log=True)
    ax = drawn(chart)
    assert (ax.get_xscale(), ax.get_yscale()) == ("log", "log")
    assert 0.015 < ax.get_xlim()[0] < 0.02


def test_a_zoomed_chart_and_a_pinned_one_keep_their_tables_true():
    line = ex.Chart("", "x", "y", [ex.Series("a", [1, 2, 3], [4, 5, 6])], about={"k": 1})
    both = replace(line, about={"k": 2}).with_pinned(line, "before").within(x=(2, 9))
    rows = both.to_frame()[["series", "x", "parameters"]].to_numpy().tolist()
    assert rows == [["before: a", 2, "k=1"], ["before: a", 3, "k=1"], ["a", 2, "k=2"], ["a", 3, "k=2"]]
    assert list(line.to_frame()) == ["series", "x", "y", "error", "value"]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ex.Axis("x", 0, 1, log=True), "low must be above 0 on a log scale; got 0"),
        (lambda: CROWDED.save("figure.pdf", size=340), "size, in inches, must be .* from 1 to 30; got 340"),
        (lambda: CROWDED.save("figure.pdf", size="wide"), "size must be a pair"),
        (lambda: CROWDED.within(x=(2, 1)), "the high end of x must be"),
        (lambda: CROWDED.with_pinned(3), "other must be a Chart"),
    ],
)
def test_bad_arguments_are_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
