"""What a first visit costs: ``python -m benchmarks.arrival``.

Bytes are all that Chromium receives until the Overview's recall is there: responses as they travel, with
their headers, and websocket messages. The second visit is a new tab of the same profile.

A recall is timed from starting the command, with the page opened as soon as it answers, in a new profile. A
fresh install is an empty numba cache (pip has compiled the Python files). Each side is the median of three,
taken in turn.

The Paper panel and a figure are timed from the visitor's request to the end of their computing, for two
visitors in turn. The first finds no kept results.
"""

import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Iterator

from playwright.sync_api import Browser, BrowserContext, sync_playwright

from benchmarks.report import Row, run
from tests.browser import driving, servers

LAPTOP = {"width": 1366, "height": 768}
OPEN_LINK = "(root, query) => root.app.kernel.ask('link', { query, fragment: '' })"
BINARY = 2  # a websocket frame's opcode; DevTools gives its content in base64


def megabytes_of_a_visit(profile: BrowserContext, url: str) -> tuple[float, float]:
    """Over HTTP, and over the websocket."""
    page, received = profile.new_page(), Counter()

    def count_frame(event: dict) -> None:
        frame = event["response"]
        size = len(frame["payloadData"].encode())
        received.update(websocket=size * 3 // 4 if frame["opcode"] == BINARY else size)

    devtools = profile.new_cdp_session(page)
    devtools.on("Network.loadingFinished", lambda event: received.update(http=event["encodedDataLength"]))
    devtools.on("Network.webSocketFrameReceived", count_frame)
    devtools.send("Network.enable")
    servers.open_app(page, url)
    driving.settle(page)
    sizes = received["http"] / 1e6, received["websocket"] / 1e6
    servers.leave(page)
    return sizes


def byte_rows(browser: Browser) -> Iterator[Row]:
    with servers.dashboard_server() as server:
        profile = browser.new_context(viewport=LAPTOP)
        for which, target, most in (("first", "≤ 2.5 MB", 2.5), ("second", "nearly none: ≤ 0.5 MB", 0.5)):
            http, websocket = megabytes_of_a_visit(profile, server.url)
            measured = f"{http + websocket:.2f} MB, of which {websocket:.2f} MB from the kernel"
            yield Row(f"bytes for a {which} visit", target, measured, http + websocket <= most)


def seconds_to_a_recall(browser: Browser, numba_cache: str) -> tuple[float, float]:
    """From the command, and from the page's request."""
    page, started = browser.new_page(viewport=LAPTOP), time.monotonic()
    with servers.dashboard_server(env={"NUMBA_CACHE_DIR": numba_cache}) as server:
        asked = time.monotonic()
        servers.open_app(page, server.url)
        driving.settle(page)
        done = time.monotonic()
        if not all(driving.outcomes(page)):
            raise RuntimeError("the recall has no outcome")
        servers.leave(page)
    return done - started, done - asked


def recall_row(browser: Browser) -> Row:
    fresh, later = [], []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as numba_cache:
            fresh.append(seconds_to_a_recall(browser, numba_cache))
            later.append(seconds_to_a_recall(browser, numba_cache))
    (command, page), (later_command, later_page) = (
        map(statistics.median, zip(*times, strict=True)) for times in (fresh, later)
    )
    measured = (
        f"{page / later_page:.2f}× ({page:.1f} against {later_page:.1f} s from the page's request; "
        f"{command:.1f} against {later_command:.1f} s from the command)"
    )
    return Row(
        "first recall after a fresh install", "≤ 1.5× a later visit", measured, page <= 1.5 * later_page
    )


def kept_rows(browser: Browser) -> Iterator[Row]:
    links = {"Paper panel": "panel=paper", "Fig. 5": "panel=retrieval&figure=5"}
    with (
        tempfile.TemporaryDirectory() as results,
        servers.dashboard_server(env={"DENDRITE_CACHE_DIR": results}) as server,
    ):
        for what, query in links.items():
            seconds = []
            for _ in range(2):
                page = browser.new_page(viewport=LAPTOP, reduced_motion="reduce")
                servers.open_app(page, server.url)
                driving.settle(page)
                asked = time.monotonic()
                page.locator(".dx-app").evaluate(OPEN_LINK, query)
                driving.settle(page)
                seconds.append(time.monotonic() - asked)
                servers.leave(page)
            first, second = seconds
            measured = f"{second / first:.2f}× ({second:.2f} against {first:.1f} s)"
            yield Row(f"{what} for a second visitor", "≤ 0.1× the first", measured, second <= 0.1 * first)


def measure() -> Iterator[Row]:
    with sync_playwright() as playwright:
        browser = servers.launch_chromium(playwright)
        yield from byte_rows(browser)
        yield recall_row(browser)
        yield from kept_rows(browser)


if __name__ == "__main__":
    run(measure)
