"""Lists and ranges of numbers on the command line. Points are made only when they are asked for."""

from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError
from jostle.exact import Exact, exact, infinity

MAX_POINTS = 1_000_000


@dataclass(frozen=True)
class _Linear:
    start: Exact
    stop: Exact
    count: int

    def point(self, n: int) -> Exact:
        share, a, b = Fraction(n, max(1, self.count - 1)), self.start, self.stop
        return Exact(a.real + share * (b.real - a.real), a.imag + share * (b.imag - a.imag))

    def floats(self) -> list[complex]:
        real = self._rounded(self.start.real, self.stop.real)
        return list(map(complex, real, self._rounded(self.start.imag, self.stop.imag)))

    def _rounded(self, start: Fraction, stop: Fraction) -> list[float]:
        # A quotient of integers is rounded correctly too, and far sooner than a Fraction.
        (a, b), (c, d), steps = start.as_integer_ratio(), stop.as_integer_ratio(), self.count - 1
        first, step, divisor = a * d * (steps or 1), c * b - a * d, b * d * (steps or 1)
        return [(first + n * step) / divisor for n in range(self.count)]


class _Logarithmic:
    """The points between the ends are rounded to 12 digits, so that what is printed was used."""

    def __init__(self, start: Exact, stop: Exact, count: int) -> None:
        self.count, self._ends = count, {0: start, count - 1: stop}
        self._unrounded = np.geomspace(float(start.real), float(stop.real), count)

    def point(self, n: int) -> Exact:
        return self._ends.get(n) or Exact(Fraction(f"{self._unrounded[n]:.12g}"))

    def floats(self) -> list[complex]:
        first, *between, last = self._unrounded.tolist()
        return [first, *(float(f"{x:.12g}") for x in between), last]


class _Infinite:
    count = 1

    def __init__(self, value: float) -> None:
        self._value = value

    def point(self, n: int) -> float:
        return self._value

    def floats(self) -> list[complex]:
        return [self._value]


class Grid:
    """The numbers in ``0.1,0.2``, ``START:STOP:COUNT`` or ``START:STOP:COUNT:log``."""

    def __init__(self, flag: str, text: str, may_be_infinite: bool = False) -> None:
        self._flag = flag
        self._parts: list[_Linear | _Logarithmic | _Infinite] = []
        room = MAX_POINTS
        for item in text.split(","):
            if may_be_infinite and (value := infinity(item)):
                self._parts.append(_Infinite(value))
            else:
                self._parts.append(_range(flag, item, room) if ":" in item else _single(flag, item))
            room -= self._parts[-1].count
        self._starts = [0, *accumulate(part.count for part in self._parts)]

    def __len__(self) -> int:
        return self._starts[-1]

    def point(self, n: int) -> Exact | float:
        part = bisect_right(self._starts, n) - 1
        return self._parts[part].point(n - self._starts[part])

    def floats(self) -> NDArray[Any]:
        """Every point in float64: complex only if one of them is."""
        try:
            array = np.array([x for part in self._parts for x in part.floats()], complex)
        except OverflowError:
            raise InputError(f"{self._flag} is beyond the range of float64") from None
        return array if array.imag.any() else array.real


def _single(flag: str, text: str) -> _Linear:
    number = exact(flag, text)
    return _Linear(number, number, 1)


def _range(flag: str, text: str, room: int) -> _Linear | _Logarithmic:
    first, last, *rest = (part.strip() for part in text.split(":"))
    if not rest or rest[1:] not in ([], ["log"]) or not (rest[0].isascii() and rest[0].isdigit()):
        raise InputError(f"{flag}: write a range as START:STOP:COUNT[:log], not {text!r:.60}")
    if len(rest[0]) > 9 or not 2 <= int(rest[0]) <= room:
        raise InputError(f"{flag}: a range has from 2 to {MAX_POINTS:,} points, not {rest[0]:.20}")
    start, stop, count = exact(flag, first), exact(flag, last), int(rest[0])
    if not rest[1:]:
        return _Linear(start, stop, count)
    if (
        start.imag
        or stop.imag
        or not 1e-300 < min(start.real, stop.real) <= max(start.real, stop.real) < 1e300
    ):
        raise InputError(f"{flag}: a logarithmic range needs real, positive ends, not {text!r:.60}")
    return _Logarithmic(start, stop, count)
