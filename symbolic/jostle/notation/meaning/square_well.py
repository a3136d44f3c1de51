"""The square well's variables and quantities, as a notation can name them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sympy import Expr, S, Symbol

from jostle.algebra.catalogue import Entry
from jostle.algebra.names import without_names
from jostle.notation.meaning.known_functions import written_at
from jostle.notation.meaning.scope import Build
from jostle.notation.options import MAX_DERIVED_L, checked_options
from jostle.notation.tex.tokens import Unreadable
from jostle.theory import ANY_L, ENTRIES, inner_modes, symbols
from jostle_kernels import SIGNATURES

VARIABLES: dict[str, Symbol] = {
    symbol.name: symbol
    for symbol in (ANY_L, *(s for entry in ENTRIES.values() for s in entry.arguments))
}
ABBREVIATIONS: dict[str, Expr] = {
    name.name: without_names(name)
    for name in (*symbols.STANDARD, inner_modes.q_plus, inner_modes.q_minus)
}


def usual_domain(symbol: Symbol) -> str:
    return "natural" if symbol.is_integer else symbols.declared(symbol.name).domain


def is_matrix(entry: Entry) -> bool:
    return entry.name in SIGNATURES and bool(SIGNATURES[entry.name].shape)


def ordered_arguments(entry: Entry) -> tuple[list[Symbol], list[Symbol]]:
    """Those before the semicolon, and those after it."""
    shown = [symbol for symbol in entry.arguments if symbols.declared(symbol.name).variable]
    return shown, [symbol for symbol in entry.arguments if symbol not in shown]


def quantity(
    entry: Entry,
    usual: Callable[[Expr | None], Mapping[str, Expr]],
    options: Mapping[str, Any],
    element: tuple[int, int] | None,
) -> Build:
    """The entry as a function of what is written. ``usual`` gives the rest, for an order."""
    shown, others = ordered_arguments(entry)

    def build(order: Expr | None, arguments: Sequence[Expr | None]) -> Expr:
        values = dict(usual(order))
        pairs = zip((*shown, *others), arguments, strict=False)
        values |= {symbol.name: value for symbol, value in pairs if value is not None}
        l = values.pop("l", S.Zero if order is None else order)
        if l.is_negative:
            raise Unreadable(f"{entry.name} needs l >= 0")
        call = entry(l, **{s.name: values[s.name] for s in entry.arguments if s.name in values})
        if entry.general:
            return written_at(entry.derive().result[element], call) if element else call
        if not l.is_Integer or l > MAX_DERIVED_L:
            raise Unreadable(f"{entry.name} is derived only for a given l up to {MAX_DERIVED_L}")
        checked_options(entry, options)
        # An expansion has the pole's coordinates as further arguments.
        result = without_names(entry.derive(l, **options).result)
        return result.xreplace({VARIABLES[name]: value for name, value in values.items()})

    return build
