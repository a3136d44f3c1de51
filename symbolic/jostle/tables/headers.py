"""A column's header, taken apart into a name and a unit."""

import re
import unicodedata

_GREEK = {"β": "beta", "σ": "sigma", "δ": "delta_", "η": "eta", "ℓ": "l", "±": "err_"}
_FUNCTION = re.compile(r"^(re|im|real|imag|u|err) ?[(\[] ?(\w+) ?[)\]]", re.IGNORECASE)
_PER_CONSTANT = re.compile(r" ?/ ?(?:k_?b|hc|h|k(?= ?[(\[]))(?![a-z])", re.IGNORECASE)
_WITH_UNIT = re.compile(
    r"(?P<name>[^(\[/]*?) ?(?:/ ?)?[(\[](?P<bracketed>.*)[)\]]"
    r"|(?P<before>[^(\[/]*?)(?: ?/ ?| in |, ?)(?P<after>.+)",
    re.IGNORECASE,
)


def split_header(header: str) -> tuple[str, str | None]:
    """The name, with underscores between its words, and the unit, both in their own letter case.

    >>> split_header("E/k_B (mK)"), split_header("β₀ / cm^3/s"), split_header("Re(S)")
    (('E', 'mK'), ('beta0', 'cm^3/s'), ('Re_S', None))
    """
    text = " ".join(unicodedata.normalize("NFKC", header[:200]).split())
    text = re.sub(r"[$\\{}]", "", text)
    text = _FUNCTION.sub(r"\1_\2", _PER_CONSTANT.sub("", text))
    unit = None
    if match := _WITH_UNIT.fullmatch(text):
        text = match["name"] or match["before"] or ""
        unit = (match["bracketed"] or match["after"] or "").strip()
    name = "".join(_GREEK.get(character.lower(), character) for character in text)
    name = re.sub(r"(?:[ _.:]|-(?!\d))+", "_", name).strip("_")
    return name, None if unit in ("", "-", "1") else unit
