"""Write a network to a file, and read it back.

Weights that come from random numbers or from floating-point algebra are stored, because another machine or
another NumPy could round them differently. The Hebbian weights are exact, so they are rebuilt.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from explorer.checks import check_number, check_whole
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters
from explorer.patterns.signs import unpack
from explorer.seeds import check_seed
from explorer.simulation.couplings.dense import Couplings, Wiring
from explorer.simulation.design import Design
from explorer.simulation.storage import archives

_KIND = "network"
_MOST_EPOCHS = 10**5


@dataclass(frozen=True, eq=False)
class SavedNetwork:
    """What a file holds. ``projection`` and ``branches`` are None in a network without such weights."""

    patterns: np.ndarray
    parameters: Parameters
    seed: int
    design: Design
    projection: Couplings | None
    branches: Couplings | None
    training_errors: list[float]


def write_network(path: Path, network: SavedNetwork) -> None:
    count, size = network.patterns.shape
    header: dict[str, Any] = {
        "size": size,
        "count": count,
        "seed": network.seed,
        "epochs": len(network.training_errors),
        **archives.design_header(network.design),
    }
    arrays = {
        "parameters": archives.parameter_table([network.parameters]),
        "pattern_bits": np.packbits(network.patterns > 0, axis=1),
        "training_errors": np.array(network.training_errors, "<f8"),
        **archives.transfer_arrays(network.design.transfer),
    }
    for name, couplings in (("projection", network.projection), ("branch", network.branches)):
        if couplings is not None:
            header[f"{name}_steps"] = couplings.steps
            arrays[f"{name}_counts"] = couplings.counts.astype("<i4", copy=False)
    archives.write_archive(path, _KIND, header, arrays)


def read_network(path: Path, transfer: Transfer | None, budget: float) -> SavedNetwork:
    """Read a network. Its size is checked against the budget before any large array is read."""
    with archives.open_archive(path, _KIND) as archive:
        header = archive.header
        count, size = (check_whole(name, header.get(name), 1) for name in ("count", "size"))
        seed, epochs = (
            check_seed(header.get("seed")),
            check_whole("epochs", header.get("epochs"), 0, _MOST_EPOCHS),
        )
        options: dict[str, Any] = {name: header.get(name) for name in archives.DESIGN_OPTIONS}
        archives.check_same_transfer(archive, transfer)
        design = Design(**options, transfer=transfer).checked()
        p = archives.parameters_of(archive.array("parameters", archives.PARAMETER_ROW, (1,))[0])
        design.footprint(size, count, p).check(budget)

        patterns = unpack(archive.array("pattern_bits", np.uint8, (count, -(-size // 8))), size)
        wiring, projection, branches = design.wiring(p), None, None
        if design.rule == "projection":
            projection = _read_couplings(archive, "projection", size, Wiring())
        if wiring.sampled_branches:
            branches = _read_couplings(archive, "branch", size, wiring)
        errors = archive.array("training_errors", "<f8", (epochs,)).tolist()
    return SavedNetwork(patterns, p, seed, design, projection, branches, errors)


def _read_couplings(archive: archives.Archive, name: str, size: int, wiring: Wiring) -> Couplings:
    steps = check_number(f"{name}_steps", archive.header.get(f"{name}_steps"), 1e-300)
    channels = max(1, wiring.sampled_branches) + wiring.split_inhibition
    counts = archive.array(f"{name}_counts", "<i4", (size, channels, size)).astype(np.int32, copy=False)
    largest_fields = sum(np.abs(sent, dtype=np.int64) for sent in counts)
    if np.max(largest_fields) > np.iinfo(np.int32).max:
        raise ValueError(f"it is damaged: the sums of its {name} weights overflow")
    return Couplings(counts, steps, wiring)
