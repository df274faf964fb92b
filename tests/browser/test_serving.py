"""The page around the dashboard, and the life of its kernel."""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.classroom import attend
from tests.browser import driving, servers

WAIT = servers.PATIENCE * 1000
# anywidget makes this call as it starts to load the dashboard's script, and allows two seconds.
STALL = """
    const original = URL.createObjectURL;
    URL.createObjectURL = (blob) => {
        URL.createObjectURL = original;
        window.stalled = true;
        setTimeout(() => { for (const until = Date.now() + 2100; Date.now() < until; ); });
        const wait = "await new Promise((resolve) => setTimeout(resolve, 2500));";
        return original(new Blob([wait, blob], { type: blob.type }));
    };"""
# What Safari 16 or Firefox 121 lacks.
AGE = """
    for (const [owner, ...names] of [
        [AbortSignal, "any"], [Promise, "withResolvers", "try"], [Object, "groupBy"], [Map, "groupBy"],
        [Array, "fromAsync"], [URL, "canParse", "parse"], [window, "requestIdleCallback"],
        [Set.prototype, "union", "intersection", "difference"], [Element.prototype, "checkVisibility"],
        [String.prototype, "isWellFormed", "toWellFormed"], [HTMLElement.prototype, "showPopover"],
    ]) for (const name of names) delete owner[name];"""


def test_the_app_fills_the_page_and_fetches_each_script_once(show):
    page = show()
    assert page.title() == "Dendrite Explorer"
    box = page.locator(".dx-app").bounding_box()
    assert (box["x"], box["y"], box["width"]) == (0, 0, page.evaluate("document.documentElement.clientWidth"))
    expect(page.locator("#loading")).to_have_count(0)
    expect(page.locator("#connection")).to_be_empty()
    fetched = page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    scripts = [url.split("?")[0] for url in fetched if ".js" in url]
    assert len(scripts) == len(set(scripts)) > 10


def expect_theme(page, at_first, once_the_system_is_light):
    for theme in (at_first, once_the_system_is_light):
        expect(page.locator("body")).to_have_attribute("data-jp-theme-light", str(theme == "light").lower())
        page.emulate_media(color_scheme="light")


def test_an_old_browser_that_stalls_while_starting_still_gets_the_app(new_page, server):
    page = new_page(server.url, color_scheme="dark")
    page.add_init_script(AGE + STALL)
    servers.open_app(page, server.url)
    assert page.evaluate("window.stalled")
    expect_theme(page, "dark", "light")
    before = driving.curves(page)
    driving.type_value(page, "temperature", 0.4)
    assert driving.curves(page) != before
    assert driving.outcomes(page) == ["recalled", "recalled"]


def test_firefox_draws_recalls_and_follows_a_slider(firefox, server):
    done = f"""document.querySelector('{servers.READY}[data-settled="true"][data-working="false"]')"""
    sentence = "document.querySelector('.dx-reading').innerText"
    firefox.go(server.url)
    firefox.wait_for(done)
    firefox.wait_for("location.search")
    curves, reading = firefox.evaluate(f"[({driving.CURVES})(), {sentence}]")
    assert all(curves)
    assert firefox.evaluate("document.querySelector('[data-screen=dendritic] canvas').width") > 0

    firefox.click("[data-setting=temperature] input[type=range]", across=0.1)
    firefox.wait_for(f"{done} && new URLSearchParams(location.search).get('temperature') !== '1'")
    firefox.wait_for(f"JSON.stringify(({driving.CURVES})()) !== JSON.stringify({json.dumps(curves)})")
    assert firefox.evaluate(sentence) != reading
    assert firefox.evaluate("document.documentElement.scrollWidth") <= 1366
    firefox.go("about:blank")
    assert firefox.errors == []


def test_a_reload_restores_the_view_after_a_crash_and_closing_ends_the_kernel(new_page, server):
    page, others = new_page(server.url), set(server.kernels())
    servers.open_app(page, f"{server.url}?panel=threshold&spike_strength=1.23&theme=dark")
    expect_theme(page, "dark", "dark")

    (first,) = set(server.kernels()) - others
    first.kill()
    banner = page.get_by_role("alert").filter(has_text="This session has ended")
    banner.wait_for(timeout=WAIT)
    with page.expect_navigation(timeout=WAIT):
        banner.get_by_role("button", name="Reload").click()
    servers.wait_for_app(page)
    expect(driving.field(page, "spike_strength")).to_have_value("1.23")
    page.problems.clear()  # requests for the dead kernel fail

    (second,) = set(server.kernels()) - others
    page.close()
    servers.wait_until(lambda: not second.is_running(), "the kernel to end")


def test_a_page_that_came_without_its_dashboard_says_so(new_page, server):
    def without_the_output(route):
        page = re.sub(r'(?s)<div class="output">.*?</div>', "", route.fetch().text())
        route.fulfill(body=page, content_type="text/html")

    page = new_page(server.url)
    page.route(server.url, without_the_output)
    page.goto(server.url)
    expect(page.locator("#connection")).to_contain_text("too busy")
    expect(page.get_by_role("button", name="Reload")).to_be_visible()
    expect(page.locator("#loading")).to_be_hidden()
    page.goto("about:blank")
    page.problems.clear()  # requests for the ended kernel fail


@pytest.fixture(scope="module")
def small_server():
    with servers.dashboard_server("--max-visitors=2", env={"DENDRITE_GRACE_SECONDS": "2"}) as running:
        yield running


def test_a_small_class(profile, small_server):
    seen = attend(profile.new_page, small_server, visitors=2, seconds_apart=0)
    assert seen.problems == []
    assert seen.own_state == 2
    assert (seen.kernels_present, seen.kernels_after_goodbyes, seen.kernels_at_end) == (2, 1, 0)


def test_a_full_server_says_so_and_a_reload_keeps_its_place_but_not_its_kernel(new_page, small_server):
    server, address = small_server, f"{small_server.url}?panel=threshold"
    assert servers.fetch(address)[0] == 200  # takes the other place
    others = set(server.kernels())
    seated, late = new_page(server.url), new_page(server.url)
    servers.open_app(seated, address)
    (first,) = set(server.kernels()) - others
    late.add_init_script("window.setInterval = (tick) => (window.tick = tick)")  # the test keeps the time
    assert late.goto(address).status == 503
    expect(late.get_by_role("heading")).to_have_text("Dendrite Explorer is full")
    expect(late.get_by_role("link", name="the list of lessons")).to_have_attribute("href", "/lessons/")
    assert not Axe().run(late).response["violations"]

    seated.reload()
    servers.wait_for_app(seated)
    assert not first.is_running()
    assert len(set(server.kernels()) - others) == 1
    seated.goto("about:blank")
    late.bring_to_front()
    with late.expect_navigation(wait_until="commit") as again:
        late.evaluate("tick()")
    assert again.value.status == 200
    late.goto("about:blank")
    late.problems.clear()  # the 503
