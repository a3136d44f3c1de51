"""The process in which equations are judged. It ends itself when one takes too long.

A separate process is the only limit that also stops arithmetic inside a C library, and it works
from any thread. ``faulthandler``'s watchdog needs no interpreter lock, so nothing can hold it up.
"""

import faulthandler
import os
import pickle
import signal
import sys
from contextlib import suppress
from functools import partial
from typing import BinaryIO

from jostle.checking.judging.verdicts import Judge
from jostle.checking.notation import built
from jostle.checking.results import Result, as_written
from jostle.checking.supervisor import Job
from jostle.errors import InputError
from jostle.theory.algebra.catalogue import Derivation

MAX_MEMORY = 900 * 2**20
_SETUP_SECONDS = 60


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    sys.setrecursionlimit(6000)
    sys.set_int_max_str_digits(0)
    _limit_memory()
    Derivation.proving = False
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # FLINT prints when it gives up
    with suppress(EOFError, BrokenPipeError):
        while True:
            try:
                _run(pickle.load(sys.stdin.buffer), replies)
            except InputError as error:
                _send(replies, "refused", str(error))
            faulthandler.cancel_dump_traceback_later()


def _limit_memory() -> None:
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # there is a lower limit already
            resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))


def _send(replies: BinaryIO, kind: str, content: Result | str) -> None:
    pickle.dump((kind, content), replies)
    replies.flush()


def _run(job: Job, replies: BinaryIO) -> None:
    faulthandler.dump_traceback_later(_SETUP_SECONDS, exit=True)
    judge = Judge(built(job.notation).scope, proofs=job.proofs)
    for equality, (result, finished) in zip(job.equalities, job.earlier, strict=False):
        faulthandler.dump_traceback_later(_SETUP_SECONDS, exit=True)
        judge.recall(equality, result, finished=finished)
    _send(replies, "ready", "")
    for equality in job.equalities[len(job.earlier) :]:
        faulthandler.dump_traceback_later(job.seconds, exit=True)
        try:
            result = judge.verdict(equality, partial(_send, replies, "provisional"))
        except Exception as error:  # SymPy raises all kinds at odd input, and the rest must go on
            result = as_written(equality, f"it could not be worked with ({type(error).__name__})")
            judge.recall(equality, result, finished=False)
        faulthandler.cancel_dump_traceback_later()
        _send(replies, "final", result)


if __name__ == "__main__":
    serve()
