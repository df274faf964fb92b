"""How soon the page notices a poor network and recovers: ``python -m benchmarks.recovery``.

Chromium reaches the server through a proxy on loopback. During each outage, a new temperature is typed.
The page has recovered when the kernel has drawn that value and the banner is gone. Each outage is tried with
several lengths, as the page's attempts to reconnect fall differently in each.
"""

import itertools
import time
from collections.abc import Callable, Iterator

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.report import Row, run
from tests.browser import driving, servers
from tests.browser.proxy import Proxy

OUTAGE_SECONDS = (5.5, 12.3)
RECOVERED = 'html[data-connection="live"] .dx-app[data-settled="true"]'
TEMPERATURES = (f"{0.31 + 0.1 * step:.2f}" for step in itertools.count())


def seconds_until(page: Page, selector: str) -> float:
    start = time.monotonic()
    page.wait_for_function("(selector) => document.querySelector(selector)", arg=selector)
    return time.monotonic() - start


def refuse(proxy: Proxy) -> None:
    proxy.websockets = "refuse"
    proxy.reset()


def ignore(proxy: Proxy) -> None:
    proxy.websockets = "ignore"
    proxy.reset()


def nothing(_proxy: Proxy) -> None:
    pass


# What starts each outage, and what happens to the connections just before it ends.
OUTAGES: dict[str, tuple[Callable[[Proxy], None], Callable[[Proxy], None]]] = {
    "a silent stall": (Proxy.stall, nothing),
    "a stall and a reset": (Proxy.stall, Proxy.reset),
    "a stall and a cut of the browser's end": (Proxy.stall, Proxy.cut_browser_end),
    "a stall after which the old connections stay silent": (Proxy.stall, Proxy.silence),
    "refused websockets": (refuse, nothing),
    "unanswered websockets": (ignore, nothing),
}


def outage_row(page: Page, proxy: Proxy, name: str) -> Row:
    begin, finish = OUTAGES[name]
    noticing, recovering = [], []
    for seconds in OUTAGE_SECONDS:
        begin(proxy)
        end, temperature = time.monotonic() + seconds, next(TEMPERATURES)
        driving.field(page, "temperature").fill(temperature)
        driving.field(page, "temperature").press("Enter")
        noticing.append(seconds_until(page, "#connection span"))
        page.wait_for_timeout(1000 * max(0, end - time.monotonic()))
        finish(proxy)
        proxy.websockets = "pass"
        proxy.resume()
        recovering.append(seconds_until(page, RECOVERED))
        if (shown := driving.address(page)["temperature"]) != temperature:
            raise RuntimeError(f"after {name} the kernel has T = {shown}, not {temperature}")
    measured = (
        f"back after {max(recovering):.1f} s at most; the banner came after {max(noticing):.1f} s at most"
    )
    return Row(f"recovery from {name}", "≤ 10 s after the network's return", measured, max(recovering) <= 10)


def blocked_row(browser: Browser, proxy: Proxy, how: str) -> Row:
    page, proxy.websockets, start = browser.new_page(), how, time.monotonic()
    page.goto(proxy.url, wait_until="commit")
    seconds_until(page, 'html[data-connection="blocked"]')
    named = time.monotonic() - start
    proxy.websockets = "pass"
    started = seconds_until(page, servers.READY)
    servers.leave(page)
    return Row(
        f"a proxy that {how}s websockets from the start",
        "named within about 20 s of opening the page",
        f"named after {named:.1f} s; first plot {started:.1f} s after they were let through",
        named <= 20,
    )


def measure() -> Iterator[Row]:
    with sync_playwright() as playwright, servers.dashboard_server() as server, Proxy(server.url) as proxy:
        browser = servers.launch_chromium(playwright)
        page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        servers.open_app(page, proxy.url)
        driving.settle(page)
        for name in OUTAGES:
            yield outage_row(page, proxy, name)
        servers.leave(page)
        for how in ("refuse", "ignore"):
            yield blocked_row(browser, proxy, how)


if __name__ == "__main__":
    run(measure)
