import gzip
import json
import os
import re
import signal
import subprocess
import sys
from urllib.request import Request

import psutil
import pytest

from tests.browser import servers
from tests.server import visitors

WIDGET = "application/vnd.jupyter.widget-view+json"


@pytest.mark.parametrize(
    ("stop", "fork"), [(signal.SIGINT, "1"), (signal.SIGTERM, "0"), (signal.SIGKILL, "1")]
)
def test_stopping_leaves_nothing(stop, fork, tmp_path):
    with servers.dashboard_server(env={"TMPDIR": str(tmp_path), "DENDRITE_FORK_KERNELS": fork}) as server:
        connection = visitors.connect(server, visitors.arrive(server))
        children = psutil.Process(server.process.pid).children(recursive=True)
        assert server.kernels()
        os.killpg(server.process.pid, stop)  # as a terminal does
        status = server.process.wait(servers.PATIENCE)
        connection.shutdown()
        servers.wait_until(lambda: not any(map(servers.is_running, children)), "every child to end")
        assert "Traceback" not in server.log()
    assert status == (-stop if stop == signal.SIGKILL else 0)
    assert not list(tmp_path.iterdir())


def test_the_users_own_setup_does_not_matter(tmp_path):
    """No home to write to, a python3 kernel that is not Python, and another project's Voila settings.

    The kernel starts as it does on macOS and Windows, without a fork.
    """
    (tmp_path / "home").touch()
    (tmp_path / "kernels" / "python3").mkdir(parents=True)
    spec = {"argv": ["false"], "display_name": "Other", "language": "python"}
    (tmp_path / "kernels" / "python3" / "kernel.json").write_text(json.dumps(spec))
    (tmp_path / "voila.json").write_text(json.dumps({"Voila": {"base_url": "/other/"}}))
    env = dict.fromkeys(
        ["HOME", "IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"], str(tmp_path / "home")
    )
    env |= {"JUPYTER_PATH": str(tmp_path), "DENDRITE_FORK_KERNELS": "0"}
    with servers.dashboard_server(cwd=tmp_path, env=env) as server:
        page = servers.fetch(server.url)[1]
        assert WIDGET in page
        assert [kernel.cmdline()[0] for kernel in server.kernels()] == [sys.executable]
        running_at, lessons_at, seats, stopping = server.log().splitlines()
        assert running_at == f"Dendrite Explorer is running at {server.url}"
        assert lessons_at == f"The lessons are at {server.url}lessons/"
        assert seats.startswith("There is room for")
        assert stopping == "Press Ctrl-C to stop."

        scripts = re.findall(r'(?:src|href)="/([^"]+\.js[^"]*)"', page)
        assert len(scripts) > 10
        for script in scripts:
            with servers.direct.open(server.url + script) as response:
                assert "max-age" in response.headers["Cache-Control"], script
                plain = response.read()
            with servers.direct.open(
                Request(server.url + script, headers={"Accept-Encoding": "gzip"})
            ) as response:
                assert "max-age" in response.headers["Cache-Control"], script
                assert gzip.decompress(response.read()) == plain, script
        assert not [part.path for part in server.kernels()[0].memory_maps() if "/pandas/" in part.path]


def test_a_visitors_kernel_can_still_use_pandas():
    script = (
        "from explorer.server import kernel; kernel._import_bqplot_without_pandas(); import sys; "
        "assert 'pandas' not in sys.modules; from bqplot.traits import series_from_json; "
        "series = series_from_json([1, 2], None); import pandas; assert isinstance(series, pandas.Series)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
