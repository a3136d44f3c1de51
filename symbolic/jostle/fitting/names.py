"""What the name of a column may stand for in a fit."""

import re
from dataclasses import dataclass
from typing import Literal

from jostle import units

ABSCISSAS = ("k", "energy", "temperature")
_ABSCISSA = re.compile(
    r"(?:(?P<k>k|wave_?number)|(?P<temperature>t|temp|temperature)"
    r"|(?P<energy>(?:collision_)?(?:e|energy)(?:_?(?:rel|coll?|kin))?))(?:_(?P<unit>.+))?",
    re.IGNORECASE,
)
_FRAME = r"c_?o?_?m|c|cms|collision|relative|kinetic|mean|avg"
_OTHER_ABSCISSA = re.compile(
    rf"(?:(?P<k>k_?(?:{_FRAME}|rel)|wave_?vector)"
    rf"|(?P<lab>(?:e|t|energy)_?lab|lab_?energy)"
    rf"|(?P<energy>(?:e|energy)_?(?:{_FRAME}|\d)|(?:{_FRAME})_energy)"
    r"|(?P<temperature>(?:t|temp|temperature)_?(?:mean|avg|exp|\d)))(?:_(?P<unit>.+))?",
    re.IGNORECASE,
)
_DATUM = re.compile(
    r"(?:(?P<coefficient>[kl]_?2(?!\d)|k|(?:(?:two|2)_?body_)?(?:loss_?)?(?:rate_?)?"
    r"(?:coeff?(?:icient)?|constant))|(?P<rate>beta|(?:loss_?)?rate)"
    r"|(?:total_)?(?:sigma|cross_?section|xsec))"
    r"(?:_?(?:l=?)?(?P<l>\d{1,2})(?![^_])|_(?P<letter>[spdf])(?![^_])|_?(?:total|tot))?"
    r"(?P<qualifier>_?(?:loss|inel(?:astic)?|exp|meas(?:ured)?|obs|2?_?b(?:ody)?)(?![^_]))?"
    r"(?:_(?P<unit>.+))?",
    re.IGNORECASE | re.ASCII,
)
_ERROR = (
    r"error_?bars?|errors?|errs?|uncertaint(?:y|ies)|uncert|unc|standard_(?:deviation|error)"
    r"|std_?(?:dev|error|err)|stdev|std|sd|sem|se|1_?sigma"
)
_ERROR_WORD = re.compile(rf"_(?:{_ERROR})(?=_)|(?<=[a-z\d])(?:err(?:or)?|unc)(?=_)", re.IGNORECASE)
_ERROR_SIGN = re.compile(
    r"^_(?:err(?:or)?|sigma|sig|delta|d|u(?=_)|e(?=_[a-z]))(?=_?[a-z])|(?<=.)_(?:sigma|sig|delta)(?=_)",
    re.IGNORECASE,
)
_MODIFIERS = {
    "below": r"low|lo|lower|minus|neg|down|min",
    "above": r"high|hi|upper|up|plus|pos|max",
    "share": r"rel|relative|frac|fractional",
    "percent": r"pct|percent|percentage|perc",
    "systematic": r"sys|syst|systematic",
    "plain": r"abs|absolute|stat|statistical",
}
_LIMIT = re.compile(r"(?:is_)?(?:upper_?limit|limit|uplims?|ul)", re.IGNORECASE)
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
    may_be_end: bool = False
    """Whether it may be the end of the error bar and not its length, as K2_low may."""


def _unit(suffix: str | None, unit: str | None) -> str | None:
    return f"{suffix}/{unit}" if suffix and unit else suffix or unit  # as in beta_cm3/s


def _is_suffix(text: str | None) -> bool:
    """A name such as beta_fit only begins like a known one."""
    return not text or units.looks_like_unit(text.replace("_", " "))


def abscissa_of(name: str, unit: str | None) -> Abscissa | None:
    for rank, pattern in ((1, _OTHER_ABSCISSA), (0, _ABSCISSA)):  # in E_cm, cm is no unit
        if (match := pattern.fullmatch(name)) and _is_suffix(match["unit"]):
            kind = next(kind for kind, text in match.groupdict().items() if text)
            return Abscissa(kind, _unit(match["unit"], unit), rank)
    return None


def datum_of(name: str, unit: str | None, any_ending: bool = False) -> Datum | None:
    """K alone is the coefficient only with the unit of a rate, which the caller has to check."""
    match = _DATUM.fullmatch(name)
    if not match or not ((has_suffix := _is_suffix(match["unit"])) or any_ending):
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
    text = "_" + re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", "_", name) + "_"
    text = re.sub(r"(?i)(err(?:or)?)(low?|hi(?:gh)?|up|minus|plus|rel)_", r"\1_\2_", text)
    text = re.sub(r"(?i)(err(?:or)?)_?([mp])_$", lambda x: x[1] + _sign_word(x[2]), text)
    text = re.sub(r"(?i)_(rel|abs|stat|sys)(?=err|unc)", r"_\1_", text)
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
    before, after = before.strip("_"), after.strip("_")
    if before and after and _is_suffix(after):
        after, unit = "", _unit(after, unit)
    unit = "%" if "percent" in found else unit or ("1" if "share" in found else None)
    of = "_".join(filter(None, (before, after)))
    return Uncertainty(of, side, unit, "systematic" in found, may_be_end=not word)


def _sign_word(letter: str) -> str:
    return "_plus_" if letter.lower() == "p" else "_minus_"


def marks_limits(name: str) -> bool:
    return bool(_LIMIT.fullmatch(name))


def looks_like_uncertainty(name: str) -> bool:
    return bool(_LIKE_ERROR.search(name))


def is_field(name: str, unit: str | None) -> bool:
    return bool(_FIELD.fullmatch(name)) or unit in ("G", "mG", "gauss", "Gauss", "mT")
