"""Start each visitor's kernel by forking one warm process. This is the server's side; see warm_process.py.

The server and each kernel share a pair of sockets. Over it the server sends the kernel's arguments and
environment, and the kernel answers with its process id. After that the pair stays open, so that each side
notices when the other ends. A kernel therefore outlives the warm process, but never the server.
"""

from __future__ import annotations

import asyncio
import atexit
import contextlib
import json
import os
import signal
import socket
import subprocess
import sys
from importlib.metadata import EntryPoint
from typing import Any

from jupyter_client.connect import KernelConnectionInfo
from jupyter_client.provisioning import KernelProvisionerFactory, LocalProvisioner

from explorer.server import kernel

COMMAND = [sys.executable, "-P", "-m", "explorer.server.warm_process"]
# Voila gives up on a kernel after a minute, and a start without forking must fit into the rest of it.
WARM_UP_SECONDS = 40


class WarmProcess:
    """The server's handle on the warm process, which it starts again if something has killed it.

    If the server is killed, the warm process removes the temporary folders that ``scratch`` lists.
    """

    def __init__(self) -> None:
        self.scratch: list[str] = []
        self._process: subprocess.Popen[bytes] | None = None
        self._requests: socket.socket | None = None

    def start(self) -> socket.socket:
        """Start the process unless it is running, and return the socket on which it takes requests."""
        # A process that ended with an error of its own would only fail again.
        was_killed = self._process is not None and (self._process.poll() or 0) < 0
        if self._requests is None or was_killed:
            self.stop()
            requests, its_end = socket.socketpair()
            with its_end:
                self._process = subprocess.Popen(
                    [*COMMAND, str(its_end.fileno()), *self.scratch],
                    env={**os.environ, **kernel.ENVIRONMENT},
                    stdin=subprocess.DEVNULL,
                    pass_fds=[its_end.fileno()],
                    start_new_session=True,  # Ctrl-C is for the server to handle
                )
            requests.setblocking(False)
            self._requests = requests
        return self._requests

    def stop(self) -> None:
        """End the process. The kernels that were forked from it go on."""
        if self._process is not None and self._requests is not None:
            self._process.kill()
            self._process.wait()
            self._requests.close()
        self._process = self._requests = None

    async def fork(self, arguments: list[str], env: dict[str, str], cwd: str) -> ForkedKernel:
        """Fork a kernel as soon as the process is warm. Raise ``OSError`` if the process ends first."""
        loop = asyncio.get_running_loop()
        line, kernels_end = socket.socketpair()
        try:
            with kernels_end:
                socket.send_fds(self.start(), [b"k"], [kernels_end.fileno()])
            line.setblocking(False)
            request = json.dumps({"arguments": arguments, "env": env, "cwd": cwd})
            await loop.sock_sendall(line, f"{request}\n".encode())
            if not (pid := await loop.sock_recv(line, 32)):
                raise ConnectionError("the warm process has ended")
        except BaseException:
            line.close()
            raise
        return ForkedKernel(int(pid), line)


WARM_PROCESS = WarmProcess()
atexit.register(WARM_PROCESS.stop)


class ForkedKernel:
    """The part of ``subprocess.Popen`` that a provisioner uses, for a child of another process."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int, line: socket.socket) -> None:
        self.pid, self._line = pid, line

    def poll(self) -> int | None:
        """Return None while the kernel runs, and 0 after that. Only a parent can learn the true status."""
        try:
            self._line.recv(1)
        except BlockingIOError:
            return None
        except OSError:
            pass
        self._line.close()
        return 0

    wait = poll  # a provisioner waits only once it has seen the kernel end

    def send_signal(self, number: int) -> None:
        """Signal the kernel and its children, unless it has ended and its id may be another process's."""
        if self.poll() is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.pid, number)


class ForkingProvisioner(LocalProvisioner):
    """Forks the kernel from the warm process, or starts it as a new process if that fails.

    The launch returns at once and finishes in a task. A browser can then load the page's scripts while the
    warm process is still starting.
    """

    process: Any
    _launching: asyncio.Task[None] | None = None

    @classmethod
    def register(cls) -> str:
        """Make the class known to jupyter_client, and return the name by which a kernelspec asks for it."""
        entry = EntryPoint("dendrite-fork", f"{__name__}:{cls.__name__}", KernelProvisionerFactory.GROUP_NAME)
        KernelProvisionerFactory.provisioners[entry.name] = entry
        return entry.name

    async def launch_kernel(self, cmd: list[str], **kwargs: Any) -> KernelConnectionInfo:
        self._launching = asyncio.create_task(self._launch(cmd, **kwargs))
        return self.connection_info

    async def _launch(self, cmd: list[str], **kwargs: Any) -> None:
        cwd = str(kwargs.get("cwd") or os.getcwd())
        try:
            async with asyncio.timeout(WARM_UP_SECONDS):
                self.process = await WARM_PROCESS.fork(cmd[len(kernel.COMMAND) :], kwargs["env"], cwd)
        except OSError as error:
            self.log.warning("A kernel could not be forked, so it starts as a new process: %r", error)
            await super().launch_kernel(cmd, **kwargs)
        else:
            self.pid, self.cwd = self.process.pid, cwd

    @property
    def _is_launching(self) -> bool:
        return self._launching is not None and not self._launching.done()

    @property
    def has_process(self) -> bool:
        return self._is_launching or super().has_process

    async def poll(self) -> int | None:
        return None if self._is_launching else await super().poll()

    async def send_signal(self, signum: int) -> None:
        if self._launching is not None and self._is_launching and signum != signal.SIGINT:
            self._launching.cancel()
            await asyncio.wait([self._launching])
        await super().send_signal(signum)

    async def kill(self, restart: bool = False) -> None:
        await self.send_signal(signal.SIGKILL)

    async def terminate(self, restart: bool = False) -> None:
        await self.send_signal(signal.SIGTERM)
