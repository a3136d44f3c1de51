"""A model's derived formulas as the text of a Python class, for any arithmetic.

Each function takes the arithmetic first, as ``ball``. ``models/waves.py`` calls them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from textwrap import indent
from typing import Any

from sympy import (
    Basic,
    E,
    Expr,
    Function,
    I,
    S,
    Symbol,
    cos,
    cosh,
    coth,
    csc,
    csch,
    exp,
    factor_terms,
    gamma,
    hyper,
    sec,
    sech,
    sin,
    sinh,
    sqrt,
    tanh,
)

from jostle.algebra.catalogue import ANY_L
from jostle.algebra.names import Named, names_in, substitute
from jostle.algebra.special_functions import u
from jostle.codegen.lowering import Body
from jostle.codegen.python_printer import BALLS
from jostle.theory.potentials import layers, observables, outside
from jostle.theory.potentials.conditions import Condition
from jostle.theory.potentials.layers import ARRIVING, CHANGE, inner, outer, q, strength, z
from jostle.theory.potentials.observables import A1, B1, FLUX, A, B
from jostle.theory.potentials.pages import Page
from jostle.theory.potentials.steps import Steps
from jostle.theory.potentials.term_ratio import TermRatio
from jostle.theory.symbols import k, r

_ARITY = {
    "hyp0f1": 2,
    "hyp1f1": 3,
    "hyp2f1": 6,
    "gamma": 1,
    "reciprocal_gamma": 1,
    "general_power": 2,
}
_DIALECT = replace(
    BALLS,
    spellings={**BALLS.spellings}
    | {name: f"ball.{name}({', '.join(['{}'] * count)})" for name, count in _ARITY.items()},
)
_RECIPROCALS = {sech: cosh, csch: sinh, coth: tanh, sec: cos, csc: sin}


def formulas_class(
    solved: Steps | TermRatio, conditions: Sequence[Condition], names: Mapping[Symbol, Symbol]
) -> str:
    """The methods of the class. The parameters are given these ``names``, in this order."""

    def of_parameters(name: str, summary: str, result: Any, *arguments: Symbol) -> str:
        return _function(name, summary, [*arguments, *names.values()], _renamed(result, names))

    margins = [factor_terms(condition.high - condition.low) for condition in conditions]
    parts = [of_parameters("margins", "By how much each of the conditions holds.", margins)]
    if isinstance(solved, Steps):
        numbers = solved.core, [(x.radius, x.value, x.strength) for x in solved.layers]
        summary = "The core's radius, and for each layer its radius, value and shell's strength."
        parts += [of_parameters("potential", summary, numbers), *_matching()]
        if solved.open_order:
            parts.append(of_parameters("radii", "Where the potential changes.", solved.radii))
    else:
        v, series = solved.potential, solved.series
        summary = "alpha, beta, a and b in V = alpha x + beta x**2, X = b exp(-r/a)."
        parts.append(of_parameters("potential", summary, (v.alpha, v.beta, v.a, v.b)))
        forms = {"jost": [series.jost], "solution": [_at_any_radius(solved)]}
        if not v.saturates and not v.beta.is_number:  # the formula divides by the root of beta
            simpler = TermRatio(v.without_beta(), solved.taken)
            forms["jost"] += [v.beta, simpler.series.jost]
            forms["solution"] += [v.beta, _at_any_radius(simpler)]
        summaries = {"jost": "The Jost function.", "solution": "The Jost solution over exp(ikr)."}
        for name, arguments in (("jost", [k]), ("solution", [k, r])):
            result, *fallback = _renamed(forms[name], names)
            parts.append(
                _function(name, summaries[name], [*arguments, *names.values()], result, fallback)
            )
        if solved.is_rational:
            orders = solved.at_threshold(Page.blank(solved.taken), S.Zero, 2)
            summary = "A, B and their slopes in the energy, at k = 0."
            parts.append(of_parameters("threshold", summary, (*orders[0], *orders[1])))
    return indent("\n".join([*parts, *_observables()]), "    ")


def _at_any_radius(solved: TermRatio) -> Expr:
    return solved.series.wave.xreplace({solved.series.x: Named("x", solved.series.x_of_r)})


@cache
def _matching() -> list[str]:
    l, wave = ANY_L, list(ARRIVING)
    start = layers.from_origin(l, entire=True).leaving
    s_start = layers.from_origin(S.Zero, entire=True).leaving
    s_wave = layers.across(layers.entire_pair(S.Zero)).leaving
    barrier = layers.across(layers.running_pair(l)).leaving
    s_parts = outside.in_parts(S.Zero)[1]
    crossing = [l, z, inner, outer, *wave]

    def change(leaving: layers.Wave) -> layers.Wave:
        return layers.change_with_energy(leaving, z).leaving

    def from_l(result: Sequence[Expr]) -> list[Expr]:
        """For l = 0. The routines give the orders l - 1 and l at once."""
        return [substitute(x, {f: u(l + f.args[0], f.args[1]) for f in _calls(x)}) for x in result]

    functions = {
        "at_a_wall": ("The value u and the reduced slope u' + l u/r.", [], layers.AT_A_WALL),
        "from_origin": ("The regular wave at the kinetic energy z.", [l, z, outer], start),
        "across": ("Across a layer.", crossing, layers.across(layers.entire_pair(l)).leaving),
        "across_s_wave": ("The same for l = 0.", crossing, from_l(s_wave)),
        "across_barrier": (
            "The same in a growing and a decaying wave, with the root's cut far from them.",
            crossing,
            [substitute(x, {q: Named("q", I * sqrt(-z))}) for x in barrier],
        ),
        "through_shell": (
            "Across a delta shell.",
            [strength, *wave],
            layers.through_shell(ARRIVING),
        ),
        "jost": ("From the wave at the edge.", [l, k, outer, *wave], outside.written_out(l)[1]),
        "parts": (
            "A and B in f = A + i k**(2l + 1) B.",
            [l, z, outer, *wave],
            outside.in_parts(l)[1],
        ),
        "flux_at_edge": ("Im(A conj(B)), for real k.", wave, outside.inward_flux(l)),
        "change_from_origin": (
            "The s-wave's derivative by the energy.",
            [l, z, outer],
            from_l(change(s_start)),
        ),
        "change_across": (
            "The same, across a layer.",
            [*crossing, *CHANGE],
            from_l(change(s_wave)),
        ),
        "threshold": (
            "A, B and their slopes in the energy, for l = 0 at k = 0.",
            [outer, *wave, *CHANGE],
            [x.xreplace({z: S.Zero}) for x in (*s_parts, *change(s_parts))],
        ),
    }
    return [_function(name, *parts) for name, parts in functions.items()]


def _calls(expr: Expr) -> set[Expr]:
    return {f for part in (expr, *(x.definition for x in names_in([expr]))) for f in part.atoms(u)}


@cache
def _observables() -> list[str]:
    arguments = {
        "flux": [A, B],
        "loss_rate": [ANY_L, k, A, B, FLUX],
        "scattering_length": [A, B],
        "effective_range": [A, B, A1, B1],
    }
    return [
        _function(name, "", arguments.get(name, [ANY_L, k, A, B]), form)
        for name, form in observables.for_computing().items()
    ]


def _function(*parts: Any) -> str:
    return f"@staticmethod\n{ball_function(*parts)}"


def ball_function(
    name: str, summary: str, arguments: Sequence[Symbol], result: Any, fallback: Sequence[Expr] = ()
) -> str:
    """``fallback`` is a value, and the result to give where that is 0."""
    listed = ["ball", *map(str, arguments)]
    lines = [f'"""{summary}"""'] if summary else []
    if fallback:
        body = Body(_DIALECT, set(listed))
        vanishing, text = (_text(body, part) for part in fallback)
        lines += [f"if {vanishing} == 0:", *(f"    {x}" for x in [*body.lines, f"return {text}"])]
    body = Body(_DIALECT, set(listed))
    text = _text(body, result)
    lines += [*body.lines, f"return {text}"]
    return f"def {name}({', '.join(listed)}):\n" + indent("\n".join(lines), "    ") + "\n"


def _text(body: Body, result: Any) -> str:
    if isinstance(result, list | tuple):
        return f"[{', '.join(_text(body, item) for item in result)}]"
    return "None" if result is None else body.text(_computable(result))


def _renamed(result: Any, names: Mapping[Symbol, Symbol]) -> Any:
    if isinstance(result, list | tuple):
        return [_renamed(item, names) for item in result]
    return None if result is None else substitute(result, names)


def _computable(node: Basic) -> Expr:
    """``node`` in the functions that the arithmetic has."""
    if isinstance(node, Named):
        return Named(node.name, _computable(node.definition))
    if isinstance(node, hyper):
        extra = []
        if len(node.ap) == 2:
            extra = [(node.ap[0] - node.ap[1]).expand(), (node.bq[0] - sum(node.ap)).expand()]
        arguments = tuple(map(_computable, (*node.ap, *node.bq, node.argument, *extra)))
        return Function(f"hyp{len(node.ap)}f{len(node.bq)}")(*arguments)
    if node is E or isinstance(node, exp):  # out of SymPy's sight, which writes exp(-1) as 1/E
        return Function("exp")(_computable(node.as_base_exp()[1]))
    if node.is_Pow and isinstance(node.base, gamma) and node.exp.is_negative:
        return Function("reciprocal_gamma")(_computable(node.base.args[0])) ** -node.exp
    arguments = tuple(map(_computable, node.args))
    if node.is_Pow and not (2 * node.exp).is_integer:
        return Function("general_power")(*arguments)
    if node.func in _RECIPROCALS:
        return 1 / _RECIPROCALS[node.func](*arguments)
    return node if arguments == node.args else node.func(*arguments)
