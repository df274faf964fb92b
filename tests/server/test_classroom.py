"""Seats and kernels, on a real server whose notebook is empty so that visits are quick."""

import asyncio
import json
import time
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import AsyncMock

import nbformat
import pytest
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager

from explorer.server.classroom import Classroom
from tests.browser import servers
from tests.server import visitors


def classroom(folder, *flags, cells=(), **env):
    return servers.notebook_server(folder, *flags, cells=cells, env=env)


def test_simultaneous_arrivals_fill_the_seats_exactly(tmp_path):
    with classroom(tmp_path, DENDRITE_MAX_VISITORS="2") as server, ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(servers.fetch, [server.url] * 6))
        assert sorted(status for status, _ in answers) == [200, 200, 503, 503, 503, 503]
        assert all("is full" in page for status, page in answers if status == 503)
        assert len(server.kernels()) == 2

        seated = visitors.kernel_of(next(page for status, page in answers if status == 200))
        connection = visitors.connect(server, seated)
        assert [visitors.say_goodbye(server, seated) for _ in range(2)] == [204, 204]
        assert servers.fetch(server.url)[0] == 200
        assert len(server.kernels()) == 2
        connection.shutdown()


def test_a_reload_that_asks_just_before_its_goodbye_gets_the_seat(monkeypatch):
    monkeypatch.setattr(AsyncMappingKernelManager, "start_kernel", AsyncMock())
    monkeypatch.setattr("explorer.server.classroom.SEAT_WAIT_SECONDS", servers.PATIENCE)

    async def reload():
        room = Classroom(max_visitors=1)
        old = await room.start_kernel()
        asking = asyncio.create_task(room.start_kernel())
        await asyncio.sleep(0)  # one turn of the loop, in which it finds the room full
        assert not asking.done()
        await room.shutdown_kernel(old)
        new = await asking
        assert list(room._seats) == [new] != [old]

    with ThreadPoolExecutor(1) as pool:  # Playwright may hold this thread's event loop
        pool.submit(asyncio.run, reload()).result()


def test_the_next_waits_while_a_page_loads_and_leaving_ends_its_kernel_and_its_request(tmp_path):
    endless = "import os, time\nwhile not os.environ['QUERY_STRING']: time.sleep(0.05)"
    cells = [nbformat.v4.new_code_cell(endless)]
    with classroom(tmp_path, "--Classroom.starting_at_once=1", cells=cells) as server:
        with visitors.loading(server) as (response, kernel_id):
            status, page = servers.fetch(server.url)
            assert (status, len(server.kernels())) == (202, 1)
            assert "Waiting for your turn" in page
            assert visitors.seconds_until_turn(page) == 0.25
            assert visitors.say_goodbye(server, kernel_id) == 204
            assert not server.kernels()
            assert b"</html>" in response.read()

        with visitors.loading(server) as (_, kernel_id):
            assert visitors.alive(server, kernel_id)
        servers.wait_until(lambda: not server.kernels(), "the kernel of a closed request to end", 60)
        assert servers.fetch(f"{server.url}?quick")[0] == 200
        assert "Traceback" not in server.log()


LATE = """
import concurrent.futures, time
outbox, line = get_ipython().kernel.iopub_thread, concurrent.futures.ThreadPoolExecutor(1)
send, _ = outbox.send_multipart, line.submit(time.sleep, 4.5)
outbox.send_multipart = lambda *parts, **options: line.submit(send, *parts, **options)
"the " + "output"
"""


def test_an_output_that_a_busy_server_gets_late_is_still_shown(tmp_path):
    with classroom(tmp_path, cells=[nbformat.v4.new_code_cell(LATE)]) as server:
        assert "the output" in servers.fetch(server.url)[1]


def test_only_the_reader_keeps_a_kernel(tmp_path):
    pings = "--Voila.tornado_settings={'ws_ping_interval': 500, 'ws_ping_timeout': 3000}"
    with classroom(tmp_path, pings, "--Classroom.loading_seconds=8", DENDRITE_GRACE_SECONDS="1") as server:
        reader = visitors.arrive(server)
        with visitors.keeping_open(server, reader):
            visitors.arrive(server)  # and never connects
            dropped = visitors.arrive(server)
            visitors.connect(server, dropped).shutdown()
            silent = visitors.arrive(server)
            unanswered = visitors.connect(server, silent)  # never read, so it answers no ping
            servers.wait_until(lambda: len(server.kernels()) == 1, "three kernels to end")
            # The reader came first and has sent nothing, so any timer on activity would have run out.
            assert visitors.alive(server, reader)
            unanswered.shutdown()
        servers.wait_until(lambda: not server.kernels(), "the reader's kernel to end")


def test_the_check_for_abandoned_kernels_passes_over_one_that_is_just_starting():
    room = Classroom()
    room._seats["starting"] = time.monotonic() + room.loading_seconds
    room._kernels["starting"] = room.kernel_manager_factory()  # it has no last activity yet
    with ThreadPoolExecutor(1) as pool:  # Playwright may hold this thread's event loop
        pool.submit(asyncio.run, room._end_abandoned()).result()
    assert list(room._seats) == ["starting"]


def test_a_message_from_the_kernel_puts_off_the_end_of_an_untouched_page(server):
    kernel_id = visitors.arrive(server)
    connection = visitors.connect(server, kernel_id)

    def last_activity():
        return json.loads(servers.fetch(f"{server.url}api/kernels/{kernel_id}")[1])["last_activity"]

    before = last_activity()
    visitors.send(connection, "comm_msg", comm_id="none", data={})
    servers.wait_until(lambda: last_activity() > before, "the activity to be noted")
    connection.close()
    visitors.say_goodbye(server, kernel_id)


def test_a_crowd_that_waits_is_told_to_come_back_one_by_one(monkeypatch):
    classroom = Classroom()
    with monkeypatch.context() as frozen:
        frozen.setattr(time, "monotonic", lambda: 100.0)
        assert [classroom._refusal().seconds for _ in range(3)] == [0.25, 0.5, 0.75]
        frozen.setattr(time, "monotonic", lambda: 200.0)
        assert classroom._refusal().seconds == 0.25


def test_an_untouched_page_lasts_longer_than_a_lecture():
    assert Classroom().cull_idle_timeout > 90 * 60


@pytest.mark.parametrize("value", ["0", "2.5", "lots"])
def test_a_bad_limit_stops_the_server_from_starting(monkeypatch, value):
    monkeypatch.setenv("DENDRITE_MAX_VISITORS", value)
    with pytest.raises(ValueError, match="DENDRITE_MAX_VISITORS must be a whole number ≥ 1"):
        Classroom()
