"""Raise the working precision until the digits asked for no longer change."""

import math
import threading
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import mpmath

from jostle.errors import Singular as Singular
from jostle.exact import Exact

_GUARD = 20  # bits by which two results must agree beyond those asked for
_threads = threading.local()


def converged(
    compute: Callable[[Any], Sequence[Any]],
    digits: int,
    inputs: Iterable[Exact],
    *,
    l: int,
    what: str,
) -> list[Any]:
    """The numbers ``compute(mp)`` to ``digits``, in their real and imaginary parts separately.

    ``mp`` is a private mpmath context; the results belong to ``mpmath.mp``, which is not changed.
    Rounding noise shrinks as the precision rises. A part that is still shrinking, or is 0, at a
    ceiling well above the deepest cancellation that the inputs allow is an exact zero.
    """
    inputs = list(inputs)
    target = math.ceil(digits * math.log2(10)) + _GUARD
    length, extent = sum(x.length for x in inputs), sum(x.extent for x in inputs)
    # Start high enough that no input is lost in a sum with another, or two runs could agree
    # because both have lost it.
    precision = target + 30 + 2 * length
    ceiling = 2 * precision + (4 * l + 8) * (extent + 16) + 1000
    runs: list[tuple[int, Sequence[Any]]] = []
    step = 64
    while True:
        values = _attempt(compute, precision)
        if values is not None:
            runs.append((precision, values))
        if values is not None and len(runs) > 1:
            settled = [_settled(runs, n, target, precision >= ceiling) for n in range(len(values))]
            if all(value is not None for value in settled):
                return settled
        if precision >= (ceiling if not runs else 4 * ceiling):
            raise Singular(f"{what} is infinite or undefined at these arguments")
        precision += step
        step = precision


def _attempt(compute: Callable[[Any], Sequence[Any]], precision: int) -> Sequence[Any] | None:
    if not hasattr(_threads, "mp"):
        _threads.mp = mpmath.MPContext()
    mp = _threads.mp
    with mp.workprec(precision):
        try:
            values = [mp.convert(value) for value in compute(mp)]
        except ZeroDivisionError:
            return None
        return values if all(map(mp.isfinite, values)) else None


def _settled(runs: Sequence[tuple[int, Sequence[Any]]], n: int, target: int, final: bool) -> Any:
    """Value ``n`` rounded to ``target`` bits, or None if it cannot be trusted yet."""
    is_complex = hasattr(runs[-1][1][n], "_mpc_")
    parts = []
    for part in ("real", "imag")[: 1 + is_complex]:
        history = [(precision, getattr(values[n], part)) for precision, values in runs]
        (_, before), (_, now) = history[-2:]
        mp = now.context
        if now and mp.mag(mp.fsub(now, before, prec=53)) < mp.mag(now) - target:
            parts.append(mpmath.libmp.mpf_pos(now._mpf_, target, "n"))
        elif final and (not now or _is_noise(history)):
            parts.append(mpmath.libmp.fzero)
        else:
            return None
    return mpmath.mp.make_mpc(tuple(parts)) if is_complex else mpmath.mp.make_mpf(parts[0])


def _is_noise(history: Sequence[tuple[int, Any]]) -> bool:
    """Noise falls by a bit for each bit of precision, or by a quarter under a fourth root."""
    sizes = [(precision, x.context.mag(x)) for precision, x in history if x]
    if len(sizes) < 2:
        return False
    (low, before), (high, now) = sizes[-2:]
    return bool(now < before - (high - low) // 5)
