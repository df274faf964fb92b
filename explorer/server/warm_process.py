"""The warm process: it loads what all visitors share, and then forks a kernel for each of them.

It is started by forking.py, and runs on Linux only. A fork copies only the calling thread, so this process
must hold no other thread and no zmq context. It never reads a visitor's request: the forked kernel does.
"""

import contextlib
import gc
import importlib
import json
import os
import shutil
import signal
import socket
import sys
import threading
from pathlib import Path

from explorer.server import kernel

KERNEL_NAME = "dendrite-kernel"  # as `top` shows it
# Every kernel, or every lesson, would import these after the fork.
PRELOADED = (
    "IPython.core.completerlib",
    "IPython.core.debugger",
    "ipykernel.debugger",
    "explorer.lessons.widget",
)


def main() -> None:
    """Warm up, and fork on each request until the server ends."""
    descriptor, *scratch = sys.argv[1:]
    with socket.socket(fileno=int(descriptor)) as requests:
        _warm_up()
        line = _fork_on_request(requests)
    if line is not None:
        _become_kernel(line)
    else:  # a server that stops in order ends this process first, so the server was killed
        for folder in scratch:
            shutil.rmtree(folder, ignore_errors=True)


def _warm_up() -> None:
    """Import the kernel and the dashboard, load the compiled simulations, and run the opening page once."""
    kernel.load()
    for module in PRELOADED:
        importlib.import_module(module)
    from ipywidgets import Widget

    from explorer.server.warm import warm_cache
    from explorer.ui.widgets.dashboard import dashboard

    warm_cache()
    dashboard(temperature=1.0).simulate(wait=True)
    Widget.close_all()  # or each kernel would send these widgets to its page
    for thread in threading.enumerate():
        if thread is not threading.current_thread():
            thread.join(timeout=5)
    if threading.active_count() > 1:
        sys.exit(f"Kernels cannot be forked, because these threads are running: {threading.enumerate()}")
    # The collector writes to each object that it visits, which would copy the shared pages into every kernel.
    gc.freeze()


def _fork_on_request(requests: socket.socket) -> socket.socket | None:
    """In each child, return its line to the server. In the parent, return None once the server has ended."""
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # the system then reaps the kernels that end
    while descriptors := socket.recv_fds(requests, 1, 1)[1]:
        line = socket.socket(fileno=descriptors[0])
        # When a fork fails, the server sees the line close, and tries a new process.
        with contextlib.suppress(OSError):
            if os.fork() == 0:
                signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                return line
        line.close()
    return None


def _become_kernel(line: socket.socket) -> None:
    """Take on the visitor's environment and a random state of one's own, and run the kernel."""
    import numpy as np

    os.setsid()
    try:
        with line.makefile("rb") as incoming:
            request = json.loads(incoming.readline())
        os.chdir(request["cwd"])
        with contextlib.suppress(OSError):
            Path("/proc/self/comm").write_text(KERNEL_NAME)
        line.sendall(str(os.getpid()).encode())
    except (OSError, ValueError):  # the server has stopped waiting for this kernel
        return
    os.environ.clear()
    os.environ.update(request["env"])
    np.random.seed()  # noqa: NPY002 (Python and numba reseed their own global generators after a fork)

    line.set_inheritable(False)
    os.register_at_fork(after_in_child=line.close)
    threading.Thread(target=_end_with_server, args=[line], daemon=True).start()
    # ipykernel ends with its parent, which here is the warm process, unless the parent is said to be init.
    kernel.run([*request["arguments"], "--IPKernelApp.parent_handle=1"])


def _end_with_server(line: socket.socket) -> None:
    with contextlib.suppress(OSError):
        line.recv(1)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main()
