"""A second process that can be stopped at once. ``ProcessPoolExecutor`` waits for its task."""

import multiprocessing
import signal
import traceback
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar, cast

from jostle.errors import VerificationError
from jostle.signals import exiting_cleanly

T = TypeVar("T")

_GRACE_SECONDS = 3


class SecondProcess:
    """Runs tasks in turn until it is closed."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._queue = ThreadPoolExecutor(1)
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()

    def submit(self, task: Callable[[], T]) -> Future[T]:
        return self._queue.submit(self._run, task)

    def close(self) -> None:
        self._process.terminate()  # so that it ends its own workers
        self._process.join(_GRACE_SECONDS)
        self._process.kill()
        self._process.join()
        self._queue.shutdown(cancel_futures=True)
        self._pipe.close()

    def _run(self, task: Callable[[], T]) -> T:
        try:
            self._pipe.send(task)
            value, error, remarks = self._pipe.recv()
        except (EOFError, OSError):
            raise VerificationError("the report's second process was ended from outside") from None
        for remark in remarks:
            warnings.warn(remark, stacklevel=1)
        if error:
            raise error
        return cast(T, value)


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    with exiting_cleanly(), suppress(EOFError, ConnectionError):
        while True:
            task, value, failure = pipe.recv(), None, None
            with warnings.catch_warnings(record=True) as caught:
                try:
                    value = task()
                except Exception as error:
                    error.add_note(traceback.format_exc())
                    failure = error
            pipe.send((value, failure, [warning.message for warning in caught]))
