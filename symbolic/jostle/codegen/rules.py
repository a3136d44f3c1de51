"""Write the recurrences and seeds that the theory proves as functions, for the routines."""

from collections.abc import Callable
from typing import TypeAlias

from sympy import Expr, I, Symbol, cos, rem, sin, symbols

from jostle.algebra.special_functions import D, L, P, hankel_polynomials, u, w
from jostle.codegen.python_printer import FLOAT64

Rule: TypeAlias = Expr | tuple[Expr, ...]

_WRITTEN_OUT = range(3)  # the orders whose polynomials are given without a loop


def _rules() -> dict[str, Rule]:
    """By name and parameters. A step takes n, a pair and a constant, and gives the next pair."""
    l, n, z, x, k, i, a, b, below, here, above = symbols("l n z x k i a b below here above")
    cosine, sine, sinc, inverse, factor = symbols("cosine sine sinc inverse factor")
    a_below, a_here, a_above, b_below, b_here = symbols("a_below a_here a_above b_below b_here")
    known = {u(l - 1, a): a_below, u(l, a): a_here, u(l - 1, b): b_below, u(l, b): b_here}
    known |= {a - b: Symbol("distance"), cos(x): cosine, sin(x): sine, I: i}
    pairs = "distance a_below a_here b_below b_here"

    def named(*forms: Expr) -> tuple[Expr, ...]:
        return tuple(form.xreplace(known) for form in forms)

    u_raised, w_raised = (family.raised(n, z, below, here) for family in (u, w))
    hankel_raised = P.raised(n, z, *symbols("Q P"))
    # For (2n + 1)!! u_n, which stays near 1 where u_n would underflow.
    scaled = u.lowered(n, z, here / (2 * n + 1), above / (2 * n + 1) / (2 * n + 3))
    scaled_factor = scaled.coeff(above) / z
    scaled = scaled.subs(above, above * factor / scaled_factor)
    return {
        "u_seeds x cosine sine": named(*u.seeds(x)),
        "u_raised n z below here": u_raised,
        "u_step n below here z": (here, u_raised),
        "u_step_by_inverse n below here inverse": (here, u_raised.xreplace({1 / z: inverse})),
        "u_lowered n z here above": u.lowered(n, z, here, above),
        "scaled_u_factor n": scaled_factor,
        "scaled_u_step_down factor here above z": (scaled, here),
        "u_series_ratio l n": u.series_ratio(l, n),
        "u_slope above": u(l, z).fdiff().subs(u(l + 1, z), above),
        "w_seeds cosine sinc": named(*(seed.subs(sin(x), x * sinc) for seed in w.seeds(x))),
        "w_raised n z below here": w_raised,
        "w_step n below here z": (here, w_raised),
        "hankel_seeds k i": named(*P.seeds(k)),
        "hankel_raised n z Q P": hankel_raised,
        "hankel_step n Q P z": hankel_raised,
        f"differences {pairs}": named(D(l - 1, a, b).meaning(), D(l, a, b).meaning()),
        f"overlap {pairs}": L(l, a, b).meaning().xreplace(known),
        "overlap_from_differences a_below a_here D_below D": L.from_differences(
            a_below, a_here, *symbols("D_below D")
        ),
        "overlap_lowered b a_above b_here above": L.lowered(b, a_above, b_here, above),
        "overlap_raised b a_above b_here here": L.raised(b, a_above, b_here, here),
    }


def _returned(rule: Rule, text: Callable[[Expr], str]) -> str:
    return "return " + ", ".join(map(text, rule if isinstance(rule, tuple) else (rule,)))


def rule_function(signature: str, rule: Rule, text: Callable[[Expr], str] = str) -> str:
    returns = f"tuple[{', '.join(['Any'] * len(rule))}]" if isinstance(rule, tuple) else "Any"
    return _function(signature, _returned(rule, text), returns)


def _function(signature: str, body: str, returns: str = "Any") -> str:
    name, *parameters = signature.split()
    listed = ", ".join(f"{parameter}: Any" for parameter in parameters)
    return f"\n\ndef {name}({listed}) -> {returns}:\n    {body}\n"


def _module(purpose: str, text: Callable[[Expr], str]) -> str:
    code = f'"""The rules that u, w, P, Q and L obey, {purpose}."""\n\nfrom typing import Any\n'
    return code + "".join(rule_function(*item, text) for item in _rules().items())


def rule_sources() -> dict[str, str]:
    """By file name. The float64 forms take fewer operations, but have constants such as 0.5."""
    k, z = symbols("k z")
    whole = [tuple(rem(p, k**2 - z, k) for p in hankel_polynomials(l, k)) for l in _WRITTEN_OUT]
    parts = [tuple(p.coeff(I, n) for p in pair for n in (0, 1)) for pair in whole]
    floats = _module("ordered for float64", FLOAT64.text)
    for name, cases in (("hankel_written_out", whole), ("hankel_parts_written_out", parts)):
        branches = (f"if l == {l}: {_returned(x, FLOAT64.text)}" for l, x in enumerate(cases))
        floats += _function(f"{name} l k z", "\n    ".join([*branches, "return None"]))
    return {"rules.py": _module("for any kind of number", str), "float_rules.py": floats}
