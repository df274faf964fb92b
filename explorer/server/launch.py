"""Start the server for the ``dendrite-explorer`` command, and leave nothing behind when it stops."""

import contextlib
import errno
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path

from tornado.netutil import bind_sockets

from explorer.server import kernel, limits
from explorer.server.files import PACKAGE
from explorer.server.forking import WARM_PROCESS
from explorer.server.options import Options

USUAL_PORT = 8866


def serve(options: Options) -> None:
    """Serve the dashboard and the lessons until a signal stops the server."""
    sockets = listen(options.host, options.port)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="dendrite-explorer-", ignore_cleanup_errors=True) as scratch:
        os.environ.update(environment(Path(scratch)))
        # jsonschema does without this, and importing it would take most of the server's start.
        sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
        with _warming_up(scratch):
            from explorer.server.app import Server

            Server(options, sockets, Path(scratch)).run()


@contextlib.contextmanager
def _warming_up(scratch: str) -> Iterator[None]:
    """Prepare for the first visitor in another process, while this one imports Voila."""
    with contextlib.ExitStack() as on_leaving:
        if limits.forks_kernels():
            WARM_PROCESS.scratch = [scratch]
            WARM_PROCESS.start()
            on_leaving.callback(WARM_PROCESS.stop)
        else:
            compiling = subprocess.Popen(
                [sys.executable, "-P", "-m", "explorer.server.warm"],
                env={**os.environ, **kernel.ENVIRONMENT},
                # Ctrl-C is for the server to handle. The first says so on POSIX, the second on Windows.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            threading.Thread(target=compiling.wait, daemon=True).start()
            on_leaving.callback(compiling.wait)
            on_leaving.callback(compiling.kill)
        yield


def listen(host: str, port: int | None) -> list[socket.socket]:
    """Bind the server's sockets, or raise an OSError that says what to do instead.

    Without a ``port``, take the usual one, or any free one if that is in use.
    """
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
    return {
        "IPYTHONDIR": str(scratch),
        "JUPYTER_CONFIG_DIR": str(scratch),
        "JUPYTER_DATA_DIR": str(scratch),
        "JUPYTER_PATH": str(PACKAGE / "server" / "jupyter"),
    }
