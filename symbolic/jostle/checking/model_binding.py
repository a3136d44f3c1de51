"""Let f, S, the phase shift and the rest mean those of the potential that ``--model`` gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from itertools import groupby
from typing import Any

from flint import acb, arb
from sympy import Dummy, Expr, S, Symbol, hyper

from jostle.algebra.catalogue import Derivation, Entry
from jostle.algebra.names import without_names
from jostle.balls import operations
from jostle.checking.judging.ball_functions import FUNCTIONS, NAN, whole
from jostle.errors import InputError, VerificationError
from jostle.models.formulas import style_of
from jostle.models.lookup import solvable_model
from jostle.models.quantities import Point, has_complex_values, point_at, quantity
from jostle.models.solutions import Solution
from jostle.models.solvable import Solvable
from jostle.models.waves import waves_of
from jostle.notation.loading import load_notation
from jostle.notation.meaning.declarations import latex
from jostle.notation.meaning.higher_functions import CutHypergeometric, Hypergeometric
from jostle.notation.meaning.scope import Domain, Meaning, Pattern, Scope, Variable, constant
from jostle.notation.potentials import spelled
from jostle.notation.tex.syntax import parse
from jostle.notation.tex.tokens import Unreadable
from jostle.theory import ANY_L
from jostle.theory.symbols import depth, k

_HIGHEST_L = 200
_RICCATI = (r"\hat{\jmath}_#", r"\hat{n}_#", r"\hat{h}^+_#", r"\hat{h}^-_#")


def bind_model(scope: Scope, model_text: str) -> None:
    chosen = solvable_model(model_text, "check")
    solution, symbols = chosen._orders.usual, _symbols(chosen)
    meanings = _meanings(chosen)
    is_well = chosen.name == "square_well"
    _replace_the_well(scope, meanings, keep=is_well)
    default = load_notation("default").scope
    for pattern in map(_pattern, (*_RICCATI, *("q", r"\kappa") * is_well)):
        if meaning := scope.meaning_of(pattern) or default.meaning_of(pattern):
            scope.bind(pattern, meaning)
    spellings = style_of(chosen._typed).spelling.functions
    for name, meaning in meanings.items():
        scope.bind(_pattern(spellings[name]), meaning)
    scope.bind(_pattern(r"\delta_#"), meanings["phase_shift"])
    for text, symbol in (("k", k), ("l", ANY_L), (r"\ell", ANY_L)):
        scope.bind(_pattern(text), Meaning("variable", constant(symbol), of_the_well=True))
    scope.small = scope.small or [k]
    if chosen.name and solution.radii:  # the named ones end at r = 1
        scope.bind(_pattern("R"), Meaning("abbreviation", constant(S.One), name="R[=1]"))
    ranges = _ranges(solution.radii)
    for parameter, symbol in symbols.items():
        pattern = _pattern(spelled(parameter.name))
        scope.variables.setdefault(
            symbol, Variable(pattern.plain, ranges.get(parameter, "positive"))
        )
        scope.bind(pattern, Meaning("variable", constant(symbol)))


def _pattern(text: str) -> Pattern:
    pattern = Pattern.of(parse(latex(text)).only_term or ())
    assert pattern
    return pattern


@lru_cache(maxsize=8)
def _symbols(chosen: Solvable) -> dict[Symbol, Symbol]:
    """For its parameters. The square well's depth is the one in q and kappa."""
    parameters = chosen._typed.parameters
    if chosen.name == "square_well":
        return dict.fromkeys(parameters, depth)
    # All scopes share one table of domains, and another model's R may have another.
    return {x: Dummy(x.name) for x in parameters}


def _replace_the_well(scope: Scope, meanings: Mapping[str, Meaning], *, keep: bool) -> None:
    """A notation's symbol for a quantity of the well now means the model's, or nothing."""
    for key, known in list(scope.table.items()):
        scope.table[key] = {
            pattern: meanings.get(m.name, m)
            for pattern, m in known.items()
            if keep or m.name in meanings or not m.of_the_well or m.kind in ("variable", "function")
        }


def _ranges(radii: Sequence[Expr]) -> dict[Expr, Domain]:
    """Ranges that keep rising radii in their order, which points at random would seldom have."""
    ranges: dict[Expr, Domain] = {}
    runs = [list(run) for _, run in groupby(radii, key=lambda radius: radius.is_Rational)]
    for n, run in enumerate(runs):
        if len(radii) > 1 and all(radius.is_Symbol for radius in run):
            low = Fraction(str(runs[n - 1][-1])) if n else Fraction(0)
            step = (Fraction(str(runs[n + 1][0])) - low) / len(run) if runs[n + 1 :] else 2
            ranges |= {x: (low + m * step, low + (m + 1) * step) for m, x in enumerate(run)}
    return ranges


@lru_cache(maxsize=8)
def _meanings(chosen: Solvable) -> dict[str, Meaning]:
    solution, meanings = chosen._orders.usual, {}
    for name, original in solution.entries.items():
        entry = _in_symbols(original, _symbols(chosen))
        # The model's own numerics know the phase's branch, and a smooth potential at threshold.
        FUNCTIONS[entry.quantity] = partial(_enclosure, solution, original)
        meanings[name] = Meaning(
            "quantity", _builder(entry), arity=int(k in entry.arguments), name=name
        )
    return meanings


def _in_symbols(entry: Entry, symbols: Mapping[Symbol, Symbol]) -> Entry:
    """The prover asks for a general l, even of a formula that is called only with l = 0."""

    def derive(d: Derivation, l: Expr) -> Expr:
        result = without_names(entry.derive(l if entry.general else 0).result)
        return result.replace(hyper, _as_read).xreplace(symbols)

    derive.__name__ = entry.name
    arguments = tuple(symbols.get(symbol, symbol) for symbol in entry.arguments)
    return replace(entry, function=derive, arguments=arguments, status="definition")


def _as_read(upper: Sequence[Expr], lower: Sequence[Expr], z: Expr) -> Expr:
    function = CutHypergeometric if len(upper) > len(lower) else Hypergeometric
    return function(len(upper), *upper, *lower, z)


def _builder(entry: Entry) -> Callable[[Expr | None, Sequence[Expr | None]], Expr]:
    def build(order: Expr | None, arguments: Sequence[Expr | None]) -> Expr:
        l = S.Zero if order is None else order
        if l.free_symbols - {ANY_L}:
            raise Unreadable(f"an index other than l may not mean the model's {entry.name}")
        if l.is_negative:
            raise Unreadable(f"{entry.name} needs l >= 0")
        if l != 0 and not entry.general:
            raise Unreadable(f"the model's {entry.name} is known only for l = 0")
        return entry(l, k=arguments[0]) if arguments and arguments[0] is not None else entry(l)

    return build


def _enclosure(solution: Solution, entry: Entry, order: Any, *values: Any) -> Any:
    """NaN outside the model's domain, and where its radii are in another order than assumed."""
    l, formulas = whole(order), solution.formulas
    wave_number, *parameters = values if k in entry.arguments else (acb(0), *values)
    if l is None or not 0 <= l <= _HIGHEST_L or not all(x.is_finite() for x in values):
        return NAN
    if wave_number.imag.is_zero():
        wave_number = wave_number.real
    is_physical = not operations.is_complex(wave_number) and wave_number >= 0
    if not (is_physical or "complex k" in entry.domain) or any(x.imag != 0 for x in parameters):
        return NAN
    parameters = [x.real for x in parameters]
    try:
        point = point_at(formulas, l, tuple(map(float, parameters)))
        waves = waves_of(formulas, operations, l, parameters)
        value = acb(quantity(entry.name, waves, wave_number, partial(_rough_phase, point)))
    except (InputError, VerificationError, ZeroDivisionError, OverflowError):
        return NAN
    return value if has_complex_values(formulas, entry.name) else acb(value.real)


def _rough_phase(point: Point, wave_number: Any) -> Any:
    """Near enough to choose the branch. Following it down to an expansion's tiny k is slow."""
    return point.track.phase(wave_number.max(arb(2) ** -24))
