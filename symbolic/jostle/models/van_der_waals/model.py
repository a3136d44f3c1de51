"""``jostle.model("van_der_waals")``."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from jostle import arguments as checks
from jostle.algebra.catalogue import Entry
from jostle.balls.arguments import as_objects
from jostle.balls.arithmetic import rational
from jostle.balls.digits import proved
from jostle.errors import InputError, unknown_name
from jostle.exact import Exact, infinity
from jostle.formulas import Formula
from jostle.latex.export import Style
from jostle.models import arrays
from jostle.models.model import Model
from jostle.models.named import VAN_DER_WAALS as NAME
from jostle.models.van_der_waals import formulas
from jostle.models.van_der_waals.barrier import MAX_K
from jostle.models.van_der_waals.enclosures import Point
from jostle.models.van_der_waals.scattering import checked_y
from jostle.models.van_der_waals.values import values
from jostle.numerics.blocks import Points
from jostle.precise.quantities import at_every_point
from jostle.theory.van_der_waals import FORMULAS
from jostle.theory.van_der_waals.premises import POTENTIAL
from jostle_kernels import Signature

MAX_DIGITS = 1000
_MOST_BITS = 1 << 14
QUANTITIES = {
    "s_matrix": "complex",
    "phase_shift": "complex",
    "cross_section": "real",
    "loss_rate": "real",
    "scattering_length": "complex",
    "effective_range": "complex",
}
_WAVES = {  # for which a formula holds, and why not for others
    "scattering_length": (range(2), "above that the phase goes as k**4, and the limit is infinite"),
    "effective_range": (range(1), "it is that of the s-wave"),
    "barrier_top": (range(1, checks.MAX_L + 1), "the s-wave has no barrier"),
    "distant_phase": (range(2, checks.MAX_L + 1), "below that the scattering length leads"),
}


class VanDerWaals(Model):
    _highest_l = checks.MAX_L
    _unbounded = ("s",)
    _title = formulas.TITLE

    def __init__(self) -> None:
        super().__init__(NAME, POTENTIAL, ("s", "y"))

    def __reduce__(self) -> tuple[Any, ...]:
        return van_der_waals, ()

    @property
    def _potential_in_latex(self) -> str:
        return f"V(r) = {formulas.POTENTIAL}"

    @property
    def _introduction(self) -> str:
        return formulas.INTRODUCTION

    @property
    def _entries(self) -> Mapping[str, Entry]:
        return FORMULAS

    def _style(self, **options: Any) -> Style:
        return formulas.style_of(**options)

    def _formula(self, name: str, l: int | None, parameters: Mapping[str, Any]) -> Formula:
        if name == "jost":
            raise _no_jost_function()
        if not isinstance(name, str) or name not in FORMULAS:
            raise unknown_name(f"formula of {NAME}", name, FORMULAS)
        if unknown := [key for key in parameters if key not in self.parameters]:
            raise unknown_name(f"parameter of {NAME}", unknown[0], self.parameters)
        if l is not None or not FORMULAS[name].general:
            l = self._wave(name, 0 if l is None else l)
        result = formulas.VanDerWaalsFormula(name, l)
        result.steps  # noqa: B018 - a derivation that fails should fail here
        return result

    def _catalogue(
        self, names: Sequence[str] | None, waves: Sequence[int] | None, values: Mapping[str, Any]
    ) -> list[Formula]:
        """By default each formula for any l, or else for the waves that have it."""
        found = []
        for name in names or FORMULAS:
            entry, allowed = FORMULAS.get(name), _WAVES.get(name, (waves or (),))[0]
            chosen: Sequence[int | None] = [l for l in waves or allowed if l in allowed]
            if not entry or (entry.general and not (waves and "#" in entry.symbol)):
                chosen = [None]
            elif names and waves:
                chosen = waves
            found += [self._formula(name, l, values) for l in chosen]
        return found

    def poles(self, l: int, **arguments: Any) -> Any:
        raise _no_jost_function()

    def _wave(self, name: str, given: Any) -> int:
        l = checks.partial_wave(given)
        allowed, reason = _WAVES.get(name, ([l], ""))
        if l not in allowed:
            span = f"l >= {allowed[0]}" if allowed[0] else f"l <= {allowed[-1]}"
            raise InputError(f"{name} of {NAME} needs {span}, not l = {l}: {reason}")
        return l

    def _signature(self, name: str) -> Signature:
        if name == "jost":
            raise _no_jost_function()
        if name not in QUANTITIES:
            raise unknown_name(f"quantity of {NAME}", name, QUANTITIES)
        return Signature(tuple(map(str, FORMULAS[name].arguments)), False, QUANTITIES[name], (), "")

    def _evaluate(self, name: str, l: int, arguments: dict[str, Any]) -> Any:
        signature, l = self._signature(name), self._wave(name, l)
        points = Points.of(name, signature, arguments)
        result = np.empty(points.size, complex if signature.returns == "complex" else float)
        for start in range(0, points.size, arrays.BLOCK):
            rows = result[start : start + arrays.BLOCK]
            block = [np.float64(0), *points.block(start, start + len(rows))][-3:]
            k, s, y = (np.broadcast_to(x, len(rows)) for x in block)
            _check(name, np.fmax.reduce(k), y)
            found = values(name, l, k, s, y)
            rows[...] = found if rows.dtype == complex else found.real
        return result.reshape(points.shape)[()]

    def _precisely(self, name: str, l: int, arguments: dict[str, Any], digits: int) -> Any:
        signature, l = self._signature(name), self._wave(name, l)
        checks.check_names(name, signature, arguments)
        checks.whole_number(f"digits for {NAME}", digits, 1, MAX_DIGITS)
        s = as_objects(name, "s", arguments["s"])
        is_infinite = np.vectorize(lambda x: infinity(x) is not None, otypes=[bool])(s)
        quotient = {"s": np.where(is_infinite, 1, s), "1/s": np.where(is_infinite, 0, 1)}

        def elements(exact: list[Exact]) -> list[Any]:
            k, p, y, q = [Fraction(0), *(x.real for x in exact)][-4:]
            _check(name, k, y)
            point = Point(l, rational(p), rational(q), rational(y))
            return proved(
                lambda: [point.enclosure(name, rational(k))],
                digits,
                guard=64,
                smallness=lambda: 64 + (2 * l + 8) * sum(x.extent for x in exact),
                what=f"{name} at these arguments, where it may be exactly 0",
                most=_MOST_BITS,
            )

        longer = signature._replace(arguments=(*signature.arguments, "1/s"))
        return at_every_point(name, longer, arguments | quotient, elements)


def _check(name: str, k: Any, y: Any) -> None:
    checked_y(y)
    if k > MAX_K:
        raise InputError(f"{name} of {NAME} takes k up to {MAX_K:,}, in units of 1/beta6")


def _no_jost_function() -> InputError:
    return InputError(
        f"{NAME} has no Jost function and no poles, since no solution is regular at the origin"
    )


@cache
def van_der_waals() -> VanDerWaals:
    return VanDerWaals()
