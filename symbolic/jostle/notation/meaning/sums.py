"""Read finite sums and products, and definite integrals."""

from collections.abc import Sequence
from dataclasses import replace

from sympy import Dummy, Integral, Product, S, oo
from sympy import Sum as SymbolicSum

from jostle.notation.meaning.base_reader import BaseReader
from jostle.notation.meaning.binding import bound, single_term
from jostle.notation.meaning.phrases import Phrase
from jostle.notation.tex.statements import chain
from jostle.notation.tex.syntax import Cursor, Factor, Sum
from jostle.notation.tex.tokens import Tokens, Unreadable, texts

_INFINITIES = {(r"\infty",): oo, ("+", r"\infty"): oo, ("-", r"\infty"): -oo}


def big_operator(reader: BaseReader, factor: Factor, cursor: Cursor) -> Phrase:
    name = {r"\sum": "sum", r"\prod": "product", r"\int": "integral"}[factor.text]
    below, above = factor.script("_"), factor.script("^")
    sides, relations = chain(below)
    if not (below and above) or (name != "integral" and texts(relations) != ("=",)):
        raise Unreadable(f"the {name} at {factor.token.place} needs both of its limits")
    if name == "integral":
        written, body = _integrand(factor, cursor)
    elif {texts(sides[1]), texts(above)} & set(_INFINITIES):
        raise Unreadable(f"an infinite {name} is not checked")
    else:
        written, body, below = single_term(sides[0]), _summand(reader, factor, cursor), sides[1]
    variable = bound(reader, written, powers=False, whole=name != "integral")
    inside = variable.reader.term(body) if body else Phrase(S.One, "1")
    limits = [_limit(reader.fixed(), tokens) for tokens in (below, above)]
    dummy = (
        Dummy(variable.text, integer=True) if variable.symbol.is_integer else Dummy(variable.text)
    )
    if name == "integral" and dummy.is_integer:
        raise Unreadable(f"{variable.text} is a whole number, and cannot be integrated over")
    if name != "integral":
        reader.notes.summed.add(variable.symbol if variable.outer is None else variable.outer)
    kind = {"sum": SymbolicSum, "product": Product, "integral": Integral}[name]
    value = variable.checked(inside.expr).xreplace({variable.symbol: dummy})
    text = f"{name}({inside.text}, {variable.text}={limits[0].text} to {limits[1].text})"
    return Phrase(kind(value, (dummy, limits[0].expr, limits[1].expr)), text)


def _limit(reader: BaseReader, tokens: Tokens) -> Phrase:
    if (infinity := _INFINITIES.get(texts(tokens))) is not None:
        return Phrase(infinity, "infinity" if infinity > 0 else "-infinity")
    return reader.tokens(tokens)


def _summand(reader: BaseReader, operator: Factor, cursor: Cursor) -> list[Factor]:
    """The rest of the term, up to another sum or product over the same index."""
    rest = cursor.rest()
    index = texts(operator.script("_"))[:1]
    same = (n for n, f in enumerate(rest) if f.kind == "BIG" and texts(f.script("_"))[:1] == index)
    end = next(same, len(rest))
    end -= bool(end and rest[end - 1].kind == "OPERATOR")
    if not end:
        raise Unreadable(f"{operator.text} at {operator.token.place} has nothing to act on")
    if operator.text == r"\prod" and end > 1:
        end -= reader.notes.choose(operator.token, "where the product ends", min(end, 4))
    cursor.put_back(rest[end:])
    return rest[:end]


def _integrand(operator: Factor, cursor: Cursor) -> tuple[Sequence[Factor], list[Factor]]:
    """The variable and the integrand, whether dx stands last, first or on top of a fraction."""
    rest, depth = cursor.rest(), 0
    for n, factor in enumerate(rest):
        depth += factor.text == r"\int"
        top = factor.parts[0].only_term if factor.text == r"\frac" else None
        bottom = factor.parts[1].terms[0] if top else ()
        if top and _has_differential(top, len(top) - 2) and bottom[0].text != "d":
            numerator = top[:-2] or (Factor("NUMBER", factor.token.spelled("1")),)
            kept = [replace(factor, parts=(Sum((1,), (numerator,)), factor.parts[1]))]
            variable, after = top[-1], rest[n + 1 :]
        elif _has_differential(rest, n):
            kept, variable, after = [], rest[n + 1], rest[n + 2 :]
        else:
            continue
        if depth:
            depth -= 1
            continue
        end = _integrand_end(after, variable)
        cursor.put_back(after[end:])
        body = [*rest[:n], *kept, *after[:end]]
        if body and body[0].kind == "OPERATOR":
            body.insert(0, Factor("NUMBER", operator.token.spelled("1")))
        return (variable,), body
    raise Unreadable(f"the integral at {operator.token.place} has no differential in its term")


def _integrand_end(after: Sequence[Factor], variable: Factor) -> int:
    """What follows dx is integrated too, up to another integral over x or a division by one."""
    for n, factor in enumerate(after):
        if factor.text == r"\int":
            again = any(
                _has_differential(after, m) and after[m + 1].text == variable.text
                for m in range(n, len(after))
            )
            if again or (n and after[n - 1].kind == "OPERATOR"):
                return n - bool(n and after[n - 1].kind == "OPERATOR")
    return len(after)


def _has_differential(factors: Sequence[Factor], n: int) -> bool:
    if not 0 <= n < len(factors) - 1:
        return False
    return factors[n].text == "d" and not factors[n].scripts and factors[n + 1].kind == "LETTER"
