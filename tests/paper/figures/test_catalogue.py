import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import get_args

import numpy as np
import pytest

import explorer as ex
from explorer.paper.figures.catalogue import FIGURES, find_figure
from explorer.plotting.marks import Marker
from explorer.ui.settings import SETTINGS
from tests.paper.figures.drawn import SIZE, charts, frames, numbers


def test_the_twelve_data_figures():
    assert " ".join(FIGURES) == "2 3 4 5 6 7 A3.2 A5.1 A6.1 A6.2 A8.1 A10.1"


@pytest.mark.parametrize("name", FIGURES)
def test_frames_keep_their_axes_and_end_complete(name):
    progress = [frame.progress for frame in frames(name)]
    assert progress == sorted(progress)
    assert progress.index(1) == len(progress) - 1
    layouts = {tuple((chart.title, chart.x, chart.y) for chart in frame.charts) for frame in frames(name)}
    assert len(layouts) == 1
    assert 1 <= len(charts(name)) <= 6


@pytest.mark.parametrize("name", FIGURES)
def test_charts_can_be_read(name):
    for chart in charts(name):
        assert sum(each.listed for each in chart.series) <= 7
        drawn = [each for each in chart.series if not np.isnan(each.y).all()]
        assert drawn or chart.heatmap
        assert len({each.label for each in drawn}) == len(drawn)
        for each in (each for each in drawn if not each.guide):
            assert len(each.x) <= 200
            inside = np.ones(len(each.x), bool)
            for axis, values in ((chart.x, each.x), (chart.y, each.y)):
                slack = (axis.high - axis.low) * (0.02 if each.error is None else 0.2)
                inside &= ~((values < axis.low - slack) | (values > axis.high + slack))
            # A line may leave the plot, where it is cut off; a marker may not.
            assert inside.all() if each.style in get_args(Marker) else inside.any(), each.label
        assert chart.to_frame().attrs["parameters"]
        if grid := chart.heatmap:
            assert np.isfinite(grid.values).all()
            for axis, centres in ((chart.x, grid.x), (chart.y, grid.y)):
                edges = np.linspace(axis.low, axis.high, len(centres) + 1)
                assert centres == pytest.approx((edges[1:] + edges[:-1]) / 2)


@pytest.mark.parametrize("figure", FIGURES.values(), ids=FIGURES)
def test_a_preset_fits_the_dashboard(figure):
    assert len(figure.caption) <= 260
    assert (figure.parameters is None) == (figure.name in ("2", "A3.2"))
    assert figure.sized == bool(frames(figure.name)[-1].measurements)
    for name, value in figure.parameters.in_use().items() if figure.parameters else ():
        assert SETTINGS[name].check(value) == value


def test_the_seed_decides_the_numbers_and_the_executor_does_not():
    with ThreadPoolExecutor(2) as executor:
        assert numbers(ex.paper_figure("A8.1", SIZE, executor=executor)) == numbers(charts("A8.1"))
    for name in ("2", "4", "A8.1"):
        assert numbers(ex.paper_figure(name, SIZE, seed=1)) != numbers(charts(name))


def test_closing_a_stream_cancels_its_work():
    submitted = []

    class Watched(ThreadPoolExecutor):
        def submit(self, *arguments):
            submitted.append(super().submit(*arguments))
            return submitted[-1]

    with Watched(1) as executor:
        stream = FIGURES["5"].stream(size=1000, executor=executor)
        while not submitted:
            next(stream)
        stream.close()
    assert submitted[-1].cancelled()


def test_importing_is_cheap_and_first_frames_need_no_numba():
    code = """
import sys
import explorer.paper.claims.catalogue
from explorer.paper.figures.catalogue import FIGURES
assert not {"scipy.optimize", "scipy.stats", "matplotlib", "numba"} & set(sys.modules)
for name in FIGURES.keys() - {"4", "A6.1"}:  # these two are simulation alone
    next(FIGURES[name].stream())
assert "numba" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("text", "name"), [(5, "5"), ("fig5", "5"), (" Fig. 5", "5"), ("a3.2", "A3.2"), ("figure_A10.1", "A10.1")]
)
def test_names_as_people_write_them(text, name):
    assert find_figure(text).name == name


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"name": "1"}, "figure must be one of '2'.*got '1'"),
        ({"name": None}, "figure must be.*None"),
        ({"name": "5", "size": 10}, "size must be a whole number ≥ 100; got 10"),
        ({"name": "5", "size": 10**6}, "What would fit"),
        ({"name": "3", "seed": -1}, "seed must be"),
        ({"name": "5", "executor": 2}, "executor must be"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        ex.paper_figure(**arguments)
