import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

import explorer as ex
from explorer.simulation.rules import trained
from tests.simulation.test_footprint import estimate, peak_below
from tests.simulation.test_network import VARIANTS, P

FIXTURES = Path(__file__).with_name("fixtures")
PATTERNS = ex.random_patterns(5, 37, seed=1)
CUE = ex.flip_fraction(PATTERNS[0], 0.3)
EVERY_VARIANT = VARIANTS | {
    "trained": (P, {"rule": "trained"}),
    "trained with a transfer": (P, {"rule": "trained", "transfer": np.tanh}),
    "transfer": (P, {"transfer": np.tanh}),
    "split projection": (P.replace(weight_variance=0), {"rule": "projection", "split_inhibition": np.True_}),
}


@pytest.fixture
def file(tmp_path):
    ex.Network(PATTERNS, P).save(tmp_path / "network.npz")
    return tmp_path / "network.npz"


def behaviour(net):
    recording = net.record(CUE, 3, seed=8, every=5)
    weights = net.weights, net.branch_weights, net.somatic_weights
    return [recording.states, recording.energy, net.patterns, net.training_errors, *weights]


def rewrite(file, header=(), **arrays):
    with np.load(file) as old:
        content = dict(old) | arrays
    content["header"] = json.dumps(json.loads(str(content["header"])) | dict(header))
    np.savez(file, **{name: array for name, array in content.items() if array is not None})


@pytest.mark.parametrize("variant", EVERY_VARIANT)
def test_a_loaded_network_behaves_as_the_saved_one(variant, file):
    p, options = EVERY_VARIANT[variant]
    saved = ex.Network(PATTERNS, p.replace(temperature=0.6), seed=2**70, **options)
    saved.save(file)
    loaded = ex.load_network(file, transfer=options.get("transfer"))
    assert loaded.parameters == saved.parameters
    np.testing.assert_equal(behaviour(loaded), behaviour(saved))
    other = P.replace(branches=2)
    np.testing.assert_equal(behaviour(loaded.with_parameters(other)), behaviour(saved.with_parameters(other)))


def test_the_file_records_the_versions_and_holds_no_pickles(file):
    with np.load(file, allow_pickle=False) as content:
        header = json.loads(str(dict(content)["header"]))
    assert (header["version"], header["written_by"]) == (2, ex.__version__)


@pytest.mark.parametrize("name", ["trained", "projection", "linear"])
def test_files_of_version_1_give_their_recorded_runs(name, monkeypatch):
    monkeypatch.delattr(trained, "train")  # the weights must come from the file
    transfer = np.tanh if name == "projection" else None
    net = ex.load_network(FIXTURES / f"network-v1-{name}.npz", transfer=transfer)
    run = net.run(net.patterns[0], 5, seed=3)
    expected = json.loads((FIXTURES / "network-v1-runs.json").read_text())[name]
    assert run.state.tolist() == expected["state"]
    assert run.energy == pytest.approx(expected["energy"], rel=1e-9)


@pytest.mark.parametrize("name", ["diluted", "clustered", "sparse-rule", "branch-weights"])
def test_files_of_version_2_give_their_recorded_runs(name):
    net = ex.load_network(
        FIXTURES / f"network-v2-{name}.npz", transfer=np.tanh if name == "diluted" else None
    )
    run = net.run(net.patterns[0], 5, seed=3)
    expected = json.loads((FIXTURES / "network-v2-runs.json").read_text())[name]
    assert run.state.tolist() == expected["state"]
    assert run.energy == pytest.approx(expected["energy"], rel=1e-9)


@pytest.mark.parametrize(
    ("array", "change", "message"),
    [
        ("branch_targets", lambda targets: targets + 3, "neurons that do not exist"),
        ("branch_starts", lambda starts: starts[::-1], "neurons that do not exist"),
        ("branch_counts", lambda counts: counts[1:], "should be int32 with shape"),
        ("branch_counts", lambda counts: counts * 0 + 2**30, "overflow"),
        ("clusters", lambda clusters: clusters + 1, "a branch that does not exist"),
    ],
)
def test_an_altered_circuit_is_refused_with_the_cause(file, array, change, message):
    ex.Network(PATTERNS, P.replace(connectivity=0.5, placement="clustered")).save(file)
    with np.load(file) as content:
        changed = change(content[array])
    rewrite(file, **{array: changed})
    with pytest.raises(ValueError, match=message):
        ex.load_network(file)


def test_a_transfer_function_must_be_passed_again_and_be_the_same(file):
    def step(at):
        return lambda u: np.where(u < at, u, 0.4)

    with pytest.raises(ValueError, match="transfer must be None"):
        ex.load_network(file, transfer=np.tanh)
    ex.Network(PATTERNS, P, transfer=step(0.1)).save(file)
    assert ex.load_network(file, transfer=step(0.1)).size == 37
    for transfer, message in [(None, "pass the same function"), (step(0.101), "other values"), (3, "got 3")]:
        with pytest.raises(ValueError, match=message):
            ex.load_network(file, transfer=transfer)


def test_a_damaged_file_is_refused_or_gives_the_same_network(file):
    ex.Network(PATTERNS[:2, :4], P).save(file)
    whole, weights = file.read_bytes(), ex.load_network(file).branch_weights
    refused = 0
    for at in range(0, len(whole), 7):
        file.write_bytes(whole[:at])
        with pytest.raises(ValueError, match=r"Cannot use network\.npz as a network: it is"):
            ex.load_network(file)
        file.write_bytes(whole[:at] + bytes([whole[at] ^ 0x11]) + whole[at + 1 :])
        try:
            loaded = ex.load_network(file)
        except ValueError:
            refused += 1
        else:  # the byte was a date or another field that zipfile does not use
            np.testing.assert_array_equal(loaded.branch_weights, weights)
    assert refused > 0.7 * len(whole) / 7


@pytest.mark.parametrize(
    "write",
    [
        lambda file: file.write_text("1,-1\n"),
        lambda file: np.savez(file, weights=np.eye(3)),
        lambda file: np.savez(file, header=np.array({"format": 1})),
        lambda file: np.savez(file, header="[1]"),
        lambda file: np.savez(file, header="Trial 3"),
        lambda file: (file.unlink(), ex.sweep([P], size=9, checkpoint=file)),
    ],
)
def test_a_foreign_file_is_refused(file, write):
    write(file)
    with pytest.raises(ValueError, match="it is not a network saved by Dendrite Explorer"):
        ex.load_network(file)


@pytest.mark.parametrize(
    ("header", "arrays", "message"),
    [
        ({"version": 3}, {}, "format version 3, .* newer release"),
        ({"size": 10**6}, {}, "N=1000000 .* memory budget"),
        ({"size": 38}, {}, r"'branch_counts' should be int32 with shape \(38, 3, 38\)"),
        ({"count": "many"}, {}, "count must be a whole number"),
        ({"rule": "oja"}, {}, "rule must be one of"),
        ({"branch_steps": 0}, {}, "branch_steps must be"),
        ({}, {"branch_counts": None}, "'branch_counts' is missing"),
        ({}, {"branch_counts": np.full((37, 3, 37), 2**30, np.int32)}, "overflow"),
        ({}, {"pattern_bits": np.full((5, 5), None)}, "should be uint8 .* but is object"),
    ],
)
def test_an_altered_file_is_refused_with_the_cause(file, header, arrays, message):
    rewrite(file, header, **arrays)
    with peak_below(1e6), pytest.raises(ValueError, match=message):
        ex.load_network(file)


def test_an_array_that_declares_a_huge_shape_is_not_allocated(file):
    rewrite(file, branch_counts=None)
    declaration = {"descr": "<i4", "fortran_order": False, "shape": (10**4, 3, 10**4)}
    np.lib.format.write_array_header_1_0(member := io.BytesIO(), declaration)
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr("branch_counts.npy", member.getvalue())
    with peak_below(1e6), pytest.raises(ValueError, match=r"but is int32 with shape \(10000, 3, 10000\)"):
        ex.load_network(file)


def test_loading_keeps_to_the_budget(file):
    ex.Network(ex.random_patterns(5, 700), P).save(file)
    with peak_below(2e5), pytest.raises(ValueError, match="memory budget is 5 MB"):
        ex.load_network(file, budget=5e6)
    with peak_below(estimate(700, 5, 3)):
        ex.load_network(file)


def test_an_interrupted_save_leaves_the_old_file_and_nothing_else(file, monkeypatch):
    def interrupted(stream, **_):
        stream.write(b"half")
        raise KeyboardInterrupt

    before = file.read_bytes()
    monkeypatch.setattr(np, "savez", interrupted)
    with pytest.raises(KeyboardInterrupt):
        ex.Network(PATTERNS, P).save(file)
    assert (file.read_bytes(), list(file.parent.iterdir())) == (before, [file])


def test_a_bad_path_is_named(tmp_path):
    net = ex.Network(PATTERNS, P)
    for call in (net.save, ex.load_network):
        with pytest.raises(ValueError, match="path must be the name of a file; got 3"):
            call(3)
        with pytest.raises(FileNotFoundError, match=r"missing.network\.npz"):
            call(tmp_path / "missing" / "network.npz")
