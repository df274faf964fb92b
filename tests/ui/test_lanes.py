import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

from explorer.patterns.signs import random_patterns
from explorer.ui.computing.jobs import JobRun
from explorer.ui.computing.lanes import Lane, Work
from explorer.ui.declaration.panel import Job
from explorer.ui.panels import DASHBOARD
from explorer.ui.state.setup import Setup


def on_a_loop(scenario):
    async def main():
        lane = Lane(asyncio.get_running_loop())
        await scenario(lane)
        while lane.busy:
            await asyncio.sleep(0.001)

    # In a thread of its own, since Playwright may hold this one's loop.
    with ThreadPoolExecutor(1) as pool:
        pool.submit(asyncio.run, asyncio.wait_for(main(), 60)).result()


def test_the_latest_request_wins_and_those_between_never_run():
    started, go_on = threading.Event(), threading.Event()
    computed, drawn, threads = [], [], set()

    def work(value):
        def steps():
            computed.append(value)
            started.set()
            go_on.wait()
            yield value

        def draw(result):
            drawn.append(result)
            threads.add(threading.get_ident())

        return Work(steps, draw, drawn.append)

    async def scenario(lane):
        threads.add(threading.get_ident())
        lane.submit(work(0))
        await asyncio.to_thread(started.wait)
        for value in range(1, 50):
            lane.submit(work(value))
        go_on.set()

    on_a_loop(scenario)
    assert (computed, drawn, len(threads)) == ([0, 49], [49], 1)


def test_cancelling_closes_an_endless_stream():
    closed, drawn = threading.Event(), []

    def endless():
        try:
            yield from range(10**9)
        finally:
            closed.set()

    async def scenario(lane):
        def draw(value):
            drawn.append(value)
            if value == 3:
                lane.cancel()

        lane.submit(Work(endless, draw, drawn.append, finish=lambda: drawn.append("finished")))
        await asyncio.to_thread(closed.wait, 30)

    on_a_loop(scenario)
    assert (drawn, closed.is_set()) == ([0, 1, 2, 3], True)


def test_a_failure_is_reported_and_logged_and_the_lane_goes_on(capfd):
    seen = []

    async def scenario(lane):
        def fail(error):
            seen.append(type(error))
            lane.submit(Work(lambda: iter(["next"]), seen.append, seen.append))

        lane.submit(Work(lambda: iter([1 / 0]), seen.append, fail))

    on_a_loop(scenario)
    assert seen == [ZeroDivisionError, "next"]
    assert "ZeroDivisionError" in capfd.readouterr().err


def test_a_simulation_that_is_refused_for_its_size_is_reported_and_not_logged(capfd):
    seen = []
    Lane(None).submit(Work(lambda: iter([random_patterns(10**6, 10**6)]), seen.append, seen.append))
    assert "memory budget" in str(*seen)
    assert capfd.readouterr().err == ""


def test_a_paused_lane_waits_and_then_runs_only_the_latest_work():
    seen, waits = [], asyncio.Queue()

    class Watched(asyncio.Event):
        """The event on which a paused lane waits. It tells the test when a wait begins."""

        async def wait(self):
            waits.put_nowait("waiting")
            return await super().wait()

    async def scenario(lane):
        lane._changed = Watched()
        lane.pause(3600)
        for name in ("first", "second"):
            lane.submit(Work(lambda name=name: iter([name]), seen.append, seen.append))
            await waits.get()
        seen.append("resumed")
        lane.pause(0)

    on_a_loop(scenario)
    assert seen == ["resumed", "second"]


def test_a_job_that_has_answered_the_move_waits_for_a_rest_and_delays_no_newer_move():
    steps = []

    def run(seed):
        steps.append(("answer", seed))
        yield {"progress": 0.0}
        steps.append(("rest", seed))
        yield {}

    async def scenario(lane):
        answered = asyncio.Event()
        job = JobRun(Job(run, "move"), lane, rest=3600)
        for seed in range(3):
            answered.clear()
            lane.pause(0)
            job.start(Setup(DASHBOARD).changing({"seed": seed}), answered.set)
            await answered.wait()
            await asyncio.sleep(0)
        lane.pause(0)

    on_a_loop(scenario)
    assert steps == [("answer", 0), ("answer", 1), ("answer", 2), ("rest", 2)]
