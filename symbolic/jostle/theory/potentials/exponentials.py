"""Recognise V = alpha x + beta x**2, where x is X or X/(1 + X) and X = b exp(-r/a)."""

from collections import defaultdict
from dataclasses import dataclass
from math import gcd

from sympy import (
    Add,
    Dummy,
    E,
    Expr,
    I,
    Mul,
    Poly,
    S,
    cancel,
    degree,
    exp,
    factor,
    fraction,
    gcd_list,
    log,
)
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from jostle.errors import InputError
from jostle.theory.potentials.conditions import (
    Condition,
    does_not_vanish,
    no_closed_form,
    positive,
    sign_for_lengths,
)
from jostle.theory.symbols import r

_HIGHEST_POWER = 24
_FAMILIES = "it is not alpha x + beta x^2, where x is X or X/(1 + X) and X = b exp(-r/a)"


@dataclass(frozen=True)
class Exponentials:
    """x = X/(1 + X) if the potential ``saturates``, and else x = X."""

    potential: Expr
    alpha: Expr
    beta: Expr
    a: Expr
    b: Expr
    saturates: bool

    def without_beta(self) -> "Exponentials":
        """Where x = X."""
        potential = self.alpha * self.b * exp(-r / self.a)
        return Exponentials(potential, self.alpha, S.Zero, self.a, self.b, saturates=False)

    @property
    def conditions(self) -> tuple[Condition, ...]:
        decays = positive(self.a, "the potential must vanish far out")
        reason = "the potential must be finite for r > 0, and no worse than 1/r at the origin"
        finite = Condition(S.NegativeOne, self.b, reason, strict=self.beta != 0)
        both = (decays, finite) if self.saturates else (decays,)
        return tuple(condition for condition in both if not condition.high.is_number)


def recognise(potential: Expr) -> Exponentials:
    y, unit = Dummy("y"), Dummy("i")
    potential = _without_other_powers(potential)
    in_exponentials = potential.replace(
        lambda node: isinstance(node, HyperbolicFunction), lambda node: node.rewrite(exp)
    )
    rational, rate, constants = _in_powers(in_exponentials, y)
    rational = rational.xreplace({I: unit})
    if rational.has(r) or not rational.has(y) or not rational.is_rational_function(y):
        raise _refusal(rational, y, constants | {unit: I})
    top, bottom = (Poly(part, y) for part in fraction(cancel(rational)))

    def restored(expr: Expr) -> Expr:
        return factor(expr).xreplace(constants | {unit: I})

    if (d0 := bottom.nth(0)) == 0:
        raise does_not_vanish(None)
    if top.nth(0) != 0:
        raise does_not_vanish(restored(top.nth(0) / d0))
    if top.is_zero:
        raise InputError("the potential is 0 everywhere, so nothing scatters")
    stride = gcd(*(n for part in (top, bottom) for (n,) in part.monoms()))
    a, power = factor(1 / (rate * stride)), bottom.degree() // stride
    n1, n2, d1, d2 = (part.nth(n * stride) / d0 for part in (top, bottom) for n in (1, 2))
    if power > 2 or top.degree() // stride > (power or 2):
        raise no_closed_form(_FAMILIES)
    if power == 0:
        return Exponentials(potential, restored(n1), restored(n2), a, S.One, saturates=False)
    b = d1 / power
    if b.has(unit) or (power == 2 and cancel(d2 - b**2) != 0):
        raise no_closed_form(_FAMILIES)
    alpha, beta, b = map(restored, (n1 / b, n2 / b**2 - n1 / b if power == 2 else S.Zero, b))
    if b.is_number and not b.is_real:
        raise no_closed_form(_FAMILIES)
    if b.is_number and b < -1:
        raise InputError(f"the potential is infinite at r = {a * log(-b)}")
    if b == -1 and beta != 0:
        raise no_closed_form("it grows as 1/r^2 at the origin")
    return Exponentials(potential, alpha, beta, a, b, saturates=True)


def _without_other_powers(potential: Expr) -> Expr:
    """With exp in place of a power that has r in its exponent, or of the root of an exponential."""

    def is_exponential(node: Expr) -> bool:
        return bool(
            node.is_Pow
            and (node.exp.has(r) or (isinstance(node.base, exp) and not node.base.has(I)))
        )

    def rewritten(node: Expr) -> Expr:
        return exp(node.exp * (node.base.args[0] if isinstance(node.base, exp) else log(node.base)))

    return potential.replace(is_exponential, rewritten)


def _in_powers(expr: Expr, y: Dummy) -> tuple[Expr, Expr, dict[Dummy, Expr]]:
    """``expr`` in y = exp(-rate r), that rate, and the exponentials that symbols now stand for.

    exp(2c) becomes the square of the symbol for exp(c), so that polynomial algebra relates them.
    """
    exponents = {node: (node.args or [S.One])[0].expand() for node in expr.atoms(exp, type(E))}
    rates = {node: exponent.diff(r) for node, exponent in exponents.items()}
    if bent := [node for node, rate in rates.items() if rate.has(r, I)]:
        raise no_closed_form(
            f"the exponent of {min(bent, key=str)!s:.60} is not real and linear in r"
        )
    rate = min((x for x in rates.values() if x != 0), key=str, default=S.One)
    ratios = {node: cancel(x / rate) for node, x in rates.items()}
    if not all(ratio.is_Rational for ratio in ratios.values()):
        raise no_closed_form("its exponentials have unrelated ranges")
    sign = sign_for_lengths(rate) or (-1 if rate.could_extract_minus_sign() else 1)
    step = sign * (gcd_list(list(ratios.values())) or 1)
    if any(abs(ratio / step) > _HIGHEST_POWER for ratio in ratios.values()):
        raise no_closed_form(_FAMILIES)

    terms = {
        node: [term.as_coeff_Mul() for term in Add.make_args(x.xreplace({r: S.Zero})) if term != 0]
        for node, x in exponents.items()
    }
    multiples = defaultdict(list)
    for multiple, kind in (term for each in terms.values() for term in each):
        multiples[kind].append(multiple)
    symbols: dict[Expr, Dummy] = defaultdict(Dummy)

    def power(multiple: Expr, kind: Expr) -> Expr:
        common = abs(gcd_list(multiples[kind]))
        if max(map(abs, multiples[kind])) > _HIGHEST_POWER * common:
            common = abs(multiple)
        return symbols[exp(common * kind)] ** (multiple / common)

    values = {
        node: y ** (-ratios[node] / step) * Mul(*(power(*term) for term in terms[node]))
        for node in exponents
    }
    return expr.xreplace(values), rate * step, {x: value for value, x in symbols.items()}


def factored(expr: Expr) -> Expr:
    """Without SymPy's view of exp(1.2345) as a polynomial of the degree 2469, which takes hours."""
    shielded, _, constants = _in_powers(expr, Dummy())
    return factor(shielded).xreplace(constants)


def _refusal(expr: Expr, y: Dummy, constants: dict[Dummy, Expr]) -> InputError:
    """For a potential that is no rational function of one exponential y."""
    if expr == 0:
        return InputError("the potential is 0 everywhere, so nothing scatters")
    far = expr.xreplace({y: S.Zero})
    if far.is_rational_function(r) and far != 0 and not far.has(S.NaN, S.ComplexInfinity):
        top, bottom = fraction(cancel(far))
        if (excess := degree(top, r) - degree(bottom, r)) >= 0:
            limit = (Poly(top, r).LC() / Poly(bottom, r).LC()).xreplace(constants)
            return does_not_vanish(None if excess else limit)
    return no_closed_form("it depends on r other than by steps or through one exponential")
