"""The .npz files that keep networks and sweeps: a JSON header and plain arrays, without pickles.

docs/simulation.md specifies the formats. Every later release must read what any release has written.
"""

import json
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import DTypeLike

from explorer.checks import check_whole
from explorer.files import replacing
from explorer.model.branch_function import Transfer
from explorer.model.own_branch import apply
from explorer.model.parameters import Parameters
from explorer.simulation.design import FLAGS, Design
from explorer.version import __version__

VERSIONS = (1, 2)
TRANSFER_INTERVALS = 512
_MOST_HEADER_BYTES, _LONGEST = 2**16, 10**7
# Written out, so that a later change to Parameters cannot change the format unnoticed.
PARAMETER_NAMES = (
    "dendritic_threshold",
    "spike_strength",
    "branches",
    "neuron_threshold",
    "load",
    "temperature",
    "weight_variance",
)
PARAMETER_ROW = np.dtype([(name, "<f8") for name in PARAMETER_NAMES])
CIRCUIT_ROW = np.dtype([("connectivity", "<f8"), ("activity", "<f8"), ("placement", "<U16")])


def write_archive(
    path: Path, kind: str, header: Mapping[str, Any], arrays: Mapping[str, Any], version: int = 1
) -> None:
    """Write the file atomically: whatever interrupts this, ``path`` holds the old file or the new one."""
    identity = {"format": _format_name(kind), "version": version, "written_by": __version__}
    with replacing(path) as stream:
        np.savez(stream, header=np.array(json.dumps(identity | dict(header)), "<U"), **arrays)


class Archive:
    """An open file. An array is read only if it has the type and shape that the caller expects."""

    def __init__(self, stream: IO[bytes], kind: str) -> None:
        foreign = f"it is not a {kind} saved by Dendrite Explorer"
        if stream.read(2) != b"PK":
            raise ValueError(foreign)
        with _as_damage():
            self._zip = zipfile.ZipFile(stream)
        self._members = {name[:-4]: name for name in self._zip.namelist() if name.endswith(".npy")}
        if not self.has("header"):
            raise ValueError(foreign)
        dtype, shape = self._layout("header")
        if dtype.kind != "U" or shape != () or dtype.itemsize > _MOST_HEADER_BYTES:
            raise ValueError(foreign)
        text = str(self.array("header", dtype, ()))
        try:
            self.header: dict[str, Any] = json.loads(text)
        except (ValueError, RecursionError):
            raise ValueError(foreign) from None
        if not isinstance(self.header, dict) or self.header.get("format") != _format_name(kind):
            raise ValueError(foreign)
        self.version: int = self.header.get("version", 0)
        if self.version not in VERSIONS:
            raise ValueError(
                f"it has format version {self.version!r:.20}, and this release ({__version__}) reads up to "
                f"version {VERSIONS[-1]}. A newer release of Dendrite Explorer may read it"
            )

    def has(self, name: str) -> bool:
        return name in self._members

    def count(self, name: str) -> int:
        """Return a length of some arrays, as the header gives it."""
        return check_whole(f"it is damaged: its header's {name}", self.header.get(name), 0, _LONGEST)

    def rename(self, old: str, new: str) -> None:
        """Let an array of an older format be read by its present name."""
        if self.has(old):
            self._members[new] = self._members.pop(old)

    def array(self, name: str, dtype: DTypeLike, shape: tuple[int, ...]) -> np.ndarray:
        if not self.has(name):
            raise ValueError(f"it is damaged: the array {name!r} is missing")
        found_type, found_shape = self._layout(name)
        if (found_type, found_shape) != (np.dtype(dtype), shape):
            raise ValueError(
                f"it is damaged: the array {name!r} should be {np.dtype(dtype)!s:.40} with shape {shape}, "
                f"but is {found_type!s:.40} with shape {found_shape!s:.60}"
            )
        with _as_damage(), self._zip.open(self._members[name]) as member:
            array = np.lib.format.read_array(member, allow_pickle=False)
            if member.read(1):  # zipfile compares the checksum only at the end of a member
                raise ValueError(f"the array {name!r} is too long")
        return np.asarray(array, order="C")

    def _layout(self, name: str) -> tuple[np.dtype, tuple[int, ...]]:
        """Return the type and shape that an array declares, without reading its values."""
        with _as_damage():
            # Other kinds of compression, and later versions of .npy, can take any amount of memory to read.
            if self._zip.getinfo(self._members[name]).compress_type not in (
                zipfile.ZIP_STORED,
                zipfile.ZIP_DEFLATED,
            ):
                raise ValueError(f"the array {name!r} has an unknown compression")
            with self._zip.open(self._members[name]) as member:
                if np.lib.format.read_magic(member) != (1, 0):
                    raise ValueError(f"the array {name!r} has an unknown layout")
                shape, _, dtype = np.lib.format.read_array_header_1_0(member)
        return dtype, shape


@contextmanager
def open_archive(path: Path, kind: str) -> Iterator[Archive]:
    """Open a file of this kind. Any ValueError within the block is given the file's name."""
    with path.open("rb") as stream:
        try:
            yield Archive(stream, kind)
        except ValueError as error:
            raise ValueError(f"Cannot use {path.name} as a {kind}: {str(error).rstrip('.')}.") from None


def _format_name(kind: str) -> str:
    return f"dendrite-explorer {kind}"


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except Exception as error:  # zipfile, zlib and NumPy raise many kinds of error for broken bytes
        raise ValueError(f"it is damaged or incomplete ({error!s:.100})") from None


def parameter_table(points: Sequence[Parameters]) -> np.ndarray:
    return np.array([tuple(getattr(p, name) for name in PARAMETER_NAMES) for p in points], PARAMETER_ROW)


def circuit_table(points: Sequence[Parameters]) -> np.ndarray:
    return np.array([(p.connectivity, p.activity, p.placement) for p in points], CIRCUIT_ROW)


def parameters_of(row: np.void, circuit: np.void | None = None) -> Parameters:
    """Return the parameters in a row of each table. Without a ``circuit`` they have the paper's."""
    rows = [row] if circuit is None else [row, circuit]
    return Parameters(**{name: one[name].item() for one in rows for name in one.dtype.names or ()})


def design_header(design: Design) -> dict[str, Any]:
    """Return the design's options for a header. Of a transfer function it says only whether there is one."""
    flags = {name: bool(getattr(design, name)) for name in FLAGS}
    return {"rule": design.rule.name, **flags, "transfer": design.transfer is not None}


def transfer_arrays(transfer: Transfer | None) -> dict[str, np.ndarray]:
    """Return the arrays by which a file recognises a transfer function, since it cannot hold the code."""
    return {} if transfer is None else {"transfer_means": transfer_means(transfer)}


def check_same_transfer(archive: Archive, transfer: Transfer | None) -> None:
    if not archive.header.get("transfer"):
        if transfer is not None:
            raise ValueError("it was saved without a transfer function, so transfer must be None")
    elif transfer is None:
        raise ValueError(
            "it was saved with a transfer function. A file holds no code, "
            "so pass the same function as transfer="
        )
    elif not same_means(
        transfer_means(transfer), archive.array("transfer_means", "<f8", (TRANSFER_INTERVALS,))
    ):
        raise ValueError("transfer gives other values than the function with which it was saved")


def same_means(means: np.ndarray, saved: np.ndarray) -> bool:
    return bool(np.allclose(means, saved, rtol=1e-9, atol=1e-12))


def transfer_means(transfer: Transfer) -> np.ndarray:
    """Return the function's mean over each of 512 intervals from −8 to 8, from 128 inputs in each."""
    inputs = np.arange(-(2**15), 2**15) / 2**12
    return apply(transfer, inputs).reshape(TRANSFER_INTERVALS, -1).mean(axis=1).astype("<f8")
