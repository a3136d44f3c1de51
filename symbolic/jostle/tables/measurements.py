"""A measured value in one cell: with its uncertainty, or as a limit."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from jostle.tables.cells import MANTISSA, MAX_LENGTH, POWER, complex_parts, decimal_text, plain
from jostle.units import looks_like_unit

_VALUE = rf"(?P<value>[-+]?{MANTISSA})"
_UP, _DOWN = rf"\+(?P<above>{MANTISSA})", rf"-(?P<below>{MANTISSA})"
_CONCISE = re.compile(rf"{_VALUE}\((?P<error>{MANTISSA})\){POWER}?", re.ASCII)
_CONCISE_LAST = re.compile(rf"{_VALUE}e(?P<exponent>[-+]?\d{{1,4}})\((?P<error>\d+)\)", re.ASCII)
_FLOAT = r"\d+\.?\d*e[-+]?\d{1,4}"
_UNEVEN_IN_FULL = re.compile(
    rf"(?P<value>[-+]?{_FLOAT})\+(?P<above>{_FLOAT})/?-(?P<below>{_FLOAT})", re.ASCII
)
_FACTORED = re.compile(rf"\({_VALUE}±(?P<error>{MANTISSA})\){POWER}?", re.ASCII)
_UNEVEN = [
    re.compile(rf"\(?{_VALUE}(?P<concise>\()?\^?_?{first}[_^/,]?{second}\)?{POWER}?", re.ASCII)
    for first, second in ((_UP, _DOWN), (_DOWN, _UP))
]
_IN_FULL = re.compile(r"(?P<value>[^±]+)±(?P<error>[^±]+)|(?P<first>.+e.+)\((?P<second>.+e.+)\)")
_PERCENT = re.compile(rf"(?P<value>.+?)[±(](?P<error>{MANTISSA})%\)?", re.ASCII)
_SIGNS = re.compile(r"[<>≤≥≲≳⩽⩾±(\\^_]|\+/?-|\d ?[-+]")


class Measurement(NamedTuple):
    value: float
    below: float = math.nan
    above: float = math.nan
    is_share: bool = False
    """Whether the uncertainty is a share of the value."""
    limit: int = 0
    """1 for an upper limit, and -1 for a lower one."""


def measurement(cell: str) -> Measurement | None:
    """Of ``2.01(3)e-11``, ``(2.01 ± 0.03)×10^-11``, ``2.0 +0.3 -0.2``, ``<2e-12`` and the like."""
    if number := decimal_text(cell):
        return Measurement(float(number))
    if len(cell) > MAX_LENGTH or not _SIGNS.search(cell):
        return None
    text = re.sub(r"\+/?-", "±", plain(cell).replace(" ", ""))
    if text.startswith(("<", ">")):
        number = decimal_text(text[1:].removeprefix("="))
        return Measurement(float(number), limit=1 if text[0] == "<" else -1) if number else None
    if match := _CONCISE.fullmatch(text) or _CONCISE_LAST.fullmatch(text):
        return _scaled(match, match["error"], match["error"], is_concise=True)
    if match := _UNEVEN_IN_FULL.fullmatch(text):
        return Measurement(float(match["value"]), float(match["below"]), float(match["above"]))
    if match := _FACTORED.fullmatch(text):
        return _scaled(match, match["error"], match["error"], is_concise=False)
    if match := _UNEVEN[0].fullmatch(text) or _UNEVEN[1].fullmatch(text):
        return _scaled(match, match["below"], match["above"], bool(match["concise"]))
    if (match := _PERCENT.fullmatch(text)) and (number := decimal_text(match["value"])):
        share = float(match["error"].replace(",", ".")) / 100
        return Measurement(float(number), share, share, is_share=True)
    if match := _IN_FULL.fullmatch(text):
        value, error = (decimal_text(part) for part in match.groups() if part)
        if value and error:
            return _in_full(value, error)
    return None


@lru_cache(maxsize=1024)  # the words of a log are looked at again for each line below them
def is_number(cell: str) -> bool:
    """Whether this is a number of any kind: real, complex, measured or with its unit."""
    if complex_parts(cell) or measurement(cell):
        return True
    number, _, unit = cell[:100].partition(" ")
    return bool(unit and decimal_text(number) and looks_like_unit(unit))


def _last_place(number: str) -> int:
    exponent = Decimal(number).as_tuple().exponent
    return exponent if isinstance(exponent, int) else 0


def _scaled(match: re.Match[str], below: str, above: str, is_concise: bool) -> Measurement:
    """In 2.01(3) the uncertainty counts last digits. In 12.3(1.2) it does not."""
    value, power = match["value"].replace(",", "."), int(match["exponent"] or 0)

    def error(text: str) -> float:
        shift = _last_place(value) if is_concise and text.isdigit() else 0
        return float(f"{text.replace(',', '.')}e{power + shift}")

    return Measurement(float(f"{value}e{power}"), error(below), error(above))


def _in_full(value: str, error: str) -> Measurement | None:
    """In 2.01 ± 0.03e-11 the power of ten belongs to both numbers. In 2.01 ± 3e-2 it does not."""
    mantissa, _, power = error.partition("e")
    if power and "e" not in value:
        digit = 10.0 ** max(_last_place(value), -300)
        is_own = digit / 10 <= float(error) <= 10 * max(abs(float(value)), digit)
        if is_own and _last_place(mantissa) == _last_place(value):
            return None  # it may be either
        value = value if is_own or not math.isfinite(float(value)) else f"{value}e{power}"
    return Measurement(float(value), float(error), float(error))
