r"""Bind the symbol that ``:=`` or ``\equiv`` defines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sympy import Expr, S, Symbol

from jostle.notation.meaning.binding import Bound
from jostle.notation.meaning.notes import Notes
from jostle.notation.meaning.reader import DENOMINATOR, Reader
from jostle.notation.meaning.scope import Meaning, Pattern, Scope, constant, outside, signature
from jostle.notation.tex.statements import Equality
from jostle.notation.tex.syntax import Factor, parse
from jostle.notation.tex.tokens import Tokens, Unreadable, texts


@dataclass(frozen=True)
class Definition:
    pattern: Pattern
    parameters: tuple[Pattern, ...]
    index: Pattern | None
    """The whole number that stands for # in the pattern."""
    power: int
    """2 for q^2 := ..."""
    body: Tokens
    earlier: Meaning | None
    """What the symbol means so far."""


def definition_in(left: Tokens, right: Tokens, scope: Scope) -> Definition | None:
    """The definition, if ``left`` is a symbol with at most some plain arguments."""
    try:
        term = parse(left).only_term
    except Unreadable:
        return None
    if not term:
        return None
    last, power = term[-1], 1
    plain = tuple(s for s in last.scripts if (s.mark, texts(s.tokens)) != ("^", ("2",)))
    if last.kind == "LETTER" and len(plain) == len(last.scripts) - 1:
        term, power = (*term[:-1], replace(last, scripts=plain)), 2
    if not (found := signature(term)):
        return None
    pattern, arguments = found
    parameters = tuple(p for argument in arguments if (p := _parameter(argument)))
    name: Factor = term[-2] if arguments else term[-1]
    match = scope.find(name, pattern.prefix)
    is_product = pattern.prefix and pattern.prefix not in (r"\delta", r"\Delta") and not match
    is_operation = match and match.rest and set(pattern.sup) <= set("*-0123456789")
    if len(set(parameters)) != len(arguments) or is_product or is_operation:
        return None
    index = next(
        (Pattern("", text) for text in pattern.sub if _is_index(scope, text, pattern)), None
    )
    if index:
        pattern = replace(
            pattern, sub=tuple("#" if text == index.base else text for text in pattern.sub)
        )
    earlier = match.meaning if match and not (match.rest and "'" not in pattern.sup) else None
    return Definition(pattern, parameters, index, power, right, earlier)


def _parameter(argument: Sequence[Factor]) -> Pattern | None:
    pattern = Pattern.of(argument)
    return pattern if pattern and not pattern.sup and not pattern.prefix else None


def _is_index(scope: Scope, text: str, pattern: Pattern) -> bool:
    meaning = scope.meaning_of(Pattern("", text))
    stands_alone = "".join(pattern.sub).split(",").count(text) == 1 == pattern.sub.count(text)
    return bool(
        meaning
        and meaning.kind == "variable"
        and stands_alone
        and meaning.build(None, []).is_integer
    )


def sides(equality: Equality) -> tuple[Tokens, Tokens]:
    """The symbol first."""
    pair = (equality.left, equality.right)
    return pair[::-1] if equality.relation == "=:" else pair


def meaning_of(definition: Definition, scope: Scope) -> tuple[Meaning, str]:
    """What the symbol is to mean, and how the definition was read."""
    inner, notes = scope.child(), Notes()
    symbols = [scope.parameter(pattern) for pattern in definition.parameters]
    for pattern, symbol in zip(definition.parameters, symbols, strict=True):
        if symbol not in scope.variables:
            inner.bind(pattern, Meaning("variable", constant(symbol)))
    reader = Reader(inner, notes)
    body = reader.side(definition.body)
    if notes.unknown or notes.truncated:
        raise Unreadable(notes.unknown[0] if notes.unknown else "it has a remainder")
    index: Symbol | None = scope.parameter(definition.index) if definition.index else None
    if index is not None:
        Bound(reader, index, str(index)).checked(body.expr)
    value = body.expr ** (S.One / definition.power)
    name = definition.pattern.plain_at(definition.index.plain if definition.index else "")

    def build(order: Expr | None, arguments: Sequence[Expr | None]) -> Expr:
        values = {s: x for s, x in zip(symbols, arguments, strict=False) if x is not None}
        if any(symbol not in scope.variables for symbol in set(symbols) - set(values)):
            raise Unreadable(f"{name} needs its arguments")
        return value.xreplace(values | ({index: order} if index is not None else {}))

    doubts = list(notes.doubts)
    if any(question == DENOMINATOR for _, question in notes.choices):
        doubts.append(f"the definition of {name} leaves open {DENOMINATOR}")
    if definition.power == 2:
        doubts.append(f"the definition of {name} leaves its sign open")
    meaning = Meaning(
        "abbreviation",
        build,
        len(symbols),
        of_the_well=notes.shows_the_well,
        assumed=True,
        doubts=tuple(doubts),
    )
    shown = f"({', '.join(p.plain for p in definition.parameters)})" * bool(symbols)
    return meaning, f"{name}{shown}{'^2' * (definition.power == 2)} := {body.text}"


def unreadable(line: int) -> Meaning:
    return replace(
        outside(f"defined at line {line} by something that could not be read"), assumed=True
    )
