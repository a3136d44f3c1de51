"""Scattering by -1/r⁶, by integrating the radial equation. No Bessel function enters.

The wave starts from its asymptotic series at small r, goes outwards in Taylor steps, and is split
by the asymptotic series of the outgoing wave at large r.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import count

from jostle.errors import InputError, VerificationError, unknown_name
from jostle.validation.solver import MAX_L, public, whole_number
from jostle.validation.solver.exact import exact
from jostle.validation.solver.precision import Arithmetic, Number, Solution, converge

NAMES = (
    "s_matrix",
    "phase_shift",
    "cross_section",
    "loss_rate",
    "loss",
    "scattering_length",
    "effective_range",
)
MAX_DIGITS = 100
MAX_K = 10_000
_STEP_PHASE = 16  # the most radians or e-folds in one step
_GUARD = 48  # bits


def reference(name: str, l: int, arguments: Mapping[str, object], digits: int = 20) -> Number:
    """The quantity ``name``, with an error below 10^(−digits) of its modulus.

    ``arguments`` holds s and y, and k > 0 unless the quantity is a limit at threshold. The loss is
    1 − abs(S)². The phase shift holds modulo π.

    >>> print(f"{float(reference('loss', 0, {'k': 1, 's': 0, 'y': 1})):.9f}")
    0.828173749
    """
    if name not in NAMES:
        raise unknown_name("quantity", name, NAMES)
    l, digits = whole_number("l", l, 0, MAX_L), whole_number("digits", digits, 1, MAX_DIGITS)
    s = None if arguments["s"] in (math.inf, -math.inf) else exact("s", arguments["s"]).re
    if not 0 <= (y := exact("y", arguments["y"]).re) <= 1:
        raise InputError(f"y must lie between 0 and 1, not {float(y):g}")
    if (highest := {"scattering_length": 1, "effective_range": 0}.get(name)) is None:
        k = exact("k", arguments["k"]).re
        if not Fraction(1, 10**30) <= k <= MAX_K:
            raise InputError(f"the solver takes k from 1e-30 to {MAX_K:,}, in units of 1/beta6")
    elif l > highest:
        raise InputError(f"{name} needs l <= {highest}")

    def compute(work: Arithmetic) -> list[Number]:
        if highest is None:
            return [_at(work, name, l, k, s, y)]
        # The limit is approached as the precision rises, so ``converge`` confirms that too.
        near = Fraction(1, 2**work.bits)
        finer = Arithmetic(4 * work.bits + _GUARD, work.target)

        def length(k: Fraction) -> Number:
            return _at(finer, "scattering_length", l, k, s, y)

        if name == "scattering_length":
            return [length(near)]
        return [2 * (1 / length(near) - 1 / length(2 * near)) / finer.number(3 * near**2)]

    most = 1 << 14 if highest is None else 200 + 6 * digits
    return public(converge(compute, digits, f"{name} at l = {l}", most)[0])


def _at(
    work: Arithmetic, name: str, l: int, k: Fraction, s: Fraction | None, y: Fraction
) -> Number:
    mp, wave_number = work.mp, work.number(k)
    theta = mp.zero if s is None else mp.atan2(1, work.number(s - 1))
    z = work.number((1 - y) / (1 + y)) * mp.expj(3 * mp.pi / 4 + 2 * theta)
    a, b = _falling_wave(work, l, k)
    incoming = work.difference(a, -z * b.conjugate())
    s_matrix = -work.difference(b, -z * a.conjugate()) / incoming
    # The flux into the origin, over that which comes in.
    loss = work.number(1 - ((1 - y) / (1 + y)) ** 2) / (wave_number * abs(incoming) ** 2)
    if name in ("s_matrix", "loss"):
        return loss if name == "loss" else s_matrix
    if name == "loss_rate":
        return 2 * mp.pi * (2 * l + 1) * loss / wave_number
    scattered = work.difference(1, s_matrix)
    if name == "cross_section":
        return mp.pi * (2 * l + 1) * abs(scattered / wave_number) ** 2
    if name == "phase_shift":
        damping = -mp.log1p(-loss) / 4 if loss < 0.5 else -mp.log(abs(s_matrix)) / 2
        return mp.mpc(mp.arg(s_matrix) / 2, damping)
    return scattered / (mp.j * wave_number ** (2 * l + 1) * (1 + s_matrix))


@lru_cache(maxsize=256)
def _falling_wave(work: Arithmetic, l: int, k: Fraction) -> tuple[Number, Number]:
    """The weights of ĥ⁻ and ĥ⁺ in the solution that starts as r^(3/2) exp(i/2r²)."""
    mp, barrier, wave_number = work.mp, l * (l + 1), work.number(k)
    phase = work.bits // 2 + 2 * l + 10  # at which an asymptotic series gives all the bits
    r = Fraction((2 * phase + float(k) / 4) ** -0.5)
    start = work.number(r)

    def inner(n: int, c: list[Number]) -> Number:
        bend = (2 * n - 0.5) * (2 * n - 1.5) - barrier
        return (bend * c[-1] + (wave_number * start) ** 2 * c[-2]) * start**2 / (4j * n)

    total, moment = _asymptotic(work, inner)
    front = start**1.5 * mp.expj(1 / (2 * start**2))
    wave = Solution(front * total, front * ((1.5 - 1j / start**2) * total + 2 * moment) / start)
    while r * k < phase or k * r**5 < 32:
        wave, r = _step(work, barrier, k, r, wave)
    end = work.number(r)

    def outer(n: int, c: list[Number]) -> Number:
        return ((n * (n - 1) - barrier) * c[-1] + c[-5] / end**4) / (2j * n * wave_number * end)

    total, moment = _asymptotic(work, outer)
    front = mp.expj(wave_number * end - l * mp.pi / 2)
    value, slope = front * total, front * (1j * wave_number * total - moment / end)
    wronskian = 2j * wave_number
    return (
        (wave.value * slope - wave.slope * value) / wronskian,
        work.difference(wave.slope * value.conjugate(), wave.value * slope.conjugate()) / wronskian,
    )


def _asymptotic(
    work: Arithmetic, term: Callable[[int, list[Number]], Number]
) -> tuple[Number, Number]:
    """The sums of c[n] and of n c[n], where c[0] = 1 and ``term`` gives each from those before."""
    mp = work.mp
    terms = [mp.zero] * 4 + [mp.one]
    for n in range(1, 4 * work.bits):
        terms.append(term(n, terms))
        if all(abs(x) < mp.eps for x in terms[-5:]):
            return mp.fsum(terms), mp.fdot(enumerate(terms[4:]))
    raise VerificationError("an asymptotic series of the independent solver does not converge")


def _step(
    work: Arithmetic, barrier: int, k: Fraction, r: Fraction, wave: Solution
) -> tuple[Solution, Fraction]:
    """To r (1 + 2^(−shift)). The Taylor coefficients are integers."""
    mp, bits = work.mp, work.bits + _GUARD
    rate = math.sqrt(barrier + (k * r) ** 2 + r**-4)
    shift = max(2, math.ceil(math.log2(rate / _STEP_PHASE)))
    width = r / 2**shift
    factors = (barrier * (width / r) ** 2, (k * width) ** 2, width**2 / r**6)
    centrifugal, energy, attraction = (int(x * 2**bits) for x in factors)

    def sums(series: list[int]) -> tuple[int, int]:
        quotients = [0] * 7  # the latest coefficient of u over each power of 1 + t/2^shift
        for n in count():
            quotients[0] = series[n]
            for power in range(1, 7):
                quotients[power] = quotients[power - 1] - (quotients[power] >> shift)
            curvature = centrifugal * quotients[2] - energy * series[n] - attraction * quotients[6]
            series.append((curvature >> bits) // ((n + 1) * (n + 2)))
            if n > 8 and max(map(abs, series[-3:])) < 256:
                break
        return sum(series), sum(n * c for n, c in enumerate(series))

    first = wave.value, wave.slope * work.number(width)
    unit = mp.ldexp(1, max(map(mp.mag, first)) - bits)
    real = sums([int(x.real / unit) for x in first])
    imaginary = sums([int(x.imag / unit) for x in first])
    value, slope = (unit * mp.mpc(*parts) for parts in zip(real, imaginary, strict=True))
    return Solution(value, slope / work.number(width)), r + width
