"""Keep a sweep's finished realisations in a file, so that the sweep can resume and grow."""

import math
import time
from collections.abc import Generator, Sequence
from contextlib import closing
from pathlib import Path

import numpy as np

from explorer.budget import check_fits
from explorer.checks import warn
from explorer.model.parameters import Parameters
from explorer.patterns.activity import BALANCED
from explorer.simulation.storage import archives
from explorer.simulation.storage.sweep_identity import Identity, Point, point_arrays, point_of, saved_points
from explorer.simulation.sweeps.realisation import SweepSettings
from explorer.simulation.sweeps.results import Sweep

_KIND, _VERSION = "checkpoint", 2
_WRITING_SHARE = 0.05  # the largest share of a sweep's time that is spent on writing


class Checkpoint:
    """The file behind ``table[point, repeat]``, which has the overlap and the measures of each realisation.

    Creating it fills the table from an existing file, or else writes a new one. So a file of another sweep,
    or a folder that cannot be written to, is reported before any work is done. The file also keeps the points
    and repeats of earlier calls that this one does not ask for.
    """

    def __init__(
        self, path: Path, points: Sequence[Parameters], settings: SweepSettings, table: np.ndarray
    ) -> None:
        self._path, self._table, self._identity = path.absolute(), table, Identity(settings)
        self._points, self._budget = [point_of(p) for p in points], settings.budget
        self._earlier: dict[Point, np.ndarray] = {}
        if path.exists():
            self._read()
        else:
            self._write()
        self._saved, self._due, self._warned = self._finished(), 0.0, False

    def saving(self, snapshots: Generator[Sweep, None, None]) -> Generator[Sweep, None, None]:
        """Pass on the snapshots. Save new results on the way, and at the end however the sweep ends."""
        try:
            with closing(snapshots):
                for snapshot in snapshots:
                    if snapshot.progress == 1 or time.monotonic() >= self._due:
                        self._save_new_results()
                    yield snapshot
        finally:
            self._save_new_results()

    def _finished(self) -> int:
        return int(np.count_nonzero(~np.isnan(self._table[..., 0])))

    def _save_new_results(self) -> None:
        if self._finished() == self._saved:
            return
        start = time.monotonic()
        try:
            if self._path.exists():  # a later call may have used the file while this sweep was suspended
                self._read()
            self._write()
            self._saved = self._finished()
        except (OSError, ValueError) as error:  # raising would also lose the results that are in memory
            if not self._warned:
                self._warned = True
                warn(f"The sweep continues, but its checkpoint was not written: {error}")
        self._due = start + (time.monotonic() - start) / _WRITING_SHARE

    def _write(self) -> None:
        points = list(dict.fromkeys([*self._points, *self._earlier]))
        repeats = max(self._table.shape[1], *map(len, self._earlier.values()), 0)
        table = np.full((len(points), repeats, self._table.shape[2]), np.nan, "<f8")
        rows = dict(zip(points, table, strict=True))
        for point, found in [*self._earlier.items(), *zip(self._points, self._table, strict=True)]:
            _fill(rows[point], found)
        header, arrays = self._identity.record()
        counts, tables = point_arrays(points)
        header |= counts | {"repeats": repeats}
        arrays |= tables | {"values": table[..., 0], "measures": table[..., 1:]}
        archives.write_archive(self._path, _KIND, header, arrays, _VERSION)

    def _read(self) -> None:
        with archives.open_archive(self._path, _KIND) as archive:
            self._identity.check(archive)
            points = saved_points(archive, self._points)
            shape, measures = (len(points), archive.count("repeats")), self._table.shape[2] - 1
            check_fits(
                "its table", 8 * math.prod(shape) * (1 + measures), self._budget, "Pass a larger budget."
            )
            table = archive.array("values", "<f8", shape)[..., None]
            balanced = np.array([point.p.activity == BALANCED for point in points], bool)
            if (np.abs(table[balanced]) > 1).any():
                raise ValueError("it is damaged: it holds overlaps beyond ±1")
            if measures:
                table = np.dstack([table, archive.array("measures", "<f8", (*shape, measures))])
        self._earlier = {}
        for point, found in zip(points, table, strict=True):
            _fill(self._earlier.setdefault(point, found), found)
        for point, row in zip(self._points, self._table, strict=True):
            if point in self._earlier:
                _fill(row, self._earlier[point])


def _fill(row: np.ndarray, found: np.ndarray) -> None:
    """Copy each repeat that ``found`` has and ``row`` lacks."""
    repeats = min(len(row), len(found))
    np.copyto(row[:repeats], found[:repeats], where=np.isnan(row[:repeats, :1]))
