"""The options of a formula, whether a call or a notation file gives them."""

from collections.abc import Mapping
from typing import Any

from jostle.algebra.catalogue import Entry
from jostle.arguments import whole_number
from jostle.errors import InputError, unknown_name
from jostle.theory.pole_factors import FACTORS

MAX_DERIVED_L = 12
MAX_ORDER = 30


def checked_options(entry: Entry, options: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    return tuple((key, _option(entry, key, options[key])) for key in sorted(options))


def _option(entry: Entry, key: str, value: Any) -> Any:
    if key not in entry.options:
        takes = ", ".join(entry.options) or "none"
        raise InputError(f"{entry.name} has no option {key}; it has {takes}")
    if key == "order":
        return whole_number("order", value, 1, MAX_ORDER)
    if key == "factor" and value is not None and value not in tuple(FACTORS):
        raise unknown_name("factor", value, FACTORS)
    return value
