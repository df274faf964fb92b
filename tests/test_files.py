import os
import stat
import sys

import pytest

import explorer as ex
from explorer.files import write_file

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these are POSIX modes and links")

PATTERNS = ex.random_patterns(2, 16)
SAVERS = {
    "network.npz": lambda file: ex.Network(PATTERNS, ex.Parameters()).save(file),
    "chart.csv": lambda file: ex.charts.dendritic_transfer(ex.Parameters()).save(file),
    "gallery.png": lambda file: ex.show(PATTERNS, (4, 4)).save(file),
}


@pytest.mark.parametrize("mode", [0o600, 0o664])
@pytest.mark.parametrize("name", SAVERS)
def test_saving_over_a_file_keeps_its_mode(name, mode, tmp_path):
    (file := tmp_path / name).write_text("old")
    file.chmod(mode)
    SAVERS[name](file)
    assert (stat.S_IMODE(file.stat().st_mode), file.read_bytes() == b"old") == (mode, False)


@pytest.mark.parametrize("name", SAVERS)
def test_a_read_only_file_is_refused(name, tmp_path):
    (file := tmp_path / name).write_text("old")
    file.chmod(0o444)
    with pytest.raises(PermissionError, match=f"read-only.*{name}"):
        SAVERS[name](file)
    assert (file.read_text(), list(tmp_path.iterdir())) == ("old", [file])


def test_a_link_stays_a_link_and_a_pipe_a_pipe(tmp_path):
    (link := tmp_path / "link").symlink_to(tmp_path / "target")
    write_file(link, b"new")
    assert (link.is_symlink(), (tmp_path / "target").read_bytes()) == (True, b"new")

    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_file(pipe, b"new")
        assert (pipe.is_fifo(), reader.read()) == (True, b"new")
