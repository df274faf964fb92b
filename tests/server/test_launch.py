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

from explorer.server import launch
from tests.browser import servers
from tests.server import visitors

WIDGET = "application/vnd.jupyter.widget-view+json"


def running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_stopping_leaves_nothing(stop, tmp_path):
    with servers.dashboard_server(env={"TMPDIR": str(tmp_path)}) as server:
        connection = visitors.connect(server, visitors.arrive(server))
        children = psutil.Process(server.process.pid).children(recursive=True)
        assert server.kernels()
        os.killpg(server.process.pid, stop)  # as a terminal does
        assert server.process.wait(servers.PATIENCE) == 0
        connection.shutdown()
        assert not [child for child in children if running(child)]
        assert "Traceback" not in server.log()
    assert not list(tmp_path.iterdir())


def test_the_users_own_setup_does_not_matter(tmp_path):
    """No home to write to, a python3 kernel that is not Python, and another project's Voila settings."""
    (tmp_path / "home").touch()
    (tmp_path / "kernels" / "python3").mkdir(parents=True)
    spec = {"argv": ["false"], "display_name": "Other", "language": "python"}
    (tmp_path / "kernels" / "python3" / "kernel.json").write_text(json.dumps(spec))
    (tmp_path / "voila.json").write_text(json.dumps({"Voila": {"base_url": "/other/"}}))
    env = dict.fromkeys(
        ["HOME", "IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"], str(tmp_path / "home")
    )
    with servers.dashboard_server(cwd=tmp_path, env={**env, "JUPYTER_PATH": str(tmp_path)}) as server:
        page = servers.fetch(server.url)[1]
        assert WIDGET in page
        assert [kernel.cmdline()[0] for kernel in server.kernels()] == [sys.executable]
        assert server.log() == f"Dendrite Explorer is running at {server.url}\nPress Ctrl-C to stop.\n"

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


def test_numba_gets_a_folder_only_when_it_has_none(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    unwritable = tmp_path / "a file"
    unwritable.touch()
    monkeypatch.setattr(launch, "PACKAGE", unwritable)
    monkeypatch.setattr(launch, "user_cache_path", lambda *_, **__: tmp_path / "cache")
    assert "NUMBA_CACHE_DIR" not in launch.environment(tmp_path)
    monkeypatch.setattr(launch, "user_cache_path", lambda *_, **__: unwritable / "cache")
    assert launch.environment(tmp_path)["NUMBA_CACHE_DIR"] == str(tmp_path / "numba")


def test_after_warming_a_run_compiles_nothing():
    subprocess.run([sys.executable, "-m", "explorer.server.warm"], check=True)
    run = (
        "import explorer as ex, numpy as np; x = np.sign(np.random.default_rng(1).normal(size=(3, 50))); "
        "ex.Network(x, ex.Parameters(branches=3, temperature=0.5), seed=0).run(x[0], sweeps=3, seed=1)"
    )
    env = {**os.environ, "NUMBA_DEBUG_CACHE": "1"}
    log = subprocess.run(
        [sys.executable, "-c", run], env=env, capture_output=True, text=True, check=True
    ).stdout
    assert "data loaded" in log
    assert "data saved" not in log
