"""Let a request to terminate unwind the stack, so that workers and staging folders are removed."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_NAMES = ("SIGTERM", "SIGHUP", "SIGBREAK")
_GRACE_SECONDS = 5


@contextmanager
def exiting_cleanly() -> Iterator[None]:
    """Turn those signals into ``SystemExit``, with the status that a shell would report."""
    last = -math.inf

    def stop(number: int, frame: object) -> None:
        nonlocal last
        # `timeout` and a closing terminal signal twice, which must not cut the cleaning short.
        if time.monotonic() - last > _GRACE_SECONDS:
            last = time.monotonic()
            raise SystemExit(128 + number)

    is_main = threading.current_thread() is threading.main_thread()
    known = [getattr(signal, name) for name in _NAMES if is_main and hasattr(signal, name)]
    taken = [number for number in known if signal.getsignal(number) is signal.SIG_DFL]  # not nohup
    for number in taken:
        signal.signal(number, stop)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
