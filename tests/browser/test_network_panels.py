import pytest
from playwright.sync_api import expect

import explorer as ex
from tests.browser import servers
from tests.browser.driving import (
    address,
    at_values,
    curves,
    field,
    hold_and_drag,
    press,
    reading,
    settle,
    slider,
    type_value,
)


def test_axes_hold_still_during_a_drag_and_the_last_value_wins(show):
    page = show("panel=retrieval")
    settle(page)
    ticks = page.locator(".dx-card:visible .tick")
    before, drawn = ticks.all_text_contents(), curves(page)
    hold_and_drag(page, slider(page, "spike_strength"), (0.37, 0.5), (0.1, 0.5), (0.3, 0.5))
    settle(page)
    assert (ticks.all_text_contents(), curves(page) != drawn) == (before, True)
    page.mouse.up()
    settle(page)
    assert ticks.all_text_contents() == before
    p = ex.Parameters(spike_strength=float(field(page, "spike_strength").input_value()))
    assert f"Tc = {ex.critical_temperature(p.replace(load=0.002), 'refined').value:.3g} " in reading(page)


def test_a_sweep_streams_leaves_the_sliders_free_and_can_be_cancelled_or_go_stale(show):
    page = show("panel=retrieval")
    job = page.locator(".dx-job:visible")
    press(page, "at the paper's N = 4000", jobs=False)
    expect(job.get_by_role("progressbar")).to_be_visible()
    type_value(page, "temperature", 0.5, jobs=False)
    assert "At T = 0.5" in reading(page)
    expect(job).to_have_attribute("data-status", "running")
    expect(job).to_contain_text("N = 4000")
    press(page, "Cancel")
    expect(job).to_contain_text("Cancelled")
    page.get_by_text("More settings").click()
    type_value(page, "size", 200)
    press(page, "Simulate")
    markers = page.locator(".dx-card").first.locator(".curve .line").last
    expect(markers).to_have_css("opacity", "1")
    type_value(page, "spike_strength", 0.9)
    expect(job).to_contain_text("Out of date")
    expect(markers).to_have_css("opacity", "0.25")


def test_a_click_on_the_phase_diagram_sets_load_and_temperature(show):
    page = show("panel=phase&spike_strength=0.4")
    settle(page)
    page.mouse.click(*at_values(page, 1, 0.04, 0.6))
    settle(page)
    values = address(page)
    assert float(values["load"]) == pytest.approx(0.04, abs=0.001)
    assert float(values["temperature"]) == pytest.approx(0.6, abs=0.03)


def test_the_phase_maps_end_a_drag_as_a_link_draws_them(show):
    page = show("panel=phase&spike_strength=0.1")
    settle(page)
    height = page.locator(".heatmap").nth(1).bounding_box()["height"]
    # One jump: the held T axis grows with each value on the way, and timing decides which of those are drawn.
    hold_and_drag(page, slider(page, "spike_strength"), (0.05, 0.5), (0.99, 0.5), steps=1)
    settle(page)
    assert page.locator(".heatmap").nth(1).bounding_box()["height"] < 2 * height, "cut to the held axes"
    page.mouse.up()
    settle(page)
    dragged = curves(page)
    settle(show(f"panel=phase&spike_strength={address(page)['spike_strength']}"))
    servers.wait_until(lambda: curves(page) == dragged, "the same maps")


def test_the_balls_follow_a_typed_temperature(show):
    def balls():
        return page.locator(".dx-ball").evaluate_all("(all) => all.map((ball) => ball.outerHTML)")

    page = show("tour=valley&temperature=3")
    settle(page)
    opened = balls()
    for temperature in (2, 3):
        type_value(page, "temperature", temperature)
        servers.wait_until(lambda wanted=temperature == 3: (balls() == opened) == wanted, "the balls", 20)
    assert len(opened) == 2
