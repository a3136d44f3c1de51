import pytest
from scipy import constants

from jostle import InputError, units
from jostle.masses import atomic_mass, reduced_mass

BOHR = constants.value("Bohr radius")


@pytest.mark.parametrize(
    ("dimension", "size", "texts"),
    [
        (units.ENERGY, constants.k, ["K", "k", "kelvin"]),
        (units.ENERGY, constants.k * 1e-3, ["mK", "mk", "MK", "millikelvin", "10^-3 K"]),
        (units.ENERGY, constants.k * 1e-6, ["uK", "µK", "μK", "µK".upper()]),
        (units.ENERGY, constants.h * constants.c * 100, ["cm^-1", "1/cm", "cm-1", "cm⁻¹"]),
        (units.ENERGY, constants.h * 1e6, ["MHz", "mhz", "MHZ"]),
        (units.ENERGY, constants.e, ["eV", "EV"]),
        (units.ENERGY, constants.e * 1e-3, ["meV"]),
        (units.ENERGY, constants.value("Hartree energy"), ["hartree", "E_h", "a.u.", "au"]),
        (units.RATE, 1e-6, ["cm^3/s", "cm3 s-1", "cm³/s", "cm3_s", "cm3_per_s", "cm^{3} s^{-1}"]),
        (units.RATE, 1e-17, ["1e-11 cm^3/s", "10^-11 cm^3/s", "10⁻¹¹ cm³/s"]),
        (units.AREA, BOHR**2, ["bohr^2", "a0^2", "a_0**2", "a₀²", "au2"]),
        (units.ENERGY, constants.k * 1e-6, ["muK", r"$\mu$K", r"\mu\mathrm{K}", "micro K"]),
        (units.RATE, 1e-6, ["cm3 molecule-1 s-1", "cm^3/(molecule s)", "cc/s", "cm^3/atom/s"]),
        (units.RATE, 1e-17, ["x10^-11 cm^3/s", r"$\times10^{-11}\,\mathrm{cm}^3$/s"]),
        (units.ENERGY, 1e3 / constants.N_A, ["kJ/mol", "kJ mol-1"]),
        (units.AREA, 1e-31, ["mb", "mbarn", "millibarn", "1e-3 b", "1e-1 fm^2"]),
        (units.AREA, constants.pi * BOHR**2, ["pi a0^2", "π a₀²"]),
        (units.MASS, 1e6 * constants.e / constants.c**2, ["MeV/c^2", "MeV", "1e-3 GeV/c²"]),
        (units.WAVE_NUMBER, 1e6 * constants.e / constants.hbar / constants.c, ["MeV/c", "MeV"]),
        (units.AREA, 1e-20, ["angstrom^2", "Å²", "A^2"]),
        (units.WAVE_NUMBER, 1 / BOHR, ["1/bohr", "bohr^-1", "per_bohr", "1/a0"]),
    ],
)
def test_spellings(dimension, size, texts):
    for text in texts:
        found = units.unit(text, dimension, "here")
        assert found.size == pytest.approx(size, rel=1e-8, abs=0), text
        assert units.unit(found.name, dimension, "here").size == found.size


@pytest.mark.parametrize(
    "text",
    ["", "cm", "mev", "mHz", "1/s", "rad/s", "degC", "9**9**9", "K^999", "exit()", "K" * 999],
)
def test_a_unit_is_never_guessed(text):
    with pytest.raises(InputError, match="here"):
        units.unit(text, units.ENERGY, "here")


def test_masses():
    for atom in ("20Ne", "Ne-20", "ne20", "²⁰Ne", "19.99244018", "19.99244018 u", 19.99244018):
        assert atomic_mass(atom) == pytest.approx(19.99244018, abs=1e-8)
    assert atomic_mass("H") == pytest.approx(1.007825032)
    particles = [atomic_mass(name) for name in ("p", "n", "d", "Alpha", "P", "D")]
    assert particles == pytest.approx([1.007276, 1.008665, 2.013553, 4.001506, 30.97376, 2.014102])
    assert reduced_mass(("20u", 30)) == pytest.approx(12)


@pytest.mark.parametrize("atom", ["Ne", "99Ne", "20Xx", "-1", "nan", "20,5", True, None])
def test_what_is_no_mass(atom):
    with pytest.raises(InputError, match="--masses"):
        atomic_mass(atom)
