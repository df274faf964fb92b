"""What a checkpoint records of a sweep's arguments, so that it gives its numbers to no other sweep."""

import hashlib
import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from explorer.checks import warn
from explorer.model.branch_function import BranchFunction
from explorer.model.parameters import Parameters
from explorer.simulation.design import FLAGS
from explorer.simulation.storage import archives
from explorer.simulation.storage.fingerprints import CODE, PYTHON, Fingerprint, fingerprint
from explorer.simulation.sweeps.realisation import SweepSettings

_ADVICE = "Pass the same arguments to resume that sweep, or choose another file"


class Identity:
    """The arguments that decide a sweep's numbers at every point."""

    def __init__(self, settings: SweepSettings) -> None:
        rule, patterns = settings.design.rule, settings.patterns
        digest = None if patterns is None else hashlib.sha256(np.packbits(patterns > 0, axis=1).data)
        self._header = {
            "patterns": digest and digest.hexdigest(),
            **{name: getattr(settings, name) for name in ("size", "sweeps", "seed", "damage")},
            "rule": "own" if callable(rule.identity) else rule.identity,
            **{name: bool(getattr(settings.design, name)) for name in FLAGS},
            "measure": list(settings.measures),
        }
        functions: dict[str, Any] = {"rule": rule.identity} | {
            f"measure[{name!r}]": one for name, one in settings.measures.items()
        }
        self._functions: dict[str, Any] = {name: one for name, one in functions.items() if callable(one)}
        self._fingerprints = {name: fingerprint(one) for name, one in self._functions.items()}

    def record(self) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
        """Return the entries of the header, and the arrays."""
        text = json.dumps({name: self._settings_of(name) for name in self._functions}).encode()
        header = self._header | {"python": PYTHON, "fingerprint_bytes": len(text)}
        return header, {"fingerprints": np.frombuffer(text, np.uint8)}

    def _settings_of(self, name: str) -> Fingerprint:
        """A variable that changes during the sweep, such as a count of calls, is not a setting."""
        now = fingerprint(self._functions[name])
        return {
            part: digest
            for part, digest in self._fingerprints[name].items()
            if part == CODE or now.get(part) == digest
        }

    def check(self, archive: archives.Archive) -> None:
        """Raise a ValueError that names the first argument that differs from the file's."""
        saved: dict[str, Any] = {"measure": []} | archive.header
        for name, now in self._header.items():
            if (then := saved.get(name)) == now:
                continue
            if name == "patterns":
                raise ValueError(f"it belongs to a sweep with other patterns. {_ADVICE}")
            raise ValueError(f"it belongs to a sweep with {name}={then!r:.60}, not {now!r}. {_ADVICE}")
        if self._functions:
            self._check_functions(archive)

    def _check_functions(self, archive: archives.Archive) -> None:
        text = archive.array("fingerprints", np.uint8, (archive.count("fingerprint_bytes"),)).tobytes()
        try:
            saved: dict[str, Fingerprint] = {name: dict(json.loads(text)[name]) for name in self._functions}
        except (ValueError, TypeError, KeyError, RecursionError):
            raise ValueError("it is damaged: the record of its functions cannot be read") from None
        if archive.header.get("python") != PYTHON:
            warn(
                f"The checkpoint was written with Python {archive.header.get('python')!s:.10}, so it cannot "
                f"tell whether {' and '.join(saved)} changed. The sweep goes on as if nothing did."
            )
            return
        for name, then in saved.items():
            for part in (part for part in then if then[part] != self._fingerprints[name].get(part)):
                cause = "its code differs" if part == CODE else f"it reads another value of {part!r:.60}"
                raise ValueError(f"it belongs to a sweep with another {name}: {cause}. {_ADVICE}")


class Point(NamedTuple):
    """A point as a file holds it. ``transfer`` has the bytes of `archives.transfer_means`, or none."""

    p: Parameters
    transfer: bytes


def point_of(p: Parameters) -> Point:
    return Point(p.replace(transfer=None), b"" if p.transfer is None else _transfer_bytes(p.branch))


@lru_cache(maxsize=32)
def _transfer_bytes(branch: BranchFunction) -> bytes:
    return archives.transfer_means(branch).tobytes()


def point_arrays(points: Sequence[Point]) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Return the entries of the header and the arrays that hold the points."""
    plain = [point.p for point in points]
    transfers = list(dict.fromkeys(point.transfer for point in points if point.transfer))
    chosen = [transfers.index(point.transfer) if point.transfer else -1 for point in points]
    return {"points": len(points), "transfers": len(transfers)}, {
        "points": archives.parameter_table(plain),
        "circuits": archives.circuit_table(plain),
        "point_transfers": np.array(chosen, "<i8"),
        "transfer_means": np.frombuffer(b"".join(transfers), "<f8").reshape(-1, archives.TRANSFER_INTERVALS),
    }


def saved_points(archive: archives.Archive, wanted: Sequence[Point]) -> list[Point]:
    """Return the file's points. A branch function that agrees with a wanted one is given as that one."""
    count = archive.count("points")
    rows = archive.array("points", archives.PARAMETER_ROW, (count,))
    if archive.version == 1:  # the paper's circuit, and one branch function for all points
        plain = [archives.parameters_of(row) for row in rows]
        has_transfer = bool(archive.header.get("transfer"))
        means = (
            [archive.array("transfer_means", "<f8", (archives.TRANSFER_INTERVALS,))] if has_transfer else []
        )
        chosen = [0 if has_transfer else -1] * count
    else:
        plain = list(
            map(archives.parameters_of, rows, archive.array("circuits", archives.CIRCUIT_ROW, (count,)))
        )
        shape = archive.count("transfers"), archives.TRANSFER_INTERVALS
        means = list(archive.array("transfer_means", "<f8", shape))
        chosen = archive.array("point_transfers", "<i8", (count,)).tolist()
    if not all(-1 <= at < len(means) for at in chosen):
        raise ValueError("it is damaged: a point's transfer function is missing")
    known = {point.transfer for point in wanted if point.transfer}
    transfers = [*(_recognised(one, known) for one in means), b""]
    points = [Point(p, transfers[at]) for p, at in zip(plain, chosen, strict=True)]
    _check_no_transfer_replaced(set(points), set(wanted))
    return points


def _recognised(means: np.ndarray, known: set[bytes]) -> bytes:
    """Another machine may round a function's values differently."""
    if means.tobytes() in known:
        return means.tobytes()
    alike = (one for one in known if archives.same_means(means, np.frombuffer(one, "<f8")))
    return next(alike, means.tobytes())


def _check_no_transfer_replaced(saved: set[Point], wanted: set[Point]) -> None:
    """A point that comes back with another branch function was more likely edited than meant as a new one."""
    dropped = {point.p: point.transfer for point in saved - wanted}
    for point in wanted - saved:
        if point.p not in dropped:
            continue
        if not dropped[point.p]:
            cause = "it was saved without a transfer function, so transfer must be None"
        elif not point.transfer:
            cause = "it was saved with a transfer function, so the points must have that function"
        else:
            cause = "transfer gives other values than the function with which it was saved"
        raise ValueError(f"{cause}. To compare branch functions in one file, pass the points of both")
