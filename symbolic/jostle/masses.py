"""The masses of isotopes, molecules and the particles of nuclear physics."""

import math
import numbers
import re
import unicodedata
from typing import Any

from jostle.errors import InputError
from jostle.units import AMOUNT, MASS, amount, constant, unit

_ISOTOPE = re.compile(r"(\d{1,3})?-?([A-Za-z]{1,2})-?(\d{1,3})?\*?", re.ASCII)
_ATOM = re.compile(
    r"(?P<nucleons>\d{1,3})?(?P<symbol>[A-Z][a-z]?)(?:(?P<count>[1-9])(?![^- ]))?[- ]?", re.ASCII
)
_PARTICLES = {
    "n": "neutron",
    "p": "proton",
    "d": "deuteron",
    "t": "triton",
    "e": "electron",
    "α": "alpha",
}
"""Their symbols are small letters: P is phosphorus, and D the atom of deuterium."""
_PARTICLE_NAMES = (*_PARTICLES.values(), "helion", "muon")


def atomic_mass(atom: object, place: str = "--masses") -> float:
    """In u, of "20Ne", "Ne-20", "40K87Rb", "6Li2" or "p", or of a number in u or with a unit."""
    mass = math.nan
    if isinstance(atom, numbers.Real) and not isinstance(atom, bool):
        mass = float(atom)
    elif isinstance(atom, str):
        text = unicodedata.normalize("NFKC", atom).strip()
        if particle := _particle(text):
            from scipy.constants import value

            return value(f"{particle.replace('alpha', 'alpha particle')} mass in u")
        if atoms := _atoms(text, f"{place} {atom[:40]}"):
            return sum(atoms)
        if AMOUNT.fullmatch(text):
            number, name = amount(text, place)
            mass = float(number) * (
                unit(name, MASS, place).size / constant("dalton") if name else 1
            )
    if not 1e-4 < mass < 1e6:
        raise InputError(
            f"{place}: {atom!r:.40} is not an isotope such as 20Ne, a molecule such as 40K87Rb, "
            "a particle such as p, or a mass in u"
        )
    return mass


def _particle(text: str) -> str | None:
    return text.lower() if text.lower() in _PARTICLE_NAMES else _PARTICLES.get(text)


def _atoms(text: str, place: str) -> list[float]:
    """The mass of an isotope, or those in a molecule, or none if the text is neither.

    Digits between two elements are a mass number, so a count stands last or before a hyphen.
    """
    import periodictable

    if re.fullmatch(r"\d+(u|Da|kg|[eEdD]\d+)", text):
        return []
    symbols = {element.symbol for element in periodictable.elements} | {"D", "T"}
    parts = list(_ATOM.finditer(text[:80]))
    is_formula = "".join(x[0] for x in parts) == text and all(x["symbol"] in symbols for x in parts)
    if (one := _ISOTOPE.fullmatch(text)) and not (one[1] and one[3]):
        symbol, nucleons = one[2].capitalize(), one[1] or one[3]
        if is_formula and len(parts) == 2 and symbol in symbols and not nucleons:
            raise InputError(f"{place}: write {symbol} for the atom, or give the mass numbers")
        # Cs2 is a molecule, but H2 is deuterium, as He3 is an isotope.
        is_dimer = one[3] == "2" and symbol != "H" and "-" not in text
        if not (is_formula and (is_dimer or symbol not in symbols)):
            return [_isotope_mass(symbol, nucleons, place)]
    return [
        _isotope_mass(x["symbol"], x["nucleons"], place) * int(x["count"] or 1)
        for x in parts
        if is_formula
    ]


def _isotope_mass(symbol: str, nucleons: str | None, place: str) -> float:
    import periodictable

    try:
        element = periodictable.elements.symbol(symbol)
    except ValueError:
        raise InputError(f"{place}: there is no element {symbol}") from None
    if symbol in ("D", "T") and not nucleons:
        return float(element.mass)
    isotopes = getattr(element, "element", element) if symbol in ("D", "T") else element
    if nucleons:
        if int(nucleons) not in isotopes.isotopes:
            raise InputError(f"{place}: there is no isotope {nucleons}{symbol}")
        return float(isotopes[int(nucleons)].mass)
    commonest = max(isotopes, key=lambda isotope: isotope.abundance)
    if commonest.abundance < 99.9:  # the standard atomic weight is the mass of no atom
        raise InputError(f"{place}: name the isotope, as in {commonest.isotope}{symbol}")
    return float(commonest.mass)


def reduced_mass(masses: Any, place: str = "--masses") -> float:
    """The reduced mass of two atoms, in u."""
    if isinstance(masses, str) or not hasattr(masses, "__len__") or len(masses) != 2:
        raise InputError(f"{place} takes two atoms, such as 20Ne and 21Ne, not {masses!r:.40}")
    first, second = (atomic_mass(atom, place) for atom in masses)
    return first * second / (first + second)


def lab_share(masses: Any) -> float:
    """The part of the first particle's energy, with the second at rest, that the collision has."""
    return reduced_mass(masses) / atomic_mass(masses[0])


def masses_used(masses: Any) -> str:
    """A sentence that says how the two were read.

    >>> masses_used(("d", "P"))
    'The masses are 2.0135532 u (deuteron) and 30.973762 u (P); the reduced mass is 1.8906455 u.'
    """
    reduced = reduced_mass(masses)
    first, second = (
        f"{atomic_mass(x):.8g} u ({_particle(str(x).strip()) or str(x).strip()[:40]})"
        for x in masses
    )
    return f"The masses are {first} and {second}; the reduced mass is {reduced:.8g} u."
