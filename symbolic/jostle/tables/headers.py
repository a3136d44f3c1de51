"""A column's header, taken apart into a name and a unit."""

import re
import unicodedata
from functools import lru_cache

from jostle.units import without_latex

_GREEK = {"β": "beta", "σ": "sigma", "δ": "delta_", "η": "eta", "ψ": "psi", "ℓ": "l", "±": "err_"}
_FUNCTION = re.compile(r"^(re|im|real|imag|u|err|unc|std|sd) ?[(\[] ?(\w+) ?[)\]]", re.IGNORECASE)
_TRIGONOMETRIC = re.compile(r"[ *·]*(tan|cot) ?[(\[] ?(\w+) ?[)\]]", re.IGNORECASE)
_DEVIATION = re.compile(r"^(?:σ|sigma) ?\(( ?(?:β|beta|[KL]_?2|rate)\w*)\)", re.IGNORECASE)
# Of a function, as in a(k). After E, T or a parameter, (k) is a kelvin.
_ARGUMENT = re.compile(
    r"(?<=\w)\([ErRT]\)|(?:(?<=^[afKS])|(?<=^[afKST]_\d)|(?<=[σδηβ])|(?<=[σδηβ]_\d)"
    r"|(?<=sigma|delta)|(?<=(?:sigma|delta)_\d))\(k\)"
)
_INDICES = re.compile(r"(?<=[SKT])\((\d), ?(\d)\)")
_WITH_ERROR = re.compile(r"(?<=[\w)\]]) ?(?:±|\+/-) ?[\wσΔδ]+(?= ?[(\[]|$)")
_SIDE = {"+": "_plus", "-": "_minus", "−": "_minus"}
_PER_CONSTANT = re.compile(r" ?/ ?(?:k_?b|hc|h|k(?= ?[(\[]))(?![a-z])", re.IGNORECASE)
_WITH_UNIT = re.compile(
    r"(?P<name>[^(\[/]*?) ?(?:/ ?)?[(\[](?P<bracketed>.*)[)\]]"
    r"|(?P<before>[^(\[/]*?)(?: ?/ ?| in |, ?)(?P<after>.+)",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str | None]:
    """The name, with underscores between its words, and the unit, both in their own letter case.

    >>> split_header("E/k_B (mK)"), split_header("β₀ / cm^3/s"), split_header("Re(S)")
    (('E', 'mK'), ('beta0', 'cm^3/s'), ('Re_S', None))
    """
    text = " ".join(unicodedata.normalize("NFKC", header[:200]).split())
    text = _WITH_ERROR.sub("", without_latex(text)).replace("+/-", "±").replace("+-", "±")
    text = _FUNCTION.sub(r"\1_\2", _PER_CONSTANT.sub("", _DEVIATION.sub(r"err_\1", text)))
    text = _INDICES.sub(r"\1\2", _ARGUMENT.sub("", text))
    text = _TRIGONOMETRIC.sub(r"_\1_\2", text)
    text = re.sub(r"^([-+−])(?=[^\W\d])(err.*?|unc.*?)(?= ?[(\[]|$)", _sided, text, flags=re.I)
    text = re.sub(r"(?i)(?<=err|ror|unc|nty) ?\(([-+−])\)", r"\1", text)
    text = re.sub(r"(?<=\w) ?([-+−])()(?= ?[(\[]|$)", _sided, text)
    unit = ""
    if match := _WITH_UNIT.fullmatch(text):
        text = match["name"] or match["before"] or ""
        unit = (match["bracketed"] or match["after"] or "").strip()
    if text.endswith("%") or text.startswith("%"):
        text, unit = text.strip("% "), unit or "%"
    name = "".join(_GREEK.get(character.lower(), character) for character in text)
    name = re.sub(r"(?:[ _.:]|-(?!\d))+", "_", name).strip("_")
    unit = re.sub(r"^(?:in )?(?:units of )?", "", unit)
    return name, None if unit in ("", "-", "1") else unit


def _sided(match: re.Match[str]) -> str:
    """The sign of err+ or -err, as a word."""
    return match[2] + _SIDE[match[1]]
