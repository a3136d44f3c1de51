"""Long work in pieces, with progress on standard error once it has taken a while."""

import re
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from jostle.cli.output import progress_bar

QUIET_SECONDS = 2.0
_TERMINAL_SECONDS, _LOG_SECONDS = 0.2, 5.0  # between updates


class Pieces:
    """Hands out the points of a job, and remembers how far it has come."""

    def __init__(self, name: str, total: int) -> None:
        self.name, self.total = name, total
        self.stage, self.done = "Evaluating", 0

    def of(self, stage: str, size: int) -> Iterator[slice]:
        self.stage = stage
        for start in range(0, self.total, size):
            self.done = start
            yield slice(start, start + size)


@contextmanager
def in_pieces(name: str, total: int) -> Iterator[Pieces]:
    """A thread shows the progress, since a single point can take a minute."""
    pieces, finished = Pieces(name, total), threading.Event()
    thread = threading.Thread(target=_show, args=(pieces, finished), daemon=True)
    thread.start()
    try:
        with warnings.catch_warnings(record=True) as caught:
            yield pieces
    finally:
        finished.set()
        thread.join()
    # Each piece may give the same warning, with its own numbers.
    kinds: dict[str, Warning | str] = {}
    for warning in caught:
        kinds.setdefault(re.sub(r"-?\d[-+\d.,e]*", "", str(warning.message)), warning.message)
    for message in kinds.values():
        warnings.warn(message, stacklevel=1)


def _show(pieces: Pieces, finished: threading.Event) -> None:
    start = time.monotonic()
    if finished.wait(QUIET_SECONDS):
        return
    with suppress(OSError), progress_bar() as progress:
        while True:
            where = f"{pieces.stage} point {pieces.done + 1:,} of {pieces.total:,}"
            label = f"{where} after {time.monotonic() - start:.0f} s: {pieces.name}"
            progress(pieces.done, pieces.total, label)
            if finished.wait(_TERMINAL_SECONDS if sys.stderr.isatty() else _LOG_SECONDS):
                return
