"""The barrier and the short range together, in float64."""

from typing import Any, NamedTuple

import numpy as np

from jostle.errors import InputError
from jostle.models.van_der_waals.barrier import Barrier


class ShortRange(NamedTuple):
    """For one wave."""

    phase: Any
    """2 theta - l pi/2, from -pi to pi. It is 0 where the wave has a resonance at threshold."""
    zeta: Any
    """abs(z)."""
    absorbed: Any
    """1 - zeta."""


def checked_y(y: Any) -> None:
    if (wrong := np.ravel((y < 0) | (y > 1))).any():
        value = np.ravel(y)[wrong][0]
        raise InputError(f"y must lie between 0 (no loss) and 1 (universal loss), not {value}")


def quotient_of(s: Any) -> tuple[Any, Any]:
    """Two numbers of moderate size whose quotient is s, which may be infinite."""
    scale = np.ldexp(1.0, -np.maximum(np.frexp(s)[1], 0))  # a power of 2 does not round
    return np.where(np.isinf(s), 1.0, s * scale), np.where(np.isinf(s), 0.0, scale)


def direction(l: int, p: Any, q: Any) -> tuple[Any, Any]:
    """Multiples of the sine and the cosine of theta - l pi/4, where s = p/q."""
    return [(q, p - q), (2 * q - p, p), (q - p, q), (-p, 2 * q - p)][l % 4]


def short_range(sine: Any, cosine: Any, y: Any, rest: Any) -> ShortRange:
    """From the ``direction``, y, and the ``rest`` 1 - y."""
    phase = 2 * np.arctan2(np.where(cosine < 0, -sine, sine), abs(cosine)) + 0.0
    return ShortRange(phase, rest / (1 + y), 2 * y / (1 + y))


def short_range_of(l: int, s: Any, y: Any) -> ShortRange:
    return short_range(*direction(l, *quotient_of(s)), y, 1 - y)


class Scattering:
    """Forms that cancel only where the result is as sensitive to the phase of a round trip."""

    def __init__(self, outer: Barrier, inner: ShortRange, round_trip: Any = None) -> None:
        """``round_trip`` is psi, if that is known better than as the sum of its two parts."""
        self.outer, self.inner = outer, inner
        self.round_trip = inner.phase + outer.delay if round_trip is None else round_trip
        self.transmission = np.exp(outer.log_transmission)
        self.passed = self.transmission / (1 + outer.reflection)
        """1 - m."""
        self.least = inner.absorbed + inner.zeta * self.passed
        """1 - zeta m."""

    @property
    def turn(self) -> Any:
        """exp(i psi) - 1."""
        return np.expm1(1j * self.round_trip)

    @property
    def denominator(self) -> Any:
        """1 - zeta m exp(i psi)."""
        return self.least - self.inner.zeta * self.outer.reflection * self.turn

    @property
    def excess(self) -> Any:
        """m - zeta."""
        m = self.outer.reflection
        return np.where(m > 0.5, self.inner.absorbed - self.passed, m - self.inner.zeta)

    @property
    def numerator(self) -> Any:
        """m - zeta exp(i psi)."""
        return self.excess - self.inner.zeta * self.turn

    @property
    def distance_squared(self) -> Any:
        """abs(denominator)**2, without complex arithmetic."""
        sine = np.sin(self.round_trip / 2)
        return self.least**2 + self.inner.zeta * (4 * self.outer.reflection * sine**2)

    @property
    def enhancement(self) -> Any:
        """The loss over the universal loss."""
        return self.inner.absorbed * (1 + self.inner.zeta) / self.distance_squared

    @property
    def s_matrix(self) -> Any:
        return np.exp(2j * self.outer.eta) * self.numerator / self.denominator

    @property
    def resonant(self) -> Any:
        """1 - S / exp(2i eta): what the wave that passes the barrier adds."""
        return self.passed * (1 + self.inner.zeta * (1 + self.turn)) / self.denominator

    @property
    def scattered(self) -> Any:
        """1 - S."""
        universal = np.expm1(2j * self.outer.eta)
        return (1 + universal) * self.resonant - universal
