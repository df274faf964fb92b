import signal
import socket
import subprocess
import sys
import types
from importlib import metadata
from pathlib import Path

import pytest

from explorer import cli
from explorer.server import files, launch
from explorer.server.options import Options
from explorer.server.site import Site


def run(capsys, *argv):
    try:
        status = cli.main(argv)
    except SystemExit as stop:
        status = stop.code
    captured = capsys.readouterr()
    return status, captured.out + captured.err


def test_version(capsys):
    assert run(capsys, "--version") == (0, f"dendrite-explorer {metadata.version('dendrite-explorer')}\n")


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "explorer.cli", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    for word in ("--port", "--host", "--no-browser", "--max-visitors", "--embed-in", "lessons", "reproduce"):
        assert word in result.stdout
    imported = {line.split("|")[-1].strip() for line in result.stderr.splitlines()}
    assert "argparse" in imported
    assert not imported & {"numpy", "numba", "tornado", "voila"}


@pytest.mark.parametrize(
    ("argv", "expected"),
    [
        (["--port", "70000"], "from 0 to 65535; got '70000'"),
        (["--port", "http"], "from 0 to 65535; got 'http'"),
        (["--max-visitors", "0"], "≥ 1; got '0'"),
        (["reproduce"], "--out"),
        (["reproduce", "--out", "x", "--seed", "-1"], "≥ 0; got '-1'"),
        (["lessons"], "DIR"),
    ],
)
def test_bad_flags_are_named(capsys, argv, expected):
    status, text = run(capsys, *argv)
    assert status == 2
    assert expected in text


@pytest.mark.parametrize("name", ["DENDRITE_MAX_VISITORS", "DENDRITE_GRACE_SECONDS", "DENDRITE_FORK_KERNELS"])
def test_bad_environment_is_named(capsys, monkeypatch, name):
    monkeypatch.setenv(name, "many")
    status, text = run(capsys, "--no-browser")
    assert status == 1
    assert f"{name} must be" in text


@pytest.fixture
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as holder:
        yield holder.getsockname()[1]


def test_a_port_in_use_is_reported(capsys, taken_port):
    status, text = run(capsys, "--port", str(taken_port))
    assert status == 1
    assert f"port {taken_port} is in use" in text


def test_without_a_port_a_free_one_is_found(monkeypatch, taken_port):
    monkeypatch.setattr(launch, "USUAL_PORT", taken_port)
    (listening,) = launch.listen("127.0.0.1", None)
    with listening:
        assert listening.getsockname()[1] != taken_port


@pytest.mark.parametrize("error", [socket.gaierror(-2, "not known"), UnicodeError("label empty")])
def test_a_bad_host_is_reported(capsys, monkeypatch, error):
    def refuse(*_):
        raise error

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    status, text = run(capsys, "--host", "nowhere")
    assert status == 1
    assert "cannot listen on host 'nowhere'" in text


def test_the_default_is_loopback_with_a_browser(capsys, monkeypatch, tmp_path):
    calls = []
    monkeypatch.setattr(launch, "serve", calls.append)
    monkeypatch.delenv("DENDRITE_MAX_VISITORS", raising=False)
    run(capsys)
    monkeypatch.setenv("DENDRITE_MAX_VISITORS", "7")
    run(capsys, "--embed-in", "https://a.example", "--embed-in", "https://b.example")
    (tmp_path / "mine.ipynb").touch()
    run(capsys, "--no-browser", "--max-visitors=3", "--port=9000", "--host=::1", f"--lessons={tmp_path}")
    embedded = Site(embedding_origins=("https://a.example", "https://b.example"))
    assert calls == [
        Options("127.0.0.1", None, None, True, Site(), files.LESSONS),
        Options("127.0.0.1", None, 7, True, embedded, files.LESSONS),
        Options("::1", 9000, 3, False, Site(), tmp_path),
    ]


def test_a_folder_without_lessons_is_reported(capsys, tmp_path):
    status, text = run(capsys, "--lessons", str(tmp_path))
    assert status == 1
    assert "holds no .ipynb file" in text


@pytest.fixture
def lessons(tmp_path, monkeypatch):
    source = tmp_path / "source"
    for name in ("1.ipynb", "2.ipynb", "pictures/a.svg", ".ipynb_checkpoints/1.ipynb"):
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(name)
    monkeypatch.setattr(files, "LESSONS", source)
    return tmp_path / "my class"


@pytest.mark.usefixtures("lessons")
def test_lessons_into_a_file_are_refused(capsys, tmp_path):
    (tmp_path / "notes").write_text("mine")
    status, text = run(capsys, "lessons", str(tmp_path / "notes"))
    assert status == 1
    assert "is a file, not a folder" in text
    assert (tmp_path / "notes").read_text() == "mine"


def test_lessons_overwrite_nothing(capsys, lessons):
    lessons.mkdir()
    (lessons / "1.ipynb").write_text("my answers")
    status, text = run(capsys, "lessons", str(lessons))
    found = {path.relative_to(lessons).as_posix(): path.read_text() for path in lessons.rglob("*.*")}
    assert status == 0
    assert found == {"1.ipynb": "my answers", "2.ipynb": "2.ipynb", "pictures/a.svg": "pictures/a.svg"}
    assert f"Skipped {lessons / '1.ipynb'}" in text
    assert f"-m jupyterlab '{lessons}'" in text
    assert f"--lessons '{lessons}'" in text


def test_on_windows_the_lessons_commands_have_its_quotes(capsys, lessons, monkeypatch):
    monkeypatch.setattr(cli, "WINDOWS", True)
    monkeypatch.setattr(sys, "executable", r"C:\course\.venv\Scripts\python.exe")
    text = run(capsys, "lessons", str(lessons))[1]
    assert rf' C:\course\.venv\Scripts\python.exe -m jupyterlab "{lessons}"' in text
    assert "PowerShell" not in text
    monkeypatch.setattr(sys, "executable", r"C:\Program Files\python.exe")
    text = run(capsys, "lessons", str(lessons))[1]
    assert r'"C:\Program Files\python.exe" -m jupyterlab' in text
    assert "In PowerShell, put &" in text


def reproduce_with(monkeypatch, function):
    monkeypatch.setitem(sys.modules, "explorer.paper.reproduce", types.SimpleNamespace(reproduce=function))


def test_reproduce_passes_its_arguments(capsys, monkeypatch):
    calls = []
    reproduce_with(monkeypatch, lambda *given: calls.append(given))
    assert run(capsys, "reproduce", "--out", "data")[0] == 0
    assert run(capsys, "reproduce", "5", "A6.1", "--out", "data", "--quick", "--seed", "3")[0] == 0
    assert calls == [([], Path("data"), False, 0), (["5", "A6.1"], Path("data"), True, 3)]


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (ValueError("no figure 99"), 1, "no figure 99"),
        (PermissionError(13, "Permission denied", "data"), 1, "data: Permission denied"),
        (KeyboardInterrupt(), 128 + signal.SIGINT, "stopped."),
    ],
)
def test_reproduce_fails_plainly(capsys, monkeypatch, error, status, message):
    def fail(*_):
        raise error

    reproduce_with(monkeypatch, fail)
    result, text = run(capsys, "reproduce", "--out", "data")
    assert (result, text.strip()) == (status, f"dendrite-explorer: {message}")
