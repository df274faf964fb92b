"""The page behind a proxy that stalls, resets, cuts and refuses its connections."""

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import explorer as ex
from tests.browser import driving, servers
from tests.browser.proxy import Proxy
from tests.server import visitors

# The browser reports each request that the proxy breaks. Any other error is a fault of the page.
NETWORK_ERRORS = ("Failed to load resource", "WebSocket connection to")


@pytest.fixture
def proxy(server):
    with Proxy(server.url) as running:
        yield running


@pytest.fixture
def page(proxy, new_page):
    page = new_page(proxy.url, reduced_motion="reduce")
    yield page
    servers.leave(page)
    page.problems[:] = [line for line in page.problems if not any(error in line for error in NETWORK_ERRORS)]


def open_with_kernel(page, url, server):
    others = set(server.kernels())
    servers.open_app(page, url)
    driving.settle(page)
    (kernel,) = set(server.kernels()) - others
    return kernel


def type_unanswered(page, name, text):
    driving.field(page, name).fill(text)
    driving.field(page, name).press("Enter")


def draw_unanswered(page, panel=None):
    """Draw on the stored picture, and return the picture as the visitor then sees it."""
    panel = panel or page
    before = driving.pixels(panel, "picture")
    driving.hold_and_drag(page, panel.locator('[data-screen="picture"] canvas'), (0.1, 0.1), (0.9, 0.2))
    page.mouse.up()
    assert driving.pixels(panel, "picture") != before
    return driving.pixels(panel, "picture")


def upload_unanswered(page, folder):
    np.savetxt(file := folder / "two.csv", np.random.default_rng(0).integers(2, size=(2, 100)), "%d", ",")
    page.locator('input[data-upload="new"]').set_input_files(file)
    expect(page.locator("input[data-busy]")).to_have_count(1)


def test_what_is_done_during_a_stall_survives_a_reset(page, proxy, server, show, tmp_path):
    open_with_kernel(page, f"{proxy.url}?panel=memory", server)
    proxy.stall(["down"])
    page.get_by_role("button", name="New cue").click()  # this reaches the kernel, and must not count twice
    proxy.stall()
    type_unanswered(page, "temperature", "2.5")
    page.get_by_role("button", name="tree").click()
    drawn = draw_unanswered(page)
    assert [pixel == "#" for pixel in drawn[512:]] == list(ex.drawing("tree", 32)[512:] > 0)
    upload_unanswered(page, tmp_path)
    expect(page.locator("#connection")).to_contain_text("The connection is lost")
    expect(page.locator(".dx-plots")).to_have_css("filter", "grayscale(1)")

    proxy.reset()
    proxy.resume()
    expect(page.get_by_role("button", name="Store 2 pictures")).to_be_visible()
    expect(page.locator("input[data-busy]")).to_have_count(0)
    page.keyboard.press("Escape")
    driving.settle(page)
    expect(page.locator("#connection")).to_be_empty()
    expect(page.locator(".dx-plots")).to_have_css("filter", "none")
    view = driving.address(page)
    assert (view["temperature"], view["seed"], driving.pixels(page, "picture")) == ("2.5", "1", drawn)

    results = driving.plotted_values(page), driving.reading(page)
    assert len(results[0]) >= 8  # x and y of at least two curves in each of two plots
    undisturbed = show(page.evaluate("location.search.slice(1) + location.hash"))
    driving.settle(undisturbed)
    assert (driving.plotted_values(undisturbed), driving.reading(undisturbed)) == results


def test_a_change_of_wifi_disturbs_nobody_and_leaves_no_kernel(page, proxy, server, show):
    neighbour = show("panel=threshold")
    page.bring_to_front()
    kernel = open_with_kernel(page, f"{proxy.url}?panel=threshold", server)
    for strength in ("0.5", "1.5"):
        proxy.cut_browser_end()
        type_unanswered(page, "spike_strength", strength)
        neighbour.bring_to_front()
        driving.type_value(neighbour, "spike_strength", strength)
        expected = driving.reading(neighbour)
        page.bring_to_front()
        driving.settle(page)
        assert driving.address(page)["spike_strength"] == strength
        assert driving.reading(page) == expected
    servers.leave(page)
    servers.wait_until(lambda: not kernel.is_running(), "the kernel to end")


def test_a_refused_websocket_is_named_and_the_page_starts_once_it_is_let_through(page, proxy):
    proxy.websockets = "refuse"
    page.goto(f"{proxy.url}?panel=threshold")
    banner = page.locator("#connection")

    def is_named():
        page.evaluate("dispatchEvent(new Event('online'))")  # the page checks now, and not in a second
        return "WebSocket connection is blocked" in banner.inner_text()

    servers.wait_until(is_named, "the page to name the cause")
    assert not Axe().run(page, "#connection").violations_count
    proxy.websockets = "pass"
    servers.wait_for_app(page)
    expect(banner).to_be_empty()
    driving.type_value(page, "spike_strength", 0.5)
    assert driving.address(page)["spike_strength"] == "0.5"


def reload_from_banner(page):
    expect(page.locator("#connection")).to_contain_text("This session has ended")
    expect(page.locator("input[data-busy]")).to_have_count(0)
    with page.expect_navigation():
        page.get_by_role("button", name="Reload").click()


def test_one_click_restores_what_was_done_while_the_kernel_went(page, proxy, server, tmp_path):
    kernel = open_with_kernel(page, f"{proxy.url}?panel=memory", server)
    driving.type_value(page, "damage", 0.3)
    proxy.stall()
    type_unanswered(page, "temperature", "2.5")
    page.get_by_role("button", name="New cue").click()
    drawn = draw_unanswered(page)
    upload_unanswered(page, tmp_path)
    kernel.kill()
    proxy.reset()
    proxy.resume()

    reload_from_banner(page)
    servers.wait_for_app(page)
    driving.settle(page)
    view = driving.address(page)
    assert (view["damage"], view["temperature"], view["seed"]) == ("0.3", "2.5", "1")
    assert driving.pixels(page, "picture") == drawn
    expect(page.locator(".dx-notices")).to_contain_text("the session ended before the upload was complete")


def test_a_lesson_keeps_its_exercise_and_each_of_its_panels(page, proxy, server):
    page.goto(f"{proxy.url}lessons/1-hopfield-network.ipynb")
    panels, exercise = page.locator(servers.READY), page.get_by_role("group", name="Exercise 1.1")
    expect(panels).to_have_count(2)
    controls = page.locator("[data-setting]").count()
    proxy.stall()
    type_unanswered(panels.first, "damage", "0.8")
    exercise.get_by_role("textbox").fill("0.3")
    exercise.get_by_role("button", name="Check").click()
    proxy.reset()
    proxy.resume()
    expect(exercise.get_by_role("status")).to_contain_text("too low")
    outcome = panels.first.locator('[data-screen="linear"] .dx-caption')
    expect(outcome).to_contain_text("inverted")

    proxy.stall()
    type_unanswered(panels.last, "picture_count", "3")
    visitors.say_goodbye(server, visitors.kernel_of(page.content()))
    proxy.reset()
    proxy.resume()
    reload_from_banner(page)
    expect(panels).to_have_count(2)
    expect(outcome).to_contain_text("inverted")
    expect(driving.field(panels.last, "picture_count")).to_have_value("3")
    expect(page.locator("[data-setting]")).to_have_count(controls)

    drawn = draw_unanswered(page, panels.last)
    expect(panels.last).to_have_attribute("data-settled", "true")
    page.reload()
    expect(panels).to_have_count(2)
    expect(panels.last.get_by_role("button", name="Undo")).to_be_enabled()
    servers.wait_until(lambda: driving.pixels(panels.last, "picture") == drawn, "the drawing to return")


@pytest.mark.parametrize("part", ["**/voila.js", "**/api/kernels/*"])
def test_a_page_that_loses_a_part_while_loading_starts_again_by_itself(page, proxy, part):
    page.route(part, lambda route: route.abort(), times=1)
    servers.open_app(page, f"{proxy.url}?panel=threshold")
    assert page.evaluate("performance.getEntriesByType('navigation')[0].type") == "reload"
    expect(page.locator("#connection")).to_be_empty()
    page.problems.clear()  # Voila reports the request that failed
