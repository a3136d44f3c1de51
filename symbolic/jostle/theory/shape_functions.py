"""What a fit of the shape functions needs: a pole that loss has moved, and the derivatives.

A sensitivity is the derivative of the logarithm of a shape function by one of its parameters.
"""

from sympy import Derivative, Expr, I, Subs, Symbol, cancel, exp

from jostle.algebra.catalogue import Derivation, Entry, formula
from jostle.algebra.names import without_names
from jostle.theory.pole_factors import (
    BACKGROUND,
    TWO,
    mirror,
    one_pole_factor,
    one_pole_loss_rate,
    shape_function,
    two_pole_loss_rate,
)
from jostle.theory.symbols import amplitude, binding, k, pole_im, pole_re, re_c, re_e

LOSSY = "k >= 0; pole_re >= 0"


@formula(r"F^{\mathrm{off}}", k, *TWO, domain=LOSSY, status="ansatz")
def off_axis_factor(d: Derivation, l: Expr) -> Expr:
    """The factor of one s-wave zero that loss has moved off the imaginary axis.

    Loss moves it to Re k < 0, and it has no partner. The parameters are those of its mirror image.
    """
    factor = I * (k + mirror)
    d.step("It vanishes at its zero.", Subs(factor, k, -mirror), 0)
    d.step(
        "Without loss it is the factor of a zero on the axis.",
        Subs(factor, pole_re, 0),
        one_pole_factor(l, binding=pole_im),
    )
    return factor


@formula(
    r"\beta^{\mathrm{off}}_#", k, *TWO, *BACKGROUND, domain=LOSSY, returns="real", status="ansatz"
)
def off_axis_loss_rate(d: Derivation, l: Expr) -> Expr:
    """The shape function of the loss rate near one zero off the imaginary axis."""
    return shape_function(d, l, off_axis_factor, (k + pole_re) ** 2 + pole_im**2)


def _sensitivity(d: Derivation, l: Expr, rate: Entry, parameter: Symbol, per: Expr = 1) -> Expr:
    shape = without_names(rate.derive(l).result)
    slope = cancel(shape.diff(parameter) / shape / per).factor()
    note = f"Differentiate {rate.name}, and divide by it."
    return d.step(note, Derivative(rate(l), parameter) / (per * rate(l)), slope)


def _shared(d: Derivation, l: Expr, parameter: Symbol) -> Expr:
    """A sensitivity that is the same whatever the pole factor."""
    slope = _sensitivity(d, l, one_pole_loss_rate, parameter)
    for rate in (two_pole_loss_rate, off_axis_loss_rate):
        d.step(f"It is the same for {rate.name}.", Derivative(rate(l), parameter) / rate(l), slope)
    return slope


@formula(r"J^{\mathcal{A}}", amplitude, domain="amplitude != 0", returns="real")
def amplitude_sensitivity(d: Derivation, l: Expr) -> Expr:
    """The logarithmic derivative of any shape function by its amplitude."""
    return _shared(d, l, amplitude)


@formula(r"J^{c}", k, domain="k >= 0", returns="real")
def background_sensitivity(d: Derivation, l: Expr) -> Expr:
    """The logarithmic derivative of any shape function by re_c.

    Its n-th power is that by the coefficient of k**(2n), which gives the shapes of any order.
    """
    slope = _shared(d, l, re_c)
    rate = one_pole_loss_rate
    d.step(
        "That by the next coefficient is its square.", Derivative(rate(l), re_e) / rate(l), slope**2
    )
    d.step(
        "The background multiplies the shape of lowest order.",
        rate(l),
        rate(l, re_c=0, re_e=0) * exp(re_c * slope + re_e * slope**2),
    )
    return slope


@formula(r"J^{\mathrm{one}}", k, binding, domain="k >= 0", returns="real")
def binding_sensitivity(d: Derivation, l: Expr) -> Expr:
    """The logarithmic derivative of one_pole_loss_rate by binding."""
    return _sensitivity(d, l, one_pole_loss_rate, binding)


@formula(r"J^{\mathrm{two,r}}", k, *TWO, domain="k >= 0", returns="real")
def pole_re_sensitivity(d: Derivation, l: Expr) -> Expr:
    """The logarithmic derivative of two_pole_loss_rate by the square of pole_re.

    The rate is even in pole_re, so the derivative by pole_re itself vanishes on the axis.
    """
    return _sensitivity(d, l, two_pole_loss_rate, pole_re, per=2 * pole_re)


@formula(r"J^{\mathrm{two,i}}", k, *TWO, domain="k >= 0", returns="real")
def pole_im_sensitivity(d: Derivation, l: Expr) -> Expr:
    """The logarithmic derivative of two_pole_loss_rate by pole_im."""
    return _sensitivity(d, l, two_pole_loss_rate, pole_im)


@formula(r"J^{\mathrm{off,r}}", k, *TWO, domain=LOSSY, returns="real")
def off_axis_re_sensitivity(d: Derivation, l: Expr) -> Expr:
    """The logarithmic derivative of off_axis_loss_rate by pole_re."""
    return _sensitivity(d, l, off_axis_loss_rate, pole_re)


@formula(r"J^{\mathrm{off,i}}", k, *TWO, domain=LOSSY, returns="real")
def off_axis_im_sensitivity(d: Derivation, l: Expr) -> Expr:
    """The logarithmic derivative of off_axis_loss_rate by pole_im."""
    return _sensitivity(d, l, off_axis_loss_rate, pole_im)
