import json
import math

import numpy as np
import pytest
from scipy import constants
from scipy.integrate import simpson

import jostle
from jostle import InputError, units
from jostle.fitting.van_der_waals import limits, sums
from jostle.fitting.van_der_waals.loss import VanDerWaalsLoss
from jostle.masses import atomic_mass
from jostle.models.van_der_waals import barrier

MODEL = jostle.model("van_der_waals")
PAIR = {"c6": 140000, "masses": ("87Rb133Cs", "87Rb133Cs")}
FLAGS = ("predict", "van-der-waals", "--c6", 140000, "--masses", *PAIR["masses"], "--unit", "uK")
BOHR = constants.value("Bohr radius")
MU = (86.909180531 + 132.905451961) / 2 * constants.atomic_mass
C6 = 140000 * constants.value("Hartree energy") * BOHR**6
BETA6 = (2 * MU * C6 / constants.hbar**2) ** 0.25
A_BAR = 0.47798879748612499536 * BETA6


def plain(s=0, y=1, statistics="distinguishable"):
    return VanDerWaalsLoss(None, None, s, y, statistics, None)


def test_the_universal_rates_at_the_lowest_temperatures():
    expected = {
        "bosons": 4 * constants.h * A_BAR / MU,
        "distinguishable": 2 * constants.h * A_BAR / MU,
        "fermions": 1512.58176103 * A_BAR**3 * constants.k * 1e-22 / constants.h,
    }
    for statistics, rate in expected.items():
        pair = jostle.loss_model("van-der-waals", statistics=statistics, **PAIR)
        found = pair.rate_coefficient(temperature=1e-22, unit="K")
        assert found == pytest.approx(1e6 * rate, rel=1e-7, abs=0)
        assert found == 2 * pair.thermal_rate(1e-22, "K")
        assert pair.thermal_rate(0, "K") == pytest.approx(
            found / 2 * (statistics != "fermions"), abs=1e-17
        )
        law = limits.threshold_limit(pair, np.array(1e-22 / pair.energy_scale("K")), thermal=True)
        assert law == pytest.approx(found, rel=1e-7, abs=0)


def test_known_thermal_averages():
    found = plain().rate_coefficient(temperature=[0.01, 1])
    assert found == pytest.approx([10.93151595, 12.05361730], abs=6e-9)


def test_the_langevin_limit():
    assert plain().rate_coefficient(energy=150**2) / 300 == pytest.approx(
        3 * np.pi * 300 ** (-2 / 3), rel=1e-3
    )
    langevin = 2 ** (7 / 3) * math.sqrt(np.pi) * math.gamma(2 / 3) * 2500 ** (1 / 6)
    assert plain().rate_coefficient(temperature=2500) == pytest.approx(langevin, rel=2e-3)
    assert limits.langevin_limit(plain(), np.array(2500.0), True) == pytest.approx(langevin)
    weak = plain(0, 0.01)
    ratio = weak.rate_coefficient(energy=1e4) / limits.langevin_limit(weak, np.array(1e4), False)
    assert 1.1 < ratio < 1.2


def test_fifty_waves_suffice_up_to_the_limits():
    """The last wave's share bounds those above it, which fall by over a factor 2 each."""
    assert plain().thermal_rate(sums.MAX_TEMPERATURE, l=50) < 2e-9 * plain().thermal_rate(
        sums.MAX_TEMPERATURE
    )
    energy = sums.MAX_TOTAL_K**2
    assert plain().rate(energy, l=50) < 2e-9 * plain().rate(energy)


@pytest.mark.parametrize(
    ("statistics", "waves", "g"), [("distinguishable", 1, 1), ("fermions", 2, 2)]
)
def test_the_totals_are_sums_over_the_models_waves(statistics, waves, g):
    pair, k = plain(0.3, 0.05, statistics), np.array([0.02, 6])
    ls = range(waves - 1, 51, waves)
    rate, elastic = (
        g * sum(f(l, k, s=0.3, y=0.05) for l in ls) for f in (MODEL.loss_rate, MODEL.cross_section)
    )
    assert pair.rate_coefficient(energy=k**2) == pytest.approx(rate, rel=1e-10)
    assert pair.elastic_cross_section(energy=k**2) == pytest.approx(elastic, rel=1e-8)


def test_the_elastic_sum_goes_on_above_fifty_waves():
    near = sum(MODEL.cross_section(l, 90, s=0, y=1) for l in range(51))
    last = MODEL.cross_section(50, 90, s=0, y=1)
    beyond = sum(last * (50.5 / (l + 0.5)) ** 9 for l in range(51, 500))
    assert plain().elastic_cross_section(energy=8100) - near == pytest.approx(beyond, rel=0.03)
    with pytest.raises(InputError, match="more than the 50 partial waves"):
        plain().elastic_cross_section(energy=101**2)


@pytest.mark.parametrize(("l", "s", "y"), [(2, 1.05, 1e-5), (5, 2.5, 1e-7)])
def test_a_narrow_resonance_in_a_thermal_average(l, s, y):
    """Against Simpson's rule on points that crowd about the peak."""
    k = np.linspace(0.3, barrier.top(l), 400)
    for _ in range(4):
        peak = k[(MODEL.loss_rate(l, k, s=s, y=y) / MODEL.loss_rate(l, k, s=s, y=1)).argmax()]
        k = peak + np.linspace(-1, 1, 21) * (k[1] - k[0])
    u = np.linspace(*np.arcsinh((np.array([1e-3, 12]) - peak) / 1e-6), 6001)
    k = peak + 1e-6 * np.sinh(u)
    outer = sums.AtEnergies({l: 1}, k, False, 1e-20)
    rate = outer(sums.inner_of(math.atan2(1, s - 1), np.array([y])))
    expected = simpson(
        4 / np.sqrt(np.pi) * k**2 / 8 * np.exp(-(k**2) / 4) * rate * 1e-6 * np.cosh(u), x=u
    )
    assert plain(s, y).thermal_rate(4, l=l) == pytest.approx(expected, rel=1e-8, abs=0)


def test_the_thermal_elastic_cross_section():
    pair, k = plain(0.3, 0, "bosons"), np.linspace(0, 3.5, 701)
    weights = k**3 * np.exp(-4 * k**2)
    expected = simpson(weights * pair.elastic_cross_section(energy=k**2), x=k) / simpson(
        weights, x=k
    )
    assert pair.elastic_cross_section(temperature=0.25) == pytest.approx(expected, rel=1e-7)
    assert pair.elastic_cross_section(temperature=0) == pytest.approx(
        8 * np.pi * (0.3 * 0.4779887975) ** 2
    )
    assert pair.thermal_rate(0.25) == 0


def test_predict(cli, tmp_path):
    flags = (*FLAGS, "--statistics", "bosons", "--temperature", "1.5,40")
    record = json.loads(cli(*flags, "--json", "--plot", tmp_path / "curve.png").out)
    scale = constants.hbar**2 / (2 * MU * BETA6**2) / constants.k * 1e6
    rates = plain(statistics="bosons").rate_coefficient(temperature=np.array([1.5, 40]) / scale)
    assert record["K"] == pytest.approx(
        1e6 * rates * constants.hbar * BETA6 / (2 * MU), rel=1e-7, abs=0
    )
    assert record["K"] == pytest.approx(
        2 * np.sum([record[f"beta_{l}"] for l in record["waves"]], axis=0), rel=1e-9, abs=0
    )
    assert record["energy_scale"] == pytest.approx(scale, rel=1e-7)
    assert record["mean_scattering_length"] == pytest.approx(A_BAR / BOHR, rel=1e-7)
    assert record["rate_equation"] == "dn/dt = -K n^2"
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")
    assert f"{record['K'][0]:.6e}" in cli(*flags).out


def test_a_cross_section_that_needs_more_waves_is_left_out(cli):
    record = json.loads(
        cli(*FLAGS, "--energy", "1,50000", "--set", "s=inf", "--set", "y=0.1", "--json").out
    )
    assert all(record["K"])
    assert [x is None for x in record["elastic_cross_section"]] == [False, True]
    assert "taken as distinguishable" in record["warnings"][0]
    assert "needs more waves" in record["warnings"][1]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--set", "s=1", "--set", "y=1.2"), "y must lie between 0"),
        (("--set", "y=0.5"), "needs s as well"),
        (("--set", "z=0.5"), "unknown parameter"),
        (("--set", "s=nan", "--set", "y=0.5"), "real numbers"),
        (("--set", "s=1", "--set", "y=1e-12"), "y >= 1e-08"),
        (("--c6", -5), "must be positive"),
        (("--c6", "5 bohr"), "not a unit of C6"),
        (("--masses", "6Li", "7Li", "--statistics", "fermions"), "equal masses"),
        (("--temperature", 9000), "above 8318 uK"),
        (("--plot", "curve.txt"), ".pdf, .png or .svg"),
    ],
)
def test_refusals(cli, flags, words):
    assert cli(*FLAGS, "--temperature", 1, *flags).refused(words)


def test_flags_of_this_model_go_with_no_other(cli):
    assert cli("predict", "table-iii", "--energy", 1, "--unit", "mK", "--c6", 1).refused(
        "c6 goes only"
    )
    assert cli("predict", "van-der-waals", "--energy", 1, "--unit", "mK").refused(
        "--c6 and --masses"
    )


def test_c6_with_a_unit():
    wave_number = constants.value("hartree-inverse meter relationship") / 100
    text = f"{1950 * wave_number * (BOHR * 1e10) ** 6} cm^-1 Å^6"
    assert units.c6_of(text) == pytest.approx(1950, rel=1e-8)
    assert units.c6_of("1950 a.u.") == units.c6_of("1950 Eh a0^6") == pytest.approx(1950)
    assert units.c6_of(f"{C6} J m^6") == pytest.approx(140000, rel=1e-8)


@pytest.mark.parametrize(
    ("text", "mass"),
    [
        ("40K87Rb", 126.87318),
        ("6Li2", 12.03025),
        ("Cs2", 265.8109),
        ("⁶Li₂", 12.03025),
        ("NaCs", 155.89522),
        ("23Na-40K", 62.95377),
        ("16OH", 17.00274),
        ("1H2", 2.01565),
        ("H2", 2.0141),
        ("1D2", 100),
    ],
)
def test_molecules(text, mass):
    assert atomic_mass(text) == pytest.approx(mass, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "words"), [("CO", "write Co"), ("KRb", "as in 39K"), ("Rb87Cs133", "a molecule such")]
)
def test_a_doubtful_molecule_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        atomic_mass(text)
