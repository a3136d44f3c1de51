"""The Jost function of the exponential potentials, for l = 0, from the ratio of a series' terms.

The solution is exp(ikr) times a front factor times a power series in a variable x that vanishes far
out. The front factor is chosen so that the recurrence has two terms. The series is then
hypergeometric, and the solution's value at r = 0 is the Jost function.
"""

from dataclasses import dataclass
from functools import cached_property

from sympy import (
    Derivative,
    Dummy,
    Expr,
    I,
    Mul,
    S,
    Subs,
    cancel,
    div,
    exp,
    expand_log,
    gamma,
    hyper,
    log,
    sqrt,
)

from jostle.algebra.catalogue import Derivation
from jostle.algebra.hypergeometric import summed, term_ratio
from jostle.algebra.names import Named, substitute
from jostle.theory.potentials.exponentials import Exponentials, factored
from jostle.theory.potentials.observables import Split
from jostle.theory.potentials.pages import Page
from jostle.theory.symbols import k, r


@dataclass(frozen=True)
class Variable:
    """x(r), and in terms of x: its slope, the potential, and the front factor."""

    of_r: Expr
    slope: Expr
    potential: Expr
    front: Expr = S.One
    common: Expr = S.One
    """A factor of the whole equation."""


@dataclass(frozen=True)
class Series:
    """The solution without its exp(ikr), as a function of ``x``, and the Jost function."""

    x: Expr
    x_of_r: Expr
    wave: Expr
    jost: Expr
    lemma: Derivation


def _variable(v: Exponentials, x: Expr, exponent: Expr) -> Variable:
    decay = v.b * exp(-r / v.a)
    if not v.saturates:
        front = exp(-exponent * x) if v.beta != 0 else S.One
        return Variable(decay, -x / v.a, v.alpha * x + v.beta * x**2, front)
    if v.beta == 0:
        return Variable(decay, -x / v.a, v.alpha * x / (1 + x), common=1 / (1 + x))
    slope, potential = -x * (1 - x) / v.a, v.alpha * x + v.beta * x**2
    return Variable(decay / (1 + decay), slope, potential, (1 - x) ** exponent, 1 - x)


def radial_equation(variable: Variable, x: Expr, wave: Expr) -> Expr:
    """Its left side for exp(ikr) times ``wave``, over exp(ikr)."""
    slope = variable.slope * Derivative(wave, x)
    return variable.slope * Derivative(slope, x) + 2 * I * k * slope - variable.potential * wave


def _square_root(page: Page, name: str, square: Expr) -> Expr:
    """Either root. Squares come out from under the sign, and what stays there gets a name."""
    outside, inside = S.One, S.One
    for part in Mul.make_args(factored(square)):
        base, power = part.as_base_exp()
        if part.is_Rational:
            outside *= sqrt(abs(part))
            inside *= -1 if part < 0 else 1
        elif isinstance(part, exp):
            outside *= exp(power / 2)
        elif power.is_Integer:
            outside, inside = outside * base ** (power // 2), inside * base ** (power % 2)
        else:
            inside *= part
    if inside.is_number or inside.is_Symbol:
        return outside * sqrt(inside)
    number, outside = outside.as_coeff_Mul()
    return number * page.named(name, outside * sqrt(inside), f"\\{name}")


def _roots(page: Page, name: str, polynomial: Expr, x: Expr) -> list[Expr]:
    """Of a polynomial of the second degree at most."""
    c, b, a = (polynomial.expand().coeff(x, n) for n in range(3))
    if a == 0:
        return [cancel(-c / b).expand()] if b != 0 else []
    middle = cancel(-b / (2 * a))
    half_width = _square_root(page, name, cancel(middle**2 - c / a))
    return [(middle + sign * half_width).expand() for sign in (1, -1)]


def _series(page: Page, v: Exponentials) -> Series:
    d, x, n = page.derivation, page.symbol("x"), page.symbol("n", integer=True, nonnegative=True)
    exponent = Dummy("c")
    variable = _variable(v, x, exponent)
    in_r = {x: variable.of_r}
    note = "Call this function of r the variable x. Its slope is a polynomial in x."
    d.step(note, Derivative(variable.of_r, r), variable.slope.xreplace(in_r))
    d.step("The potential is rational in x.", v.potential, variable.potential.xreplace(in_r))

    # A term of the series gives a polynomial in x, which must have no more than two terms.
    growth = variable.slope * (n / x + expand_log(log(variable.front), force=True).diff(x))
    left = variable.slope * growth.diff(x) + growth**2 + 2 * I * k * growth - variable.potential
    top, bottom = cancel(left / variable.common).as_numer_denom()
    polynomial, remainder = div(top.expand(), bottom.expand(), x)
    here, above, beyond = (polynomial.expand().coeff(x, power) for power in range(3))
    choices = _roots(page, "mu", (remainder + beyond).xreplace({x: S.One}), exponent) or [S.Zero]
    chosen = {exponent: S.Zero if 0 in choices else choices[0]}
    variable, above = _variable(v, x, chosen[exponent]), above.xreplace(chosen)
    here -= here.xreplace({n: S.Zero})  # which that choice has made 0
    term = variable.front * x**n
    d.step(
        "On exp(ikr) times this term, the radial equation links a power of x only to the next.",
        radial_equation(variable, x, term),
        term * variable.common * (factored(here) + factored(above) * x),
    )

    upper = [-root for root in _roots(page, "nu", above, n)]
    lower = [-root for root in _roots(page, "nu", cancel(here / n).xreplace({n: n + 1}), n)]
    scale = -above.expand().coeff(n, len(upper)) / here.expand().coeff(n, 2)
    series = hyper(upper, lower, factored(scale) * x)
    d.step(
        "So the ratio of two terms is rational in n, and the series is hypergeometric.",
        -x * factored(above) / factored(here).xreplace({n: n + 1}),
        term_ratio(series, n),
    )

    start = factored(variable.of_r.xreplace({r: S.Zero}))
    d.step("At the origin, x has this value.", Subs(variable.of_r, r, 0), start)
    wave = variable.front * series
    names = wave.atoms(Named)
    at_origin = wave.xreplace({x: start})
    f = d.step("The solution's value there is f.", Subs(wave, x, start), at_origin, given=names)
    if (closed := f.replace(hyper, lambda *parts: summed(hyper(*parts)))) != f:
        note = "Gauss's theorem sums the series." if closed.has(gamma) else "The series ends."
        f = d.step(note, f, closed if closed.has(gamma) else factored(closed), given=names)
    return Series(x, variable.of_r, wave, f, d)


@dataclass(frozen=True)
class TermRatio:
    potential: Exponentials
    taken: frozenset[str]

    @cached_property
    def series(self) -> Series:
        return _series(Page(Derivation("jost, l = 0"), self.taken), self.potential)

    def jost(self, page: Page, l: Expr) -> Expr:
        page.apply(self.series.lemma, {})
        return self.series.jost

    def split(self, page: Page, l: Expr) -> Split:
        f = self.series.jost
        forward = page.shortened("f", f, "f(k)")
        backward = page.shortened("f_minus", substitute(f, {k: -k}), "f(-k)")
        even = page.named("X", (forward + backward) / 2)
        return Split(
            forward, backward, S.Zero, even, page.named("Y", (forward - backward) / (2 * I))
        )

    def at_threshold(self, page: Page, l: Expr, terms: int) -> list[tuple[Expr, Expr]]:
        found = self.taylor_coefficients(page, 2 * terms)
        return [(found[n], -I * found[n + 1]) for n in range(0, len(found), 2)]

    @property
    def is_rational(self) -> bool:
        f = self.series.jost
        return bool(f.is_rational_function(k) and not f.has(Named, hyper, gamma))

    def taylor_coefficients(self, page: Page, count: int) -> list[Expr]:
        """Of the Jost function at k = 0."""
        f, found, factorial = self.series.jost, [], 1
        for n in range(count):
            factorial *= max(n, 1)
            shown = f if self.is_rational else page.named("f", f, "f(k)")
            slope = Subs(Derivative(shown, (k, n)) if n else shown, k, 0)
            if self.is_rational:
                value = factored(f.diff(k, n).xreplace({k: S.Zero}))
                slope = page.derivation.step(f"Order {n} of f at threshold.", slope, value)
            else:
                slope = page.named(f"f{n}", slope, f"f^{{({n})}}")
            found.append(slope / factorial)
        return found
