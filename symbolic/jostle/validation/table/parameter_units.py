"""Choose among a potential's readings by the units that its parameters were given."""

from collections.abc import Mapping, Sequence

from jostle import units
from jostle.errors import InputError
from jostle.validation.table.dimensions import Powers, Reading
from jostle.validation.table.numbers import Numbers

_MOST_READINGS = 256


def fitting(readings: Sequence[Reading], given: Mapping[str, Numbers]) -> Reading:
    """The one reading that suits the units. If none does, one by which to refuse a unit."""
    # Those with a unit come first, so that it is one without that is asked for a unit.
    order = sorted(given, key=lambda name: not given[name].unit)
    choices = {name: found for name in order if (found := _choices(given[name])) is not None}
    left, nearest = list(readings), readings[0]
    for name, powers in choices.items():
        left = [new for old in left for p in powers if (new := old.given(name, p))]
        nearest = next((new for p in powers if (new := nearest.given(name, p))), nearest)
        if len(left) > _MOST_READINGS:
            break
    for name, powers in choices.items():
        if len(open_ := {reading.powers(name) for reading in left} & set(powers)) > 1:
            kinds = " or ".join(units.product_of(*p).name for p in sorted(open_))
            raise InputError(
                f"{given[name].place(None)}: in this potential {given[name].unit!r} may be "
                f"{kinds}; use a unit other than cm^-1"
            )
    if len(left) > _MOST_READINGS:
        raise InputError("the parameters' dimensions are open; use units other than cm^-1")
    return left[0] if left else nearest


def require_one_reading(readings: Sequence[Reading], parameters: Sequence[str]) -> None:
    """Without units nothing tells which of two numbers is in units of the radius."""
    for name in parameters:
        if len({reading.powers(name) for reading in readings}) > 1:
            raise InputError(
                f"the potential leaves open whether {name} scales with the radius; "
                "write its lengths as parameters, and leave out the radius"
            )


def _choices(numbers: Numbers) -> list[Powers] | None:
    """None if any dimension will do, as for 0 and for atomic units."""
    if not numbers.unit:
        return [(0, 0)] if numbers.floats.any() else None
    if units.is_atomic(numbers.unit):
        return None
    return sorted(units.products(numbers.unit, numbers.place(None)), reverse=True)
