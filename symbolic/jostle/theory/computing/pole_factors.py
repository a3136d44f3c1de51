"""The pole factors as products. Multiplied out, they cancel beside a narrow resonance."""

from sympy import Expr, atan2, pi

from jostle.algebra.catalogue import Derivation, Entry
from jostle.algebra.names import Named
from jostle.algebra.special_functions import AbsSquared
from jostle.theory import pole_factors, shape_functions
from jostle.theory.pole_factors import axis_pair_factor, one_pole_factor, two_pole_factor
from jostle.theory.symbols import binding, binding2, k, pole_im, pole_re

one_pole_factor.computed_as(lambda d, l: d.kernel(pole_factors.ONE_POLE))
two_pole_factor.computed_as(lambda d, l: d.kernel(pole_factors.TWO_POLES))
axis_pair_factor.computed_as(lambda d, l: d.kernel(pole_factors.AXIS_PAIR))


def _under_factor(rate: Entry, factor: Entry) -> None:
    rate.computed_as(lambda d, l: d.kernel(pole_factors.background_rate(l) / AbsSquared(factor(l))))


_under_factor(pole_factors.one_pole_loss_rate, one_pole_factor)
_under_factor(pole_factors.two_pole_loss_rate, two_pole_factor)
_under_factor(pole_factors.axis_pair_loss_rate, axis_pair_factor)
_under_factor(shape_functions.off_axis_loss_rate, shape_functions.off_axis_factor)


@pole_factors.two_pole_phase.computed_as
def two_pole_phase(d: Derivation, l: Expr) -> None:
    d.kernel(atan2(-2 * pole_im * k, (pole_re - k) * (pole_re + k) + pole_im**2))


@pole_factors.axis_pair_phase.computed_as
def axis_pair_phase(d: Derivation, l: Expr) -> None:
    product = Named("product", binding * binding2)
    d.kernel(atan2(-k * (binding + binding2) / product, 1 - k**2 / product))


@pole_factors.breit_wigner.computed_as
def breit_wigner(d: Derivation, l: Expr) -> None:
    d.kernel(16 * pi * (2 * l + 1) * pole_im**2 / AbsSquared(two_pole_factor(l)))


@shape_functions.pole_re_sensitivity.computed_as
def pole_re_sensitivity(d: Derivation, l: Expr) -> None:
    d.kernel(2 * ((k - pole_re) * (k + pole_re) - pole_im**2) / AbsSquared(two_pole_factor(l)))


@shape_functions.pole_im_sensitivity.computed_as
def pole_im_sensitivity(d: Derivation, l: Expr) -> None:
    d.kernel(-4 * pole_im * (k**2 + pole_re**2 + pole_im**2) / AbsSquared(two_pole_factor(l)))
