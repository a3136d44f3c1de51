"""Scattering by a potential given in SymPy, by integrating its radial equation.

The distance is the symbol named r, and every other symbol is a real parameter. The potential is
piecewise constant, with an optional hard core and delta shells, or, for l = 0, it is smooth, decays
exponentially and is no worse than 1/r at the origin. Either may be complex.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, partial

import sympy

from jostle.errors import InputError, unknown_name
from jostle.validation.potential_steps import Steps
from jostle.validation.potential_values import function, has_r, is_linear
from jostle.validation.solver import MAX_L, SingularPointError, observables, public, whole_number
from jostle.validation.solver.exact import ExactComplex, exact
from jostle.validation.solver.interpolation import interpolated
from jostle.validation.solver.observables import OBSERVABLES
from jostle.validation.solver.panels import ZERO, Profile, layered
from jostle.validation.solver.precision import Arithmetic, Number, context, converge

NAMES = frozenset(OBSERVABLES)
MAX_DIGITS = 100
MAX_PHASE = 200_000
"""The limit of work: the radians and e-folds of the solution across the potential."""
MAX_GROWTH = 0.35
"""The limit of −Im k over the rate of decay of V. At ½ the integration diverges."""

_SURVEY_BITS = 96
_SLACK = 12  # bits by which a smooth potential's truncation may exceed the rounding errors
_GUARD = 96  # bits for what cancels in the potential itself, as in exp(r) − 1


def reference(
    potential: sympy.Expr, name: str, l: int, arguments: Mapping[str, object], digits: int = 20
) -> Number:
    """The quantity ``name``, with an error below 10^(−digits) of its modulus.

    ``arguments`` holds the parameters, and k unless the quantity is a limit at threshold. The phase
    shift of a complex potential holds only modulo π.

    >>> r, g = sympy.symbols("r g")
    >>> print(reference(-g * sympy.DiracDelta(r - 1), "scattering_length", 0, {"g": 3}, 15))
    1.5
    """
    if name not in NAMES:
        raise unknown_name("quantity", name, NAMES)
    l, digits = whole_number("l", l, 0, MAX_L), whole_number("digits", digits, 1, MAX_DIGITS)
    if l and name == "effective_range":
        raise InputError("effective_range needs l = 0")
    k, profile = _wave_number(name, arguments), _profiles(potential, arguments)
    growth = {"jost": -k.im, "s_matrix": abs(k.im)}.get(name, 0)
    if growth > (limit := MAX_GROWTH * profile(_SURVEY_BITS).decay):
        raise InputError(
            f"the integration for {name} does not converge, or too slowly, at this k: "
            f"the potential's decay allows {'−Im k' if name == 'jost' else '|Im k|'} "
            f"up to {limit:.3g}"
        )
    return public(_confirmed(potential, profile, name, OBSERVABLES[name], l, k, digits))


def wave_function(
    potential: sympy.Expr, l: int, arguments: Mapping[str, object], r: Fraction, digits: int
) -> Number:
    """The scattering solution at ``r``, or for an imaginary k the regular one."""
    k, profile = exact("k", arguments["k"]), _profiles(potential, arguments)
    quantity = partial(observables.regular_solution if k.im else observables.wave_function, r=r)
    return public(_confirmed(potential, profile, "wave_function", quantity, l, k, digits))


def is_absorbing(potential: sympy.Expr, arguments: Mapping[str, object]) -> bool:
    """Whether the potential has an imaginary part, of either sign, outside its hard core."""
    return bool(_profiles(potential, arguments)(_SURVEY_BITS).absorbing)


def bound_state_count(potential: sympy.Expr, l: int, arguments: Mapping[str, object]) -> int:
    """The bound states of a real potential. One exactly at threshold is a VerificationError."""
    l = whole_number("l", l, 0, MAX_L)
    if is_absorbing(potential, arguments):
        raise InputError("bound states are counted only for a real potential")

    def count(work: Arithmetic, profile: Profile, l: int, k: ExactComplex) -> int:
        return observables.bound_state_count(work, profile, l)

    profile = _profiles(potential, arguments)
    return int(_confirmed(potential, profile, "the count of bound states", count, l, ZERO, 20))


def _confirmed(
    potential: sympy.Expr,
    profile: Callable[[int], Profile],
    name: str,
    quantity: Callable[[Arithmetic, Profile, int, ExactComplex], Number],
    l: int,
    k: ExactComplex,
    digits: int,
) -> Number:
    smooth = _is_smooth(potential)
    if smooth and l:
        raise InputError("the independent solver takes a smooth potential only at l = 0")
    survey = profile(_SURVEY_BITS)
    if survey.phase() + math.isqrt(int(k.abs_squared() * survey.radius**2)) > MAX_PHASE:
        raise InputError(
            f"the potential or k is too large for the independent solver, which follows a wave "
            f"through up to {MAX_PHASE:,} radians and e-folds"
        )
    try:
        return converge(
            lambda work: [quantity(work, profile(work.bits), l, k)],
            digits,
            f"{name} at l = {l}",
            max_bits=(512 if smooth else 1536) + 4 * digits,
        )[0]
    except ZeroDivisionError:
        raise SingularPointError(f"{name} has no finite value here at l = {l}") from None


def _wave_number(name: str, arguments: Mapping[str, object]) -> ExactComplex:
    if name in ("scattering_length", "effective_range"):
        return ZERO
    if "k" not in arguments:
        raise InputError(f"{name} needs a value for k")
    k = exact("k", arguments["k"])
    if (k.im or k.re < 0) and name not in ("jost", "s_matrix"):
        raise InputError(f"{name} needs a real k >= 0, not {arguments['k']}")
    return k


def _profiles(potential: sympy.Expr, arguments: Mapping[str, object]) -> Callable[[int], Profile]:
    """The potential at these parameters, for each precision."""
    if not isinstance(potential, sympy.Expr):
        raise InputError(f"the potential must be a SymPy expression, not {potential!r:.60}")
    parameters = []
    for name in sorted({symbol.name for symbol in potential.free_symbols} - {"r"}):
        if name not in arguments:
            raise InputError(f"the potential needs a value for {name}")
        if (value := exact(name, arguments[name])).im:
            raise InputError(f"{name} must be real, not {arguments[name]}")
        parameters.append((name, value.re))
    return partial(_profile, potential, tuple(parameters))


@lru_cache(maxsize=256)
def _profile(potential: sympy.Expr, point: tuple[tuple[str, Fraction], ...], bits: int) -> Profile:
    mp, parameters = context(bits + _GUARD), dict(point)
    steps = Steps(mp, parameters)
    try:
        if not _is_smooth(potential):
            return layered(*steps.layers(potential), bits)
        # Where a sum such as r − R vanishes, a typed potential has its edge or its peak.
        lines = map(steps.ends, filter(is_linear, filter(has_r, potential.atoms(sympy.Add))))
        landmarks = [-a.re / b.re for a, b in lines if a.re * b.re < 0]
        return interpolated(mp, function(mp, potential, parameters), landmarks, bits - _SLACK)
    except ZeroDivisionError:
        raise InputError("the potential is infinite or undefined at these parameters") from None


@lru_cache(maxsize=256)
def _is_smooth(potential: sympy.Expr) -> bool:
    switches = sympy.Piecewise, sympy.Heaviside, sympy.DiracDelta
    return has_r(potential) and not potential.has(*switches)
