"""What forking saves each visitor: ``python -m benchmarks.forking [--against PYTHON] [--visitors N]``.

The other side is the installation of ``PYTHON``, such as an earlier release. Without it, the other side is
this installation with ``DENDRITE_FORK_KERNELS=0``.

Both servers run at once and have served one visitor. Times are medians of five visits to each, taken in turn.
A recall is timed from the page's request. A new browser profile must first fetch and compile Voila's scripts,
which forking does not shorten. A returning profile has them in its cache.

For memory, the visitors open the Overview in Chromium one after another, wait for its recall, move each
slider and stay connected. The figure is the proportional set size (PSS) of all the server's child processes,
divided by the number of visitors. It therefore includes each visitor's share of the warm process.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from functools import partial

import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.report import Row, run
from tests.browser import driving, servers
from tests.server import visitors

LAPTOP = {"width": 1366, "height": 768}
SLIDERS = "[data-setting] input[type=range]:visible:enabled"
REPEATS = 5


def kernel_cpu_seconds(server: servers.Server) -> float:
    others = set(server.kernels())
    kernel_id = visitors.arrive(server)
    (kernel,) = set(server.kernels()) - others
    used = kernel.cpu_times()
    visitors.say_goodbye(server, kernel_id)
    return used.user + used.system


def recall(page: Page, server: servers.Server) -> None:
    servers.open_app(page, server.url)
    driving.settle(page)
    if not all(driving.outcomes(page)):
        raise RuntimeError("the recall has no outcome")


def seconds_to_a_recall(page: Page, server: servers.Server) -> float:
    asked = time.monotonic()
    recall(page, server)
    seconds = time.monotonic() - asked
    servers.leave(page)
    return seconds


def megabytes_a_visitor(browser: Browser, server: servers.Server, count: int) -> float:
    profile = browser.new_context(viewport=LAPTOP, reduced_motion="reduce")
    for _ in range(count):
        recall(page := profile.new_page(), server)
        for slider in page.locator(SLIDERS).all():
            slider.press("PageUp")
            driving.settle(page)
    if len(server.kernels()) != count:
        raise RuntimeError(f"{count} visitors have {len(server.kernels())} kernels")
    children = psutil.Process(server.process.pid).children(recursive=True)
    total = sum(child.memory_full_info().pss for child in children)
    for page in profile.pages:
        servers.leave(page)
    return total / count / 1e6


def ratio_row(what: str, most: float, unit: str, ours: float, theirs: float) -> Row:
    measured = f"{ours / theirs:.2f}× ({ours:.3g} against {theirs:.3g} {unit})"
    return Row(what, f"≤ {most}×", measured, ours <= most * theirs)


def start(python: str, seats: int, fork: str) -> AbstractContextManager[servers.Server]:
    command = [python, "-m", "explorer.cli"]
    env = {"DENDRITE_FORK_KERNELS": fork}
    return servers.dashboard_server(f"--max-visitors={seats}", command=command, env=env)


def measure(against: str = sys.executable, count: int = 30) -> Iterator[Row]:
    with (
        sync_playwright() as playwright,
        start(sys.executable, count, fork="1") as ours,
        start(against, count, fork="0") as theirs,
    ):
        browser = servers.launch_chromium(playwright)

        def medians(visit: Callable[[servers.Server], float]) -> Iterator[float]:
            pairs = [(visit(ours), visit(theirs)) for _ in range(1 + REPEATS)][1:]
            return map(statistics.median, zip(*pairs, strict=True))

        returning = browser.new_context(viewport=LAPTOP)
        new_pages = {"new": partial(browser.new_page, viewport=LAPTOP), "returning": returning.new_page}
        for which, new_page in new_pages.items():
            seconds = medians(lambda server, new_page=new_page: seconds_to_a_recall(new_page(), server))
            yield ratio_row(f"first recall on a running server, in a {which} browser", 0.6, "s", *seconds)
        yield ratio_row("a kernel's CPU until its page is sent", 0.25, "s", *medians(kernel_cpu_seconds))
        memory = [megabytes_a_visitor(browser, server, count) for server in (ours, theirs)]
        yield ratio_row(f"memory of a visitor (PSS, with {count} connected)", 0.5, "MB", *memory)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--against", default=sys.executable, metavar="PYTHON")
    parser.add_argument("--visitors", type=int, default=30, metavar="N")
    chosen = parser.parse_args()
    run(lambda: measure(chosen.against, chosen.visitors))
