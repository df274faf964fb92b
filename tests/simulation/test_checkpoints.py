import errno
import json
import multiprocessing
import shutil
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest

import explorer as ex
from explorer.simulation.storage import checkpoints
from explorer.simulation.sweeps.realisation import Realisation
from tests.simulation.test_network_files import FIXTURES, rewrite
from tests.simulation.test_sweeps import MIXED, SMALL, Idle, P

OWN = ex.random_patterns(3, 90)
ENERGY = {"energy": lambda net, run: run.energy[-1]}


def scaled_hebb(gain):
    return lambda patterns, p, rng: gain * patterns.T @ patterns / patterns.shape[1]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "sweep.npz"


@pytest.fixture(scope="module")
def unbroken():
    return ex.sweep(MIXED, **SMALL)


@pytest.fixture
def simulated(monkeypatch):
    """The (point, repeat) of everything that is simulated in this process."""
    cells, steps = [], Realisation.steps

    def counted(job, overlaps):
        cells.extend([index, job.repeat] for index in job.points)
        return steps(job, overlaps)

    monkeypatch.setattr(Realisation, "steps", counted)
    return cells


def saved_values(file):
    with np.load(file, allow_pickle=False) as content:
        return content["values"]


def assert_resumes(file, unbroken, simulated):
    missing = np.argwhere(np.isnan(saved_values(file))).tolist()
    assert 0 < len(missing) < unbroken.values.size
    simulated.clear()
    resumed = ex.sweep(MIXED, **SMALL, checkpoint=file)
    assert sorted(simulated) == missing
    np.testing.assert_equal(vars(resumed), vars(unbroken))
    np.testing.assert_array_equal(saved_values(file), unbroken.values)


def test_ctrl_c_saves_all_that_had_finished(file, unbroken, simulated, monkeypatch):
    def interrupted(job, overlaps):
        if job.repeat == 2:
            raise KeyboardInterrupt
        return steps(job, overlaps)

    steps = Realisation.steps
    monkeypatch.setattr(checkpoints, "_WRITING_SHARE", 1e-12)  # no second write is due
    with monkeypatch.context() as patch:
        patch.setattr(Realisation, "steps", interrupted)
        with pytest.raises(KeyboardInterrupt):
            ex.sweep(MIXED, **SMALL, checkpoint=file)
    np.testing.assert_array_equal(saved_values(file)[:, :2], unbroken.values[:, :2])
    assert_resumes(file, unbroken, simulated)


def test_a_process_that_is_killed_while_it_writes_leaves_a_sound_checkpoint(file, unbroken, simulated):
    script = f"""
import sys
from math import inf
import numpy as np
from explorer import Parameters, sweep

def savez(stream, **arrays):
    writes.append(stream)
    if len(writes) == 3:  # the first made the empty file, and the second saved the first results
        stream.write(b"half a file"), stream.flush()
        print("writing", flush=True)
        sys.stdin.read()
    real_savez(stream, **arrays)

writes, real_savez, np.savez = [], np.savez, savez
sweep({MIXED!r}, **{SMALL!r}, checkpoint={str(file)!r})
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], text=True, **pipes) as process:
        said = process.stdout.readline()
        process.kill()
    assert said == "writing\n"
    assert_resumes(file, unbroken, simulated)


@pytest.mark.parametrize(
    "pool",
    [
        nullcontext,
        lambda: ThreadPoolExecutor(2),
        lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn")),
    ],
    ids=["here", "threads", "processes"],
)
def test_any_executor_resumes_with_the_same_numbers(file, pool):
    points, options = MIXED[:3] + MIXED[12:15], {"patterns": OWN, "transfer": np.tanh, **SMALL}
    expected = ex.sweep(points, **options)
    snapshots = ex.stream_sweep(points, **options, checkpoint=file)
    seen = next(snapshot for snapshot in snapshots if snapshot.count.any())
    snapshots.close()
    np.testing.assert_array_equal(saved_values(file), seen.values)
    with pool() as executor:
        first, *_, last = ex.stream_sweep(points, **options, checkpoint=file, executor=executor)
    assert first.progress == seen.count.sum() / 18 < 1
    np.testing.assert_equal(vars(last), vars(expected))
    np.testing.assert_array_equal(saved_values(file), expected.values)


def test_a_worker_s_error_keeps_what_other_workers_had_finished(file, unbroken, simulated):
    executor = Idle()
    snapshots = ex.stream_sweep(MIXED, **SMALL, checkpoint=file, executor=executor)
    next(snapshots)
    (failed, _), *finished = list(executor.submitted.items())[:9]
    failed.set_exception(MemoryError("worker"))
    for future, (function, *arguments) in finished:
        future.set_result(function(*arguments))
    with pytest.raises(MemoryError, match="worker"):
        next(snapshots)
    assert np.isfinite(saved_values(file)).sum() == len(simulated)
    assert_resumes(file, unbroken, simulated)


def test_a_finished_checkpoint_is_neither_simulated_nor_written_again(file, unbroken, simulated):
    ex.sweep(MIXED, **SMALL, checkpoint=file)
    simulated.clear()
    before = file.stat()
    np.testing.assert_equal(vars(ex.sweep(MIXED, **SMALL, checkpoint=str(file), budget=1e7)), vars(unbroken))
    assert (simulated, file.stat().st_ino, list(file.parent.iterdir())) == ([], before.st_ino, [file])
    with np.load(file) as content:
        assert json.loads(str(content["header"]))["written_by"] == ex.__version__


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        ({}, {"seed": 8}, "seed=7, not 8"),
        ({}, {"size": 91}, "size=90, not 91"),
        ({}, {"sweeps": 10}, "sweeps=9, not 10"),
        ({}, {"damage": 0.1}, "damage=0.0, not 0.1"),
        ({}, {"rule": "projection"}, "rule='hebb', not 'projection'"),
        ({}, {"normalise": True}, "normalise=False, not True"),
        ({}, {"split_inhibition": True}, "split_inhibition=False, not True"),
        ({}, {"averaged": True}, "averaged=False, not True"),
        ({}, {"rule": scaled_hebb(1)}, "rule='hebb', not 'own'"),
        (
            {"rule": scaled_hebb(1)},
            {"rule": scaled_hebb(2)},
            "another rule: it reads another value of 'gain'",
        ),
        ({}, {"measure": ENERGY}, r"measure=\[\], not \['energy'\]"),
        (
            {"measure": ENERGY},
            {"measure": {"energy": lambda net, run: run.energy[0]}},
            r"another measure\['energy'\]: its code differs",
        ),
        ({"transfer": np.tanh}, {}, "saved with a transfer function"),
        ({}, {"patterns": OWN}, "other patterns"),
        ({"patterns": OWN}, {"patterns": OWN[::-1]}, "other patterns"),
        ({}, {"transfer": np.tanh}, "transfer must be None"),
        ({"transfer": lambda u: u}, {"transfer": lambda u: 2 * u}, "transfer gives other values"),
    ],
)
def test_a_checkpoint_of_other_arguments_is_refused_and_left_untouched(file, first, second, message):
    arguments = {"points": [P, P.replace(temperature=1)], **SMALL, "checkpoint": file}
    ex.sweep(**arguments | first)
    before = file.read_bytes()
    with pytest.raises(ValueError, match=f"Cannot use sweep.npz as a checkpoint: .*{message}"):
        ex.stream_sweep(**arguments | second)
    assert file.read_bytes() == before


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file: file.write_text("my notes"), "not a checkpoint"),
        (lambda file: ex.Network(OWN, P).save(file), "not a checkpoint"),
        (lambda file: file.write_bytes(file.read_bytes()[:-30]), "damaged or incomplete"),
        (lambda file: rewrite(file, values=np.full((1, 3), 7.0)), "overlaps beyond ±1"),
        (lambda file: rewrite(file, {"version": 3}), "format version 3"),
    ],
)
def test_a_foreign_or_damaged_file_is_refused_and_left_untouched(file, spoil, message):
    ex.sweep([P], **SMALL, checkpoint=file)
    spoil(file)
    before = file.read_bytes()
    with pytest.raises(ValueError, match=message):
        ex.sweep([P], **SMALL, checkpoint=file)
    assert file.read_bytes() == before


@pytest.mark.filterwarnings("ignore:The sweep continues")
@pytest.mark.parametrize("later_seed", [7, 8], ids=["the same sweep", "another sweep"])
def test_an_abandoned_sweep_does_not_undo_a_later_one_when_it_is_closed(file, monkeypatch, later_seed):
    monkeypatch.setattr(checkpoints, "_WRITING_SHARE", 1e-12)  # so that it is left with unsaved results
    abandoned = ex.stream_sweep(MIXED, **SMALL, checkpoint=file)
    next(snapshot for snapshot in abandoned if snapshot.count.max() == 2)
    file.unlink()
    later = ex.sweep(MIXED, **SMALL | {"seed": later_seed}, checkpoint=file)
    abandoned.close()
    np.testing.assert_array_equal(saved_values(file), later.values)


def test_a_missing_folder_is_reported_before_any_work(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"missing.sweep\.npz"):
        ex.stream_sweep([P], checkpoint=tmp_path / "missing" / "sweep.npz")


def test_a_disk_that_fills_up_gives_one_warning_and_the_whole_result(file, unbroken, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    snapshots = ex.stream_sweep(MIXED, **SMALL, checkpoint=file)
    monkeypatch.setattr(np, "savez", full)
    with pytest.warns(UserWarning, match="checkpoint was not written.*No space left") as caught:
        *_, last = snapshots
    assert len(caught) == 1
    np.testing.assert_array_equal(last.values, unbroken.values)


def test_a_checkpoint_grows_and_forgets_nothing(file, simulated):
    first = [P, P.replace(temperature=1, transfer=np.tanh)]
    more = [P.replace(connectivity=0.5), first[1], P.replace(temperature=1, transfer=np.sin), P, P]
    options = SMALL | {"rule": scaled_hebb(1), "measure": ENERGY}

    def computed(points, repeats):
        expected = ex.sweep(points, **options | {"repeats": repeats})
        simulated.clear()
        result = ex.sweep(points, **options | {"repeats": repeats}, checkpoint=file)
        np.testing.assert_equal(vars(result), vars(expected))
        return sorted(simulated)

    assert len(computed(first, 2)) == 4
    assert computed(first, 3) == [[0, 2], [1, 2]]
    assert computed(more, 1) == [[0, 0], [2, 0]]
    assert computed([P.replace(activity=0.2)], 1) == [[0, 0]]
    assert computed(first[::-1], 3) == computed(more, 1) == []


def test_a_function_may_keep_a_log_and_return_nan(file):
    calls = []

    def logged(net, run):
        calls.append(run)
        return np.nan

    for repeats in (1, 2, 2):
        result = ex.sweep([P], size=50, repeats=repeats, measure={"logged": logged}, checkpoint=file)
        assert len(calls) == result.count[0] == repeats
        assert np.isnan(result.measures["logged"][0])


def test_under_another_python_a_function_is_trusted_with_a_warning(file, simulated):
    ex.sweep([P], **SMALL, measure=ENERGY, checkpoint=file)
    rewrite(file, {"python": "3.0"})
    simulated.clear()
    with pytest.warns(
        UserWarning, match=r"Python 3.0, so it cannot tell whether measure\['energy'\] changed"
    ):
        ex.sweep([P], **SMALL, measure=ENERGY, checkpoint=file)
    assert simulated == []


def test_a_checkpoint_of_version_1_with_a_transfer_function_grows(file, simulated):
    shutil.copy(FIXTURES / "checkpoint-v1-transfer.npz", file)
    points = [P.replace(temperature=t, transfer=np.tanh) for t in (0.2, 0.4)]
    with pytest.raises(ValueError, match="transfer gives other values"):
        ex.sweep([points[0].replace(transfer=np.sin)], **SMALL, checkpoint=file)
    resumed = ex.sweep(points, **SMALL, checkpoint=file)
    assert simulated == [[1, 0], [1, 1], [1, 2]]
    np.testing.assert_array_equal(resumed.values, ex.sweep(points, **SMALL).values)


@pytest.mark.filterwarnings("ignore:A blank state")
def test_a_checkpoint_of_version_1_resumes(file, simulated):
    shutil.copy(FIXTURES / "checkpoint-v1.npz", file)
    points = [P.replace(temperature=0.8), P.linear().replace(temperature=0.4)]
    arguments = {"patterns": ex.letters("AX", 8), "repeats": 2, "sweeps": 6, "seed": 5, "damage": 0.1}
    resumed = ex.sweep(points, **arguments, checkpoint=file)
    assert simulated == [[0, 1], [1, 1]]
    np.testing.assert_array_equal(resumed.values, ex.sweep(points, **arguments).values)


def test_a_checkpoint_of_version_2_resumes(file, simulated):
    shutil.copy(FIXTURES / "checkpoint-v2.npz", file)
    points = [P.replace(temperature=0.8, transfer=np.tanh), P.replace(activity=0.2, placement="random")]
    resumed = ex.sweep(points, **SMALL, checkpoint=file)
    assert simulated == [[0, 2], [1, 2]]
    np.testing.assert_array_equal(resumed.values, ex.sweep(points, **SMALL).values)
