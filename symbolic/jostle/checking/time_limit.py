"""End this process when it has used too much processor time.

Wall time would make a verdict depend on the load of the machine, and on being suspended.
"""

import faulthandler
import math
import os
import signal
import threading
import time

OUT_OF_TIME = -signal.SIGPROF if hasattr(signal, "setitimer") else 1
"""The return code of a process that was ended. 1 is that of ``faulthandler``."""

_POLL_SECONDS = 0.1
_STUCK_SECONDS = 60


class KernelTimer:
    """The kernel counts and kills, so arithmetic inside a C library cannot hold it up."""

    def __init__(self) -> None:
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGPROF])

    def allow(self, seconds: float) -> None:
        signal.setitimer(signal.ITIMER_PROF, seconds)

    def cancel(self) -> None:
        self.allow(0)


class WatchingThread:
    """For Windows, which has no such timer.

    A C library that keeps the interpreter lock stops the thread too. ``faulthandler``'s watchdog
    needs no lock, and ends the process if the thread has not run for a minute.
    """

    def __init__(self) -> None:
        self._deadline = math.inf
        threading.Thread(target=self._watch, daemon=True).start()

    def allow(self, seconds: float) -> None:
        self._deadline = time.process_time() + seconds

    def cancel(self) -> None:
        self._deadline = math.inf

    def _watch(self) -> None:
        while time.process_time() < self._deadline:
            faulthandler.dump_traceback_later(_STUCK_SECONDS, exit=True)
            time.sleep(_POLL_SECONDS)
        os._exit(1)


TimeLimit = KernelTimer | WatchingThread


def time_limit() -> TimeLimit:
    return KernelTimer() if hasattr(signal, "setitimer") else WatchingThread()
