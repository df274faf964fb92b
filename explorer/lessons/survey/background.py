"""The server's surveys. Each notebook runs once, and again after its code has changed."""

import logging
import threading
import time
from pathlib import Path

from explorer.lessons.survey.running import Survey, run_cells

# A notebook may take its questions from such files beside it.
_SOURCES = (".py", ".json", ".yaml", ".yml", ".toml")
_log = logging.getLogger(__name__)
_one_at_a_time = threading.Lock()
_newest: dict[Path, "BackgroundSurvey"] = {}


class BackgroundSurvey:
    """Runs a notebook's cells in a thread. ``result`` is None until the run has ended."""

    def __init__(self, path: Path, cells: dict[int, str], sources: object) -> None:
        self.path, self.cells, self.sources = path, cells, sources
        self.result: Survey | None = None
        self._started = time.monotonic()
        self._done = threading.Event()

    def wait(self, seconds: float) -> None:
        """Wait until the survey ends or is ``seconds`` old, so a slow one holds up only the first visit."""
        self._done.wait(max(0, self._started + seconds - time.monotonic()))

    def run(self) -> None:
        try:
            with _one_at_a_time:
                if _newest[self.path] is self:
                    self.result = run_cells(self.cells, self.path.parent)
                    if stop := self.result.interruption:  # a served page logs the errors of cells
                        _log.warning("While listing the exercises of %s: %s", self.path.name, stop)
        finally:
            self._done.set()


def survey_in_background(path: Path, cells: dict[int, str]) -> BackgroundSurvey:
    """Return the survey of these cells, and start it if they are new."""
    files = (file for file in path.parent.iterdir() if file.suffix in _SOURCES and file.is_file())
    sources = {file.name: file.stat().st_mtime_ns for file in files}
    survey = _newest.get(path)
    if survey is None or (survey.cells, survey.sources) != (cells, sources):
        survey = _newest[path] = BackgroundSurvey(path, cells, sources)
        threading.Thread(target=survey.run, daemon=True).start()
    return survey
