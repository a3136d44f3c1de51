"""The numbers of a pole expansion, which may be floats, balls or mpmath numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Factor:
    """The pole factor, by its zeros."""

    poles: Sequence[Any]

    @property
    def kind(self) -> str:
        """The prefix of the kernels that belong to it."""
        if self.poles[0].real == 0:
            return "one_pole" if len(self.poles) == 1 else "axis_pair"
        return "two_pole"

    @property
    def arguments(self) -> dict[str, Any]:
        """The zeros as those kernels take them."""
        if self.kind == "two_pole":
            return {"pole_re": self.poles[0].real, "pole_im": self.poles[0].imag}
        return {name: p.imag for name, p in zip(("binding", "binding2"), self.poles, strict=False)}


def background_phase(odd: Sequence[Any], k: Any) -> Any:
    """Without n pi, from Im b, Im d, ... Of the parts of s12, only the factor and f are odd."""
    return k * _in_energy(odd, k) / 2


def attenuation(coefficients: Sequence[Any], k: Any) -> dict[str, Any]:
    """The even part of the exponent as the shape functions take it, higher orders in e."""
    even = [c.real for c in coefficients[2::2]]
    return {"re_c": _in_energy(even[:1], k), "re_e": _in_energy(even[1:], k)}


def cross_section_of(l: int, sine_over_k: Any, pi: Any) -> Any:
    """The partial cross section that belongs to the sine of a phase shift."""
    return 4 * pi * (2 * l + 1) * sine_over_k * sine_over_k


def _in_energy(coefficients: Sequence[Any], k: Any) -> Any:
    total = 0 * k
    for coefficient in reversed(coefficients):
        total = total * k * k + coefficient
    return total
