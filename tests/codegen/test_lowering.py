"""Forms that no entry has yet are lowered rightly too: mpmath's code, which is plain, judges."""

import mpmath
import numpy as np
import pytest
from flint import acb, fmpq
from sympy import Abs, I, Piecewise, Rational, atan, cos, exp, factorial2, log, sqrt

from jostle.algebra.catalogue import ANY_L as l
from jostle.algebra.names import Named
from jostle.algebra.special_functions import (
    AbsSquared,
    Conj,
    Im,
    P,
    Q,
    Ratio,
    Re,
    hplus,
    in_sines,
    jhat,
    u,
    w,
)
from jostle.balls import operations
from jostle.codegen.domain import Domain
from jostle.codegen.lowering import Body
from jostle.codegen.python_printer import BALLS, MPMATH
from jostle.codegen.real_lowering import float_body
from jostle.codegen.routines import arrays, entire, entire_mp
from jostle.numerics.scalar_tracer import NAMESPACE, OPERATIONS, FunctionBody, Number, text_of
from jostle.numerics.translation import translated
from jostle.theory.symbols import depth, k, q, z

F = Named("F", P(l, k) + I * depth)
FORMS = [
    F * Q(l, k) * (k - I) - 3 * I * k / 7,
    F**2 + k * F**2 + 1 / F**2,
    F**3 / (Q(l, k) * (2 + I) * depth),
    Abs(F) * sqrt(Abs(F)) + AbsSquared(F * exp(I * k) / (k + I)),
    Im(Conj(F) * exp(-I * k)) * Re(exp(I * k) * I) - k ** (l - 3),
    exp(F) + cos(F) + exp(I * F) + exp(-k) + log(F),
    Piecewise((F, k < 1), (depth, True)) * F + Ratio(F, k),
    hplus(l, 2 * k) + jhat(l, k) * w(l - 1, k**2),
    q**3 * k ** (l + Rational(1, 2)) / sqrt(2) - atan(z) * u(l + 1, z) / u(l - 1, z),
    (-1) ** l * I * (I * k) / (2 * l + 1) - (depth - k) * (-k - 1),
]


def defined(body, form, names, parameters):
    value = body.text(form)
    exec("\n    ".join([f"def f({parameters}):", *body.lines, f"return {value}"]), names)
    return names["f"]


@pytest.mark.parametrize("form", FORMS, ids=range(len(FORMS)))
@pytest.mark.parametrize("points", [[0.3, 4.5], [0.3 + 0.2j, 4.5 - 1j]], ids=["real", "complex"])
def test_a_form(form, points):
    complex_k = isinstance(points[0], complex)
    if complex_k:
        form = form.xreplace({k < 1: depth < 1})
    body = float_body(form, Domain(complex_k, complex_k, ()), {"l", "k", "depth"})
    kernel = defined(body, form, vars(arrays) | vars(entire), "l, k, depth")
    exact = defined(Body(MPMATH, {"l", "k", "depth"}), form, {**vars(entire_mp)}, "mp, l, k, depth")
    enclosure = defined(Body(BALLS, {"l", "k", "depth"}), form, {}, "ball, l, k, depth")
    mp = mpmath.mp.clone()
    mp.dps = 40
    for wave in (0, 2, 3):
        expected = [complex(exact(mp, wave, mp.mpmathify(x), mp.mpf(-2))) for x in points]
        np.testing.assert_allclose(kernel(wave, np.array(points), -2.0), expected, rtol=1e-12)

        numbers = [acb(x) if complex_k else fmpq(*x.as_integer_ratio()) for x in points]
        balls = [complex(acb(enclosure(operations, wave, x, fmpq(-2)))) for x in numbers]
        np.testing.assert_allclose(balls, expected, rtol=1e-9)

        traced, names = FunctionBody(), dict(NAMESPACE)
        value = translated(kernel, OPERATIONS)(
            wave, Number(traced, "k", complex_k), Number(traced, "d")
        )
        exec("\n".join(["def f(k, d):", *traced.lines, f"    return {text_of(value)}"]), names)
        np.testing.assert_allclose([names["f"](x, -2.0) for x in points], expected, rtol=1e-12)


@pytest.mark.parametrize(
    "form",
    [
        factorial2(2 * l - 3) * k,
        factorial2(2 * l - 7) * k,
        u(l - 2, k**2) + u(-1, k**2),
        w(l - 3, k**2),
        P(l - 1, k),
    ],
    ids=str,
)
@pytest.mark.parametrize("wave", [0, 1, 4])
def test_orders_below_zero(form, wave):
    """The three kinds of code could share a mistake here, so SymPy judges."""
    written = form.subs(l, wave).replace(P, lambda *arguments: P(*arguments).meaning())
    for family in (u, w):
        written = written.replace(family, lambda n, _, f=family: in_sines(f, int(n), k))
    expected = complex(written.subs(k, Rational(5, 2)))
    body = float_body(form, Domain(False, False, ()), {"l", "k"})
    values = [
        defined(body, form, vars(arrays) | vars(entire), "l, k")(wave, 2.5),
        defined(Body(MPMATH, {"l", "k"}), form, {**vars(entire_mp)}, "mp, l, k")(
            mpmath.mp, wave, mpmath.mpf(2.5)
        ),
        acb(defined(Body(BALLS, {"l", "k"}), form, {}, "ball, l, k")(operations, wave, fmpq(5, 2))),
    ]
    np.testing.assert_allclose(list(map(complex, values)), expected, rtol=1e-11)
