"""Write a network to a file, and read it back.

Weights that come from random numbers or from floating-point algebra are stored, because another machine or
another NumPy could round them differently. Hebb's weights are exact, so they are rebuilt.

A file has up to three sets of weights: the rule's ("learnt"), those with which the network runs ("branch"),
and in a diluted network those before the branch weights were sampled ("unsampled").
"""

from __future__ import annotations

from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from explorer.budget import check_fits
from explorer.checks import check_choice, check_flag, check_number, check_text, check_whole
from explorer.model.branch_function import Transfer
from explorer.model.parameters import Parameters, with_transfer
from explorer.patterns.signs import unpack
from explorer.seeds import check_seed
from explorer.simulation.couplings.base import Channels, Couplings
from explorer.simulation.couplings.dense import DenseCouplings
from explorer.simulation.couplings.given import Given
from explorer.simulation.couplings.sparse import SparseCouplings
from explorer.simulation.design import FLAGS, Design
from explorer.simulation.overlaps import StoredPatterns
from explorer.simulation.parts import Parts, Plan
from explorer.simulation.rules.catalogue import RULES
from explorer.simulation.rules.own import GivenWeights
from explorer.simulation.rules.rule import Learnt, Rule, pattern_mean
from explorer.simulation.steps import finish
from explorer.simulation.storage import archives

_KIND, _VERSION = "network", 2
_MOST_EPOCHS = 10**5
_ADVICE = "Pass a larger budget."


def write_network(path: Path, parts: Parts) -> None:
    plan, learnt = parts.plan, parts.learnt
    p, (count, size) = plan.parameters, plan.patterns.signs.shape
    header: dict[str, Any] = {
        "size": size,
        "count": count,
        "seed": plan.seed,
        "epochs": len(learnt.errors),
        **archives.design_header(plan.design),
        "own_rule": not parts.rule.built_in,
        "transfer": p.transfer is not None,
        "transfer_argument": plan.design.transfer is not None,
    }
    arrays = {
        "parameters": archives.parameter_table([p]),
        "circuit": archives.circuit_table([p]),
        "pattern_bits": np.packbits(plan.patterns.signs > 0, axis=1),
        "training_errors": np.array(learnt.errors, "<f8"),
        **archives.transfer_arrays(p.transfer),
    }
    if learnt.clusters is not None:
        arrays["clusters"] = learnt.clusters.astype("<u2", copy=False)
    weights: dict[str, Couplings] = {"learnt": learnt.weights}
    if _is_random(plan, learnt):
        weights["branch"] = parts.couplings
    if parts.stored not in weights.values():
        weights["unsampled"] = parts.stored
    for name, couplings in weights.items():
        if isinstance(couplings, Given):
            _add_couplings(header, arrays, name, couplings)
    archives.write_archive(path, _KIND, header, arrays, _VERSION)


def _is_random(plan: Plan, learnt: Learnt) -> bool:
    """Return whether random numbers turn the rule's weights into the couplings."""
    wiring = plan.design.wiring(plan.parameters)
    if learnt.weights.channels.branches:
        return wiring.connectivity < 1
    return bool(wiring.branches) or wiring.connectivity < 1


def _add_couplings(header: dict[str, Any], arrays: dict[str, Any], name: str, couplings: Given) -> None:
    header[f"{name}_steps"], header[f"{name}_branches"] = couplings.steps, couplings.channels.branches
    arrays[f"{name}_counts"] = couplings.counts.astype("<i4", copy=False)
    if isinstance(couplings, SparseCouplings):
        header[f"{name}_synapses"], header[f"{name}_width"] = couplings.counts.shape
        arrays[f"{name}_starts"] = couplings.starts.astype("<u8", copy=False)
        arrays[f"{name}_targets"] = couplings.targets.astype("<u4", copy=False)


def read_network(path: Path, transfer: Transfer | None, budget: float) -> Parts:
    """Read a network. Its size is checked against the budget before any large array is read."""
    with archives.open_archive(path, _KIND) as archive:
        header = archive.header
        count, size = (check_whole(name, header.get(name), 1) for name in ("count", "size"))
        p = _read_parameters(archive, transfer)
        if archive.version == 1:
            _upgrade_version_1(archive, p)
        reader = _WeightReader(archive, size, p, budget)
        design = _read_design(header, reader, transfer)
        design.footprint(size, count, p).check(budget)

        signs = unpack(archive.array("pattern_bits", np.uint8, (count, -(-size // 8))), size)
        clusters = _read_clusters(archive, p, signs) if design.rule.built_in else None
        weights = design.rule.rebuilt(signs, p, clusters) or reader.learnt
        epochs = check_whole("epochs", header.get("epochs"), 0, _MOST_EPOCHS)
        learnt = Learnt(weights, tuple(archive.array("training_errors", "<f8", (epochs,)).tolist()), clusters)

        plan = Plan(StoredPatterns(signs), p, check_seed(header.get("seed")), design, budget)
        if not _is_random(plan, learnt):
            return finish(plan.wired(learnt))
        couplings = reader.read("branch", design.split_inhibition)
        unsampled: list[Couplings] = [reader.read("unsampled")] if "unsampled_steps" in header else []
        return Parts(plan, plan.check(learnt), learnt, couplings, unsampled)


def _read_parameters(archive: archives.Archive, transfer: Transfer | None) -> Parameters:
    archives.check_same_transfer(archive, transfer)
    row = archive.array("parameters", archives.PARAMETER_ROW, (1,))[0]
    circuit = archive.array("circuit", archives.CIRCUIT_ROW, (1,))[0] if archive.version > 1 else None
    return with_transfer(archives.parameters_of(row, circuit), transfer)


def _read_design(header: dict[str, Any], reader: _WeightReader, transfer: Transfer | None) -> Design:
    if check_flag("own_rule", header.get("own_rule")):
        rule: Rule = GivenWeights(reader.learnt, check_text("rule", header.get("rule")))
    else:
        rule = RULES[check_choice("rule", header.get("rule"), tuple(RULES))]
    flags: dict[str, Any] = {name: header.get(name) for name in FLAGS}
    as_argument = check_flag("transfer_argument", header.get("transfer_argument"))
    return Design(rule, **flags, transfer=transfer if as_argument else None)


def _upgrade_version_1(archive: archives.Archive, p: Parameters) -> None:
    """Version 1 had the paper's circuit, dense weights, and other names for a rule's weights."""
    header = archive.header
    trained = header.get("rule") == "trained"
    old_name = "branch" if trained else "projection"
    archive.rename(f"{old_name}_counts", "learnt_counts")
    header |= {
        "own_rule": False,
        "transfer_argument": p.transfer is not None,
        "learnt_steps": header.get(f"{old_name}_steps"),
        "learnt_branches": p.branches if trained else 0,
        "branch_branches": p.branches,
    }


def _read_clusters(archive: archives.Archive, p: Parameters, signs: np.ndarray) -> np.ndarray | None:
    if p.placement != "clustered":
        return None
    clusters = archive.array("clusters", "<u2", signs.T.shape).astype(np.uint16, copy=False)
    if clusters.max() >= p.branches:
        raise ValueError("it is damaged: it stores a pattern on a branch that does not exist")
    return clusters


class _WeightReader:
    """The kernels trust their arrays, so every index and every sum is checked here."""

    def __init__(self, archive: archives.Archive, size: int, p: Parameters, budget: float) -> None:
        self._archive, self._size, self._p, self._budget = archive, size, p, budget

    @cached_property
    def learnt(self) -> Given:
        return self.read("learnt")

    def read(self, name: str, soma: bool = False) -> Given:
        header, size, mean = self._archive.header, self._size, pattern_mean(self._p)
        steps = check_number(f"{name}_steps", header.get(f"{name}_steps"), 1e-300)
        if (branches := header.get(f"{name}_branches")) not in (0, self._p.branches):
            raise ValueError(f"it is damaged: its {name} weights have {branches!r:.20} branches")
        channels = Channels(int(branches), soma)
        couplings: Given
        if f"{name}_synapses" in header:
            couplings = SparseCouplings(*self._synapses(name, channels), steps, mean, channels)
        else:
            couplings = DenseCouplings(
                self._counts(name, (size, channels.total, size)), steps, mean, channels
            )
        if couplings.channel_sums(1).max() * (1 + abs(mean)) > np.iinfo(np.int32).max:
            raise ValueError(f"it is damaged: the sums of its {name} weights overflow")
        return couplings

    def _counts(self, name: str, shape: tuple[int, ...]) -> np.ndarray:
        check_fits(f"Its array {name}_counts", 4 * int(np.prod(shape, dtype=object)), self._budget, _ADVICE)
        return self._archive.array(f"{name}_counts", "<i4", shape).astype(np.int32, copy=False)

    def _synapses(self, name: str, channels: Channels) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        archive, places = self._archive, self._size * channels.total
        synapses = check_whole(f"{name}_synapses", archive.header.get(f"{name}_synapses"))
        width = check_whole(f"{name}_width", archive.header.get(f"{name}_width"), 1, channels.total)
        check_fits("Its list of synapses", 4 * synapses * (1 + width) + 8 * places, self._budget, _ADVICE)
        counts = self._counts(name, (synapses, width))
        starts = archive.array(f"{name}_starts", "<u8", (self._size + 1,)).astype(np.uint64, copy=False)
        targets = archive.array(f"{name}_targets", "<u4", (synapses,)).astype(np.uint32, copy=False)
        ordered = starts[0] == 0 and starts[-1] == synapses and (starts[:-1] <= starts[1:]).all()
        if not ordered or int(targets.max(initial=0)) + width > places:
            raise ValueError(f"it is damaged: its {name} synapses join neurons that do not exist")
        return starts, targets, counts
