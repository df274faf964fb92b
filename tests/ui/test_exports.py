"""An export is what the page shows."""

import io
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from explorer.ui.declaration.selection import Selection
from tests.ui.exporting import (
    assert_page_and_exports_agree,
    assert_table_is_what_the_page_draws,
    exported,
    exports,
)

ZOOM = {"x": [0.5, 1.25], "y": [0.4, 0.9]}


@pytest.fixture
def simulated(visitor):
    visitor.do("panel", name="retrieval")
    visitor.move(size=100, load=0.02)
    visitor.do("run")
    return visitor


def labels(rows):
    return {row["series"] for row in rows}


def test_pinned_rows_have_their_own_parameters_and_the_script_draws_them(simulated):
    simulated.do("pin")
    simulated.move(spike_strength=0.5)
    rows, _ = assert_page_and_exports_agree(simulated, 0)
    assert {"dendritic", "pinned at D = 1: dendritic", "pinned at D = 1: dendritic, simulated"} <= labels(
        rows
    )
    for row in rows:
        is_pinned = row["series"].startswith("pinned")
        assert ("D=1," in row["parameters"], "N=100" in row["parameters"]) == (is_pinned, is_pinned)


def test_points_that_are_out_of_date_are_not_pinned(simulated):
    simulated.move(spike_strength=0.4)
    simulated.do("pin")
    simulated.move(spike_strength=0.6)
    rows, _ = assert_page_and_exports_agree(simulated, 0)
    assert "pinned at D = 0.4: dendritic" in labels(rows)
    assert not any("simulated" in label for label in labels(rows))
    shown = simulated.results.on_page()[0]
    states = zip(shown.chart.series, shown.states, strict=True)
    assert {state for one, state in states if "simulated" in one.label} == {"stale"}


def test_a_pinned_curve_is_broad_and_pale_in_a_picture_whose_caption_names_it(visitor):
    visitor.do("panel", name="threshold")
    visitor.do("pin")
    visitor.move(spike_strength=0.5)
    drawing = ElementTree.fromstring(exported(visitor, 1, "svg"))
    styles = [path.get("style", "") for path in drawing.findall(".//{*}path")]
    orange = {style.partition("stroke: #d55e00; ")[2].partition("; stroke-linecap")[0] for style in styles}
    assert {"stroke-width: 1.6", "stroke-opacity: 0.28; stroke-width: 4.8"} <= orange
    assert "pinned D=1" in " ".join(" ".join(drawing.itertext()).split())


def test_exports_follow_the_zoom(simulated):
    simulated.do("pin")
    rows, _ = assert_page_and_exports_agree(simulated, 0, ZOOM)
    x, y = np.array([[row["x"], row["y"]] for row in rows], float).round(9).T
    assert 0.5 <= x.min() < x.max() <= 1.25
    assert 0.4 <= y.min() < y.max() <= 0.9
    pictures = [Image.open(io.BytesIO(exported(simulated, 0, "png", zoom=zoom))) for zoom in (None, ZOOM)]
    assert pictures[0].tobytes() != pictures[1].tobytes()


@pytest.mark.parametrize(
    ("panel", "far", "near"),
    [
        ("retrieval", {"spike_strength": 1.2}, {"spike_strength": 0.6}),
        ("capacity", {"load": 0.4}, {"load": 0.02}),
        ("neuron", {"inputs": 600}, {"inputs": 300}),
    ],
)
def test_exports_have_the_axes_that_the_page_holds(visitor, panel, far, near):
    visitor.do("panel", name=panel)
    visitor.move(size=100, **far)
    visitor.results.on_page()
    visitor.move(**near)
    visitor.do("run")
    scripts = [
        assert_page_and_exports_agree(visitor, plot).script for plot in range(len(visitor.results.plots))
    ]
    assert any("wider" in script and ".within(" in script for script in scripts)


def test_a_hidden_network_is_hidden_in_the_script_too(visitor):
    visitor.results.show(
        replace(visitor.setup.on_panel("threshold"), selection=Selection(networks=("linear",)))
    )
    assert labels(assert_page_and_exports_agree(visitor, 1).rows) == {"linear"}


def test_after_cancel_the_table_has_the_points_so_far_and_each_export_says_so(visitor):
    visitor.do("panel", name="retrieval")
    visitor.move(size=100)
    run = visitor.results.requested

    def cancel_halfway(**arguments):
        for update in whole(**arguments):
            yield update
            if update["progress"] > 0.4:
                visitor.do("stop")
                return

    whole = run.job.run
    cancel_halfway.__wrapped__ = whole  # it asks for the same settings
    run.job = replace(run.job, run=cancel_halfway)
    visitor.do("run")
    assert run.status == "stopped"
    rows, script = exports(visitor, 0)
    assert_table_is_what_the_page_draws(visitor, 0, rows)
    done = f"only {run.update['progress']:.0%} done"
    assert any("simulated" in label for label in labels(rows))
    assert all(done in row["parameters"] for row in rows)
    assert f"# On the page this was {done}" in script


@pytest.mark.parametrize("action", [{"type": "reset"}, {"type": "prompt", "index": 0}])
def test_reset_and_the_prompts_drop_the_simulated_points_and_the_zoom(simulated, action):
    starts = simulated.results.starts
    simulated.do(**action)
    assert not any("simulated" in one.label for one in simulated.results.on_page()[0].chart.series)
    assert simulated.results.requested.status == "idle"
    assert simulated.results.starts != starts
