"""A column's header, taken apart into a name and a unit."""

import re
import unicodedata
from functools import lru_cache

from jostle.units import without_latex

_GREEK = {"β": "beta", "σ": "sigma", "δ": "delta_", "η": "eta", "ψ": "psi", "ℓ": "l", "±": "err_"}
LAB_ENERGY = r"(?:e|t|energy)_?lab|lab_?energy"
"""The names of the energy of a projectile against a target at rest, in any letter case."""
_ANGLE = r"[(\[ ]* ?(?:δ|delta|η|eta)(?P<l>_?\d*)[)\]]?"
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(?:\d{1,3}[:)]|\[\d{1,3}\]) ?", ""),  # a column's number
        (r"\+/?-", "±"),
        (r"(?<=[\w)\]]) ?± ?[\wσΔδ]+(?= ?[(\[]|$)", ""),  # K2 ± error
        # Functions, whose brackets hold no unit. After E, T or a parameter, (k) is a kelvin.
        (rf"^[-−] ?tan ?{_ANGLE} ?/ ?k\b", r"a_of_k\g<l>"),
        (rf"^k ?/ ?tan ?{_ANGLE}", r"k_cot_delta\g<l>"),
        (r"^k\^?\(?2 ?l ?\+ ?1\)?[ *·]*cot", "k_to_2l_plus_1_cot"),
        (r"^a(_?[\ds]*) ?\([kE]\)", r"a_of_k\1"),
        (r"^u(_?[\dl]*)\(r\)", r"psi\1"),
        (r"^R(_?[\dl]*)\(r\)", r"radial_function\1"),
        (r"(?i)^(?:σ|sigma) ?\(( ?(?:β|beta|[KL]_?2|rate)\w*)\)", r"err_\1"),
        (r"(?i)^(?:[dΔδ]|delta|σ|sigma|err)[ _]?(\w+) ?/ ?\1(?![\w^])", r"rel_err_\1"),
        (r"(?i) ?/ ?(?:k_?b|hc|h|k(?= ?[(\[]))(?![a-z])", ""),
        (r"(?i)^(re|im|real|imag|u|err|unc|std|sd) ?[(\[] ?(\w+) ?[)\]]", r"\1_\2"),
        (r"(?<=\w)\([ErRT]\)", ""),
        (r"^([afKS]|[σδηβ]|sigma|delta)(_?\d*)\(k\)", r"\1\2"),
        (r"(?<=[SKT])(?:\((\d), ?(\d)\)|\[(\d)(?:\]\[|, ?)(\d)\])", r"\1\2\3\4"),
        (r"(?i)[ *·]*(tan|cot) ?[(\[] ?(\w+) ?[)\]]", r"_\1_\2"),
        (r"(?<=[)\]]) ?[(\[][x×]? ?((?:1e|10\^)[-+−]?\d+)[)\]]$", r" x \1"),
        # The level and the side of an error bar.
        (r"(?i)[(\[]? ?(\d) ?(?:σ|sigma)(?![^\W_]) ?[)\]]?", r" \1sigma "),
        (r"(?i)[(\[]? ?(68|90|95|99) ?% ?(?:C\.?[IL]\.?|confidence(?: level)?) ?[)\]]?", r" \1cl "),
        (r"(?i)^([-+−]) ?(err.*?|unc.*?)(?= ?[(\[]|$)", r"\2\1"),
        (r"(?i)(?<=err|ror|unc|nty) ?\(([-+−])\)", r"\1"),
        (r"(?<=\w) ?\+(?= ?[(\[]|$)", "_plus"),
        (r"(?<=\w) ?[-−](?= ?[(\[]|$)", "_minus"),
        (r"(?<=\w) ?\((\w+)\)(?= ?[(\[].*[)\]]$)", r"_\1"),  # K2 (Rb) (cm^3/s)
    )
]
_POWER = r"(?:10\^?(?=[-+−])|10\^|1[eE])(?P<power>[-+−]?\d{1,2})(?![\d.])"
SCALE = re.compile(rf"(?:^|(?P<sign>[x×*·/])) ?{_POWER}")
_WITH_UNIT = re.compile(
    r"(?P<name>[^(\[/]*?) ?(?:/ ?)?[(\[](?P<bracketed>.*)[)\]]"
    r"|(?P<before>[^(\[/]*?)(?: ?/ ?| in |, ?)(?P<after>.+)",
    re.IGNORECASE,
)
_TINY_UNIT = re.compile(r"c?m\^?[23].*")


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[str, str | None]:
    """The name, with underscores between its words, and the unit, both in their own letter case.

    >>> split_header("E/k_B (mK)"), split_header("β₀ / cm^3/s"), split_header("Re(S)")
    (('E', 'mK'), ('beta0', 'cm^3/s'), ('Re_S', None))
    """
    text = re.sub(r"(?<=10)(?=[¹²³⁴-⁹])", "^", header[:200])
    text = without_latex(" ".join(unicodedata.normalize("NFKC", text).split()))
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text).strip()
    text, scale = _without_scale(text)
    unit = ""
    if match := _WITH_UNIT.fullmatch(text):
        text = match["name"] or match["before"] or ""
        unit = (match["bracketed"] or match["after"] or "").strip()
    if text.endswith("%") or text.startswith("%"):
        text, unit = text.strip("% "), unit or "%"
    name = "".join(_GREEK.get(character.lower(), character) for character in text)
    name = re.sub(r"(?:[ _.:]|-(?!\d))+", "_", name).strip("_")
    unit = re.sub(r"^(?:in )?(?:units of )?", "", unit)
    unit = _scaled(unit, scale) if scale else unit
    return name, None if unit in ("", "-", "1") else unit


def _without_scale(text: str) -> tuple[str, re.Match[str] | None]:
    """A power of ten that stands outside the brackets of the unit."""
    outside = re.sub(r"[(\[].*[)\]]", lambda inside: "\0" * len(inside[0]), text)
    scale = SCALE.search(outside)
    if not scale or (scale["sign"] == "/" and "\0" not in outside):  # as in K2 / 1e-11 cm^3/s
        return text, None
    return (text[: scale.start()] + text[scale.end() :]).strip(" x×*·"), scale


def _scaled(unit: str, scale: re.Match[str]) -> str:
    """K2 x 10^11 and K2 x 10^-11 both stand for 1e-11 cm^3/s. With other units that is open."""
    power = int(scale["power"].replace("−", "-"))
    if scale["sign"] == "/":
        return f"1e{power} {unit}"
    if _TINY_UNIT.fullmatch(unit):
        return f"1e{-abs(power)} {unit}"
    return f"{unit}, times or over 1e{power}".strip(", ")
