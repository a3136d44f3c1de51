"""Taylor coefficients by arithmetic on truncated series, which is far quicker than ``series``."""

from collections.abc import Mapping, Sequence

from sympy import QQ, Add, Dummy, Expr, S, Symbol, factorial
from sympy.polys.ring_series import rs_log
from sympy.polys.rings import PolyRing

from jostle.algebra.catalogue import Derivation
from jostle.algebra.names import Named


def taylor_coefficients(expr: Expr, slopes: Mapping[Symbol, Expr], order: int) -> list[Expr]:
    """The Taylor coefficients of ``expr`` in a variable by which its symbols have ``slopes``."""
    coefficients = []
    for n in range(order + 1):
        coefficients.append((expr / factorial(n)).expand(deep=False))
        expr = Add(*(slope * expr.diff(x) for x, slope in slopes.items())).expand()
    return coefficients


def logarithm(d: Derivation, of: str, series: Sequence[Expr]) -> list[Expr]:
    """The Taylor coefficients of log(series / series[0]), proved by the series' own derivative."""
    unknown = {n: Dummy() for n, coefficient in enumerate(series) if n and coefficient != 0}
    ring = PolyRing([Dummy(), *unknown.values()], QQ)
    x = ring.gens[0]
    log = rs_log(sum((ring(c) * x**n for n, c in unknown.items()), ring.one), x, len(series))
    values = {c: series[n] / series[0] for n, c in unknown.items()}
    result = [S.Zero] + [
        log.coeff_wrt(x, n).as_expr().xreplace(values).expand() for n in range(1, len(series))
    ]
    given = Add(*series).atoms(Named)
    for n in range(1, len(series)):
        product = Add(*(m * result[m] * series[n - m] for m in range(1, n + 1)))
        if (product, series[n]) != (0, 0):
            note = f"Order {n} of the logarithm of {of}: g (log g)' = g'."
            d.step(note, product, n * series[n], given=given)
    return result


def quotient(
    d: Derivation, l: Expr, name: str, top: Sequence[Expr], bottom: Sequence[Expr]
) -> list[Named]:
    """The Taylor coefficients of top / bottom, called ``name`` with an index."""
    result: list[Named] = []
    for n, target in enumerate(top):
        known = Add(*(bottom[n - m] * result[m] for m in range(n)))
        given = [*top, *bottom, *result]
        result.append(Named(f"{name}{n}", (target - known) / bottom[0], f"{name}_{{{l},{n}}}"))
        d.step(f"Order {n} of the quotient.", known + bottom[0] * result[n], target, given=given)
    return result
