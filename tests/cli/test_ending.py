"""Closed pipes, signals and warnings."""

import os
import signal
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

from jostle.cli import derive, windows
from jostle.signals import exiting_cleanly

JOSTLE = [sys.executable, "-m", "jostle"]
FULL = Path("/dev/full")
BUFFERED = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize(
    "line",
    [
        "eval jost -l 0 --k 0:1:2000 --depth 4",
        "eval jost -l 0 --k 1 --depth 4",  # still in the buffer when the command ends
        "--help",
        pytest.param("check --equation x=2x --json", marks=pytest.mark.external),
    ],
)
def test_a_closed_pipe_ends_a_command_quietly(closed_pipe, line):
    command = [*JOSTLE, *line.split()]
    done = subprocess.run(command, stdout=closed_pipe, stderr=subprocess.PIPE, env=BUFFERED)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.external
def test_a_closed_pipe_for_the_progress_leaves_nothing(closed_pipe, tmp_path):
    done = subprocess.run([*JOSTLE, "report", "--out", tmp_path / "new"], stderr=closed_pipe)
    assert done.returncode == 141
    assert not any(tmp_path.iterdir())


@pytest.mark.skipif(not FULL.exists(), reason="needs /dev/full")
def test_a_full_disk_is_one_line():
    with FULL.open("w") as full:
        done = subprocess.run([*JOSTLE, "--version"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.endswith(b"No space left on device\n")
    assert done.stderr.count(b"\n") == 1


@pytest.mark.external
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_terminated_report_leaves_no_process_and_no_folder(tmp_path, name):
    command = [*JOSTLE, "report", "--out", tmp_path / "new"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        assert b"Finding poles" in process.stderr.readline()
        assert any((tmp_path / "new").iterdir())
        process.send_signal(signal.Signals[name])
        # The pipe closes only when every process that has inherited it has gone.
        _, rest = process.communicate(timeout=120)
    assert process.returncode == 128 + signal.Signals[name]
    assert b"Traceback" not in rest
    assert not any(tmp_path.iterdir())


def test_a_second_signal_does_not_interrupt_the_cleaning():
    cleaned = []
    with pytest.raises(SystemExit, match="143"), exiting_cleanly():
        try:
            signal.raise_signal(signal.SIGTERM)
        finally:
            signal.raise_signal(signal.SIGTERM)
            cleaned.append(True)
    assert cleaned
    assert signal.getsignal(signal.SIGTERM) is signal.SIG_DFL


def test_nohup_is_respected():
    before = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        with exiting_cleanly():
            assert signal.getsignal(signal.SIGHUP) is signal.SIG_IGN
    finally:
        signal.signal(signal.SIGHUP, before)


@pytest.mark.filterwarnings("default")
def test_a_warning_is_one_line(cli, monkeypatch):
    monkeypatch.setattr(derive, "_list", lambda *_: warnings.warn("mind\n this", stacklevel=1))
    run = cli("derive")
    assert (run.status, run.err) == (0, "Warning: mind this\n")


def test_on_windows_only_file_names_are_expanded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("x", "expanded")
    for name in ("b.tex", "a.tex"):
        (tmp_path / name).touch()
    texts = ["--equation", "*", "--equation=$$ $x = 1 $$", "%x%", "-l", "1/3"]
    assert windows.expanded(["*.tex", *texts]) == ["a.tex", "b.tex", *texts]
