"""Fill the templates of the special functions with the rules that the theory proves.

A template decides which rule to use where. It holds no formula of its own.
"""

from importlib.resources import files
from string import Template

from sympy import Expr, I, Symbol, cos, sin, symbols

from jostle.codegen.python_printer import MPMATH, NUMPY, Dialect, PythonPrinter
from jostle.theory.algebra.functions import D, L, P, u, w


def _rules() -> dict[str, Expr | tuple[Expr, ...]]:
    l, n, z, x, k, a, b, below, here, above = symbols("l n z x k a b below here above")
    cosine, sinc = symbols("cosine sinc")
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
    }


def _filled(template: str, dialect: Dialect) -> str:
    printer = PythonPrinter(dialect)
    rules = {
        name: ", ".join(map(printer.doprint, rule if isinstance(rule, tuple) else (rule,)))
        for name, rule in _rules().items()
    }
    text = (files(__package__) / "templates" / f"{template}.in").read_text(encoding="utf-8")
    return Template(text).substitute(rules)


def routine_sources() -> dict[str, str]:
    """The modules that the kernels call, by file name."""
    dialects = {"arrays.py": NUMPY, "entire.py": NUMPY, "entire_mp.py": MPMATH}
    return {name: _filled(name, dialect) for name, dialect in dialects.items()}
