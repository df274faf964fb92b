"""A large class on a poor network: ``python -m benchmarks.large_class [VISITORS [SECONDS]]``.

100 visitors open the Overview evenly over 30 seconds. One is Chromium, and the others are scripts that speak
the page's protocol. Each has its own spike strength D. For two minutes from its first plot, each moves the T
slider, waits for the plots, and pauses for two to four seconds.

Every fifth visitor is behind a proxy of its own that breaks once, in one of the ways of ``BREAKS``. After
every move, the curve Δm that a script has received is compared with ``explorer.delta_m``. At the end, its
last recall is compared with the one that the library computes in this process. The visitors then say goodbye,
except those that never came back, whose kernels the server must end by itself.

On a machine that is too slow, the run still ends: nobody moves or waits for a seat after a closing time.
A visitor who was not seated by then counts as an error. Progress goes to the standard error stream.
"""

import contextlib
import random
import statistics
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import numpy as np
import psutil
from playwright.sync_api import Browser, Error, sync_playwright

import explorer as ex
from benchmarks.report import Row, run
from benchmarks.scripted_page import ScriptedPage
from explorer.server.limits import grace_seconds
from explorer.ui.panels import DASHBOARD
from explorer.ui.state.setup import Setup
from tests.browser import driving, servers
from tests.browser.proxy import Proxy
from tests.server import visitors

SECONDS_BETWEEN_ARRIVALS = 0.3
PAUSE_SECONDS = (2, 4)
OUTAGE_SECONDS = 8
# The class closes this long after its last visitor would have finished on a fast machine.
OVERTIME_SECONDS = 90
PROGRESS_SECONDS = 15
# Curves travel in single precision, and Δm is steep where the branches begin to spike.
TOLERANCE = 1e-5
# From a slider's input event to the first frame after the kernel's answer, in seconds.
TIMED_MOVE = """async (share) => {
  const app = document.querySelector(".dx-app");
  const slider = app.querySelector('[data-setting="temperature"] input[type=range]');
  const start = performance.now();
  slider.value = Math.round(share * slider.max);
  slider.dispatchEvent(new Event("input"));
  do {
    await new Promise(requestAnimationFrame);
    if (performance.now() - start > 60000) throw new Error("a move had no answer for a minute");
  } while (app.dataset.settled !== "true");
  return (performance.now() - start) / 1000;
}"""
COUNT_BREAKS = """() => {
  window.breaks = 0;
  const isLive = () => document.documentElement.dataset.connection === "live";
  addEventListener("dendrite-connection", () => isLive() || breaks++);
}"""


def stall_and_reset(proxy: Proxy) -> None:
    proxy.stall()
    time.sleep(OUTAGE_SECONDS)
    proxy.reset()
    proxy.resume()


def refuse_websockets(proxy: Proxy) -> None:
    proxy.websockets = "refuse"
    proxy.reset()
    time.sleep(OUTAGE_SECONDS)
    proxy.websockets = "pass"


# None stands for a visitor whose connection is reset, and who never comes back.
BREAKS = (Proxy.cut_browser_end, stall_and_reset, refuse_websockets, None)


@dataclass
class Record:
    """What one visitor saw."""

    settings: dict[str, float]
    seconds_to_open: float = 0
    delays: list[float] = field(default_factory=list)
    wrong: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    breaks: int = 0
    last_film: dict | None = None


@dataclass
class Session:
    """What the visitors share. Each moves its slider for ``seconds``, but not past ``closing_time``."""

    server: servers.Server
    seconds: float
    closing_time: float
    records: list[Record] = field(default_factory=list)

    def new_record(self, settings: dict[str, float]) -> Record:
        self.records.append(record := Record(settings))
        return record

    def end_after(self, seconds: float) -> float:
        return min(time.monotonic() + seconds, self.closing_time)

    def print_progress(self, until: threading.Event) -> None:
        start = time.monotonic()
        while not until.wait(PROGRESS_SECONDS):
            seated = sum(record.seconds_to_open > 0 for record in self.records)
            moves, errors = (
                sum(len(getattr(one, name)) for one in self.records) for name in ("delays", "errors")
            )
            counts = f"{len(self.records)} arrived, {seated} seated, {moves} moves, {errors} errors"
            print(f"{time.monotonic() - start:.0f} s: {counts}", file=sys.stderr, flush=True)


def move_and_check(page: ScriptedPage, record: Record, chance: random.Random) -> None:
    record.settings["temperature"] = temperature = round(chance.uniform(0.2, 3), 2)
    start = time.monotonic()
    page.ask("set", values={"temperature": str(temperature)}, dragging=False)
    record.delays.append(time.monotonic() - start)
    status = page.dashboard["_status"]
    record.errors += [*status["errors"], *(text for _, text in status["notices"])]
    m, drift = page.curve("drift", "dendritic")
    error = np.abs(drift - ex.delta_m(m, Setup(DASHBOARD).changing(record.settings).parameters)).max()
    if not error < TOLERANCE or float(status["values"]["temperature"]) != temperature:
        record.wrong.append(f"Δm is off by {error:.2g} at {record.settings}")
    pause_end = time.monotonic() + chance.uniform(*PAUSE_SECONDS)
    page.listen_until(lambda: time.monotonic() > pause_end - 0.5)  # it looks once a second


def scripted_visit(session: Session, number: int) -> Record:
    server, seconds = session.server, session.seconds
    time.sleep(number * SECONDS_BETWEEN_ARRIVALS)
    record, chance = (
        session.new_record({"spike_strength": round(0.5 + 0.01 * number, 2)}),
        random.Random(number),
    )
    unlucky, fault = number % 5 == 4, BREAKS[number // 5 % len(BREAKS)]
    until_break = chance.uniform(0.1, 0.5) * seconds
    with contextlib.ExitStack() as cleanup:
        proxy = cleanup.enter_context(Proxy(server.url)) if unlucky else None
        try:
            start = time.monotonic()
            page = ScriptedPage((proxy or server).url, record.settings, session.closing_time)
            cleanup.callback(page.close)
            record.seconds_to_open = time.monotonic() - start
            vanishes = unlucky and fault is None
            if unlucky and fault:
                breaking = threading.Timer(until_break, fault, [proxy])
                breaking.start()
                cleanup.callback(breaking.join)
            end = session.end_after(until_break if vanishes else seconds)
            while time.monotonic() < end:
                move_and_check(page, record, chance)
            if vanishes:
                proxy.reset()
                record.breaks = 1
                return record
            page.listen_until(lambda: has_recalled(page.dashboard["_status"]))
            record.last_film, record.breaks = page.dashboard["_film"], page.breaks
            visitors.say_goodbye(server, page.kernel_id)
        except Exception as error:
            record.errors.append(f"visitor {number}: {error!r}")
    return record


def has_recalled(status: dict) -> bool:
    return status["automatic"]["status"] == "done" and not status["automatic"]["stale"]


def check_recall(record: Record) -> None:
    library = ex.panel("overview", **record.settings)
    library.simulate(wait=True)
    if record.last_film["states"] != library.get_state("_film")["_film"]["states"]:
        record.wrong.append(f"the recall differs from the library's at {record.settings}")
    library.close()


def browser_visit(session: Session, browser: Browser) -> Record:
    record, chance, url = session.new_record({}), random.Random("browser"), session.server.url
    page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
    record.errors = servers.watch(page, url)
    try:
        start = time.monotonic()
        servers.open_app(page, url)
        record.seconds_to_open = time.monotonic() - start
        page.evaluate(COUNT_BREAKS)
        end = session.end_after(session.seconds)
        while time.monotonic() < end:
            record.delays.append(page.evaluate(TIMED_MOVE, chance.uniform(0.1, 0.9)))
            page.wait_for_timeout(1000 * chance.uniform(*PAUSE_SECONDS))
        driving.settle(page)
        record.breaks = page.evaluate("breaks")
        record.errors += filter(None, page.get_by_role("alert").all_inner_texts())
    except Error as error:
        record.errors.append(f"the browser: {error.message}")
    servers.leave(page)
    return record


def descriptors(server: servers.Server) -> int:
    """The files and sockets that the server and its warm process hold open."""
    process = psutil.Process(server.process.pid)
    count = 0
    for one in [process, *process.children(recursive=True)]:
        with contextlib.suppress(psutil.Error):
            count += one.num_fds()
    return count


def wait_at_most(seconds: float, condition: Callable[[], bool]) -> None:
    with contextlib.suppress(TimeoutError):
        servers.wait_until(condition, "the server to clear up", seconds)


def spread(seconds: list[float]) -> str:
    if not seconds:
        return "none"
    return f"median {statistics.median(seconds):.2f} s, 95% within {np.quantile(seconds, 0.95):.2f} s"


def measure(count: int = 100, seconds: float = 120) -> Iterator[Row]:
    with (
        sync_playwright() as playwright,
        servers.dashboard_server(f"--max-visitors={count}") as server,
        ThreadPoolExecutor(count) as pool,
    ):
        browser = servers.launch_chromium(playwright)
        # The first visit opens what the server then keeps, such as the threads of zmq.
        visitors.say_goodbye(server, visitors.arrive(server))
        time.sleep(2)
        before, middle = descriptors(server), count // 2
        planned = count * SECONDS_BETWEEN_ARRIVALS + seconds
        session, over = (
            Session(server, seconds, time.monotonic() + planned + OVERTIME_SECONDS),
            threading.Event(),
        )
        threading.Thread(target=session.print_progress, args=[over], daemon=True).start()
        visits = [pool.submit(scripted_visit, session, number) for number in range(count) if number != middle]
        time.sleep(middle * SECONDS_BETWEEN_ARRIVALS)
        real = browser_visit(session, browser)
        scripted = [visit.result() for visit in visits]
        over.set()
        wait_at_most(grace_seconds() + 15, lambda: not server.kernels())
        wait_at_most(10, lambda: descriptors(server) <= before)
        kernels, left, log = len(server.kernels()), descriptors(server) - before, server.log()

    recalled = [record for record in scripted if record.last_film]
    for record in recalled:
        check_recall(record)
    errors = [error for record in [real, *scripted] for error in record.errors]
    errors += ["Traceback" + part[:3000] for part in log.split("Traceback")[1:]]
    wrong = [line for record in scripted for line in record.wrong]
    for problem in [*errors, *wrong]:
        print(problem, file=sys.stderr)
    opening = [record.seconds_to_open for record in scripted if record.seconds_to_open]
    moves = [delay for record in scripted for delay in record.delays]
    yield Row(
        f"{count} visitors within {count * SECONDS_BETWEEN_ARRIVALS:.0f} s, "
        f"moving a slider for {seconds:.0f} s; a fifth lose their connection",
        "no error, no wrong result",
        f"{len(errors)} errors; {len(wrong)} wrong of {len(moves)} curves and {len(recalled)} recalls; "
        f"{sum(record.breaks > 0 for record in scripted)} lost their connection",
        not errors and not wrong,
    )
    yield Row(
        "after that class",
        "no kernel or descriptor left",
        f"{kernels} kernels, {left} descriptors",
        kernels == 0 and left <= 0,
    )
    yield Row(
        "the real browser in that class",
        "(reported)",
        f"first plot after {real.seconds_to_open:.1f} s; slider to plot: {spread(real.delays)}, "
        f"over {len(real.delays)} moves; out of touch {real.breaks} times",
        True,
    )
    yield Row(
        "the scripts in that class",
        "(reported)",
        f"first plot: {spread(opening)}; slider to plot: {spread(moves)}",
        True,
    )


if __name__ == "__main__":
    run(lambda: measure(*map(int, sys.argv[1:3])))
