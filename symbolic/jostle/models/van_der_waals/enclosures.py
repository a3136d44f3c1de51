"""The model's quantities at one point, in ball arithmetic."""

from dataclasses import dataclass

import numpy as np
from flint import acb, arb

from jostle.balls import operations
from jostle.balls.arithmetic import Ball, Number
from jostle.balls.refinement import Undecided
from jostle.errors import Singular, VerificationError
from jostle.models.van_der_waals.amplitudes import amplitudes
from jostle.models.van_der_waals.barrier import of_balls
from jostle.models.van_der_waals.branch import real_phase
from jostle.models.van_der_waals.scattering import Scattering, ShortRange, direction, short_range
from jostle_kernels import van_der_waals as rules

AT_THRESHOLD = {
    ("scattering_length", 0): (rules.length_scale, rules.length_parts),
    ("scattering_length", 1): (rules.volume_scale, rules.volume_parts),
    ("effective_range", 0): (rules.range_scale, rules.range_parts),
}
_FOR_A_BRANCH = 20  # bits


@dataclass(frozen=True)
class Point:
    """One wave, at the rational s = p/q and y."""

    l: int
    p: Number
    q: Number
    y: Number

    def enclosure(self, name: str, k: Number) -> Ball:
        """At the current precision. It is an ``arb`` if the quantity is real."""
        if (name, self.l) in AT_THRESHOLD:
            return self._quotient(name)
        if k == 0:
            return self._at_rest(name)
        if name == "loss_rate" and self.y == 0:
            return arb(0)
        a, b = amplitudes(self.l, k)
        z = self._z()
        incoming = a + z * b.conjugate()
        s_matrix = -(b + z * a.conjugate()) / incoming
        loss = 4 * self.y / ((1 + self.y) ** 2 * k) / operations.abs_squared(incoming)
        weight = (2 * self.l + 1) * arb.pi()
        if name == "loss_rate":
            return 2 * weight * loss / k
        if name == "cross_section":
            return weight * operations.abs_squared(1 - s_matrix) / k**2
        if name == "s_matrix":
            return s_matrix
        damping = -(-loss).log1p() / 4 if loss < 0.5 else -abs(s_matrix).log() / 2
        return acb(self._real_phase(k, a, b, s_matrix), damping if self.y else 0)

    def _z(self) -> Ball:
        turn = acb(self.p - self.q, self.q)
        return (1 - self.y) / (1 + self.y) * acb(0.75).exp_pi_i() * turn / turn.conjugate()

    def _quotient(self, name: str) -> Ball:
        scale, parts = AT_THRESHOLD[name, self.l]
        # Without loss, the scattering length diverges at one s, and the effective range at s = 0.
        pole = self.p if name == "effective_range" else direction(self.l, self.p, self.q)[0]
        if self.y == 0 and pole == 0:
            raise Singular(f"{name} is infinite at these arguments")
        above, below = parts(self.p, self.q, self.y, operations.i)
        return scale(operations) * above / below

    def _at_rest(self, name: str) -> Ball:
        is_resonant = self.y == 0 and direction(self.l, self.p, self.q)[0] == 0
        if name in ("s_matrix", "phase_shift"):
            phase = arb(-0.5 if is_resonant and not self.l else 0)
            return acb(2 * phase).exp_pi_i() if name == "s_matrix" else acb(arb.pi() * phase)
        if name == "cross_section" and is_resonant and self.l < 2:
            raise Singular("cross_section has no value at k = 0 on a resonance at threshold")
        if self.l or (name == "loss_rate" and self.y == 0):
            return arb(0)
        length = self._quotient("scattering_length")
        return arb.pi() * (-8 * length.imag if name == "loss_rate" else 4 * abs(length) ** 2)

    def _real_phase(self, k: Number, a: Ball, b: Ball, s_matrix: Ball) -> Ball:
        """The value is proved, and float64 chooses its multiple of pi."""
        sine, cosine = direction(self.l, self.p, self.q)
        size = max(abs(sine), abs(cosine))
        numbers = (np.array([float(x)]) for x in (sine / size, cosine / size, self.y, 1 - self.y))
        inner: ShortRange = short_range(*numbers)
        # The round trip's phase comes from the balls, for which no resonance is too narrow.
        trip = -self._z() * b.conjugate() / a if self.y != 1 else acb(1)
        is_known = trip.real < 0 or trip.imag.rel_accuracy_bits() > _FOR_A_BRANCH or self.y == 1
        if not (is_known and s_matrix.rel_accuracy_bits() > _FOR_A_BRANCH):
            raise Undecided
        with np.errstate(all="ignore"):
            wave = Scattering(of_balls(self.l, k, a, b), inner, np.array([float(trip.mid().arg())]))
            estimate = float(real_phase(self.l, np.array([float(k)]), wave)[0])
        if np.isfinite(estimate):
            rest = (s_matrix * acb(0, -2 * estimate).exp()).arg() / 2
            if abs(rest) < 0.5:
                return estimate + rest
        raise VerificationError("the branch of phase_shift is beyond float64 at these arguments")
