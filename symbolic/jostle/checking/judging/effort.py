"""A limit on work that is welcome but not needed, such as a proof of what already agrees."""

import signal
import threading
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


class _Spent(BaseException):
    """Not an Exception, which SymPy would catch."""


def within(seconds: float, work: Callable[[], T]) -> T | None:
    """The result of ``work``, or None if it fails or takes more processor time than ``seconds``.

    Where there is no such timer the work runs on, until the worker's own time limit ends it.
    """
    try:
        return _timed(seconds, work)
    except Exception:  # SymPy raises all kinds, and the verdict already reached must stand
        return None


def _timed(seconds: float, work: Callable[[], T]) -> T | None:
    if (
        not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
    ):
        return work()

    def stop(number: int, frame: object) -> None:
        raise _Spent

    previous = signal.signal(signal.SIGVTALRM, stop)
    try:
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, seconds, 0.1)
            return work()
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except _Spent:
        return None
    finally:
        signal.signal(signal.SIGVTALRM, previous)
