import csv
import io
import re
from pathlib import Path
from xml.etree import ElementTree

import nbformat
import numpy as np
import pymupdf
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from PIL import Image
from playwright.sync_api import expect

import explorer as ex
from tests.browser import servers
from tests.browser.driving import (
    at_values,
    choose,
    curves,
    download,
    field,
    press,
    settle,
    shown_text,
    type_value,
)


def test_a_plot_exports_as_files_and_as_python(show):
    page = show("panel=threshold&spike_strength=0.7")
    menu = "Export What reaches"
    table = Path(download(page, menu, "CSV").path()).read_text(encoding="utf-8-sig")
    u, mean = np.array([row[1:3] for row in csv.reader(io.StringIO(table)) if row[0] == "dendritic"], float).T
    assert mean == pytest.approx(
        ex.effective_input(u, ex.Parameters(spike_strength=0.7, load=0.002)), abs=1e-14
    )

    choose(page, menu, "Show as Python")
    exec(shown_text(page).partition("chart.to_matplotlib")[0], names := {})
    assert names["chart"].to_csv() == table

    texts = {
        text.text for text in ElementTree.parse(download(page, menu, "SVG").path()).findall(".//{*}text")
    }
    assert {"What reaches the soma", "summed input u", "dendritic"} <= texts
    with Image.open(download(page, menu, "PNG").path()) as picture:
        colours = {colour: count for count, colour in picture.convert("RGB").getcolors(10**6)}
    assert colours[213, 94, 0] > 3000, "the dendritic curve, in its colour"
    assert "D=0.7" in pymupdf.open(download(page, menu, "PDF").path(), filetype="pdf")[0].get_text()


def messages_sent(page):
    return page.locator(".dx-app").evaluate("(root) => root.app.kernel.sent")


def test_a_plot_reads_out_and_zooms_without_the_kernel(show):
    page = show("panel=retrieval&spike_strength=0.4&load=0.00025&temperature=2.3")
    settle(page)
    card, sent = page.locator(".dx-card").nth(1), messages_sent(page)
    p = ex.Parameters(temperature=2.3)
    page.mouse.move(*at_values(page, 1, 0.3, ex.delta_m(0.3, p)))
    found = re.fullmatch(
        r"dendritic: m.=.(.+), Δm.=.(.+)", card.locator(".dx-readout").inner_text().replace("−", "-")
    )
    assert float(found[2]) == pytest.approx(ex.delta_m(float(found[1]), p), abs=1e-3)

    def gap():
        unstable, stable = (at_values(page, 1, point.overlap, 0)[0] for point in ex.fixed_points(p)[1:])
        return stable - unstable

    drawn, apart = curves(page)[1], gap()
    page.mouse.move(*at_values(page, 1, 0.19, 0.02))
    page.mouse.down()
    page.mouse.move(*at_values(page, 1, 0.24, -0.02), steps=3)
    page.mouse.up()
    expect(card.locator(".tick", has_text="0.21")).to_be_visible()
    assert (apart < 8, gap() > 50, curves(page)[1] != drawn) == (True, True, True)
    assert messages_sent(page) == sent
    table = Path(download(page, "Export Drift", "CSV").path()).read_text(encoding="utf-8-sig")
    exported = [float(row[1]) for row in list(csv.reader(io.StringIO(table)))[1:]]
    assert 0.18 < min(exported) < max(exported) < 0.25, "an export has the zoom"
    sent = messages_sent(page)
    card.get_by_role("button", name="Reset zoom").click()
    servers.wait_until(lambda: curves(page)[1] == drawn, "the whole plot")
    for key in ("ArrowRight", "ArrowUp", "ArrowRight"):
        page.keyboard.press(key)
    expect(card.locator(".dx-readout")).to_contain_text("dendritic: m")
    assert messages_sent(page) == sent


def test_a_map_reads_out_and_can_be_enlarged(show):
    page = show("panel=tree")
    card = page.locator(".dx-card").nth(1)
    width = card.bounding_box()["width"]
    card.get_by_role("button", name="Enlarge").click()
    settle(page, jobs=False)
    page.mouse.move(*at_values(page, 1, 15, 3))
    expect(card.locator(".dx-readout")).to_contain_text(f"{ex.two_level_map(15, 3).mean.item():.0f}")
    assert card.bounding_box()["width"] > 2.5 * width
    page.keyboard.press("Escape")
    expect(page.locator(".dx-card:visible")).to_have_count(3)


def test_dragging_a_marker_moves_its_slider(show):
    page = show("panel=retrieval")
    page.mouse.move(*at_values(page, 0, 1, 0.3))
    page.mouse.down()
    page.mouse.move(*at_values(page, 0, 2.5, 0.3), steps=5)
    page.mouse.up()
    expect(field(page, "temperature")).to_have_value("2.5")


def test_pinned_curves_stay_beside_the_new_ones(show):
    page = show("panel=threshold")
    before = curves(page)[1]
    press(page, "Pin curves")
    type_value(page, "spike_strength", 0.9)
    assert set(before[1:]) < set(curves(page)[1])  # the first is the band, which is not pinned
    expect(page.locator(".dx-legend").first).to_contain_text("pinned at D = 1")
    page.locator(".dx-figure").first.press("+")
    expect(page.get_by_role("button", name="Reset zoom")).to_be_visible()
    press(page, "Reset")
    expect(page.get_by_role("button", name="Reset zoom")).to_be_hidden()
    assert curves(page)[1] == before


OWN_SLIDERS = r"""
import numpy as np
import explorer as ex

def power(p, exponent=2, log=True):
    x = np.geomspace(0.01, 100, 41)
    curve = ex.Series("curve", x, x ** (4 / exponent))
    return ex.Chart("A power", ex.Axis("x", log=log), ex.Axis(r"$\alpha_c$", log=log), [curve])

ex.interact(power, load=(0, 0.1), exponent=(0, 4), log=True)
"""


def test_own_sliders_drive_a_log_plot_in_jupyterlab_and_recover_from_an_error(lab, new_page):
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(cells=[new_code_cell(OWN_SLIDERS)], metadata={"kernelspec": kernel})
    nbformat.write(notebook, lab.folder / "own.ipynb")
    page = new_page(lab.server.url, 1600, 1000)
    page.goto(lab.url("own.ipynb"))
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for(timeout=servers.PATIENCE * 1000)
    page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
    page.wait_for_selector(servers.READY, timeout=servers.PATIENCE * 1000)
    ticks = page.locator(".dx-figure .tick")
    expect(ticks).to_have_text(["0.01", "0.1", "1", "10", "100", "10⁻⁴", "0.01", "1", "100", "10⁴"])
    expect(page.locator(".dx-y-label msub")).to_have_text("αc")
    page.mouse.move(*at_values(page, 0, 1, 2))  # the figure's own values are logarithms
    found = re.fullmatch(r"curve: x.=.(.+), αc.=.(.+)", page.locator(".dx-readout").text_content())
    assert [float(found[1]), float(found[2])] == pytest.approx([10, 100], rel=0.05)

    type_value(page, "exponent", 0)
    expect(page.locator(".dx-notices")).to_contain_text("power raised ZeroDivisionError")
    before = curves(page)
    type_value(page, "exponent", 4)
    expect(page.locator(".dx-notices")).to_be_hidden()
    assert curves(page) != before
    page.mouse.move(0, 0)
    for _ in range(2):
        page.locator(".dx-figure").press("+")
    zoomed = sorted(["0.5", "1", "2", "0.1", "0.2", "0.5", "1", "2", "5", "10"])
    servers.wait_until(lambda: sorted(ticks.all_text_contents()) == zoomed, "the ticks of the zoomed axes")
