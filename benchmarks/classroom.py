"""A class on one server: ``python -m benchmarks.classroom [VISITORS]``.

Visitors ask for the Overview evenly over ten seconds, each in a browser profile of its own, without waiting
for the one before. A screen counts as blank until it says "Starting" or "Waiting". The pages ask for reduced
motion, as they all share this machine.

Each visitor has a temperature that nobody else has, and moves the T slider away from it and back while others
still load. At the end each must see its own value, in the control and in the address, and the very sentence
that it saw at first. Half then leave as a browser does, and half lose their connection without a goodbye.
Memory is read from the kernel processes while everyone is present.
"""

import contextlib
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Error, Page, Response, sync_playwright

from benchmarks.report import Row, run
from explorer.server.limits import grace_seconds
from tests.browser import servers

SECONDS_TO_ARRIVE = 10
CONTROL = '[data-setting="temperature"]'
SETTLED = '.dx-app[data-settled="true"][data-working="false"]'
ARRIVE = "([url, when]) => { setTimeout(() => location.assign(url), when - Date.now()) }"
MEGABYTE = 1e6


@dataclass
class Student:
    page: Page
    problems: list[str]
    temperature: float
    reading: str = ""
    statuses: list[int] = field(default_factory=list)
    first_answer: Response | None = None

    def note(self, response: Response) -> None:
        if response.request.is_navigation_request():
            self.first_answer = self.first_answer or response
            self.statuses.append(response.status)

    def is_seated(self) -> bool:
        """Whether the page has loaded. The first sentence that it shows is remembered."""
        if not self.reading and self.problems:
            raise RuntimeError(f"a page failed to load: {self.problems}")
        with contextlib.suppress(Error):  # a waiting page is reloading
            if not self.reading and self.page.locator(servers.READY).count():
                self.page.locator(SETTLED).wait_for(timeout=servers.PATIENCE * 1000)
                self.reading = self.read()
        return bool(self.reading)

    def move(self) -> None:
        """Nudge the slider, then type one's own temperature again."""
        self.page.locator(f"{CONTROL} input[type=range]").press("ArrowRight")
        typed = self.page.locator(f"{CONTROL} input[type=text]")
        typed.fill(str(self.temperature))
        typed.press("Enter")

    def sees_own_state(self) -> bool:
        in_address = parse_qs(urlsplit(self.page.evaluate("location.href")).query).get("temperature", ["nan"])
        typed = self.page.locator(f"{CONTROL} input[type=text]").input_value()
        return float(in_address[0]) == float(typed) == self.temperature and self.read() == self.reading

    def read(self) -> str:
        return self.page.locator(".dx-reading").first.inner_text()


@dataclass
class Outcome:
    problems: list[str]
    own_state: int
    waited: int
    longest_blank: float
    kernels_present: int
    kernels_after_goodbyes: int
    kernels_at_end: int
    seconds_to_arrive: float
    seconds_to_load: float
    seconds_to_empty: float
    resident: list[float]
    private: list[float]


def attend(
    new_page: Callable[[], Page], server: servers.Server, visitors: int, seconds_apart: float
) -> Outcome:
    """Let a class arrive, work and leave."""
    pages = [new_page() for _ in range(visitors)]
    students = [
        Student(page, servers.watch(page, server.url), round(0.31 + 0.07 * index, 2))
        for index, page in enumerate(pages)
    ]
    start, arrivals = time.time() + 0.1 * visitors, []
    for index, student in enumerate(students):
        student.page.on("response", student.note)
        address = f"{server.url}?temperature={student.temperature}"
        student.page.evaluate(ARRIVE, [address, 1000 * (start + index * seconds_apart)])
    for student in students:
        student.page.bring_to_front()
        servers.wait_until(student.is_seated, "a student's page to load", 10 * servers.PATIENCE)
        student.move()
        arrivals.append(student.first_answer.request.timing["startTime"] / 1000)
    seconds_to_arrive, seconds_to_load = max(arrivals) - min(arrivals), time.time() - start

    own_state = sum(_comes_true(student.sees_own_state, 30) for student in students)
    memory = [kernel.memory_full_info() for kernel in server.kernels()]
    problems = [problem for student in students for problem in student.problems]
    for student in students:
        problems += filter(None, student.page.get_by_role("alert").all_inner_texts())

    blank = [student.first_answer.request.timing["responseStart"] / 1000 for student in students]

    polite, dropped = students[::2], students[1::2]
    for student in polite:
        servers.leave(student.page)
    _comes_true(lambda: len(server.kernels()) <= len(dropped), 20)
    kernels_after_goodbyes = len(server.kernels())
    for student in dropped:
        student.page.evaluate("() => { navigator.sendBeacon = () => false; }")
        student.page.close()
    start = time.monotonic()
    _comes_true(lambda: not server.kernels(), 3 * grace_seconds())
    return Outcome(
        problems=problems + [line for line in server.log().splitlines() if "Traceback" in line],
        own_state=own_state,
        waited=sum(202 in student.statuses for student in students),
        longest_blank=max(blank),
        kernels_present=len(memory),
        kernels_after_goodbyes=kernels_after_goodbyes,
        kernels_at_end=len(server.kernels()),
        seconds_to_arrive=seconds_to_arrive,
        seconds_to_load=seconds_to_load,
        seconds_to_empty=time.monotonic() - start,
        resident=[each.rss / MEGABYTE for each in memory],
        private=[each.uss / MEGABYTE for each in memory],
    )


def _comes_true(condition, seconds: float) -> bool:
    try:
        servers.wait_until(condition, "the class", seconds)
    except TimeoutError:
        return False
    return True


def measure(visitors: int = 30) -> Iterator[Row]:
    with sync_playwright() as playwright, servers.dashboard_server(f"--max-visitors={visitors}") as server:
        browser = servers.launch_chromium(playwright)
        seen = attend(
            lambda: browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce"),
            server,
            visitors,
            SECONDS_TO_ARRIVE / (visitors + 1),
        )
    for problem in seen.problems:
        print(problem, file=sys.stderr)
    yield Row(
        f"{visitors} visitors arriving within ten seconds, and moving sliders",
        "each gets a plot or sees that it is waiting; no error; each sees its own state",
        f"arrived within {seen.seconds_to_arrive:.1f} s; no screen blank over {seen.longest_blank:.1f} s; "
        f"{seen.waited} were told to wait; all had their recall by {seen.seconds_to_load:.0f} s; "
        f"{len(seen.problems)} errors; {seen.own_state} see their own state",
        not seen.problems and seen.own_state == visitors and seen.seconds_to_arrive <= SECONDS_TO_ARRIVE,
    )
    kernels = (seen.kernels_present, seen.kernels_after_goodbyes, seen.kernels_at_end)
    yield Row(
        "kernels: all present, after half say goodbye, after the rest drop",
        f"{visitors}, {visitors // 2}, 0",
        "{}, {}, {}".format(*kernels) + f" ({seen.seconds_to_empty:.0f} s after the drop)",
        kernels == (visitors, visitors // 2, 0),
    )
    yield Row(
        "memory per student in that class",
        "≤ 220 MB",
        f"{max(seen.resident):.0f} MB resident at most; "
        f"{statistics.mean(seen.private):.0f} MB on average not shared with the others",
        max(seen.resident) <= 220,
    )


if __name__ == "__main__":
    run(lambda: measure(*map(int, sys.argv[1:2])))
