"""Taylor coefficients of an analytic function that is known only by its values and a bound."""

from collections.abc import Callable

from flint import acb, arb, fmpq

from jostle.balls.arithmetic import Ball


def taylor_coefficients(
    function: Callable[[Ball], Ball],
    centre: Ball,
    count: int,
    step: Ball,
    radius: Ball,
    bound: Ball,
) -> list[Ball]:
    """The first ``count``, given that abs(function) <= ``bound`` within ``radius`` of the centre.

    The Fourier sum over a circle of radius ``step`` mixes each with those ``count`` orders higher,
    which Cauchy's inequality bounds.
    """
    circle = [step * acb(fmpq(2 * n, count)).exp_pi_i() for n in range(count)]
    sums = acb.dft([function(centre + offset) for offset in circle])
    ratio = (step / radius) ** count
    error = arb(0, (bound * ratio / (1 - ratio)).abs_upper())
    return [x / count / step**n + acb(error, error) / radius**n for n, x in enumerate(sums)]
