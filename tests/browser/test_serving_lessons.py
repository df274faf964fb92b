"""Notebooks with text, under our template."""

import nbformat
import pytest
from axe_playwright_python.sync_playwright import Axe
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from tests.browser import servers

TEXT = r"""# A lesson

The overlap $m$ of a [state](#A-lesson) with `pattern`, as in [the handout](notes.csv), is

$$m = \frac{1}{N} \sum_{n=1}^N \xi_n v_n$$

| symbol | name |
|---|---|
| $\theta$ | dendritic threshold |

<details><summary>Solution</summary>

It is $\bar F(u)$.

</details>
"""


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    cells = [
        new_markdown_cell(TEXT),
        new_code_cell("print('<b>' + 'printed')", metadata={"tags": ["show-code"]}),
        new_code_cell("import ipywidgets\nipywidgets.Button(description='Check')"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new_notebook(cells=cells, metadata={"kernelspec": kernel, "title": "One <&> two"})
    nbformat.write(notebook, folder / "lesson one.ipynb")
    with servers.voila_server(folder, "--template=dendrite") as server:
        yield server


@pytest.mark.parametrize(("scheme", "width"), [("light", 1366), ("dark", 390)])
def test_a_lesson_shows_text_maths_code_and_widgets(new_page, shelf, scheme, width):
    page = new_page(shelf.url, width=width, color_scheme=scheme)
    page.goto(shelf.url)
    page.get_by_role("link", name="lesson one.ipynb").click()
    page.get_by_role("button", name="Check").wait_for(timeout=servers.PATIENCE * 1000)
    assert page.title() == "One <&> two"
    expect(page.locator("mjx-container")).to_have_count(4, timeout=servers.PATIENCE * 1000)
    expect(page.locator(".code")).to_have_text(["print('<b>' + 'printed')"])
    expect(page.locator(".printed")).to_have_text("<b>printed")
    page.evaluate("addEventListener('click', (event) => event.preventDefault())")
    for name, target in (("state", ""), ("the handout", "_blank")):
        page.get_by_role("link", name=name).click()
        expect(page.get_by_role("link", name=name)).to_have_js_property("target", target)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    results = Axe().run(page)
    assert not results.response["violations"], results.generate_report()
