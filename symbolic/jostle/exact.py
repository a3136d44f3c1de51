"""Users' numbers, held exactly: text and fractions as written, floats at their binary value."""

import math
import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from jostle.errors import InputError

MAX_EXPONENT = 1000
MAX_LENGTH = 25_000

_DECIMAL = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d{1,9})?"
_REAL = rf"{_DECIMAL}(?:/{_DECIMAL})?"
_COMPLEX = re.compile(
    rf"(?P<re>[-+]?{_REAL})?(?:(?P<sign>(?(re)[-+]|[-+]?))(?P<im>{_REAL})?(?P<unit>[ij]))?",
    re.ASCII,
)


@dataclass(frozen=True)
class Exact:
    """A complex number with rational parts."""

    real: Fraction
    imag: Fraction = Fraction(0)

    @property
    def length(self) -> int:
        """The bits that it takes to write the number down."""
        return sum(n.bit_length() for x in (self.real, self.imag) for n in x.as_integer_ratio())

    @property
    def extent(self) -> int:
        """How many bits its parts lie from 1."""
        return sum(abs(_magnitude(part)) for part in (self.real, self.imag))


class NotANumber(InputError):
    """The number is NaN, which some functions pass on."""


def _not_finite(name: str, value: object, is_nan: bool) -> InputError:
    return (NotANumber if is_nan else InputError)(f"{name} must be finite, not {value}")


def _magnitude(x: Fraction) -> int:
    return x.numerator.bit_length() - x.denominator.bit_length()


def exact(name: str, value: Any) -> Exact:
    """``value``, the argument called ``name``, without rounding."""
    if isinstance(value, Exact):
        return value
    if type(value) in (int, float) and abs(value) < 1e308:  # the commonest need no other check
        return Exact(Fraction(value))
    if isinstance(value, str):
        return _parse(name, value)
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return Exact(_fraction(name, value.real), _fraction(name, value.imag))
    return Exact(_fraction(name, value))


def infinity(value: Any) -> float | None:
    """The infinite float that ``value`` is or spells, if any."""
    if isinstance(value, str):
        text = value.strip().lower().replace("−", "-")
        return float(text) if re.fullmatch(r"[-+]?inf(inity)?", text) else None
    return float(value) if value in (math.inf, -math.inf) else None


def _out_of_range(name: str) -> InputError:
    return InputError(f"{name} must be 0 or lie between 1e-{MAX_EXPONENT} and 1e{MAX_EXPONENT}")


def _fraction(name: str, value: Any) -> Fraction:
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{name} must be a number or its text, not {value!r:.60}")
    number: Any = value
    if number != number or number in (float("inf"), float("-inf")):
        raise _not_finite(name, value, number != number)
    if isinstance(value, numbers.Rational):
        result = Fraction(int(value.numerator), int(value.denominator))
    elif hasattr(number, "_mpf_"):
        if abs(number._mpf_[2] + number._mpf_[3]) > 4 * MAX_EXPONENT:
            raise _out_of_range(name)
        sign, mantissa, exponent, _ = number._mpf_
        result = (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
    elif isinstance(value, Decimal) and value and abs(value.adjusted()) > MAX_EXPONENT:
        raise _out_of_range(name)
    else:
        result = Fraction(*number.as_integer_ratio())
    if abs(_magnitude(result)) > 10 * MAX_EXPONENT // 3:
        raise _out_of_range(name)
    return result


@lru_cache(maxsize=256)  # a scan repeats the text of its wells
def _parse(name: str, text: str) -> Exact:
    if len(text) > MAX_LENGTH:
        raise InputError(f"{name} is longer than {MAX_LENGTH:,} characters")
    plain = re.sub(r" ?([-+/]) ?", r"\1", text.strip().lower().replace("−", "-").strip("()"))
    if plain.lstrip("+-") in ("nan", "inf"):
        raise _not_finite(name, plain, "nan" in plain)
    match = _COMPLEX.fullmatch(plain)
    if not match or not plain:
        raise InputError(f"{name}: {text!r:.60} is not a number such as 0.1, 1/3 or 1e-3-2j")

    def value(part: str) -> Fraction:
        top, _, bottom = part.replace("d", "e").partition("/")
        number = _fraction(name, Decimal(top))
        if not bottom:
            return number
        if not (divisor := _fraction(name, Decimal(bottom))):
            raise InputError(f"{name}: {text!r:.60} divides by zero")
        return number / divisor

    real = value(match["re"] or "0")
    return (
        Exact(real, value(match["sign"] + (match["im"] or "1"))) if match["unit"] else Exact(real)
    )
