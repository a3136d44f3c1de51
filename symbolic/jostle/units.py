"""Laboratory units.

A user's text is matched against the names listed here, and pint only sees what they stand for. Left
to itself it reads "au" as the astronomical unit, and evaluates 9**9**9.
"""

import math
import numbers
import re
import unicodedata
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from jostle.errors import InputError


class UnitError(InputError):
    """A text is no unit of the right kind, or may be several."""


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, with its SI unit and its atomic unit as pint spells them."""

    name: str
    si: str
    atomic: str
    examples: str
    energy: Fraction | int = 0
    length: Fraction | int = 0
    """The powers of the two, for a parameter that has to be scaled."""
    is_product: bool = False
    """Whether each factor of its unit must be an energy or a length."""

    @property
    def is_number(self) -> bool:
        return self.is_product and not (self.energy or self.length)


@dataclass(frozen=True)
class Unit:
    """A unit as it was understood, and its size in SI units."""

    name: str
    size: float


ENERGY = Dimension("energy", "joule", "hartree", "K, mK, uK, cm^-1, MHz, eV or hartree", energy=1)
LENGTH = Dimension("length", "meter", "bohr", "bohr, angstrom, nm or fm", length=1)
WAVE_NUMBER = Dimension("wave number", "1/meter", "1/bohr", "1/bohr, 1/angstrom or 1/nm", length=-1)
AREA = Dimension("area", "meter**2", "bohr**2", "bohr^2, angstrom^2, cm^2 or barn")
RATE = Dimension("rate", "meter**3/second", "bohr**3/atomic_unit_of_time", "cm^3/s or m^3/s")
MASS = Dimension("mass", "kilogram", "electron_mass", "u, kg, m_e or MeV/c^2")
ANGLE = Dimension("angle", "radian", "radian", "rad or deg")

_PREFIXES = {
    "f": "femto",
    "p": "pico",
    "n": "nano",
    "u": "micro",
    "m": "milli",
    "c": "centi",
    "": "",
    "k": "kilo",
    "M": "mega",
    "G": "giga",
    "T": "tera",
}
_PREFIXED = {
    "K": ("kelvin", "pnum"),
    "eV": ("electron_volt", "pnumkMG"),
    "Hz": ("hertz", "kMGT"),
    "m": ("meter", "fpnumc"),
    "s": ("second", "um"),
    "J": ("joule", "k"),
    "b": ("barn", "numkM"),
}
_SYMBOLS: dict[str, str] = {
    prefix + symbol: _PREFIXES[prefix] + name
    for symbol, (name, prefixes) in _PREFIXED.items()
    for prefix in ("", *prefixes)
} | {
    **{
        name: name
        for name in ("hartree", "bohr", "angstrom", "barn", "kg", "kcal", "mol", "rad", "deg")
    },
    "Ry": "rydberg",
    "u": "dalton",
    "m_e": "electron_mass",
    "c": "speed_of_light",
    "pi": "pi",
}
_SYNONYMS: dict[str, str] = {name.replace("_", ""): symbol for symbol, name in _SYMBOLS.items()} | {
    **{f"{prefix}barn": f"{prefix}b" for prefix in "nuk"},
    **{f"{word}{s.lower()}": f"u{s}" for word in ("mu", "micro") for s in ("K", "eV", "m", "b")},
    "mbarn": "mb",
    "fermi": "fm",
    "π": "pi",
    "eh": "hartree",
    "ha": "hartree",
    "amu": "u",
    "da": "u",
    "sec": "s",
    "metre": "m",
    **dict.fromkeys(("å", "a", "aa", "ang", "ångström"), "angstrom"),
    "°": "deg",
    "degree": "deg",
    "radian": "rad",
}
_SCALE = re.compile(
    r"(?:1? ?[x×*·] ?)?(?:10\^?(?=[-+])|10\^|1(?:\.0*)?[eE])([-+]?\d{1,2})(?![\d.])[ *]*"
)
_FONT = re.compile(
    r"\\(?:math(?:rm|it|bf|sf|cal)|text(?:rm|it|bf|normal)?|operatorname|mbox|si|unit|ensuremath"
    r"|rm|it|bf|left|right)(?![a-zA-Z]) ?"
)
_PER_PARTICLE = re.compile(
    r"(?i)/(?:molecules?|molec\.?|atoms?|particles?)(?![a-z^\d-])"
    r"|[ *·⋅.]*(?:molecules?|molec\.?|atoms?|particles?)\^?-1"
)
_TERM = re.compile(
    r" ?(?P<over>/)?[ *·⋅.]*(?P<name>m_e|°|[^\W\d_]+)(?:\^?(?P<power>[-+]?\d{1,3}))?"
)
_ATOMIC = re.compile(r"a\.? ?u\.?|atomic units?", re.IGNORECASE)
AMOUNT = re.compile(
    r"\s*(?P<number>[-+]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][-+]?\d{1,3})?)\s*(?P<unit>(?![\d.,]).*)",
    re.ASCII,
)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def in_base_units(name: str) -> tuple[float, dict[str, float]]:
    """The size of a unit or a constant that pint knows, and its powers of the SI base units."""
    quantity = _registry().Quantity(1, name).to_base_units()
    return float(quantity.magnitude), dict(quantity.unit_items())


@cache
def constant(name: str) -> float:
    """A constant that pint knows, such as "hbar" or "dalton", in SI units."""
    return in_base_units(name)[0]


def length_to_the(power: int) -> Dimension:
    return Dimension(f"length^{power}", f"meter**{power}", f"bohr**{power}", f"bohr^{power}")


def product_of(energy: Fraction | int, length: Fraction | int) -> Dimension:
    """The dimension energy**energy * length**length.

    >>> strength = product_of(1, 1)
    >>> strength.name, strength.examples
    ('energy * length', 'mK bohr')
    """

    def spelled(first: str, second: str, between: str = " * ", to_the: str = "**") -> str:
        factors = (
            name if n == 1 else f"{name}{to_the}{n if n == int(n) else f'({n})'}"
            for name, n in ((first, energy), (second, length))
            if n
        )
        return between.join(factors)

    plain = [d.examples for d in (ENERGY, LENGTH) if (d.energy, d.length) == (energy, length)]
    is_whole = energy == int(energy) and length == int(length)
    example = spelled("mK", "bohr", " ", "^") if is_whole else "au, or a model without that root"
    return Dimension(
        spelled("energy", "length", to_the="^") or "a pure number",
        spelled("joule", "meter") or "1",
        spelled("hartree", "bohr") or "1",
        plain[0] if plain else example,
        energy,
        length,
        is_product=True,
    )


C6 = replace(product_of(1, 6), name="C6", examples="au, hartree bohr^6 or cm^-1 angstrom^6")


def without_latex(text: str) -> str:
    r"""The letters that LaTeX would show, with Greek ones spelled out.

    >>> without_latex(r"$E_\mathrm{cm}$ ($\mu$K)")
    'E_cm (muK)'
    """
    text = re.sub(r"\\([-+])\(([^()]*)\)", _of_origin, text.replace(r"\g(m)", "mu"))
    text = re.sub(r"\\[,;: ]|~", " ", _FONT.sub("", text).replace(r"\!", ""))
    text = re.sub(r"\\(?:times|cdot)(?![a-zA-Z])", "*", text).replace(r"\pm", "±")
    return re.sub(r"[$\\{}]", "", text.replace(r"\textmu", "mu").replace(r"^\circ", "°"))


def _of_origin(script: re.Match[str]) -> str:
    """That program's superscripts and subscripts."""
    return ("^" if script[1] == "+" else "_") + script[2]


def is_atomic(text: str) -> bool:
    return bool(_ATOMIC.fullmatch(text.strip()))


def products(text: str, place: str) -> dict[tuple[int, int], float]:
    """The size of a unit for each pair of powers of energy and length that it may have.

    >>> sorted(products("cm^-1 bohr", "example"))
    [(0, 0), (1, 1)]
    """
    scale, terms = _terms(text, place)
    found = {(0, 0): 10.0**scale} if terms else {}
    for symbol, n in terms:
        factors = {}
        if size := _size([(symbol, 1)], LENGTH):
            factors[0, n] = _raised(size, n)
            if symbol == "cm" and n < 0:
                factors[-n, 0] = _raised(constant("planck_constant * c") / size, -n)
        elif size := _size([(symbol, 1)], ENERGY):
            factors[n, 0] = _raised(size, n)
        found = {
            (energy + more_energy, length + more_length): so_far * factor
            for (energy, length), so_far in found.items()
            for (more_energy, more_length), factor in factors.items()
        }
    return {powers: size for powers, size in found.items() if 1e-290 < size < 1e290}


def _raised(size: float, n: Fraction | int) -> float:
    return math.pow(size, n) if abs(n * math.log10(size)) < 290 else math.nan


def unit(text: str, dimension: Dimension, place: str) -> Unit:
    """The unit that ``text`` names. A temperature, frequency or cm^-1 may stand for an energy.

    >>> unit("cm³ s⁻¹", RATE, "example").name
    'cm^3/s'
    """
    if not isinstance(text, str):
        raise InputError(f"{place}: a unit is text such as {dimension.examples}, not {text!r:.40}")
    if is_atomic(text):
        name = dimension.atomic.replace("**", "^") if dimension is not RATE else "atomic units"
        if not dimension.is_product:
            return Unit(name, constant(dimension.atomic))
        size = _raised(constant("hartree"), dimension.energy)
        size *= _raised(constant("bohr"), dimension.length)
        if not 1e-290 < size < 1e290:
            raise InputError(f"{place}: the atomic unit of {dimension.name} is out of range")
        return Unit(name, size)
    # In a header such as beta_cm3_s, only the dimension says what the underscore stands for.
    for reading in (text, re.sub(r"(?<=\d)_(?=[sS])", "/", text)):
        scale, terms = _terms(reading, place)
        name = f"1e{scale} " * bool(scale) + _spelled(terms)
        if dimension.is_product:
            for powers, product in products(reading, place).items():
                if powers == (dimension.energy, dimension.length):
                    return Unit(name, product)
        elif terms and (found := _size(terms, dimension)):
            return Unit(name, found * 10.0**scale)
    raise UnitError(
        f"{place}: {text[:40]!r} is not a unit of {dimension.name}; use {dimension.examples}"
    )


@lru_cache(maxsize=1024)
def is_unit_of(text: str | None, dimension: Dimension) -> bool:
    try:
        return bool(text and not is_atomic(text) and unit(text, dimension, ""))
    except InputError:
        return False


def looks_like_unit(text: str) -> bool:
    try:
        if text.lower() in ("b", "c", "pi", "mol"):  # alone, these are more often part of a name
            return False
        return text == "%" or bool(_ATOMIC.fullmatch(text) or _terms(text, "")[1])
    except InputError:
        return True


def amount(text: str, place: str) -> tuple[str, str | None]:
    """The number and the unit, if any, in text such as "0.1 K"."""
    match = AMOUNT.fullmatch(text[:1100].replace("−", "-"))
    number = match["number"].lower().replace("d", "e") if match else "nan"
    if not match or not math.isfinite(float(number)):
        raise InputError(f"{place}: {text[:40]!r} is not a number, with or without a unit")
    return number, match["unit"].strip() or None


def _terms(text: str, place: str) -> tuple[int, list[tuple[str, int]]]:
    """A power of ten, and symbols with their powers. There are none if the text is no unit."""
    text = unicodedata.normalize("NFKC", text[:80]).replace("−", "-").replace("**", "^")
    text = re.sub(r"\^\(([-+]?\d+)\)", r"^\1", without_latex(text))
    text = re.sub(r"(?i)(mu|micro|μ) +(?=\w)", r"\1", re.sub(r"\bcc\b", "cm^3", text))
    text = re.sub(r"(?i)\ba_?0|\bau(?=\^?-?\d)|(?<=/)au\b", "bohr", text)
    text = re.sub(r"(?i)\bE_h\b", "hartree", text.replace("μ", "u").replace("Μ", "U"))
    text = re.sub(r"(?i)(?:^|[ _])per[ _]|^inv_?", "/", text.strip())
    text = re.sub(r" ?/ ?", "/", " ".join(re.sub(r"_(?!e\b)", " ", text).split()))
    text = re.sub(r"/\(([^()]*)\)", lambda x: "/" + re.sub(r" ?[ *·⋅] ?", "/", x[1]), text)
    text = re.sub(r"^k ?B[ *·x×]+|[ *·x×]+k ?B$", "", text)
    text = _PER_PARTICLE.sub("", text)  # as chemists write it; a count has no unit
    scale = _SCALE.match(text)
    text = text[scale.end() :] if scale else text
    position, terms = int(text.startswith("1/")), []
    while position < len(text):
        match = _TERM.match(text, position)
        if not match or not (symbol := _symbol(match["name"], place)):
            return 0, []
        terms.append((symbol, int(match["power"] or 1) * (-1 if match["over"] else 1)))
        position = match.end()
    return int(scale[1]) if scale else 0, terms


def _symbol(name: str, place: str) -> str | None:
    if name in _SYMBOLS:
        return name
    lower = name.lower()
    # Mixed case is deliberate: mHz is not MHz.
    if name in (lower, name.upper(), name.capitalize()):
        alike = [symbol for symbol in _SYMBOLS if symbol.lower() == lower]
        if len(alike) > 1:
            raise UnitError(f"{place}: {name!r} may mean {' or '.join(alike)}; write one of them")
        if alike:
            return alike[0]
    return _SYNONYMS.get(lower) or (_SYNONYMS.get(lower[:-1]) if lower[4:].endswith("s") else None)


def _size(terms: list[tuple[str, int]], dimension: Dimension) -> float | None:
    is_angle = terms == [("pi", 1)] or any(symbol in ("rad", "deg") for symbol, _ in terms)
    if is_angle != (dimension is ANGLE):
        return None
    registry = _registry()
    quantity = math.prod(registry.Quantity(1.0, _SYMBOLS[name]) ** n for name, n in terms)
    # 1/s is not taken for Hz: it may be an angular frequency.
    equivalent = dimension is ENERGY and not any(_SYMBOLS[s].endswith("second") for s, _ in terms)
    factors = ("k", "planck_constant", "planck_constant * c") * equivalent
    if any(symbol.endswith("eV") for symbol, _ in terms):  # as nuclear physicists write them
        factors += {MASS: ("1 / c**2",), WAVE_NUMBER: ("1 / hbar", "1 / hbar / c")}.get(
            dimension, ()
        )
    if ("mol", -1) in terms:
        factors = ("1 / avogadro_constant",)
    for factor in ("1", *factors):
        converted = quantity * registry.Quantity(factor)
        if converted.dimensionality == registry.Unit(dimension.si).dimensionality:
            try:
                size = float(converted.to(dimension.si).magnitude)
            except ArithmeticError:
                return None
            return size if 0 < size < math.inf else None
    return None


def _spelled(terms: list[tuple[str, int]]) -> str:
    def power(symbol: str, n: int) -> str:
        return symbol if n == 1 else f"{symbol}^{n}"

    above = " ".join(power(symbol, n) for symbol, n in terms if n > 0)
    if not above:
        return " ".join(power(symbol, n) for symbol, n in terms)
    return above + "".join(f"/{power(symbol, -n)}" for symbol, n in terms if n < 0)


def c6_of(value: object, place: str = "--c6") -> float:
    """In atomic units, from a number in those, or from text with a unit."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real | str):
        raise InputError(f"{place} takes a number in atomic units, or text with a unit")
    number, name = amount(str(value), place)
    c6 = float(number) * (unit(name, C6, place).size / unit("au", C6, place).size if name else 1)
    if c6 <= 0:
        raise InputError(f"{place} must be positive, for the attraction -C6/r^6, not {number}")
    if not 1e-6 < c6 < 1e30:
        raise InputError(f"{place}: {c6:.3g} atomic units is out of range; is the unit right?")
    return c6


def van_der_waals_length(c6: float, reduced_mass: float) -> float:
    """beta6 = (2 mu C6 / hbar**2)**(1/4) in bohr, from C6 in atomic units and mu in u."""
    return math.pow(2 * reduced_mass * constant("dalton") / constant("electron_mass") * c6, 0.25)
