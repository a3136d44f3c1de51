"""What the name of a column may stand for in a fit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from scipy.special import ndtri

from jostle import units
from jostle.tables.headers import LAB_ENERGY

ABSCISSAS = ("k", "energy", "temperature")
_ABSCISSA = re.compile(
    r"(?:(?P<k>k|wave_?number)|(?P<temperature>t|temp|temperature)"
    r"|(?P<energy>(?:collision_)?(?:e|energy)(?:_?(?:rel|coll?|kin))?))(?:_(?P<unit>.+))?",
    re.IGNORECASE,
)
_FRAME = r"c_?o?_?m|c|cms|collision|relative|kinetic|mean|avg"
_OTHER_ABSCISSA = re.compile(
    rf"(?:(?P<k>k_?(?:{_FRAME}|rel)|wave_?vector)"
    rf"|(?P<lab>{LAB_ENERGY})"
    rf"|(?P<energy>(?:e|energy)_?(?:{_FRAME}|\d)|(?:{_FRAME})_energy)"
    r"|(?P<temperature>(?:t|temp|temperature)_?(?:mean|avg|exp|\d)))(?:_(?P<unit>.+))?",
    re.IGNORECASE,
)
_DATUM = re.compile(
    r"(?:(?P<coefficient>[kl]_?2(?!\d)|k|(?:(?:two|2)_?body_)?(?:loss_?)?(?:rate_?)?"
    r"(?:coeff?(?:icient)?|constant))|(?P<rate>beta|(?:loss_?)?rate)"
    r"|(?:total_)?(?:sigma|cross_?section|xsec))"
    r"(?:_?(?:l=?)?(?P<l>\d{1,2})(?![^_])|_(?P<letter>[spdf])(?![^_])|_?(?:total|tot))?"
    r"(?P<qualifier>_?(?:loss|in|inel(?:astic)?|exp|meas(?:ured)?|obs|2_?b|2?_?body|(?<=2)b)(?![^_]))?"
    r"(?:_(?P<unit>.+))?",
    re.IGNORECASE | re.ASCII,
)
_ERROR = (
    r"error_?bars?|errors?|errs?|uncertaint(?:y|ies)|uncert|unc|standard_(?:deviation|error)"
    r"|std_?(?:dev|error|err)|stdev|std|r?sd|sem|s_?e|yer|fehler|erreur|incertitude"
    r"|\dsigma|\d\dcl"
)
_ERROR_WORD = re.compile(rf"_(?:{_ERROR})(?=_)|(?<=[a-z\d])(?:err(?:or)?|unc)(?=_)", re.IGNORECASE)
_ERROR_SIGN = re.compile(
    r"^_(?:err(?:or)?|sigma|sig|delta|d|u(?=_)|[es](?=_?(?:k|l_?2|beta|y)))(?=_?[a-z])|(?<=.)_(?:sigma|sig|delta)(?=_)",
    re.IGNORECASE,
)
_MODIFIERS = {
    "below": r"low|lo|lower|minus|neg|down|min",
    "above": r"high|hi|upper|up|plus|pos|max",
    "share": r"rel|relative|frac|fractional",
    "percent": r"pct|percent|percentage|perc",
    "systematic": r"sys|syst|systematic",
    "plain": r"abs|absolute|stat|statistical|bound|limit",
}
_SIDES = {"m": "minus", "l": "minus", "p": "plus", "u": "plus", "h": "plus"}
_LEVEL = re.compile(r"(?i)_(?:(?P<sigmas>[1-9])sigma|(?P<percent>\d\d)cl)(?=_)")
_LIMIT = re.compile(r"(?:is_)?(?:upper_?limit|limit|uplims?|ul)", re.IGNORECASE)
_YES, _NO = (
    ("1", "1.0", "true", "yes", "y", "x"),
    ("", "0", "0.0", "false", "no", "n", "=", "-", "nan"),
)
_LIKE_ERROR = re.compile(r"err|unc|std|variance|^var$|^weights?$|^ci(?![a-z])", re.IGNORECASE)
_FIELD = re.compile(r"b(?:_?(?:field|0|z|g|gauss|mt))?|(?:magnetic_)?field(?:_.+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Abscissa:
    """``kind`` may also be "lab", the energy of the first particle against the second at rest."""

    kind: str
    unit: str | None
    rank: int
    """A column is used only if no other has a lower rank."""


@dataclass(frozen=True)
class Datum:
    is_rate: bool
    l: int | None
    unit: str | None
    rank: int = 0
    is_coefficient: bool = False
    """Whether it is the experimenter's K, which is twice the total beta."""

    @property
    def key(self) -> tuple[bool, int | None, bool]:
        return self.is_rate, self.l, self.is_coefficient


@dataclass(frozen=True)
class Uncertainty:
    """Of the column named ``of``, or if that is empty of the one before it."""

    of: str
    side: Literal["below", "above", "both"]
    unit: str | None
    """Also "%", or "1" for a share of the value."""
    is_systematic: bool = False
    sigmas: float = 1
    """How many standard deviations it spans."""
    may_be_end: bool = False
    """Whether it may be the end of the error bar and not its length, as K2_low may."""


def _unit(suffix: str | None, unit: str | None) -> str | None:
    return f"{suffix}/{unit}" if suffix and unit else suffix or unit  # as in beta_cm3/s


def _is_suffix(text: str | None, unit: str | None) -> bool:
    """A name such as beta_fit only begins like a known one, and so does K2_a beside a unit."""
    kinds = units.RATE, units.AREA, units.ENERGY
    if not text or any(units.is_unit_of(unit, kind) for kind in kinds):
        return not text
    return units.looks_like_unit(text.replace("_", " "))


def abscissa_of(name: str, unit: str | None) -> Abscissa | None:
    for rank, pattern in ((1, _OTHER_ABSCISSA), (0, _ABSCISSA)):  # in E_cm, cm is no unit
        match = pattern.fullmatch(name)
        if match and _is_suffix(match["unit"], unit) and match["unit"] not in ("K2", "K_2"):
            kind = next(kind for kind, text in match.groupdict().items() if text)
            return Abscissa(kind, _unit(match["unit"], unit), rank)
    return None


def datum_of(name: str, unit: str | None, any_ending: bool = False) -> Datum | None:
    """K alone is the coefficient only with the unit of a rate, which the caller has to check."""
    match = _DATUM.fullmatch(name)
    if not match or not ((has_suffix := _is_suffix(match["unit"], unit)) or any_ending):
        return None
    if match["unit"] and _DATUM.fullmatch(match["unit"]) and name.lower().startswith("sigma"):
        return None  # in sigma_K2, K2 is no unit
    letter = "spdf".index(match["letter"].lower()) if match["letter"] else None
    is_coefficient = bool(match["coefficient"])
    return Datum(
        bool(match["rate"]) or is_coefficient,
        int(match["l"]) if match["l"] else letter,
        _unit(match["unit"] if has_suffix else None, unit),
        2 if match["qualifier"] else int(is_coefficient),
        is_coefficient,
    )


def uncertainty_of(name: str, unit: str | None) -> Uncertainty | None:
    """A name such as sigma_x or dE only counts if what is left of it names a column."""
    text = _in_words(name, unit)
    sigmas = 1.0
    if level := _LEVEL.search(text):
        sigmas = float(level["sigmas"] or ndtri(0.5 + int(level["percent"]) / 200))
    found = set()
    for modifier, words in _MODIFIERS.items():
        text, count = re.subn(rf"(?i)_(?:{words})(?=_)", "", text)
        found |= {modifier} if count else set()
    side: Literal["below", "above", "both"] = "both"
    if found & {"below", "above"}:
        side = "below" if "below" in found else "above"
    word = _ERROR_WORD.search(text) or _ERROR_SIGN.search(text)
    if not word and side == "both":
        return None
    before, after = (text[: word.start()], text[word.end() :]) if word else (text, "")
    before, after = (_ERROR_WORD.sub("", f"_{part}_").strip("_") for part in (before, after))
    if before and after and _is_suffix(after, unit):
        after, unit = "", _unit(after, unit)
    if "percent" in found:
        unit = "%"
    elif not unit and ("share" in found or name.lower() == "rsd"):
        unit = "1"
    of = "_".join(filter(None, (before, after)))
    return Uncertainty(of, side, unit, "systematic" in found, sigmas, may_be_end=not word)


def _in_words(name: str, unit: str | None) -> str:
    """With an underscore on both sides of each word, and abbreviations spelled out."""
    if (name, unit) == ("", "%") or (
        name.lower() == "delta" and units.is_unit_of(unit, units.RATE)
    ):
        return "_err_"
    text = "_" + re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", "_", name) + "_"
    text = re.sub(r"(?i)(err(?:or)?)(low?|hi(?:gh)?|up|minus|plus|rel)_", r"\1_\2_", text)
    text = re.sub(r"(?i)(err(?:or)?|^_ey)_?([mlpuh])_$", _with_side, text)
    text = re.sub(r"(?i)^_y(?=lo|hi|min|max|up)", "_y_", text)
    text = re.sub(r"(?i)^_(?:stat|sig|rms)_(?=(?:plus_|minus_)?$)", "_err_", text)
    return re.sub(r"(?i)_(rel|abs|stat|sys)(?=err|unc)", r"_\1_", text)


def _with_side(match: re.Match[str]) -> str:
    return f"{match[1].replace('_ey', '_err')}_{_SIDES[match[2].lower()]}_"


def marks_limits(name: str, cells: Iterable[str]) -> bool:
    """Whether a column says which rows are upper limits: with yes and no, or in so many words."""
    words = {cell.lower() for cell in cells}
    is_named = _LIMIT.fullmatch(name) and all(
        x in _NO or x in _YES or _says_limit(x) for x in words
    )
    return bool(is_named or any(map(_says_limit, words)))


def _says_limit(cell: str) -> bool:
    return cell.lower() in ("<", "<=", "≤", "ul", "upper limit", "upper_limit", "upper", "limit")


def is_limit(cell: str, name: str) -> bool:
    return _says_limit(cell) or bool(_LIMIT.fullmatch(name) and cell.lower() in _YES)


def looks_like_uncertainty(name: str) -> bool:
    return bool(_LIKE_ERROR.search(name))


def is_field(name: str, unit: str | None) -> bool:
    return bool(_FIELD.fullmatch(name)) or unit in ("G", "mG", "gauss", "Gauss", "mT")
