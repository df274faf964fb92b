import io
import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import ipywidgets
import matplotlib.style
import numpy as np
import pymupdf
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from PIL import Image

import explorer as ex

X = np.linspace(0.1, 0.9, 9)
STYLES = ("circle", "square", "diamond", "cross", "dot")
POINTS = ex.Chart(
    "Up to T_c for $5",
    ex.Axis("x", 0, 1),
    ex.Axis("y", 0, 1),
    [ex.Series("p", X, (at + 1) / 6, "#ff0000", style, listed=False) for at, style in enumerate(STYLES)],
    about={"p": ex.Parameters(), "size": 1000, "seed": 3},
)


def red_spots(png):
    from scipy import ndimage

    red, green, _ = np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).transpose(2, 0, 1)
    return ndimage.label((red > 200) & (green < 120), np.ones((3, 3)))[1]


@pytest.mark.parametrize("ending", ["pdf", "svg"])
def test_mupdf_draws_every_point_on_white_and_finds_the_text(tmp_path, ending):
    POINTS.save(file := tmp_path / f"points.{ending}")
    page = pymupdf.open(file)[0]
    picture = page.get_pixmap(dpi=200)
    assert red_spots(picture.tobytes()) == len(X) * len(STYLES)
    assert picture.pixel(2, 2) == (255, 255, 255)
    assert all(text in "".join(page.get_text().split()) for text in ("N=1000", "seed=3", "D=0.4", "$5"))


def test_librsvg_draws_every_point(tmp_path):
    if not shutil.which("rsvg-convert"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs rsvg-convert, from librsvg")
    POINTS.save(file := tmp_path / "points.svg")
    assert red_spots(subprocess.check_output(["rsvg-convert", "--zoom=3", file])) == len(X) * len(STYLES)


def test_a_list_is_one_figure_with_lettered_panels(tmp_path):
    curve, grid = ex.charts.effective_input(ex.Parameters()), ex.charts.tree_map()
    figure = ex.Charts([replace(curve, title="First"), replace(grid, title="Second")])
    figure.save(tmp_path / "both.svg")
    texts = [text.text for text in ElementTree.parse(tmp_path / "both.svg").findall(".//{*}text")]
    assert {"A  First", "B  Second"} <= set(texts)
    assert set(figure.to_frame()["chart"]) == {chart.title for chart in figure}
    assert len(repr(ex.paper_figure("6"))) < 100


def test_the_legend_covers_no_data_and_the_axes_are_the_callers():
    ax = Figure(layout="constrained").add_subplot()
    assert ex.charts.effective_input(ex.Parameters()).to_matplotlib(ax) is ax
    ax.figure.draw_without_rendering()
    legend = ax.get_legend().get_window_extent()
    assert 0 <= legend.y0 < legend.y1 <= ax.xaxis.label.get_window_extent().y0


def test_data_files_name_their_parameters_and_hold_no_guide(tmp_path):
    chart = ex.charts.effective_input(ex.Parameters(spike_strength=0.7))
    chart.save(tmp_path / "numbers.csv")
    header, *rows = (tmp_path / "numbers.csv").read_text(encoding="utf-8-sig").splitlines()
    assert header == "series,summed input u,somatic input F̄,error,value,parameters"
    assert all("D=0.7, B=2" in row for row in rows)
    assert len(chart.to_frame()) == len(rows)
    assert chart.to_frame()["summed input u"].between(chart.x.low, chart.x.high).all()


def test_own_curves_get_fitting_axes_and_their_own_colours():
    chart = ex.Chart("Mine", "x", "y", [ex.Series(str(k), X, 100 + k * X) for k in (1, 2, 3)])
    assert len({series.colour for series in chart.series}) == 3
    assert (chart.series[0].colour, chart.y.low, chart.y.high) == ("dendritic", 100, 103)
    more = chart.adding(ex.Series("red", X, 110, colour="red"))
    assert (more.series[-1].colour, more.y.high) == ("#ff0000", 110)
    assert Image.open(io.BytesIO(chart._repr_png_()[0])).width > 400


def test_a_saved_file_does_not_depend_on_the_users_style(tmp_path):
    POINTS.save(tmp_path / "plain.png")
    with matplotlib.style.context(["dark_background", {"savefig.bbox": "tight", "lines.markersize": 20}]):
        POINTS.save(tmp_path / "styled.png")
    assert (tmp_path / "styled.png").read_bytes() == (tmp_path / "plain.png").read_bytes()
    assert Image.open(tmp_path / "plain.png").info["Software"] == f"Dendrite Explorer {ex.__version__}"


def test_the_users_own_axes_follow_their_style():
    chart = ex.Chart("", "x", "y", [ex.Series("state", X, X, "ink", "open circle")])
    with matplotlib.style.context("dark_background"):
        (line,) = chart.to_matplotlib(Figure().add_subplot()).lines
    assert (min(to_rgb(line.get_color())) > 0.8, to_rgb(line.get_markerfacecolor())) == (True, (0, 0, 0))


def test_a_thread_saves_the_same_file_without_touching_the_style(tmp_path, monkeypatch):
    chart = ex.Chart("Up to T_c", "x", "y", POINTS.series, about={"transfer": lambda u: u})
    chart.save(tmp_path / "main.png")
    with monkeypatch.context() as patch, ThreadPoolExecutor() as thread:
        patch.setattr(matplotlib.RcParams, "__setitem__", lambda *_: pytest.fail("a setting was changed"))
        thread.submit(chart.save, tmp_path / "thread.png").result()
    assert (tmp_path / "thread.png").read_bytes() == (tmp_path / "main.png").read_bytes()


@pytest.mark.filterwarnings("error:Glyph")
def test_characters_that_the_usual_font_lacks_come_from_another(tmp_path):
    script_a = "\N{MATHEMATICAL BOLD SCRIPT CAPITAL A}"  # matplotlib brings a font that has it
    grid = ex.Heatmap(script_a, [0], [0], [[1]], 0, 1)
    chart = ex.Chart(
        f"{script_a} at T_c", script_a, script_a, [ex.Series(script_a, X, X)], grid, {"a": script_a}
    )
    chart.save(tmp_path / "letters.pdf")
    page = pymupdf.open(tmp_path / "letters.pdf")[0]
    assert not any("LastResort" in font[3] for font in page.get_fonts())
    assert len(page.get_fonts()) > 2


def test_a_closed_or_refused_plot_leaves_no_widget():
    before = set(ipywidgets.widgets.widget._instances)
    ex.plot([POINTS, ex.charts.tree_map()]).close()
    with pytest.raises(ValueError, match="chart must be"):
        ex.plot(3)
    assert set(ipywidgets.widgets.widget._instances) <= before


def test_patterns_show_as_pictures():
    shown = ex.show(ex.letters("AB", 16))
    grey = np.asarray(Image.open(io.BytesIO(shown._repr_png_())))
    assert np.array_equal(grey[4:132:8, 4:132:8].ravel() < 100, ex.letters("A", 16)[0] > 0)
    assert repr(ex.show([1, -1] * 5)) == "<1 × 3×4 pixels>"


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: ex.Series("a", X, X, colour="reddish"), "colour must be a matplotlib colour"),
        (lambda: ex.Series("a", X, X, style="wavy"), "style must be one of"),
        (lambda: ex.Series("a", X, X[1:]), "of one length"),
        (lambda: ex.Series(3, X, X), "label must be a string; got 3"),
        (lambda: ex.Chart(3, "x", "y"), "title must be a string"),
        (lambda: ex.Chart("", ex.Axis(3), "y"), "label"),
        (lambda: ex.Chart("", "x", "y", heatmap=np.eye(2)), "heatmap must be a Heatmap"),
        (lambda: ex.Heatmap("m", [0, 1, 2], [0, 1], np.ones((3, 2)), 0, 1), "one row for each y"),
        (lambda: ex.Heatmap("m", [0], [0], [["a"]], 0, 1), "values must be an array of numbers"),
        (lambda: ex.Heatmap("m", [0], [0], [[1]], 1, 0), "high must be"),
        (lambda: ex.Heatmap("m", [0], [0], [[1]], 0, 1, "jet"), "palette must be one of"),
        (lambda: POINTS.save("figure.docx"), "ending of path must be one of '.pdf'"),
        (lambda: ex.Charts([1]), "must be a Chart"),
        (lambda: ex.show([1, -1] * 5, (3, 3)), "10 pixels"),
    ],
)
def test_bad_arguments_are_named(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()
