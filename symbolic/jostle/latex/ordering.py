"""The order in which a physicist writes the terms of a sum and the factors of a product."""

from typing import Any

from sympy import Add, Expr, Function, I, Mul, S, Symbol, atan, cos, cot, exp, pi, sin, tan

from jostle.theory.symbols import WAVE_NUMBERS, declared, k, kappa, q, q2, r

BARE = (sin, cos, tan, cot)
"""Functions that are written without brackets around a one-symbol argument."""


def is_index(expr: Expr) -> bool:
    """Whether ``expr`` is made of integers alone, as 2l + 1 is."""
    return bool(expr.free_symbols) and all(symbol.is_integer for symbol in expr.free_symbols)


def factors(product: Expr) -> list[Expr]:
    """Numbers, symbols, exponentials, functions, sums, and last what has a bare argument."""
    parts = Mul.make_args(product)
    cotangents = {part.args[0] for part in parts if isinstance(part, cot)}

    def rank(part: Expr) -> tuple[Any, ...]:
        base = part.base if part.is_Pow else part
        place: float
        if base.is_number and not isinstance(base, exp):
            place = 0.2 if base is I else 0.1 if base is pi else 0
        elif is_index(base) and not base.is_Symbol:
            place = 1
        elif part in cotangents:
            place = 8  # q cot q stays together
        elif base.is_Symbol:
            place = 2 + _place_of_symbol(base) / 10
        elif isinstance(base, exp):
            place = 4
        elif isinstance(base, BARE):
            place = 9 + BARE.index(base.func) / 10
        else:
            place = 6 if isinstance(base, Function) else 7 if base.is_Add else 3
        return place, [_spelled(x) for x in (base.args[::-1] if place == 6 else [base])]

    return sorted((part for part in parts if part is not S.One), key=rank)


def _place_of_symbol(symbol: Expr) -> int:
    """Indices, prefactors, other parameters, and last the variables and wave numbers."""
    parameter = declared(symbol.name.rstrip("_"))
    last = parameter.variable or parameter.name in (x.name for x in WAVE_NUMBERS)
    return 0 if symbol.is_integer else 1 if parameter.prefactor else 3 if last else 2


def terms(total: Expr) -> list[Expr]:
    """Real terms before imaginary ones, high powers before low, and no minus sign in front."""

    def rank(term: Expr) -> tuple[Any, ...]:
        parts = Mul.make_args(term)
        powers = {b: n for b, n in term.as_powers_dict().items() if b.is_Symbol and n.is_Rational}
        return (
            I in parts,
            not any(isinstance(part, cot) for part in parts),
            -powers.get(k, 0),
            -sum(powers.values()),
            _spelled(term.as_coeff_Mul()[1]),
        )

    ordered = sorted(Add.make_args(total), key=rank)
    if _is_taylor_series(ordered):
        return sorted(ordered, key=lambda term: term.as_powers_dict()[k])
    if not total.has(atan):  # -k + arctan(...) is how a phase is read
        if is_negative(ordered[0]):
            ordered.sort(key=lambda term: (I in Mul.make_args(term), is_negative(term)))
        first = next((term for term in ordered if not is_negative(term)), ordered[0])
        ordered.sort(key=lambda term: term != first)
    return ordered


def _spelled(expr: Expr) -> str:
    """A key for ties, by which cos precedes sin, plus minus, and a real part an imaginary one."""
    return str(expr).replace("minus", "~").replace("_im", "_~")


def _is_taylor_series(parts: list[Expr]) -> bool:
    """Whether each term is a power of k times a coefficient that is not of the well's own."""
    symbols = {symbol.name for part in parts for symbol in part.atoms(Symbol)}
    inner = {symbol.name for symbol in (q, q2, r, kappa)}
    powers = [S(part.as_powers_dict().get(k, 0)) for part in parts]
    return all(n.is_Integer and n > 0 for n in powers) and not symbols & inner


def is_negative(term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[0].is_negative)
