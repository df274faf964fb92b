"""Start the real servers and a browser on loopback. The browser tests and the benchmarks share this."""

import contextlib
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import nbformat
import psutil

from explorer.server.warm_process import KERNEL_NAME

ROOT = Path(__file__).resolve().parents[2]
WITHOUT = Path(__file__).with_name("without")
COMMAND = [sys.executable, "-m", "explorer.cli"]
READY = '.dx-app[data-ready="true"]'
PATIENCE = 180  # seconds; only a failing test waits this long
TOKEN = "for-tests"

direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@dataclass
class Server:
    process: subprocess.Popen
    url: str
    log_file: Path

    def log(self):
        return self.log_file.read_text(encoding="utf-8", errors="replace")

    def kernels(self):
        """The server's living kernel processes."""
        found = []
        for child in psutil.Process(self.process.pid).children(recursive=True):
            with contextlib.suppress(psutil.Error):
                words = [word for word in child.cmdline() if word]  # a process that has ended has none
                started = any(Path(word).match("kernel-*.json") for word in words)
                if started or (words and child.name() == KERNEL_NAME):
                    found.append(child)
        return found


@dataclass
class Lab:
    server: Server
    folder: Path

    def url(self, path=""):
        """The address that opens ``path``, a file in ``folder``, in a fresh JupyterLab workspace."""
        return f"{self.server.url}lab/tree/{path}?reset&token={TOKEN}"

    def voila_url(self, path):
        return f"{self.server.url}voila/render/{path}?token={TOKEN}"

    def log(self):
        return self.server.log()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, what, seconds=PATIENCE, sleep=time.sleep):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {seconds} s for {what}")
        sleep(0.1)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def fetch(url, method="GET", data=None, headers=None):
    """Return the status and the text of one request."""
    request = urllib.request.Request(url, data=data, method=method, headers=headers or {})
    try:
        with direct.open(request, timeout=PATIENCE) as response:
            return response.status, response.read().decode(errors="replace")
    except urllib.error.HTTPError as error:
        with error:
            return error.code, error.read().decode(errors="replace")


@contextlib.contextmanager
def running(command, port, *, prefix="/", cwd=None, env=None, probe="voila/static/voila.js"):
    """Run a server, apart from the user's Jupyter settings, until the block ends."""
    with tempfile.TemporaryDirectory() as scratch:
        names = ["IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"]
        isolated = {name: str(Path(scratch, name)) for name in names}
        settings = {**os.environ, **isolated, **(env or {})}
        settings["PYTHONPATH"] = os.pathsep.join(filter(None, [str(WITHOUT), settings.get("PYTHONPATH")]))
        log_file = Path(scratch, "server.log")
        with log_file.open("wb") as log:
            process = subprocess.Popen(
                command,
                cwd=cwd or scratch,
                env=settings,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        server = Server(process, f"http://127.0.0.1:{port}{prefix}", log_file)

        def answers():
            if process.poll() is not None:
                raise RuntimeError(f"the server stopped:\n{server.log()}")
            with contextlib.suppress(OSError):
                return fetch(server.url + probe)[0] == 200

        try:
            wait_until(answers, "the server to start")
            yield server
        finally:
            process.send_signal(signal.SIGTERM)
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def dashboard_server(*flags, command=COMMAND, **options):
    """The ``dendrite-explorer`` command on a free port."""
    port = free_port()
    return running([*command, "--no-browser", "--port", str(port), *flags], port, **options)


def voila_server(notebook, *flags, python=sys.executable, **options):
    """Plain Voila. It reads the project's ``voila.json`` only with ``cwd=ROOT``."""
    port = free_port()
    command = [python, "-m", "voila", str(notebook), "--no-browser", "--Voila.ip=127.0.0.1"]
    return running([*command, f"--port={port}", "--Voila.port_retries=0", *flags], port, **options)


def notebook_server(folder, *flags, cells=(), env=None):
    """Plain Voila with the project's settings, on a notebook of these ``cells``."""
    notebook = folder / "notebook.ipynb"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells), metadata={"kernelspec": kernel}), notebook)
    return voila_server(notebook, *flags, cwd=ROOT, env=env)


@contextlib.contextmanager
def lab_server(folder, *, prefix="/", python=sys.executable, env=None):
    """JupyterLab serving ``folder``, under a URL prefix if given one."""
    port = free_port()
    command = [
        *(python, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"),
        *(
            "--ServerApp.port_retries=0",
            f"--ServerApp.base_url={prefix}",
            f"--IdentityProvider.token={TOKEN}",
        ),
        # These three would reach for the internet.
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LabApp.expose_app_in_browser=True",
    ]
    with running(command, port, prefix=prefix, cwd=folder, env=env) as server:
        yield Lab(server, Path(folder))


def hub_server(folder, *, prefix="/"):
    """A JupyterHub that lets anyone in. A user's files are in ``folder``/NAME."""
    port, inner, proxy = (free_port() for _ in range(3))
    beside_python = Path(sys.executable).parent
    settings = {
        "JupyterHub": {
            "bind_url": f"http://127.0.0.1:{port}{prefix}",
            "hub_bind_url": f"http://127.0.0.1:{inner}",
            "authenticator_class": "dummy",
            "spawner_class": "simple",
        },
        "Authenticator": {"allow_all": True},
        "ConfigurableHTTPProxy": {
            "api_url": f"http://127.0.0.1:{proxy}",
            "command": [str(beside_python / "configurable-http-proxy")],
        },
        "SimpleLocalProcessSpawner": {"home_dir_template": f"{folder}/{{username}}"},
        "Spawner": {
            "cmd": [str(beside_python / "jupyterhub-singleuser")],
            "args": ["--allow-root", f"--config={ROOT / 'binder' / 'jupyter_server_config.json'}"],
            "env_keep": ["PATH", "PYTHONPATH", "JUPYTER_PATH", "DENDRITE_CACHE_DIR", "OPENBLAS_NUM_THREADS"],
            "http_timeout": PATIENCE,
        },
    }
    Path(folder, "hub.json").write_text(json.dumps(settings))
    command = [sys.executable, "-m", "jupyterhub", "--config=hub.json"]
    return running(command, port, prefix=prefix, cwd=folder, probe="hub/health")


def launch_chromium(playwright, *flags):
    """The browser named by CHROMIUM, or a Chromium on PATH, or else Playwright's own."""
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    return playwright.chromium.launch(executable_path=path, args=list(flags))


def watch(page, url):
    """Return a list that gathers the page's errors, failed requests and requests beyond ``url``'s server."""
    page.set_default_timeout(PATIENCE * 1000 / 2)
    problems = []

    def check_address(request):
        address = urlsplit(request.url)
        if address.scheme not in ("data", "blob") and address.netloc != urlsplit(url).netloc:
            problems.append(f"outside request: {request.url}")

    def check_console(message):
        if message.type == "error":
            problems.append(f"console error: {message.text} ({message.location.get('url')})")

    page.on("request", check_address)
    page.on("websocket", check_address)
    page.on("console", check_console)
    page.on("pageerror", lambda error: problems.append(f"page error: {error.stack or error}"))
    return problems


def open_app(page, url):
    page.goto(url, wait_until="commit")
    wait_for_app(page)


def wait_for_app(page):
    page.bring_to_front()  # behind another page it draws one frame a second
    try:
        page.wait_for_selector(READY, timeout=PATIENCE * 1000)
    except Exception as error:
        error.add_note(f"{page.url} shows: {page.inner_text('body')[:500]}")
        raise


def leave(page):
    """Leave as a visitor does, so that the page can say goodbye to its kernel."""
    if not page.is_closed():
        page.goto("about:blank")
        page.wait_for_timeout(100)
    page.close()
