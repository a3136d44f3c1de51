"""``jostle.follow_pole``: one zero of the Jost function as the depth changes."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import islice, pairwise
from typing import Any, Literal, NamedTuple

from flint import ctx

from jostle import arguments as checks
from jostle.balls.arithmetic import BITS, Ball, complex_ball, mirror_image, precision
from jostle.errors import InputError, VerificationError
from jostle.exact import Exact, exact
from jostle.zeros.balls import Jost, checked_depth
from jostle.zeros.nearest import zero_near
from jostle.zeros.newton import enclose
from jostle.zeros.pole import Pole, float_poles, mirrored

MAX_DEPTHS = 100_000
_MAX_STEPS = 200_000
_DETOUR = Fraction(1, 4)  # other meetings need complex depths ten times as far from the real axis


class _Point(NamedTuple):
    """A zero, its rate of change with the depth, and a distance within which it is alone."""

    k: Ball
    velocity: Ball
    room: float
    bits: int


def follow_pole(l: int, k: complex, *, depths: Iterable[float]) -> list[Pole]:
    """The zero that lies near ``k`` at the first of ``depths``, at each of them.

    The depths may be far apart, but must have one sign. Where two zeros meet, the path goes round
    by depth - i0. So the way back retraces the way there, and of a pair of resonances the one with
    Re k > 0 goes up the imaginary axis and its mirror image goes down.

    >>> for pole in follow_pole(0, 3.9 - 1.6j, depths=[4, 21.5, 25]):
    ...     print(f"{pole.k:.4f}", pole.kind)
    3.9278-1.6475j resonance
    0.0000-0.4522j virtual
    0.0000+0.9635j bound
    """
    l, path = checks.partial_wave(l), _checked_path(depths)
    guess = exact("k", k)
    jost = Jost(l, Exact(path[0]))
    zero, flipped = zero_near(jost, guess, "k"), guess.real < 0
    found = []
    for before, depth in pairwise([path[0], *path]):
        if depth != before:
            start = mirror_image(zero.centre) if flipped else zero.centre
            end, jost = _carried(l, start, before, depth), Jost(l, Exact(depth))
            if (arrived := enclose(jost, end.k)) is None:
                raise VerificationError(f"the zero of {jost} near {complex(end.k):g} was lost")
            zero, flipped = arrived, bool(end.k.real < 0)
        (pole,) = float_poles(jost, [zero])
        found.append(mirrored(pole) if flipped and pole.kind == "resonance" else pole)
    return found


def _checked_path(depths: Iterable[Any]) -> list[Fraction]:
    if (
        isinstance(depths, str)
        or not isinstance(depths, Iterable)
        or not getattr(depths, "ndim", 1)
    ):
        raise InputError(f"depths must be a sequence of numbers, not {depths!r:.60}")
    path = [checked_depth(depth, "depths").real for depth in islice(depths, MAX_DEPTHS + 1)]
    if not 0 < len(path) <= MAX_DEPTHS:
        raise InputError(f"give from 1 to {MAX_DEPTHS:,} depths")
    if min(path) <= 0 <= max(path):
        raise InputError("depths must have one sign: at depth 0 every zero has left for infinity")
    return path


def _carried(l: int, k: Ball, start: Fraction, end: Fraction) -> _Point:
    """The zero ``k`` at the depth ``start``, carried to ``end`` below the real axis."""
    dip = -min(_DETOUR, abs(end - start), abs(start), abs(end))
    corners = [Exact(start), Exact(start, dip), Exact(end, dip), Exact(end)]
    with precision():
        point = _corrected(l, corners[0], k, BITS)
        for first, last in pairwise(corners):
            point = point and _along(l, point, first, last)
    if point is None:
        raise VerificationError(
            f"the zero at {complex(k):g} could not be followed from depth {float(start):g}"
            f" to {float(end):g}"
        )
    return point


def _along(l: int, point: _Point, first: Exact, last: Exact) -> _Point | None:
    """Follow the tangent, in steps so short that it misses by little of the room at either end."""
    span = Exact(last.real - first.real, last.imag - first.imag)
    length = complex_ball(span)
    done = Fraction(0)
    step = Fraction(min(1.0, point.room / (4 * abs(complex(point.velocity * length)) + 1e-300)))
    for _ in range(_MAX_STEPS):
        step = min(step, 1 - done)
        t = done + step
        depth = Exact(first.real + t * span.real, first.imag + t * span.imag)
        change = length * float(step)
        with precision(point.bits):
            predicted = (point.k + point.velocity * change).mid()
        new = _corrected(l, depth, predicted, point.bits)
        if new is None or not (
            abs(new.k - predicted) < new.room / 8
            and abs(new.k - point.k - new.velocity * change) < point.room / 8
        ):
            step /= 4
        elif t == 1:
            return new
        else:
            point, done, step = new, t, 2 * step
    return None


def _corrected(l: int, depth: Exact, k: Ball, bits: int) -> _Point | None:
    """A few steps of Newton's method, which here need not end on a real depth."""
    jost = Jost(l, depth)

    def attempt() -> _Point | Literal[False] | None:
        """It goes on from where the last precision ran out. False: Newton's method has failed."""
        nonlocal k
        for _ in range(5):
            at = jost.at(k)
            step = at.value / at.slope
            # By Schwarz's lemma, f' cannot vanish within this distance, nor f a second time.
            wide = min(0.5, (abs(complex(at.z)) ** 0.5 + 1) / (2 * abs(complex(k)) + 1))
            room = float((abs(at.slope) * wide / (2 * jost.steepest(at, wide).upper())).mid())
            if not step.rad() < room / 2**20:
                return None
            if not abs(step) < room:
                return False
            k = (k - step).mid()
            if abs(step) < room / 2**10:
                return _Point(k, (-jost.depth_slope(at) / at.slope).mid(), room, ctx.prec)
        return False

    return jost.resolved(attempt, bits) or None
