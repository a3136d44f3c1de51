"""Fill the templates of the special functions with the rules that the theory proves.

A template decides which rule to use where. It holds no formula of its own.
"""

from importlib.resources import files
from string import Template
from typing import Any, TypeAlias

from sympy import Expr, I, Mul, S, Symbol, cos, cosh, rem, sin, sinh, symbols

from jostle.algebra.special_functions import D, Im, L, P, Re, hankel_polynomials, u, w
from jostle.codegen.python_printer import FLOAT64, MPMATH, Dialect

Rule: TypeAlias = Expr | tuple[Expr, ...]

_WRITTEN_OUT = range(3)  # the orders whose polynomials are given without a loop
_RULE_PARAMETERS = {
    "u_seeds": "x cosine sine",
    "u_raised": "n z below here",
    "u_lowered": "n z here above",
    "u_slope": "above",
    "w_seeds": "cosine sinc",
    "w_raised": "n z below here",
    "hankel_seeds": "k i",
    "hankel_raised": "n z Q P",
    "differences": "distance a_below a_here b_below b_here",
    "overlap": "distance a_below a_here b_below b_here",
    "overlap_from_differences": "a_below a_here D_below D",
    "overlap_lowered": "b a_above b_here above",
    "overlap_raised": "b a_above b_here here",
}


def _rules() -> dict[str, Rule]:
    l, n, z, x, k, a, b, below, here, above = symbols("l n z x k a b below here above")
    cosine, sinc, a_above, b_here = symbols("cosine sinc a_above b_here")
    values = {
        u(l - 1, a): Symbol("a_below"),
        u(l, a): Symbol("a_here"),
        u(l - 1, b): Symbol("b_below"),
        u(l, b): Symbol("b_here"),
    }
    return {
        "u_seeds": u.seeds(x),
        "u_seeds_imaginary": u.seeds(I * x),
        "u_raised": u.raised(n, z, below, here),
        "u_lowered": u.lowered(n, z, here, above),
        # For (2n + 1)!! u_n, which stays near 1 where u_n would underflow.
        "scaled_u_lowered": u.lowered(n, z, here / (2 * n + 1), above / (2 * n + 1) / (2 * n + 3)),
        "series_ratio": u.series_ratio(l, n),
        "u_slope": u(l, z).fdiff() / u(l + 1, z),
        "w_seeds": tuple(seed.subs(sin(x), x * sinc).subs(cos(x), cosine) for seed in w.seeds(x)),
        "w_raised": w.raised(n, z, below, here),
        "hankel_seeds": P.seeds(k),
        "hankel_raised": P.raised(n, z, *symbols("Q P")),
        "differences": tuple(D(m, a, b).meaning().xreplace(values) for m in (l - 1, l)),
        "overlap": L(l, a, b).meaning().xreplace(values),
        "overlap_from_differences": L.from_differences(*symbols("a_below a_here D_below D")),
        "overlap_lowered": L.lowered(b, a_above, b_here, above),
        "overlap_raised": L.raised(b, a_above, b_here, here),
    }


def _float_rules(rules: dict[str, Any]) -> dict[str, Rule]:
    """The same rules, in terms of values that the float64 routines have at hand."""
    x, z, a, b, above = symbols("x z a b above")
    wave, backward, growth, decay = symbols("wave backward growth decay")
    factor = rules["scaled_u_lowered"].coeff(above) / z

    def seeds(name: str, even: Expr, odd: Expr) -> Rule:
        values = {cos(x): even, cosh(x): even, sin(x): odd, sinh(x): odd}
        return tuple(seed.xreplace(values) for seed in rules[name])

    def half(expr: Expr) -> Expr:
        return Mul(S.Half, expr, evaluate=False)

    distance = {a - b: Symbol("distance")}
    real, imaginary = zip(*map(_parts, rules["hankel_seeds"]), strict=True)
    return {
        "u_seeds_real_wave": seeds("u_seeds", Re(wave), Im(wave)),
        "u_seeds_wave": seeds("u_seeds", half(wave + backward), I * (backward - wave) / 2),
        "u_seeds_growth": seeds("u_seeds_imaginary", half(growth + decay), half(growth - decay)),
        "u_raised_by_inverse": rules["u_raised"].xreplace({1 / z: Symbol("inverse")}),
        "scaled_lowering_factor": factor,
        "scaled_u_lowered": rules["scaled_u_lowered"].subs(
            above, above * Symbol("factor") / factor
        ),
        "differences_by_distance": tuple(d.xreplace(distance) for d in rules["differences"]),
        "overlap_by_distance": rules["overlap"].xreplace(distance),
        "hankel_seeds_real": real,
        "hankel_seeds_imaginary": imaginary,
    }


def _parts(expr: Expr) -> tuple[Expr, Expr]:
    return expr.coeff(I, 0), expr.coeff(I, 1)


def _written_out_polynomials() -> dict[str, str]:
    """The first lines of the routines for Q and P."""
    k, z = symbols("k z")
    whole, parts = [], []
    for l in _WRITTEN_OUT:
        pair = tuple(rem(polynomial, k**2 - z, k) for polynomial in hankel_polynomials(l, k))
        branch = f"    if l == {l}:\n        return "
        whole.append(branch + _text(pair, FLOAT64))
        parts.append(branch + _text((*_parts(pair[0]), *_parts(pair[1])), FLOAT64))
    return {"hankel_written_out": "\n".join(whole), "hankel_parts_written_out": "\n".join(parts)}


def _rules_module(rules: dict[str, Any]) -> str:
    """The rules as functions in plain arithmetic, for routines that are not templates."""
    x, a, b, above = symbols("x a b above")
    known = {cos(x): Symbol("cosine"), sin(x): Symbol("sine"), I: Symbol("i")}
    known[a - b] = Symbol("distance")
    forms = rules | {"u_slope": rules["u_slope"] * above}
    title = '"""The rules that u, w, P, Q and L obey, for any kind of number."""'
    functions = [f"{title}\n\nfrom typing import Any\n"]
    for name, parameters in _RULE_PARAMETERS.items():
        parts = forms[name] if isinstance(forms[name], tuple) else (forms[name],)
        value = ", ".join(str(part.xreplace(known)) for part in parts)
        listed = ", ".join(f"{parameter}: Any" for parameter in parameters.split())
        returns = "tuple[Any, Any]" if len(parts) == 2 else "Any"
        functions.append(f"def {name}({listed}) -> {returns}:\n    return {value}\n")
    return "\n\n".join(functions)


def _text(rule: Rule, dialect: Dialect) -> str:
    return ", ".join(map(dialect.text, rule if isinstance(rule, tuple) else (rule,)))


def _filled(template: str, texts: dict[str, str]) -> str:
    text = (files(__package__) / "templates" / f"{template}.in").read_text(encoding="utf-8")
    return Template(text).substitute(texts)


def routine_sources() -> dict[str, str]:
    """The modules that the kernels call, by file name."""
    rules = _rules()
    exact = {name: _text(rule, MPMATH) for name, rule in rules.items()}
    floats = {name: _text(rule, FLOAT64) for name, rule in (rules | _float_rules(rules)).items()}
    floats |= _written_out_polynomials()
    sources = {name: _filled(name, floats) for name in ("arrays.py", "entire.py", "divided.py")}
    sources["entire_mp.py"] = _filled("entire_mp.py", exact)
    return sources | {"rules.py": _rules_module(rules)}
