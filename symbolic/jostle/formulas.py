"""The catalogue as users see it: one ``Formula`` for each name and partial wave."""

from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import Any

from sympy import Basic, Expr, Piecewise, S, Symbol

from jostle.arguments import partial_wave, whole_number
from jostle.errors import InputError, unknown_name
from jostle.theory import ANY_L, ENTRIES
from jostle.theory.algebra.catalogue import Derivation, Entry, Status, Step
from jostle.theory.algebra.closed_forms import written_out
from jostle.theory.algebra.names import variables_in, without_names
from jostle.theory.pole_factors import FACTORS

MAX_DERIVED_L = 12
MAX_ORDER = 30


@dataclass(frozen=True, repr=False)
class Formula:
    """A derived formula. It displays itself in a notebook."""

    name: str
    l: int | None
    _options: tuple[tuple[str, Any], ...] = field(default=())

    @property
    def _entry(self) -> Entry:
        return ENTRIES[self.name]

    @property
    def _wave(self) -> Expr:
        return ANY_L if self.l is None else S(self.l)

    @property
    def _derivation(self) -> Derivation:
        return self._entry.derive(self._wave, **dict(self._options))

    @property
    def summary(self) -> str:
        return self._entry.summary

    @property
    def domain(self) -> str:
        return self._entry.domain

    @property
    def status(self) -> Status:
        """Whether the result is "derived" by proved steps, a "definition" or an "ansatz"."""
        return self._entry.status

    @property
    def arguments(self) -> tuple[Symbol, ...]:
        """The symbols of ``expr``, named as the arguments of the numerical functions."""
        declared = self._entry.arguments
        others = variables_in(self._derivation.compact) - {*declared, ANY_L}
        return (*declared, *sorted(others, key=str))

    @property
    def steps(self) -> tuple[Step, ...]:
        """The proved equalities, each with ``note``, ``lhs``, ``rhs`` and ``modulo_pi``.

        A step holds where its ``assumptions`` do, such as that channel 2 is open.
        """
        return tuple(self._derivation.steps)

    @cached_property
    def expr(self) -> Basic:
        """The formula in SymPy's elementary functions of the ``arguments``.

        This is the printed form. In float64 it cancels at small k: compute with the functions.
        """
        d = self._derivation
        expr = without_names(d.compact) if self.l is None else written_out(d.compact)
        if d.zero_where is S.false:
            return expr
        return Piecewise((0, d.zero_where), (expr, True), evaluate=False)

    def latex(self, *, columns: int = 1, notation: str | PathLike[str] = "default") -> str:
        """The formula, after the abbreviations that it needs, for use in math mode."""
        from jostle.codegen.latex.export import Style, formula_block

        return formula_block(self, Style.of(columns=columns, notation=notation))

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __repr__(self) -> str:
        options = "".join(f", {name}={value!r}" for name, value in self._options)
        return f"formula({self.name!r}, {self.l}{options})"


def formula(name: str, l: int | None = None, **options: Any) -> Formula:
    """Derive the formula ``name`` for the partial wave ``l`` from 0 to 12, or for a general l.

    The background expansions take the options ``order``, ``factor`` ("one_pole", "two_pole" or
    "axis_pair") and ``equal_inner``. ``jostle derive`` lists the names.

    >>> formula("scattering_length", 0).expr
    1 - tan(sqrt(depth))/sqrt(depth)
    """
    if not isinstance(name, str) or name not in ENTRIES:
        raise unknown_name("formula", name, ENTRIES)
    entry = ENTRIES[name]
    if l is None and not entry.general:
        raise InputError(f"{name} has no form for a general l; give l")
    checked = tuple((key, _option(entry, key, options[key])) for key in sorted(options))
    result = Formula(name, None if l is None else partial_wave(l, MAX_DERIVED_L), checked)
    result.steps  # noqa: B018 - a derivation that fails should fail here
    return result


def _option(entry: Entry, key: str, value: Any) -> Any:
    if key not in entry.options:
        takes = ", ".join(entry.options) or "none"
        raise InputError(f"{entry.name} has no option {key}; it has {takes}")
    if key == "order":
        return whole_number("order", value, 1, MAX_ORDER)
    if key == "factor" and value is not None and value not in tuple(FACTORS):
        raise unknown_name("factor", value, FACTORS)
    return value


def catalogue(names: list[str] | None = None, waves: list[int] | None = None) -> list[Formula]:
    """The formulas ``names``, by default all, for ``waves``.

    By default each comes for a general l, if it has such a form, and for l = 0, 1, 2. From the
    whole catalogue, those are left out that only put a number for l in the general form.
    """
    if waves:
        return [formula(name, l) for name in names or ENTRIES for l in waves]
    found = []
    for name in names or ENTRIES:
        general = formula(name) if name not in ENTRIES or ENTRIES[name].general else None
        found += [general] if general else []
        if "#" not in ENTRIES[name].symbol:
            found += [] if general else [formula(name, 0)]
        elif not (general and general._derivation.result.is_Matrix):
            each = (formula(name, l) for l in range(3))
            found += [f for f in each if names or not general or _says_more(f, general)]
    return found


def _says_more(particular: Formula, general: Formula) -> bool:
    inserted = without_names(general._derivation.compact).xreplace({ANY_L: particular._wave})
    return bool(inserted != without_names(particular._derivation.compact))
