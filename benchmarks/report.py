"""The benchmark table, and running a benchmark so that it leaves nothing behind."""

import contextlib
import os
import shutil
import signal
import tempfile
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import psutil

HEAD = "| what | target | measured | met |\n|---|---|---|---|"


class Row(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool


def line(row: Row) -> str:
    return f"| {row.what} | {row.target} | {row.measured} | {'yes' if row.met else '**no**'} |"


def run(measure: Callable[[], Iterable[Row]], *, head: bool = True) -> None:
    """Print each row as it finishes."""
    if head:
        print(HEAD, flush=True)
    with leaving_nothing():
        for row in measure():
            print(line(row), flush=True)


@contextlib.contextmanager
def leaving_nothing() -> Iterator[None]:
    """On Ctrl-C or SIGTERM, end the servers and browsers that this process started, with their files."""
    scratch = tempfile.tempdir = os.environ["TMPDIR"] = tempfile.mkdtemp(prefix="dx-")

    # An exception raised here would land inside Playwright's event loop, and could hang the unwinding.
    def stop(number: int, _frame: object) -> None:
        started = psutil.Process().children(recursive=True)
        for end in (psutil.Process.terminate, psutil.Process.kill):
            for process in started:
                with contextlib.suppress(psutil.Error):
                    end(process)
            started = psutil.wait_procs(started, timeout=3)[1]
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(128 + number)

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    try:
        yield
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
