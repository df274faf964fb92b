"""A server offers only the seats that fit."""

import re
import resource
import sys
from types import SimpleNamespace

import psutil
import pytest
import zmq

from explorer.server import seats
from explorer.server.classroom import Classroom
from tests.browser import servers
from tests.server import visitors

GB = 10**9


@pytest.fixture
def computer(monkeypatch):
    """Pretend that the computer has this memory and these limits on open files."""

    def pretend(memory=16 * GB, soft=256, hard=resource.RLIM_INFINITY, refuses_over=10**6, container=()):
        limits = [soft, hard]

        def set_limits(_, wanted):
            if wanted[0] > refuses_over:
                raise ValueError("current limit exceeds maximum limit")
            limits[:] = wanted

        monkeypatch.setattr(resource, "getrlimit", lambda _: tuple(limits))
        monkeypatch.setattr(resource, "setrlimit", set_limits)
        monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=memory))
        monkeypatch.setattr(seats, "cgroup_memory_limits", lambda: container)
        return limits

    return pretend


@pytest.mark.parametrize(
    ("given", "wanted", "forked", "number", "said"),
    [
        ({"memory": 8 * GB}, None, True, 46, "fit into the 6.0 GB of memory"),
        ({"memory": 8 * GB}, None, False, 28, "fit into the 6.0 GB of memory"),
        ({"container": [4 * GB, 2 * GB]}, None, True, 13, "fit into the 2.0 GB of memory"),
        ({"memory": GB // 2}, None, True, 1, "room for 1 visitor."),
        ({"memory": 8 * GB}, 60, True, 60, "may run out with more than 46"),
        ({}, 25, True, 25, "room for 25 visitors at a time."),
        ({"hard": 1024}, 100, True, 43, "only 1024 open files"),
        ({"refuses_over": 10240, "memory": 512 * GB}, None, False, 462, "only 10240 open files"),
        ({"refuses_over": 256}, 30, False, 8, "only 256 open files"),
    ],
)
def test_seats_follow_memory_and_open_files(computer, given, wanted, forked, number, said):
    limits = computer(**given)
    plan = seats.plan_seats(wanted, forked)
    assert plan.number == number
    assert said in plan.explanation
    assert limits[0] >= number * seats.FILES_PER_VISITOR
    assert limits[1] == given.get("hard", resource.RLIM_INFINITY)


def test_windows_watches_only_512_sockets(computer, monkeypatch):
    computer(memory=64 * GB)
    monkeypatch.setattr(sys, "platform", "win32")
    assert [seats.plan_seats(wanted, False).number for wanted in (None, 100, 20)] == [37, 37, 20]
    assert "512 sockets" in seats.plan_seats(100, False).explanation


def test_the_manual_says_what_a_laptop_holds(computer, monkeypatch):
    manual = (servers.ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    for gibibytes in (4, 8, 16, 32):
        computer(memory=gibibytes * 2**30)
        row = [f"{gibibytes} GiB"]
        for system in ("linux", "darwin", "win32"):
            monkeypatch.setattr(sys, "platform", system)
            row.append(str(seats.plan_seats(None, forked=system == "linux").number))
        assert f"| {' | '.join(row)} |" in manual


def test_a_server_without_room_for_anyone_says_why(computer):
    computer(soft=64, hard=64)
    with pytest.raises(OSError, match=r"no room for a visitor.*only 64 open files"):
        seats.plan_seats(None, True)


@pytest.mark.parametrize(
    ("membership", "files", "expected"),
    [
        ("0::/a/b", {"a/b/memory.max": "max", "a/memory.max": "3000", "c/memory.max": "1"}, [3000]),
        ("0::/", {"memory.max": "2000"}, [2000]),
        ("5:cpu:/x\n4:memory:/docker/unseen", {"memory/memory.limit_in_bytes": "1000"}, [1000]),
        (None, {}, []),
    ],
)
def test_control_groups_of_both_versions_are_read(tmp_path, membership, files, expected):
    contents = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (contents | ({"proc/self/cgroup": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
    assert seats.cgroup_memory_limits(tmp_path) == expected


def test_zmq_has_sockets_for_a_large_class():
    classroom = Classroom(max_visitors=180)
    sockets = [classroom.context.socket(zmq.DEALER) for _ in range(6 * 180)]
    assert not any(socket.closed for socket in sockets)
    classroom.context.destroy(linger=0)


def test_under_a_low_limit_on_open_files_every_offered_seat_works():
    limited = ["sh", "-c", 'ulimit -Sn 100 && ulimit -Hn 220 && exec "$@"', "sh", *servers.COMMAND]
    with servers.dashboard_server("--max-visitors=30", command=limited) as server:
        offered = int(re.search(r"room for (\d+) visitors.*only 220 open files", server.log())[1])
        process, connections = psutil.Process(server.process.pid), []
        before = process.num_fds()
        for _ in range(offered):
            connections.append(visitors.connect(server, visitors.arrive(server)))
            visitors.send(connections[-1], "comm_info_request")
            visitors.wait_for(connections[-1], "comm_info_reply")
        assert servers.fetch(server.url)[0] == 503
        assert process.num_fds() > 100
        browsers_http_connections = 6
        assert (process.num_fds() - before) / offered + browsers_http_connections <= seats.FILES_PER_VISITOR
        assert "Too many open files" not in server.log()
        for connection in connections:
            connection.shutdown()
