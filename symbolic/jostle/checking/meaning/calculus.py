"""Read what binds a variable: derivatives, substitutions, sums, products and integrals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from sympy import Dummy, Expr, Integral, Product, S, Symbol, oo
from sympy import Sum as SymbolicSum

from jostle.checking.latex.statements import chain
from jostle.checking.latex.syntax import Factor, Script, Sum, parse
from jostle.checking.latex.tokens import Tokens, Unreadable, texts
from jostle.checking.meaning.functions import differentiated
from jostle.checking.meaning.notes import Notes
from jostle.checking.meaning.phrases import Phrase
from jostle.checking.meaning.scope import Meaning, Pattern, Scope, constant
from jostle.theory.algebra.functions import Reflection

if TYPE_CHECKING:
    from jostle.checking.meaning.reader import Cursor, Reader

MAX_DERIVATIVE = 20
_DIFFERENTIALS = ("d", r"\partial")
_INFINITIES = {(r"\infty",): oo, ("+", r"\infty"): oo, ("-", r"\infty"): -oo}


@dataclass(frozen=True)
class Bound:
    """A variable under an operator. What the author wrote is ``symbol**power``."""

    reader: "Reader"
    """For the operator's body."""
    symbol: Symbol
    text: str
    power: Expr = S.One
    outer: Expr | None = None
    """If ``symbol`` is new, what the author's symbol means outside the body."""

    def checked(self, body: Expr) -> Expr:
        """``body``, unless it depends on the variable in a way that does not show."""
        variables = self.reader.scope.variables
        indices = [variables[s].index for s in body.free_symbols if s in variables]
        if any(index is not None and index.has(self.symbol) for index in indices):
            raise Unreadable(
                f"a symbol with the index {self.text} is not known as a function of it"
            )
        if self.outer is not None and self.outer.free_symbols & body.free_symbols:
            raise Unreadable(f"it is not clear what is held fixed while {self.text} varies")
        return body


def bound(
    reader: "Reader", factors: Sequence[Factor], *, powers: bool, whole: bool = False
) -> Bound:
    """The variable written as ``factors``. With ``powers`` it may be such as kappa or kappa^2."""
    trial = replace(reader, notes=Notes(index_values=reader.notes.index_values))
    try:
        outer = trial.term(factors)
    except Unreadable:
        outer = None
    known = outer is not None and not trial.notes.unknown
    reader.notes.indices_used |= trial.notes.indices_used
    if outer and known:
        base, power = outer.expr.as_base_exp()
        variable = reader.scope.variables.get(base)
        if outer.expr.is_Symbol and (base.is_integer or not whole):
            return Bound(reader, base, outer.text)
        if powers and variable and variable.domain == "positive" and power.is_Rational:
            return Bound(reader, base, outer.text, power)
    pattern = Pattern.of(factors)
    if not pattern or (pattern.sup and pattern.sup != ("'",)):
        raise Unreadable(f"a variable is expected at {factors[0].token.place}")
    symbol = Dummy(pattern.plain, integer=True) if whole else Dummy(pattern.plain)
    scope: Scope = reader.scope.child()
    scope.bind(pattern, Meaning("variable", constant(symbol)))
    if pattern.base in reader.notes.index_values:
        raise Unreadable(f"{pattern.plain} is a channel index, and cannot be a variable too")
    return Bound(
        replace(reader, scope=scope),
        symbol,
        pattern.plain,
        outer=outer.expr if outer and known else None,
    )


def _script(factor: Factor, mark: str) -> Tokens:
    return next((script.tokens for script in factor.scripts if script.mark == mark), ())


def _single_term(tokens: Tokens) -> Sequence[Factor]:
    if not (term := parse(tokens).only_term):
        raise Unreadable(f"a variable is expected at {tokens[0].place}")
    return term


def evaluated(reader: "Reader", factor: Factor, body: Callable[["Reader"], Phrase]) -> Phrase:
    """[f]_{x=a}, or the difference [f]_{x=a}^{x=b}."""
    below, above = chain(_script(factor, "_")), chain(_script(factor, "^"))
    if texts(below[1]) != ("=",) or len(factor.scripts) > 1 + bool(above[0][0]):
        raise Unreadable(f"the subscript after {factor.token.place} is not such as x = 1")
    if above[1] and (texts(above[1]) != ("=",) or texts(above[0][0]) != texts(below[0][0])):
        raise Unreadable(f"the limits after {factor.token.place} do not belong together")
    variable = bound(reader, _single_term(below[0][0]), powers=True)
    inside = body(variable.reader)
    points = [reader.tokens(side) for side in (below[0][1], above[0][-1]) if side]
    values = [
        variable.checked(inside.expr).xreplace(
            {variable.symbol: point.expr ** (1 / variable.power)}
        )
        for point in points
    ]
    if above[0][0] and not above[1]:
        reader.notes.doubts.append(
            f"the superscript after {factor.token.place} is taken as a limit"
        )
    text = f"at({inside.text}, {variable.text}={' to '.join(point.text for point in points)})"
    return Phrase(values[1] - values[0] if values[1:] else values[0], text)


def _order(factor: Factor) -> int:
    text = "".join(texts(_script(factor, "^"))) or "1"
    if not (text.isascii() and text.isdigit() and 1 <= int(text[:3]) <= MAX_DERIVATIVE):
        raise Unreadable(f"the derivative at {factor.token.place} needs an order from 1 to 20")
    return int(text)


def _is_differential(factor: Factor) -> bool:
    return factor.kind == "LETTER" and factor.text in _DIFFERENTIALS and not _script(factor, "_")


def _variables(below: Sequence[Factor], order: int) -> list[Sequence[Factor]]:
    """The denominator of a derivative as one variable for each differentiation."""
    starts = [n for n, factor in enumerate(below) if _is_differential(factor)]
    variables: list[Sequence[Factor]] = []
    for start, end in zip(starts, [*starts[1:], len(below)], strict=True):
        if below[start].scripts or end - start < 2:
            raise Unreadable(f"a variable is expected after {below[start].token.place}")
        *before, last = below[start + 1 : end]
        repeats = _order(last) if order > 1 else 1
        scripts = tuple(s for s in last.scripts if s.mark != "^" or order == 1)
        variables += [(*before, replace(last, scripts=scripts))] * repeats
    if len(variables) != order:
        raise Unreadable(f"the orders of the derivative at {below[0].token.place} do not match")
    return variables


def derivative(reader: "Reader", factor: Factor, cursor: "Cursor") -> Phrase | None:
    """The derivative that starts at ``factor``, if one does."""
    operand: Sequence[Factor] = ()
    scripts: Sequence[Script] = ()
    if factor.text == r"\partial" and (below := _script(factor, "_")):
        variables = [_single_term(below)] * _order(factor)
    elif factor.text == r"\frac":
        top, bottom = (part.only_term for part in factor.parts)
        if not (top and bottom and all(_is_differential(t[0]) for t in (top, bottom))):
            return None
        if top[0].text == "d" and reader.scope.find(replace(top[0], scripts=())):
            reader.notes.doubts.append(f"the d at {factor.token.place} is taken as a differential")
        variables, operand = _variables(bottom, _order(top[0])), top[1:]
        scripts = factor.scripts
    else:
        return None
    if not operand:
        operand = _operand(reader, factor, cursor, scripts)
    binders: list[Bound] = []
    for variable in variables:
        binders.append(bound(binders[-1].reader if binders else reader, variable, powers=True))
    inside = binders[-1].reader.term(operand)
    value = inside.expr
    for binder in binders:
        value = _differentiate(reader, binder, value, inside)
    for binder in (binder for binder in binders if binder.reader.scope is not reader.scope):
        if binder.outer is not None:
            value = value.xreplace({binder.symbol: binder.outer})
        elif binder.symbol not in {b.symbol for b in binders if b.outer is not None}:
            reader.notes.unknown.append(f"unknown symbol {binder.text}")
    text = f"diff({inside.text}, {', '.join(binder.text for binder in binders)})"
    return reader.scripted(Phrase(value, text), scripts)


def _operand(
    reader: "Reader", operator: Factor, cursor: "Cursor", scripts: Sequence[Script]
) -> Sequence[Factor]:
    """A derivative acts on the bracket after it, or else on the rest of the term."""
    rest, place = cursor.rest(), operator.token
    if not rest or scripts or rest[0].kind == "OPERATOR":
        raise Unreadable(f"the derivative at {place.place} has nothing to act on")
    first = rest[0]
    if first.kind == "GROUP" and _script(first, "_"):
        raise Unreadable(f"at {place.place} it is not clear whether the derivative comes first")
    if len(rest) == 1:
        return rest
    closed = first.kind == "GROUP" and first.text != "{"
    reading = reader.notes.choose(place, "what the derivative acts on", 4)
    end = (1 if closed else len(rest), len(rest), 1, 2)[reading]
    cursor.put_back(rest[end:])
    return rest[:end]


def _differentiate(reader: "Reader", variable: Bound, value: Expr, inside: Phrase) -> Expr:
    symbol = variable.symbol
    declared = reader.scope.variables.get(symbol)
    if symbol.is_integer:
        raise Unreadable(f"{variable.text} is a whole number, and has no derivative")
    if declared and declared.domain == "complex" and value.has(Reflection):
        raise Unreadable(f"{inside.text} is not an analytic function of {variable.text}")
    if not inside.expr.has(symbol) and not reader.notes.unknown:
        message = f"{inside.text} is not known as a function of {variable.text}"
        if inside.expr.is_Symbol:
            raise Unreadable(message)
        reader.notes.doubts.append(message)
    return differentiated(variable.checked(value), symbol) / (symbol**variable.power).diff(symbol)


def big_operator(reader: "Reader", factor: Factor, cursor: "Cursor") -> Phrase:
    name = {r"\sum": "sum", r"\prod": "product", r"\int": "integral"}[factor.text]
    below, above = _script(factor, "_"), _script(factor, "^")
    sides, relations = chain(below)
    if not (below and above) or (name != "integral" and texts(relations) != ("=",)):
        raise Unreadable(f"the {name} at {factor.token.place} needs both of its limits")
    if name == "integral":
        written, body = _integrand(factor, cursor)
    elif {texts(sides[1]), texts(above)} & set(_INFINITIES):
        raise Unreadable(f"an infinite {name} is not checked")
    else:
        written, body, below = _single_term(sides[0]), _summand(reader, factor, cursor), sides[1]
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


def _limit(reader: "Reader", tokens: Tokens) -> Phrase:
    if (infinity := _INFINITIES.get(texts(tokens))) is not None:
        return Phrase(infinity, "infinity" if infinity > 0 else "-infinity")
    return reader.tokens(tokens)


def _summand(reader: "Reader", operator: Factor, cursor: "Cursor") -> list[Factor]:
    """The rest of the term, up to another sum or product over the same index."""
    rest = cursor.rest()
    index = texts(_script(operator, "_"))[:1]
    same = (
        n for n, f in enumerate(rest) if f.kind == "BIG" and texts(_script(f, "_"))[:1] == index
    )
    end = next(same, len(rest))
    end -= bool(end and rest[end - 1].kind == "OPERATOR")
    if not end:
        raise Unreadable(f"{operator.text} at {operator.token.place} has nothing to act on")
    if operator.text == r"\prod" and end > 1:
        end -= reader.notes.choose(operator.token, "where the product ends", min(end, 4))
    cursor.put_back(rest[end:])
    return rest[:end]


def _integrand(operator: Factor, cursor: "Cursor") -> tuple[Sequence[Factor], list[Factor]]:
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
