import errno
import importlib.util
import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numba
import numpy as np
import pytest
from numba.core import caching

import explorer

RUN_EVERY_KERNEL = """
import json, pathlib
from explorer.server.warm import warm_cache
from explorer.simulation.kernels import bits, updates

warm_cache()
try:
    pathlib.Path(updates.__file__).with_name("__pycache__").joinpath("probe").touch()
    writable = True
except PermissionError:
    writable = False
kernels = (vars(bits) | vars(updates)).items()
stats = {name: one.compiled.stats for name, one in kernels if isinstance(one, updates.Kernel)}
print(json.dumps({
    "file": updates.__file__,
    "writable": writable,
    "not loaded": [name for name in stats if not stats[name].cache_hits],
    "compiled": [name for name in stats if stats[name].cache_misses],
}))
"""


@pytest.fixture
def call(tmp_path, monkeypatch):
    """Import a module with one small kernel afresh, as a new process would. Give its result and its hits."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(caching.AppDirs, "user_cache_dir", str(tmp_path / "user"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    header = "from explorer.simulation.kernels.compiling import Kernel\n"

    def call(factor=2, folder=tmp_path):
        source, text = folder / "small.py", f"{header}@Kernel\ndef scale(x):\n    x[0] *= {factor}\n"
        if not source.exists() or source.read_text() != text:
            source.write_text(text)
        spec = importlib.util.spec_from_file_location("small", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "small", module)
        spec.loader.exec_module(module)
        module.scale(x := np.array([21]))
        return x[0], module.scale.compiled.stats.cache_hits.total()

    return call


def test_the_cache_works_in_a_folder_whose_name_contains_zip(call, tmp_path):
    (folder := tmp_path / "explorer.zip-unpacked").mkdir()
    assert [call(folder=folder), call(folder=folder)] == [(42, 0), (42, 1)]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("share", [0, 0.5])
def test_a_truncated_file_is_a_miss_and_is_replaced(call, tmp_path, suffix, share):
    assert call() == (42, 0)
    (file,) = tmp_path.glob(f"__pycache__/*.{suffix}")
    os.truncate(file, int(share * file.stat().st_size))
    assert [call(), call(), call()] == [(42, 0), (42, 0), (42, 1)]


def test_a_full_disk_is_ignored_and_leaves_no_older_code_in_use(call, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    assert call(factor=2) == (42, 0)
    with monkeypatch.context() as patch:
        patch.setattr(caching.IndexDataCacheFile, "_save_data", full)
        assert call(factor=100) == (2100, 0)
    assert [call(factor=100), call(factor=100)] == [(2100, 0), (2100, 1)]


def test_the_users_folder_is_used_when_the_package_takes_no_files(call, tmp_path):
    (tmp_path / "__pycache__").touch()
    assert [call(), call()] == [(42, 0), (42, 1)]
    assert list(tmp_path.glob("user/*/*.nbc"))


def test_numba_cache_dir_replaces_the_other_writable_folders(call, tmp_path, monkeypatch):
    assert call() == (42, 0)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    assert call() == (42, 1)  # from a copy of the package's cache
    assert list(tmp_path.glob("chosen/*/*.nbc"))


@pytest.mark.parametrize("name", ["plain", "explorer.zip-unpacked"])
def test_having_nowhere_to_write_is_no_error(call, tmp_path, name):
    (folder := tmp_path / name).mkdir()
    (folder / "__pycache__").touch()
    (tmp_path / "user").touch()
    assert [call(folder=folder), call(folder=folder)] == [(42, 0), (42, 0)]


@contextmanager
def read_only(top):
    folders = [top, *(path for path in top.rglob("*") if path.is_dir())]
    for folder in folders:
        folder.chmod(0o555)
    try:
        yield
    finally:
        for folder in folders:
            folder.chmod(0o755)


@pytest.mark.skipif(sys.platform == "win32", reason="a folder's mode does not stop writing on Windows")
def test_a_warmed_read_only_installation_compiles_nothing(tmp_path, tmp_path_factory):
    # File modes stop root too, once it has given up the capability that overrides them.
    obeying_modes = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    as_student = obeying_modes if os.geteuid() == 0 else []
    if as_student and not shutil.which("setpriv"):
        pytest.skip("root needs setpriv to obey file modes")
    shutil.copytree(Path(explorer.__file__).parent, tmp_path / "explorer")
    env = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    home = str(tmp_path_factory.mktemp("home"))
    options = {"cwd": tmp_path, "env": env | {"HOME": home, "XDG_CACHE_HOME": home}}
    subprocess.run([sys.executable, "-m", "explorer.server.warm"], check=True, **options)
    with read_only(tmp_path):
        report = subprocess.check_output([*as_student, sys.executable, "-c", RUN_EVERY_KERNEL], **options)
    assert json.loads(report) == {
        "file": str(tmp_path / "explorer" / "simulation" / "kernels" / "updates.py"),
        "writable": False,
        "not loaded": [],
        "compiled": [],
    }
