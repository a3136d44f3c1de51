"""The catalogue as users see it: one ``Formula`` for each name and partial wave."""

from os import PathLike
from typing import Any

from jostle.algebra.names import without_names
from jostle.algebra.results import Result
from jostle.arguments import partial_wave
from jostle.errors import InputError, unknown_name
from jostle.latex.export import Style, formula_block
from jostle.notation.options import MAX_DERIVED_L, checked_options
from jostle.theory import ANY_L, ENTRIES


class Formula(Result):
    """A derived formula. It displays itself in a notebook."""

    def latex(self, *, columns: int = 1, notation: str | PathLike[str] = "default") -> str:
        """The formula, after the abbreviations that it needs, for use in math mode."""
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
    checked = checked_options(entry, options)
    result = Formula(name, None if l is None else partial_wave(l, MAX_DERIVED_L), checked)
    result.steps  # noqa: B018 - a derivation that fails should fail here
    return result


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
