"""Checks on the arguments that every way of evaluating a formula shares."""

import numbers
import operator
from collections.abc import Collection
from typing import Any

from jostle.errors import InputError, unknown_name
from jostle_kernels import SIGNATURES, Signature

MAX_L = 50
NONNEGATIVE = ("k", "r")
"""These cannot be negative, but for the k of a function that is defined for complex k."""


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    """``value`` as an int. A float is accepted if it is whole."""
    number: Any = None
    if not isinstance(value, bool):
        try:
            number = operator.index(value)
        except TypeError:
            number = value if isinstance(value, numbers.Real) else None
    if number is None or not least <= number <= most or number != int(number):
        raise InputError(f"{name} must be a whole number from {least} to {most:,}, not {value!r}")
    return int(number)


def partial_wave(l: Any, most: int = MAX_L) -> int:
    return whole_number("l", l, 0, most)


def signature_of(name: str) -> Signature:
    if name not in SIGNATURES:
        raise unknown_name("quantity", name, SIGNATURES)
    return SIGNATURES[name]


def check_names(name: str, signature: Signature, given: Collection[str]) -> None:
    """Refuse missing and surplus arguments."""
    if missing := [argument for argument in signature.arguments if argument not in given]:
        raise InputError(f"{name} needs {', '.join(missing)}")
    if surplus := [argument for argument in given if argument not in signature.arguments]:
        takes = ", ".join(signature.arguments)
        raise InputError(f"{name} does not depend on {', '.join(surplus)}; it takes {takes}")


def may_be_complex(signature: Signature, argument: str) -> bool:
    return signature.complex_k and argument == "k"


def not_real(name: str, argument: str, value: object) -> InputError:
    return InputError(f"{name} needs real {argument}, not {value}")


def negative(name: str, argument: str, value: object) -> InputError:
    return InputError(f"{name} needs {argument} >= 0, not {value}")


def not_broadcast(name: str, shapes: dict[str, tuple[int, ...]]) -> InputError:
    listed = ", ".join(f"{argument} {shape}" for argument, shape in shapes.items() if shape)
    return InputError(f"{name}: these shapes do not broadcast: {listed}")
