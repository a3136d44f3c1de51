"""The radial equation Ψ″ = W(r) Ψ with W = l(l+1)/r² + V(r) − E, from a user's arguments."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from jostle.arguments import has_masked, partial_wave, refuse_units
from jostle.errors import InputError

Real = NDArray[np.float64]
Complex = NDArray[np.complex128]
Potential = NDArray[Any]
"""Real, or complex where there is absorption."""

EPSILON = float(np.finfo(float).eps)
TINY = float(np.finfo(float).tiny)
NOISE = 200 * EPSILON  # of a residual, relative to the terms that cancel in it
MAX_CHANNELS = 30
_LARGEST = 1e50  # and its inverse the smallest radius, so that no product of scales overflows
_ASYMMETRY = 1e-13  # what rounding leaves of a rotated matrix


@dataclass(frozen=True)
class Equation:
    l: int
    energy: float
    thresholds: Real
    potential: Callable[[float], ArrayLike]
    r_min: float
    r_max: float

    @property
    def channels(self) -> int:
        return len(self.thresholds)

    @property
    def is_open(self) -> NDArray[np.bool_]:
        return self.thresholds < self.energy

    @property
    def wave_numbers(self) -> Complex:
        """Positive in an open channel, and +i abs(k) in a closed one."""
        return np.sqrt((self.energy - self.thresholds).astype(np.complex128))

    @property
    def blur(self) -> Real:
        """The rounding of V − diag(thresholds) that comes from adding the thresholds."""
        return EPSILON / 2 * np.diag(abs(self.thresholds))

    def interaction(self, v: Potential) -> Potential:
        """U = V − diag(thresholds), and 0 where V may be a threshold rounded in another way."""
        u = v - np.diag(self.thresholds)
        return np.where(abs(u) <= 8 * self.blur, 0, u)

    def raw_potential(self, r: float) -> Potential:
        """A copy of V(r), with its shape and type checked."""
        given, size = self.potential(r), self.channels
        matrix = _array("the potential's value", given)
        if matrix is None or (matrix.shape != (size, size) and not matrix.size == size == 1):
            raise InputError(
                f"potential({r:g}) must be a {size} × {size} matrix, with a row for each "
                f"threshold, not {' '.join(repr(given).split()):.80}"
            )
        return matrix.reshape(size, size)

    def potential_at(self, radii: Real) -> Potential:
        """V at each of ``radii``, along two more axes."""
        return self.checked(
            radii, np.array([self.raw_potential(r) for r in radii.ravel().tolist()])
        )

    def checked(self, radii: Real, v: Potential) -> Potential:
        """``v``, which holds one matrix for each of ``radii``, if it is finite and symmetric."""
        flat = radii.ravel()
        largest = abs(v).max(axis=(1, 2))
        if not (finite := largest < _LARGEST**5).all():
            raise InputError(f"potential({flat[~finite][0]:g}) is not finite, or is above 1e250")
        if (skew := abs(v - v.mT).max(axis=(1, 2)) > _ASYMMETRY * largest + TINY).any():
            raise InputError(
                f"potential({flat[skew][0]:g}) is not symmetric: V must equal its transpose"
            )
        return np.asarray((v + v.mT) / 2).reshape(*radii.shape, *v.shape[1:])


def checked_equations(
    l: Any, energy: Any, thresholds: Any, potential: Any, r_min: Any, r_max: Any
) -> tuple[list[Equation], tuple[int, ...]]:
    """One for each energy, and the shape in which the energies came."""
    _refuse_unit("l", l)
    l, energies = partial_wave(l), _real_array("energy", energy)
    if energies is None or not energies.size:
        raise InputError(f"energy must be a real number, or an array of them, not {energy!r:.60}")
    values = [_number("energy", x) for x in energies.ravel().tolist()]
    levels = _real_array("thresholds", thresholds)
    if levels is None or levels.ndim != 1 or not (abs(levels) <= _LARGEST).all():
        raise InputError(f"thresholds must be a list of finite numbers, not {thresholds!r:.60}")
    if not 0 < len(levels) <= MAX_CHANNELS:
        raise InputError(f"give from 1 to {MAX_CHANNELS} thresholds, not {len(levels):,}")
    if not min(values) > levels.min():
        raise InputError("no channel is open: energy must lie above the lowest threshold")
    if len(between := levels[(min(values) <= levels) & (levels < max(values))]):
        raise InputError(
            f"the energies lie on both sides of the threshold {between[0]:g}, so their S-matrices "
            "differ in size; give each side in a call of its own"
        )
    if not callable(potential):
        raise InputError(f"potential must be a function of r, not {potential!r:.60}")
    r_min, r_max = _number("r_min", r_min), _number("r_max", r_max, or_infinite=True)
    if not 0 <= r_min < r_max * (1 - 1e-9) or r_max < 1 / _LARGEST:
        raise InputError(f"the radii must obey 0 <= r_min < r_max, not {r_min:g} and {r_max:g}")
    return [Equation(l, x, levels, potential, r_min, r_max) for x in values], energies.shape


def _number(name: str, value: Any, or_infinite: bool = False) -> float:
    number = _real_array(name, value)
    if number is None or number.ndim:
        raise InputError(f"{name} must be one real number, not {value!r:.60}")
    if not (abs(number) <= _LARGEST or (or_infinite and number == math.inf)):
        raise InputError(f"{name} must lie within ±{_LARGEST:g}, not {float(number):g}")
    return float(number)


def _refuse_unit(name: str, value: Any) -> None:
    message = f"{name} has a unit; give plain numbers, in units with hbar = 2 mu = 1"
    if isinstance(getattr(value, "units", None), str):  # xarray's label
        raise InputError(message)
    try:
        refuse_units("numerical_s_matrix", name, value)
    except InputError:
        raise InputError(message) from None


def _is_plain(value: Any) -> bool:
    """A quick test, since the potential is called many thousand times."""
    if type(value) is np.ndarray:
        return bool(value.dtype.kind != "O")
    return type(value) in (float, int, complex) or (
        type(value) is list and all(map(_is_plain, value))
    )


def _real_array(name: str, value: Any) -> Real | None:
    array = _array(name, value)
    return None if array is None or array.dtype.kind == "c" else array


def _array(name: str, value: Any) -> Potential | None:
    if not _is_plain(value):
        _refuse_unit(name, value)
        if has_masked(value):
            return None
    try:
        array = np.asarray(value)
        if array.dtype.kind in "cO":
            array = array.astype(complex)
            return array if array.imag.any() else array.real
    except (TypeError, ValueError, OverflowError):
        return None
    return array.astype(float) if array.dtype.kind in "iuf" else None
