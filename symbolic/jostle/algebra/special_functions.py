"""The Riccati functions, the entire functions behind them, and the rules that they obey.

With z = x**2,

    u_l(z) = j_l(x) / x**(l + 1),    w_l(z) = x**l n_l(x),    P_l(x) = x**l exp(-ix) h+_l(x).

u and w have no square root and so no branch cut; P is a polynomial. The rules in this file are all
that the prover knows of them. ``theory/riccati.py`` derives the rules from the definitions.
"""

from functools import cache
from typing import ClassVar, NamedTuple

from sympy import (
    Abs,
    Expr,
    Function,
    FunctionClass,
    I,
    Integer,
    Symbol,
    conjugate,
    cos,
    erf,
    erfc,
    exp,
    factorial,
    factorial2,
    gamma,
    im,
    re,
    sin,
)
from sympy.core.function import ArgumentIndexError


class Derived(Function):
    """A function that is short for an expression in simpler ones."""

    def meaning(self) -> Expr:
        raise NotImplementedError

    def exact_meaning(self) -> Expr:
        """The meaning with every case and branch that ``meaning`` leaves to be understood."""
        return self.meaning()


class Routine(NamedTuple):
    """What generated code calls with an order >= 0 and the arguments of a special function."""

    name: str
    results: tuple[str, ...]
    """The functions that it gives, where "u_below" is u of the order below."""
    takes_u: bool = False
    """Whether it is also given the results of u's routine at each argument."""


SPECIAL_FUNCTIONS: dict[str, type["Special"]] = {}


class Special(Function):
    """A function of an order and arguments. LaTeX, notations and code read what it declares."""

    tex: ClassVar[str]
    """Its symbol, with # where the order goes."""
    real_on_axis: ClassVar[bool] = True
    routine: ClassVar[Routine | None] = None

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        if "tex" in vars(cls):
            SPECIAL_FUNCTIONS[cls.__name__] = cls

    def computed_as(self) -> Expr:
        """The form for code, if there is no routine or the order may be too low for it."""
        return self.meaning()


def _order_and_argument(function: Function, argindex: int) -> tuple[Expr, Expr]:
    """For ``fdiff``. No rule is known for the derivative by the order."""
    if argindex != 2:
        raise ArgumentIndexError(function, argindex)
    return function.args[0], function.args[1]


class Entire(Special):
    """A solution without its power of x, as a function of z = x**2."""

    nargs = 2

    def computed_as(self) -> Expr:
        l, z = self.args
        if not l.as_coeff_Add()[1].is_nonnegative:
            raise NotImplementedError(f"no generated code for the order of {self}")
        return self.lowered(l + 1, z, self.func(l + 1, z), self.func(l + 2, z))


class u(Entire):
    """u_l(z), the regular solution."""

    tex, routine = "u_#", Routine("u_pair", ("u_below", "u"))

    @classmethod
    def eval(cls, l: Expr, z: Expr) -> Expr | None:
        return 1 / factorial2(2 * l + 1) if z == 0 else None

    def fdiff(self, argindex: int = 2) -> Expr:
        l, z = _order_and_argument(self, argindex)
        return -u(l + 1, z) / 2

    @staticmethod
    def seeds(x: Expr) -> tuple[Expr, Expr]:
        """The orders -1 and 0 at z = x**2."""
        return cos(x), sin(x) / x

    @staticmethod
    def raised(l: Expr, z: Expr, below: Expr, here: Expr) -> Expr:
        """The order l + 1, from the orders l - 1 and l."""
        return ((2 * l + 1) * here - below) / z

    @staticmethod
    def lowered(l: Expr, z: Expr, here: Expr, above: Expr) -> Expr:
        """The order l - 1, from the orders l and l + 1."""
        return (2 * l + 1) * here - z * above

    @staticmethod
    def series_ratio(l: Expr, n: Expr) -> Expr:
        """The coefficient of z**(n + 1) over that of z**n."""
        return -1 / (2 * (n + 1) * (2 * l + 2 * n + 3))


class w(Entire):
    """w_l(z), the irregular solution."""

    tex, routine = "w_#", Routine("w_pair", ("w_below", "w"))

    @classmethod
    def eval(cls, l: Expr, z: Expr) -> Expr | None:
        return factorial2(2 * l - 1) if z == 0 else None

    def fdiff(self, argindex: int = 2) -> Expr:
        l, z = _order_and_argument(self, argindex)
        return w(l - 1, z) / 2

    @staticmethod
    def seeds(x: Expr) -> tuple[Expr, Expr]:
        return -sin(x) / x, cos(x)

    @staticmethod
    def raised(l: Expr, z: Expr, below: Expr, here: Expr) -> Expr:
        return (2 * l + 1) * here - z * below

    @staticmethod
    def lowered(l: Expr, z: Expr, here: Expr, above: Expr) -> Expr:
        return ((2 * l + 1) * here - above) / z

    @staticmethod
    def from_wronskian(z: Expr, w_below: Expr, u_below: Expr, u_here: Expr) -> Expr:
        """w_l, from w_(l-1), u_(l-1) and u_l."""
        return (1 + z * w_below * u_here) / u_below


SINGLE_VALUED = (exp, u, w, erf, erfc, gamma, factorial, factorial2)
"""Functions without a branch cut that are real on the real axis."""


@cache
def in_sines(family: FunctionClass, l: int, x: Expr) -> Expr:
    """u_l(x**2) or w_l(x**2) in terms of sin x and cos x."""
    if l in (-1, 0):
        return family.seeds(x)[l + 1]
    if l > 0:
        below, here = in_sines(family, l - 2, x), in_sines(family, l - 1, x)
        return family.raised(Integer(l - 1), x**2, below, here).expand(deep=False)
    here, above = in_sines(family, l + 1, x), in_sines(family, l + 2, x)
    return family.lowered(Integer(l + 1), x**2, here, above).expand(deep=False)


class Riccati(Special, Derived):
    """A solution of the free radial equation, of order l at x."""

    nargs = 2

    def fdiff(self, argindex: int = 2) -> Expr:
        l, x = _order_and_argument(self, argindex)
        return self.func(l - 1, x) - l * self / x


class jhat(Riccati):
    """The Riccati-Bessel function: sin x for l = 0."""

    tex = r"\hat{\jmath}_#"

    def meaning(self) -> Expr:
        l, x = self.args
        return x ** (l + 1) * u(l, x**2)


class nhat(Riccati):
    """The Riccati-Neumann function: cos x for l = 0."""

    tex = r"\hat{n}_#"

    def meaning(self) -> Expr:
        l, x = self.args
        return w(l, x**2) / x**l


class hplus(Riccati):
    """The outgoing Riccati-Hankel function: exp(ix) for l = 0."""

    tex, real_on_axis = r"\hat{h}^{+}_#", False

    def meaning(self) -> Expr:
        return nhat(*self.args) + I * jhat(*self.args)

    def computed_as(self) -> Expr:
        l, x = self.args
        return exp(I * x) * P(l, x) / x**l


class hminus(Riccati):
    """The incoming Riccati-Hankel function: exp(-ix) for l = 0."""

    tex, real_on_axis = r"\hat{h}^{-}_#", False

    def meaning(self) -> Expr:
        return nhat(*self.args) - I * jhat(*self.args)

    def computed_as(self) -> Expr:
        l, x = self.args
        return exp(-I * x) * P(l, -x) / x**l


class P(Special, Derived):
    """The polynomial P_l(k) of the outgoing wave."""

    nargs, tex, real_on_axis = 2, "P_#", False
    routine = Routine("hankel_polynomials", ("Q", "P"))

    def meaning(self) -> Expr:
        l, k = self.args
        return exp(-I * k) * (w(l, k**2) + I * k ** (2 * l + 1) * u(l, k**2))

    @staticmethod
    def seeds(k: Expr) -> tuple[Expr, Expr]:
        """Q_0 and P_0."""
        return I * k, Integer(1)

    @staticmethod
    def raised(l: Expr, z: Expr, q_here: Expr, p_here: Expr) -> tuple[Expr, Expr]:
        """Q_(l+1) and P_(l+1) from Q_l and P_l, with z = k**2."""
        return z * p_here, (2 * l + 1) * p_here - q_here


class Q(Special, Derived):
    """Q_l(k) = k**2 P_(l-1)(k), which is a polynomial even for l = 0."""

    nargs, tex, real_on_axis, routine = 2, "Q_#", False, P.routine

    def meaning(self) -> Expr:
        l, k = self.args
        return k**2 * P(l - 1, k)


@cache
def hankel_polynomials(l: int, k: Expr) -> tuple[Expr, Expr]:
    """Q_l(k) and P_l(k), written out."""
    if l == 0:
        return P.seeds(k)
    q_next, p_next = P.raised(Integer(l - 1), k**2, *hankel_polynomials(l - 1, k))
    return q_next.expand(), p_next.expand()


class D(Special, Derived):
    """The divided difference D_l(a, b) of u_l."""

    nargs, tex, routine = 3, "D_#", Routine("differences", ("D_below", "D"), takes_u=True)

    def meaning(self) -> Expr:
        l, a, b = self.args
        return u(l, a).fdiff() if a == b else (u(l, a) - u(l, b)) / (a - b)


class L(Special, Derived):
    """L_l(a, b), the integral of r**(2l + 2) u_l(a r**2) u_l(b r**2) from 0 to 1."""

    nargs, tex, routine = 3, "L_#", Routine("overlap_integral", ("L",), takes_u=True)

    def meaning(self) -> Expr:
        l, a, b = self.args
        if a == b:
            return self.from_differences(u(l - 1, a), u(l, a), D(l - 1, a, b), D(l, a, b))
        return (u(l, a) * u(l - 1, b) - u(l - 1, a) * u(l, b)) / (a - b)

    @staticmethod
    def from_differences(u_below: Expr, u_here: Expr, d_below: Expr, d_here: Expr) -> Expr:
        """L without a division by a - b, from u at a and D, each of orders l - 1 and l."""
        return u_below * d_here - u_here * d_below

    @staticmethod
    def lowered(b: Expr, a_above: Expr, b_here: Expr, above: Expr) -> Expr:
        """The order l, from the order l + 1, u_(l+1)(a) and u_l(b)."""
        return a_above * b_here + b * above

    @staticmethod
    def raised(b: Expr, a_above: Expr, b_here: Expr, here: Expr) -> Expr:
        """The order l + 1, from the order l and the same."""
        return (here - a_above * b_here) / b


class Ratio(Derived):
    """A quotient that is taken to be 0 where its numerator is, even if the denominator is too."""

    nargs = 2

    def meaning(self) -> Expr:
        return self.args[0] / self.args[1]


class Nearest(Function):
    """The integer nearest to a real number."""

    nargs = 1
    is_integer = True


class Branch(Function):
    """The unknown number of times that pi parts a phase from its formula, at these arguments."""

    is_integer = True

    def _eval_derivative(self, variable: Symbol) -> Expr:
        return Integer(0)


class Reflection(Function):
    """An operation that involves the complex conjugate.

    SymPy's own ``conjugate`` and ``Abs`` would need assumptions that the symbols of a formula for
    complex k cannot carry. Its derivative is the one by a real variable.
    """

    nargs = 1

    def _eval_derivative(self, variable: Symbol) -> Expr:
        return self.func(self.args[0].diff(variable))

    @staticmethod
    def of(value: Expr, mirrored: Expr) -> Expr:
        """The result, from the argument and its conjugate."""
        raise NotImplementedError

    def in_sympy(self) -> Expr:
        """The same operation as SymPy's own function."""
        raise NotImplementedError


class Conj(Reflection):
    @staticmethod
    def of(value: Expr, mirrored: Expr) -> Expr:
        return mirrored

    def in_sympy(self) -> Expr:
        return conjugate(self.args[0], evaluate=False)


class Re(Reflection):
    @staticmethod
    def of(value: Expr, mirrored: Expr) -> Expr:
        return (value + mirrored) / 2

    def in_sympy(self) -> Expr:
        return re(self.args[0], evaluate=False)


class Im(Reflection):
    @staticmethod
    def of(value: Expr, mirrored: Expr) -> Expr:
        return (value - mirrored) / (2 * I)

    def in_sympy(self) -> Expr:
        return im(self.args[0], evaluate=False)


class AbsSquared(Reflection):
    @staticmethod
    def of(value: Expr, mirrored: Expr) -> Expr:
        return value * mirrored

    def _eval_derivative(self, variable: Symbol) -> Expr:
        return 2 * Re(Conj(self.args[0]) * self.args[0].diff(variable))

    def in_sympy(self) -> Expr:
        return Abs(self.args[0], evaluate=False) ** 2
