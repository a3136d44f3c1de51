"""The special functions of the exponential potentials, on balls."""

from flint import acb, arb, ctx

from jostle.balls.arithmetic import Ball, Number

_MOST_TERMS = 1e6


def hyp0f1(c: Number, x: Number) -> Ball:
    return acb(x).hypgeom_0f1(acb(c))


def hyp1f1(a: Number, c: Number, x: Number) -> Ball:
    return acb(x).hypgeom_1f1(acb(a), acb(c))


def hyp2f1(a: Number, b: Number, c: Number, x: Number, a_minus_b: Number, excess: Number) -> Ball:
    """Arb must be told if a - b or the ``excess`` c - a - b is whole, which balls cannot show."""
    a, b, c, x = acb(a), acb(b), acb(c), acb(x)
    if abs(c.imag) > ctx.prec and (value := _at_high_energy(a, b, c, x)) is not None:
        return value
    return x.hypgeom_2f1(a, b, c, ab=_is_whole(acb(a_minus_b)), abc=_is_whole(acb(excess)))


def _is_whole(x: Ball) -> bool:
    return bool(x.is_exact() and x.contains_integer())


def _at_high_energy(a: Ball, b: Ball, c: Ball, x: Ball) -> Ball | None:
    """2F1 for a large Im c. Its series then falls quickly, but Arb's bound needs abs(c) terms.

    Pfaff's and Euler's transformations bring x within (0, 1) and make a and b small.
    """
    if not (c.real > 0 and x.imag.is_zero() and x.real < 1):
        return None
    scale = acb(1)
    a, b = (a, b) if abs(a) < abs(b) else (b, a)
    if x.real < 0:
        scale, b, x = (1 - x) ** -a, c - b, x / (x - 1)
        a, b = (a, b) if abs(a) < abs(b) else (b, a)
    if 2 * abs(a) > abs(c):
        scale, a, b = scale * (1 - x) ** (c - a - b), c - a, c - b
    elif 2 * abs(b) > abs(c):  # none makes both small, but Arb's bound holds with b beside c
        room = 1 - x.real
        count = float(((ctx.prec + 8 * abs(a) * (1 + 1 / room).log()) / room).mid()) + 50
        is_needed = abs(c.imag) * room > ctx.prec and count < _MOST_TERMS
        return scale * x.hypgeom([b, a], [c], n=int(count)) if is_needed else None
    term, total, size_a, size_b = acb(1), acb(0), abs(a), abs(b)
    # Each later ratio of terms is below abs(x) (1 + p/n), so the rest is below a binomial series.
    room, target = 1 - abs(x), arb((1, -ctx.prec))
    for n in range(min(int(abs(c.imag).lower().floor().unique_fmpz()), 20 * ctx.prec)):
        total += term
        term *= (a + n) * (b + n) * x / ((c + n) * (n + 1))
        if abs(term) < target:
            rest = abs(term) / room ** (size_a + size_b + size_a * size_b / (n + 1) + 1)
            if rest < target:
                return scale * (total + acb(arb(0, rest.upper()), arb(0, rest.upper())))
    return None


def gamma(x: Number) -> Ball:
    return acb(x).gamma()


def reciprocal_gamma(x: Number) -> Ball:
    return acb(x).rgamma()
