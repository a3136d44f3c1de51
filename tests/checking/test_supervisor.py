"""What is refused, and what is given up so that the rest can go on."""

import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import jostle
from jostle.checking import supervisor
from jostle.checking.documents import in_text
from jostle.checking.supervisor import judged
from jostle.checking.time_limit import OUT_OF_TIME
from jostle.notation.files import notation_file

SLOW = r"\sum_{a=1}^{90000} \sum_{b=1}^{90000} \sin(ab) = 1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(" * 201 + "x" + ")" * 201 + " = x", "1:201: brackets are nested deeper"),
        (r"\sqrt{" * 5000 + "x" + "}" * 5000 + " = x", "nested deeper"),
        (r"\def\a{\a} \[ \a = 1 \]", r"macro \\a expands without end"),
        (r"\newcommand{\a}[1]{\a{#1#1}} \[ \a{x} = 1 \]", "expands without end"),
        (r"\def\a{\b x}\def\b{\a} \[ \a = 1 \]", "expands without end"),
        (r"\def\a{\def\b{}\a} \a \[ 1 = 1 \]", "expands without end"),
        ("x" * 10_000_001, "10 MB"),
        ("\n\\begin{equation} x = x", "2:1: this display is never closed"),
    ],
    ids=lambda value: value[:20],
)
def test_refused(text, message):
    with pytest.raises(jostle.InputError, match=message):
        jostle.check(text)


def test_nesting_up_to_the_limit_is_read():
    assert jostle.check("(" * 200 + "x" + ")" * 200 + " = x")[0].verdict == "proved"


def test_files_that_cannot_be_used(tmp_path):
    with (large := tmp_path / "large.tex").open("wb") as file:
        file.truncate(10_000_001)
    (binary := tmp_path / "paper.tex").write_bytes(b"\x7fELF\0\0\1\2\3")
    for path, message in ((large, "10 MB"), (binary, "not text"), (tmp_path, "cannot read")):
        with pytest.raises(jostle.InputError, match=message):
            jostle.check(path)


def test_a_slow_equation_is_given_up_off_the_main_thread_and_definitions_survive():
    equalities = in_text(rf"\[ A := 2x \] \[ {SLOW} \] \[ A = x + x \]", "slow")
    with ThreadPoolExecutor(1) as pool:
        results = pool.submit(
            lambda: list(judged(equalities, notation_file("default"), 2))
        ).result()
    assert [result.verdict for result in results] == ["unchecked", "unchecked", "proved"]
    assert "time limit" in results[1].reason
    assert results[1].reading.startswith("sum(sum(sin(a*b)")


def test_threads_do_not_share_a_worker():
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda n: jostle.check(f"x + x = {n}x")[0].verdict, range(4)))
    assert results == ["refuted", "refuted", "proved", "refuted"]


def in_python(script, before=None):
    command = [sys.executable, "-c", script]
    return subprocess.run(command, preexec_fn=before, capture_output=True, text=True)


@pytest.mark.parametrize("timer", ["KernelTimer", "WatchingThread"])
def test_only_processor_time_counts(timer):
    done = in_python(
        "import time; from jostle.checking import time_limit\n"
        f"time_limit.{timer}().allow(0.2); time.sleep(0.5); print('rested', flush=True)\n"
        "while time.process_time() < 30: pass"
    )
    assert (done.stdout, done.stderr) == ("rested\n", "")
    assert done.returncode == (OUT_OF_TIME if timer == "KernelTimer" else 1)


def results_and_worker(text, seconds):
    """The first verdict has been given, and the worker is busy with the second."""
    worker = supervisor._worker()
    supervisor._idle[os.getpid()].append(worker)
    results = judged(in_text(rf"\[ x = x \] \[ {text} \]", ""), notation_file("default"), seconds)
    assert next(results).verdict == "proved"
    return results, worker.process


@pytest.mark.external
def test_a_suspended_worker_still_refutes():
    results, process = results_and_worker(r"\int_0^\infty e^{-x t^2} dt = \sqrt{\pi/x}", 4)
    process.send_signal(signal.SIGSTOP)
    time.sleep(5)
    process.send_signal(signal.SIGCONT)
    assert [result.verdict for result in results] == ["refuted"]


@pytest.mark.external
def test_a_terminated_worker_is_no_verdict():
    results, process = results_and_worker(SLOW, 10)
    process.terminate()
    with pytest.raises(jostle.VerificationError, match="ended from outside"):
        next(results)


def test_a_large_stack_and_odd_entries_in_the_path():
    resource = pytest.importorskip("resource")
    hard = resource.getrlimit(resource.RLIMIT_STACK)[1]
    stack = 2**30 if hard == resource.RLIM_INFINITY else min(2**30, hard)
    done = in_python(
        "import pathlib, sys, jostle; sys.path += [pathlib.Path('a'), b'b', None]\n"
        "print(jostle.check('x + x = 3x')[0].verdict)",
        lambda: resource.setrlimit(resource.RLIMIT_STACK, (stack, hard)),
    )
    assert done.stdout == "refuted\n", done.stderr
