from playwright.sync_api import expect

from explorer.paper.figures.catalogue import FIGURES
from explorer.ui.panels import PANELS
from tests.browser.driving import (
    curves,
    open_panel,
    reading,
    settle,
    slider,
)


def test_each_figure_and_claim_of_the_paper_panel_leads_to_its_plots(show):
    page = show("panel=paper&size=100")
    for name in FIGURES:
        open_panel(page, "paper", jobs=False)
        page.locator(".dx-gallery").get_by_role("button", name=f"Fig. {name} ").click()
        settle(page)
        expect(page.locator(".dx-app h1")).to_contain_text(f"Fig. {name}:")
        assert curves(page), name
        assert all(curves(page)), name
    slider(page, "temperature").press("ArrowRight")
    expect(page.locator(".dx-app h1")).to_have_text(PANELS["phase"].question)
    open_panel(page, "paper", jobs=False)
    row = page.locator("tr", has_text="2.458").first
    expect(row).to_contain_text("agrees", timeout=60_000)
    row.get_by_role("button").click()
    settle(page)
    assert "ϑ = 2.46" in reading(page)
    expect(page.locator(".dx-claim strong")).to_have_text("2.458")
