"""Start the server for the ``dendrite-explorer`` command, and leave nothing behind when it stops."""

import errno
import ipaddress
import os
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from platformdirs import user_cache_path
from tornado.netutil import bind_sockets

from explorer.server import kernel
from explorer.server.files import PACKAGE

USUAL_PORT = 8866


def serve(host: str, port: int | None, max_visitors: int, open_browser: bool) -> None:
    """Serve the dashboard until a signal stops it. Without a ``port``, take the usual one or any free one."""
    sockets = listen(host, port)
    address = ipaddress.ip_address(sockets[0].getsockname()[0])
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="dendrite-explorer-", ignore_cleanup_errors=True) as scratch:
        os.environ.update(environment(Path(scratch)))
        warming = subprocess.Popen(
            [sys.executable, "-P", "-m", "explorer.server.warm"],
            env={**os.environ, **kernel.ENVIRONMENT},
            # Ctrl-C is ours to handle. The first says so on POSIX, the second on Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        # jsonschema does without this, and importing it would take most of the server's start.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        try:
            from explorer.server.app import Server

            server = Server(sockets, Path(scratch), max_visitors, local=address.is_loopback)
            server.run(_url(host, address.is_unspecified, sockets), open_browser, warming)
        finally:
            warming.kill()
            warming.wait()


def listen(host: str, port: int | None) -> list[socket.socket]:
    """Bind the server's sockets, or raise an OSError that says what to do instead."""
    try:
        return bind_sockets(USUAL_PORT if port is None else port, host)
    except (OSError, UnicodeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE and port is None:
            return listen(host, 0)
        if code == errno.EADDRINUSE:
            problem = f"port {port} is in use. Choose another with --port, or leave --port out."
        elif code == errno.EACCES:
            problem = f"you may not listen on port {port or USUAL_PORT}. Choose another with --port."
        else:
            problem = (
                f"cannot listen on host {host!r}: it must be a name or address of this computer. "
                "Use 127.0.0.1 for yourself alone, or 0.0.0.0 to let others in."
            )
        raise OSError(problem) from error


def environment(scratch: Path) -> dict[str, str]:
    """Variables that keep the server and its kernels apart from the user's own Jupyter set-up."""
    variables = {
        "IPYTHONDIR": str(scratch),
        "JUPYTER_CONFIG_DIR": str(scratch),
        "JUPYTER_DATA_DIR": str(scratch),
        "JUPYTER_PATH": str(PACKAGE / "server" / "jupyter"),
    }
    # numba refuses to compile a cached function when it has nowhere to write.
    places = (PACKAGE / "simulation" / "__pycache__", user_cache_path("numba", appauthor=False))
    if "NUMBA_CACHE_DIR" not in os.environ and not any(map(_writable, places)):
        variables["NUMBA_CACHE_DIR"] = str(scratch / "numba")
    return variables


def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return True
    except OSError:
        return False


def _url(host: str, every_interface: bool, sockets: list[socket.socket]) -> str:
    name = "localhost" if every_interface else f"[{host}]" if ":" in host else host
    return f"http://{name}:{sockets[0].getsockname()[1]}/"
