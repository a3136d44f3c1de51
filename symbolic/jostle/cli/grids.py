"""Lists and ranges of numbers on the command line."""

from jostle.errors import InputError
from jostle.exact import Exact, exact

MAX_POINTS = 1_000_000


def grid(flag: str, text: str) -> list[Exact]:
    """The numbers in ``0.1,0.2``, ``START:STOP:COUNT`` or ``START:STOP:COUNT:log``."""
    values: list[Exact] = []
    for item in text.split(","):
        values += (
            _range(flag, item, MAX_POINTS - len(values)) if ":" in item else [exact(flag, item)]
        )
    return values


def _range(flag: str, text: str, room: int) -> list[Exact]:
    first, last, *rest = (part.strip() for part in text.split(":"))
    if not rest or rest[1:] not in ([], ["log"]) or not (rest[0].isascii() and rest[0].isdigit()):
        raise InputError(f"{flag}: write a range as START:STOP:COUNT[:log], not {text!r:.60}")
    if len(rest[0]) > 9 or not 2 <= int(rest[0]) <= room:
        raise InputError(f"{flag}: a range has from 2 to {MAX_POINTS:,} points, not {rest[0]:.20}")
    start, stop, n = exact(flag, first), exact(flag, last), int(rest[0]) - 1
    if not rest[1:]:
        real, imag = (stop.real - start.real) / n, (stop.imag - start.imag) / n
        return [Exact(start.real + m * real, start.imag + m * imag) for m in range(n + 1)]
    if (
        start.imag
        or stop.imag
        or not 1e-300 < min(start.real, stop.real) <= max(start.real, stop.real) < 1e300
    ):
        raise InputError(f"{flag}: a logarithmic range needs real, positive ends, not {text!r:.60}")
    import numpy as np

    # The points between are rounded to 12 digits, so that what is printed is what was used.
    between = np.geomspace(float(start.real), float(stop.real), n + 1)[1:-1]
    return [start, *(exact(flag, f"{x:.12g}") for x in between), stop]
