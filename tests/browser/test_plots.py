import csv
import io
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import explorer as ex
from tests.browser.driving import (
    choose,
    curves,
    download,
    press,
    shown_text,
    type_value,
)


def test_a_plot_exports_as_svg_png_csv_and_python(visit, capsys):
    page = visit("panel=threshold&spike_strength=0.7")
    menu = "Export What reaches"
    table = Path(download(page, menu, "CSV").path()).read_text(encoding="utf-8-sig")
    u, mean = np.array([row[1:3] for row in csv.reader(io.StringIO(table)) if row[0] == "dendritic"], float).T
    assert mean == pytest.approx(
        ex.effective_input(u, ex.Parameters(spike_strength=0.7, load=0.002)), abs=1e-14
    )

    choose(page, menu, "Show as Python")
    exec(shown_text(page), {})
    assert capsys.readouterr().out.strip() == table.strip()

    drawing = ElementTree.parse(download(page, menu, "SVG").path())
    assert set(curves(page)[1]) <= {path.get("d") for path in drawing.findall(".//{*}path")}
    assert {"What reaches the soma", "summed input u", "dendritic"} <= {
        t.text for t in drawing.findall(".//{*}text")
    }
    with Image.open(download(page, menu, "PNG").path()) as picture:
        colours = {colour: count for count, colour in picture.convert("RGB").getcolors(10**6)}
    assert colours[213, 94, 0] > 3000, "the dendritic curve, in its colour"


def test_pinned_curves_stay_beside_the_new_ones(visit):
    page = visit("panel=retrieval")
    before = curves(page)[0]
    press(page, "Pin curves")
    type_value(page, "spike_strength", 0.9)
    assert set(before) < set(curves(page)[0])
    expect(page.locator(".dx-legend").first).to_contain_text("pinned at D = 1")
    press(page, "Reset")
    assert curves(page)[0] == before
