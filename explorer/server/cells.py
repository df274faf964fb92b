"""Runs a served notebook's cells for the page template, and reports those that fail."""

import re
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any

from jupyter_core.utils import ensure_async
from nbclient.exceptions import DeadKernelError
from nbconvert.filters import strip_ansi
from nbformat.v4 import new_output
from voila.configuration import VoilaConfiguration
from voila.execute import VoilaExecutor

from explorer.server import handouts

# What Jupyter does not show, because a carriage return has overwritten it.
OVERWRITTEN = re.compile(r"^.*\r(?=[^\n])", re.MULTILINE)


async def run_cells(notebook: Any, name: str, kernel: Any) -> AsyncIterator[Any]:
    """Run the cells in order, and yield each with the outputs that a visitor may see.

    A failing cell gets its number as ``failed``, and the later cells still run. If the kernel ends, the
    remaining text is still given. A lesson has its file as ``lesson_path`` in its metadata.
    """
    run = _Run(notebook, name, await ensure_async(kernel))
    try:
        await run.connect()
        for index, cell in enumerate(notebook.cells):
            if cell.cell_type == "code":
                await run.execute(cell, index)
            if run.lesson:
                handouts.prepare_cell(run.lesson, cell)
            yield cell
    finally:
        run.client.stop_channels()


def traceback_text(error: dict[str, Any]) -> str:
    """Return the traceback of a kernel's error message, without its colours."""
    return strip_ansi("\n".join(error["traceback"])) or f"{error['ename']}: {error['evalue']}"


class _Run:
    """One notebook on one visitor's kernel."""

    def __init__(self, notebook: Any, name: str, kernel: Any) -> None:
        path = notebook.metadata.get("lesson_path")
        self.lesson = Path(path) if path else None
        self._name = self.lesson or f"{name}.ipynb"
        self._kernel, self._is_alive = kernel, True
        self._shows_tracebacks = VoilaConfiguration(config=kernel.config).show_tracebacks
        self._executor = VoilaExecutor(notebook, km=kernel, config=kernel.config, allow_errors=True)
        self.client = self._executor.kc = kernel.client()

    async def connect(self) -> None:
        """Wait for the kernel, and move it into the lesson's folder, where Jupyter would start it."""
        self.client.allow_stdin = False
        try:
            self.client.start_channels()
            await self.client.wait_for_ready(timeout=self._executor.startup_timeout)
        except RuntimeError as error:
            return self._give_up(f"its kernel did not start. {error}")
        steps = [f"__import__('os').environ['VOILA_KERNEL_ID'] = {self._kernel.kernel_id!r}"]
        if self.lesson:
            steps.append(f"__import__('os').chdir({str(self.lesson.parent)!r})")
        self.client.execute("\n".join(steps), silent=True, stop_on_error=False)

    async def execute(self, cell: Any, index: int) -> None:
        cell.outputs = []
        if not self._is_alive:
            return
        number = self._executor.code_cells_executed + 1  # as Jupyter shows it after Run All
        try:
            await self._executor.async_execute_cell(cell, index)
        except (DeadKernelError, TimeoutError) as error:
            self._give_up(f"cell [{number}] did not finish. {error}")
            cell.failed = number
        for error_output in (output for output in cell.outputs if output.output_type == "error"):
            if not _is_meant_to_fail(cell):
                cell.failed = number
                details = traceback_text(error_output)
                self._kernel.log.error("%s: cell [%d] failed.\n%s", self._name, number, details)
        if not self._shows_tracebacks:
            cell.outputs = _for_visitors(cell)
        cell.outputs = _with_joined_text(cell.outputs)

    def _give_up(self, reason: str) -> None:
        self._is_alive = False
        if not self._kernel.shutting_down:  # the server ends the kernel of a visitor who has left
            self._kernel.log.error("%s: %s", self._name, reason)


def _is_meant_to_fail(cell: Any) -> bool:
    return "raises-exception" in cell.metadata.get("tags", [])


def _for_visitors(cell: Any) -> list[Any]:
    """The outputs without warnings and tracebacks, which quote the notebook's code and its answers."""
    shown = []
    for output in cell.outputs:
        if output.output_type == "error":
            if _is_meant_to_fail(cell):
                shown.append(new_output("stream", text=f"{output.ename}: {output.evalue}\n"))
        elif output.get("name") != "stderr":
            shown.append(output)
    return shown


def _with_joined_text(outputs: list[Any]) -> list[Any]:
    """The outputs, with text that arrived in several pieces joined into one."""
    joined: list[Any] = []
    for output in outputs:
        if output.output_type == "stream" and joined and joined[-1].get("name") == output.name:
            output.text = joined.pop().text + output.text
        joined.append(output)
    for output in joined:
        if output.output_type == "stream":
            output.text = OVERWRITTEN.sub("", output.text)
    return joined
