"""Keep a sweep's finished realisations in a file, so that an interrupted sweep can resume."""

import hashlib
import time
import warnings
from collections.abc import Generator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from explorer.model.parameters import Parameters
from explorer.simulation.storage import archives
from explorer.simulation.sweeps.realisation import SweepSettings
from explorer.simulation.sweeps.results import Sweep

_KIND = "checkpoint"
_WRITING_SHARE = 0.05  # the largest share of a sweep's time that is spent on writing
_ADVICE = "Pass the same arguments to resume that sweep, or choose another file"


class Checkpoint:
    """The file behind ``values``, the overlaps of a sweep as [point, repeat] with NaN where unfinished.

    Creating it fills ``values`` from an existing file, or else writes a new one. So a file of another sweep,
    or a folder that cannot be written to, is reported before any work is done.
    """

    def __init__(
        self, path: Path, points: Sequence[Parameters], settings: SweepSettings, values: np.ndarray
    ) -> None:
        self._path, self._values = path.absolute(), values
        self._header = _header(settings, *values.shape)
        self._transfer = settings.design.transfer
        self._arrays = {
            "points": archives.parameter_table(points),
            **archives.transfer_arrays(self._transfer),
        }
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
        return int(np.count_nonzero(~np.isnan(self._values)))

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
                warnings.warn(
                    f"The sweep continues, but its checkpoint was not written: {error}", stacklevel=3
                )
        self._due = start + (time.monotonic() - start) / _WRITING_SHARE

    def _write(self) -> None:
        arrays = self._arrays | {"values": self._values.astype("<f8", copy=False)}
        archives.write_archive(self._path, _KIND, self._header, arrays)

    def _read(self) -> None:
        with archives.open_archive(self._path, _KIND) as archive:
            self._check_same_arguments(archive)
            values = archive.array("values", "<f8", self._values.shape)
            if (np.abs(values) > 1).any():
                raise ValueError("it is damaged: it holds overlaps beyond ±1")
        np.copyto(self._values, values, where=np.isnan(self._values))

    def _check_same_arguments(self, archive: archives.Archive) -> None:
        archives.check_same_transfer(archive, self._transfer)
        for name, now in self._header.items():
            if (then := archive.header.get(name)) == now:
                continue
            if name == "patterns":
                raise ValueError(f"it belongs to a sweep with other patterns. {_ADVICE}")
            if name == "points":
                raise ValueError(f"its number of points is {then!r:.60}, not {now}. {_ADVICE}")
            raise ValueError(f"it belongs to a sweep with {name}={then!r:.60}, not {now!r}. {_ADVICE}")
        points = self._arrays["points"]
        saved = archive.array("points", archives.PARAMETER_ROW, points.shape)
        for name in archives.PARAMETER_NAMES:
            for at in np.flatnonzero(saved[name] != points[name])[:1]:
                raise ValueError(
                    f"it belongs to a sweep in which points[{at}] has {name}={saved[name][at]}, "
                    f"not {points[name][at]}. {_ADVICE}"
                )


def _header(settings: SweepSettings, points: int, repeats: int) -> dict[str, Any]:
    """Return the arguments that decide a sweep's numbers, apart from the points themselves."""
    patterns = settings.patterns
    digest = None if patterns is None else hashlib.sha256(np.packbits(patterns > 0, axis=1).data).hexdigest()
    return {
        "points": points,
        "patterns": digest,
        "size": settings.size,
        "repeats": repeats,
        "sweeps": settings.sweeps,
        "seed": settings.seed,
        "damage": settings.damage,
        **archives.design_header(settings.design),
    }
