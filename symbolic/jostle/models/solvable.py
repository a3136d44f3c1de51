"""A potential that is solved from its expression alone: its formulas, numbers and poles."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from jostle import arguments as checks
from jostle.algebra.catalogue import Entry
from jostle.balls.arithmetic import as_number, rational
from jostle.balls.digits import proved, smallness_of
from jostle.errors import InputError, unknown_name
from jostle.exact import Exact, exact
from jostle.formulas import Formula
from jostle.latex.export import Style
from jostle.models import arrays, poles
from jostle.models.formulas import TITLE, ModelFormula, introduction, potential_in_latex, style_of
from jostle.models.model import Model
from jostle.models.orders import Orders
from jostle.models.quantities import Point, has_complex_values
from jostle.models.solutions import Solution
from jostle.notation.options import MAX_DERIVED_L
from jostle.notation.potentials import Typed
from jostle.numerics import dispatch
from jostle.numerics.blocks import Points
from jostle.precise import quantities as precise
from jostle.theory.potentials.conditions import no_closed_form
from jostle.theory.potentials.observables import OBSERVABLES
from jostle.zeros import box
from jostle.zeros.pole import Pole
from jostle_kernels import SIGNATURES, Signature

_TUNED = "square_well"  # whose own kernels are quicker, and reach l = 50


class Solvable(Model):
    _title = TITLE

    def __init__(self, typed: Typed, name: str | None = None) -> None:
        self._typed, self._orders = typed, Orders(typed)
        potential = typed.expr.xreplace(dict(typed.originals))
        super().__init__(name, potential, tuple(map(str, typed.parameters)))

    def __reduce__(self) -> tuple[Any, ...]:
        return solvable, (self._typed, self.name)

    @property
    def _potential_in_latex(self) -> str:
        return potential_in_latex(self._typed)

    @property
    def _introduction(self) -> str:
        return introduction(self._typed)

    @property
    def _entries(self) -> Mapping[str, Entry]:
        return self._orders.usual.entries

    def _style(self, **options: Any) -> Style:
        return style_of(self._typed, **options)

    def _solution(self, parameters: Mapping[str, Any]) -> Solution:
        """For these values, of which only those in the radii are needed."""
        usual = self._orders.usual
        if not parameters:
            return usual
        in_radii = {str(symbol) for radius in usual.radii for symbol in radius.free_symbols}
        given = {**{key: 1 for key in self.parameters if key not in in_radii}, **parameters}
        checks.check_names("formula", self._signature("scattering_length"), given)
        values = (_real_number("formula", key, given[key]).real for key in self.parameters)
        return self._orders.at(list(map(rational, values)))

    def _formula(self, name: str, l: int | None, parameters: Mapping[str, Any]) -> Formula:
        solution = self._solution(parameters)
        if not isinstance(name, str) or name not in OBSERVABLES:
            raise unknown_name("formula of a model", name, OBSERVABLES)
        if l is not None or not solution.entries[name].general:
            l = self._wave(name, 0 if l is None else l)
        result = ModelFormula(name, l, _typed=self._typed, _solution=solution)
        result.steps  # noqa: B018 - a derivation that fails should fail here
        return result

    def _catalogue(
        self, names: Sequence[str] | None, waves: Sequence[int] | None, values: Mapping[str, Any]
    ) -> list[Formula]:
        """By default all quantities for l = 0, 1, 2, as far as the model has them."""
        return [
            self._formula(name, l, values)
            for name in names or OBSERVABLES
            for l in waves or self._usual_waves
            if not (l and name == "effective_range") or (names and waves)
        ]

    @property
    def _highest_l(self) -> int:
        return 0 if self._orders.usual.is_smooth else MAX_DERIVED_L

    @property
    def _usual_waves(self) -> range:
        return range(min(self._highest_l, 2) + 1)

    def poles(
        self,
        l: int,
        *,
        re: tuple[Any, Any] | None = None,
        im: tuple[Any, Any] | None = None,
        digits: int | None = None,
        **parameters: Any,
    ) -> list[Pole]:
        if self.name == _TUNED and re is not None and im is not None:
            checks.check_names("poles", self._signature("scattering_length"), parameters)
            return box.poles(l, re=re, im=im, digits=digits, **parameters)
        return poles.poles(self._point("poles", l, parameters), re, im, digits)

    def _point(self, name: str, l: int, parameters: Mapping[str, Any]) -> Point:
        """For one value of each parameter."""
        checks.check_names(name, self._signature("scattering_length"), parameters)
        values = tuple(_real_number(name, key, parameters[key]) for key in self.parameters)
        return _point(self._orders, self._wave(name, l), values)

    def _wave(self, name: str, given: Any) -> int:
        l = checks.partial_wave(given, self._highest_l or checks.MAX_L)
        if l > self._highest_l:
            raise no_closed_form(f"a smooth one is solved only for l = 0, not l = {l}")
        if l and name == "effective_range":
            raise InputError(f"the effective range is given only for l = 0, not l = {l}")
        return l

    def _signature(self, name: str) -> Signature:
        if name not in OBSERVABLES:
            raise unknown_name("quantity of a model", name, OBSERVABLES)
        domain = OBSERVABLES[name].domain
        returns = "complex" if has_complex_values(self._orders.usual, name) else "real"
        return Signature(
            (*["k"] * bool(domain), *self.parameters), "complex" in domain, returns, (), ""
        )

    def _is_tuned(self, name: str) -> bool:
        return self.name == _TUNED and name in SIGNATURES

    def _evaluate(self, name: str, l: int, arguments: dict[str, Any]) -> Any:
        if self._is_tuned(name):
            return dispatch.evaluate(name, l, arguments)
        l, signature = self._wave(name, l), self._signature(name)
        points = Points.of(name, signature, arguments)
        result = np.empty(points.size, complex if signature.returns == "complex" else float)
        for start in range(0, points.size, arrays.BLOCK):
            rows = result[start : start + arrays.BLOCK]
            block = points.block(start, start + len(rows))
            if endless := [
                a for a, x in zip(signature.arguments, block, strict=True) if np.isinf(x).any()
            ]:
                raise InputError(f"{name}: {endless[0]} must be finite")
            block = block if "k" in signature.arguments else [np.float64(0), *block]
            for solution, which in self._orders.groups(block[1:], len(rows)):
                rows[which] = arrays.values(
                    solution.formulas, name, l, arrays.taken(block, which), len(rows[which])
                )
        return result.reshape(points.shape)[()]

    def _precisely(self, name: str, l: int, arguments: dict[str, Any], digits: int) -> Any:
        if self._is_tuned(name):
            return precise.evaluate(name, l, arguments, digits)
        l, signature = self._wave(name, l), self._signature(name)

        def elements(values: list[Exact]) -> list[Any]:
            k, *parameters = values if "k" in signature.arguments else [exact("k", 0), *values]
            point = _point(self._orders, l, tuple(parameters))
            return proved(
                lambda: [point.enclosure(name, as_number(k))],
                digits,
                guard=point.bits,
                smallness=lambda: smallness_of(values, l),
                what=f"{name} at these arguments, where it may be exactly 0 or infinite",
                most=(1 << 15) + 32 * digits,
            )

        return precise.at_every_point(name, signature, arguments, elements)


def real_parameters(texts: Mapping[str, str]) -> dict[str, float]:
    """The values of ``--set``."""
    numbers = {name: _real_number("--set", name, text).real for name, text in texts.items()}
    if large := [name for name, x in numbers.items() if abs(x) > 1e300]:
        raise InputError(f"{large[0]} is beyond the range of float64")
    return {name: float(x) for name, x in numbers.items()}


def _real_number(name: str, parameter: str, value: Any) -> Exact:
    checks.refuse_units(name, parameter, value)
    if (number := exact(parameter, value)).imag:
        raise checks.not_real(name, parameter, value)
    return number


@lru_cache(maxsize=32)
def _point(orders: Orders, l: int, values: Sequence[Exact]) -> Point:
    numbers = [rational(x.real) for x in values]
    return Point(orders.at(numbers).formulas, l, numbers)


@lru_cache(maxsize=64)
def solvable(typed: Typed, name: str | None) -> Solvable:
    return Solvable(typed, name)
