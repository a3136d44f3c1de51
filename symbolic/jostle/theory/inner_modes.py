"""The two modes into which the channels decouple inside the well."""

from sympy import Expr, atan2, cos, diag, sin, sqrt
from sympy import ImmutableMatrix as Matrix

from jostle.algebra.names import Named
from jostle.theory.symbols import coupling, spacing, z, z2

alpha = Named("alpha", atan2(2 * coupling, spacing) / 2, r"\alpha")
splitting = Named("splitting", sqrt(spacing**2 + 4 * coupling**2), r"\Omega")
q_plus = Named("q_plus", sqrt((z + z2 - splitting) / 2), "q_{+}")
q_minus = Named("q_minus", sqrt((z + z2 + splitting) / 2), "q_{-}")
MODES = (alpha, q_plus, q_minus)

INSIDE = Matrix([[z, -coupling], [-coupling, z2]])  # E - V
ROTATION = Matrix([[cos(alpha), -sin(alpha)], [sin(alpha), cos(alpha)]])


def mixed(plus: Expr, minus: Expr) -> Matrix:
    """The matrix that is ``plus`` on one inner mode and ``minus`` on the other."""
    return (ROTATION * diag(plus, minus) * ROTATION.T).applyfunc(
        lambda element: element.collect(cos(alpha) * sin(alpha))
    )
