import signal
import subprocess
import sys

import psutil
import pytest

from tests.browser import servers

ENDLESS = """
import subprocess, sys, time
from benchmarks.report import Row, run

def measure():
    server = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"], start_new_session=True)
    yield Row("server", "", str(server.pid), True)
    time.sleep(600)

run(measure, head=False)
"""


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_benchmark_prints_rows_as_it_goes_and_takes_its_servers_with_it(stop, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    command = [sys.executable, "-c", ENDLESS]
    with subprocess.Popen(command, cwd=servers.ROOT, stdout=subprocess.PIPE, text=True) as benchmark:
        server = psutil.Process(int(benchmark.stdout.readline().split("|")[3]))
        benchmark.send_signal(stop)
        assert benchmark.wait(servers.PATIENCE) == 128 + stop
    assert not server.is_running()
    assert not list(tmp_path.iterdir())
