# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""The van der Waals model, in units of beta6.

The rules take any kind of number, with i as its imaginary unit, and s as p/q, so that it may be
infinite. The other functions take the operations of ball arithmetic first, as ``ball``.
"""

from typing import Any


def cubic(t: Any, nu0: Any) -> Any:
    return t*(-nu0 + t)*(nu0 + t)


def lowered(t: Any, nu0: Any, delta_squared: Any, above: Any) -> Any:
    return -above*delta_squared + t*(-nu0 + t)*(nu0 + t)


def tail_weights(m: Any, nu0: Any) -> tuple[Any, Any, Any, Any, Any]:
    return (m - nu0)*(m + nu0)*(m - nu0 + 1)*(m + nu0 + 1), -4*m*(m - nu0)*(m + nu0), 2*(3*m**2 - 3*m - nu0**2 + 1), -4*(m - 1), 1


def length_parts(p: Any, q: Any, y: Any, i: Any) -> tuple[Any, Any]:
    return -i*p + p*y - 2*q*y, -i*q + p*y - q*y


def volume_parts(p: Any, q: Any, y: Any, i: Any) -> tuple[Any, Any]:
    return i*p - i*q + q*y, i*p - 2*i*q + p*y


def range_parts(p: Any, q: Any, y: Any, i: Any) -> tuple[Any, Any]:
    return -(y - 1)*(y + 1)*(p**2 - 2*p*q + 2*q**2), (-i*p + p*y - 2*q*y)**2


def length_scale(ball: Any) -> Any:
    """The factor before the quotient of the two length_parts."""
    return 2*ball.pi()*ball.power(ball.reciprocal_gamma(ball.divide(1, 4)), 2)


def volume_scale(ball: Any) -> Any:
    """The factor before the quotient of the two volume_parts."""
    return ball.divide(-ball.pi()*ball.power(ball.reciprocal_gamma(ball.divide(3, 4)), 2), 9)


def range_scale(ball: Any) -> Any:
    """The factor before the quotient of the two range_parts."""
    return ball.divide(-ball.power(ball.gamma(ball.divide(1, 4)), 2), 3*ball.pi())


def mean_scattering_length(ball: Any) -> Any:
    """The mean scattering length, which is the unit of s."""
    return 2*ball.pi()*ball.power(ball.reciprocal_gamma(ball.divide(1, 4)), 2)


def langevin_cross_section(ball: Any, k: Any) -> Any:
    """The classical cross section for crossing the centrifugal barrier."""
    return ball.divide(3*ball.pi()*ball.general_power(2, ball.divide(1, 3))*ball.general_power(k, ball.divide(-2, 3)), 2)


def langevin_rate(ball: Any, T: Any) -> Any:
    """The Langevin limit of the rate coefficient at the temperature T, for any statistics."""
    return 4*ball.sqrt(ball.pi())*ball.general_power(2, ball.divide(1, 3))*ball.general_power(T, ball.divide(1, 6))*ball.gamma(ball.divide(2, 3))


def barrier_top(ball: Any, l: Any) -> Any:
    """The height of the centrifugal barrier."""
    return ball.divide(2*ball.sqrt(3)*ball.power(ball.sqrt(l), 3)*ball.power(ball.sqrt(l + 1), 3), 9)


def distant_phase(ball: Any, l: Any, k: Any) -> Any:
    """The phase shift from the tail alone."""
    return ball.divide(3*ball.pi()*ball.power(k, 4), 32*(l + ball.divide(-3, 2))*(l + ball.divide(-1, 2))*(l + ball.divide(1, 2))*(l + ball.divide(3, 2))*(l + ball.divide(5, 2)))


def threshold_coefficient(ball: Any, l: Any) -> Any:
    """The universal loss over 4 k**(2l + 1)."""
    return ball.divide(ball.power(ball.pi(), 2)*ball.power(ball.reciprocal_gamma(ball.divide(l, 2) + ball.divide(1, 4)), 2)*ball.power(ball.reciprocal_gamma(l + ball.divide(3, 2)), 2), ball.power(2, 4*l + 1))
