import json
import pickle
from dataclasses import replace
from pathlib import Path

import mpmath
import numpy as np
import pint
import pytest
from scipy import constants, stats

import jostle
from jostle import InputError, LossModel, Shape
from jostle.fitting.thermal import share_below

TABLE_III = jostle.loss_model("table-iii")
VERSION_1 = Path(__file__).parents[1] / "data" / "fit_version_1.json"


def test_table_iii():
    assert TABLE_III.rate(1, "mK") == pytest.approx(1.903e-11, rel=3e-4, abs=0)
    in_angstrom = replace(TABLE_III, length_unit="angstrom")
    assert in_angstrom.rate(1, "mK") == pytest.approx(5.28e-11, rel=1e-3, abs=0)
    assert pickle.loads(pickle.dumps(TABLE_III)) == TABLE_III


def test_totals():
    s, p, d = (TABLE_III.rate(2, "mK", l=l) for l in range(3))
    for statistics, total in {
        "distinguishable": (s + p + d) / 2,
        "bosons": s + d,
        "fermions": p,
    }.items():
        assert replace(TABLE_III, statistics=statistics).rate(2, "mK") / total == pytest.approx(1)


def test_any_wave_and_order():
    k, pole = 0.7, 0.5 - 0.1j
    s12 = 2 * k**7.5 * np.exp((k**2 - 2 * k**4 + 3 * k**6 - k**8) / 2)
    s12 /= (pole.conjugate() + k) * (pole - k)
    shape = Shape(7, "two_pole", 2, pole, (1, -2, 3, -1))
    assert shape.rate(k) == pytest.approx(2 * np.pi * 15 * abs(s12) ** 2 / k, rel=1e-13)


def test_the_off_axis_form_is_that_of_a_complex_scattering_length():
    k, length = np.array([0.01, 0.3, 2]), 3 - 1.5j
    s = (1 - 1j * k * length) / (1 + 1j * k * length)
    pole = 1j / length
    shape = Shape(0, "off_axis", 2 * 1.5**0.5 * abs(pole), -pole)
    assert shape.rate(k) == pytest.approx(2 * np.pi * (1 - abs(s) ** 2) / k)


@pytest.mark.parametrize(
    ("shape", "temperature"),
    [
        (Shape(0, "one_pole", 1, 1e-4j, (0.9,)), 1),
        (Shape(0, "off_axis", 1, 2 - 1j), 1e-6),
        (Shape(2, "two_pole", 1, 1.3 - 1e-8j, (0.2, -0.1)), 0.5),
        (Shape(1, "two_pole", 1, 4 - 1e-9j), 0.6),
        (Shape(9, "two_pole", 1, 1 - 1j, (-30,)), 100),
        (Shape(0, "one_pole", 1, 1j, (-1e4,)), 100),
    ],
)
def test_thermal_averages_against_an_integral_over_energy(shape, temperature):
    def integrand(energy):
        k, pole = mpmath.sqrt(energy), mpmath.mpc(shape.pole)
        factor = (k + pole) * (k - pole.conjugate() if shape.l else 1)
        exponent = sum(c * energy**n for n, c in enumerate(shape.background, 1))
        rate = 2 * mpmath.pi * (2 * shape.l + 1) * energy**shape.l / abs(factor) ** 2
        return rate * k * mpmath.exp(exponent - energy / temperature)

    steps = [10.0**n for n in range(-9, 4)]
    breaks = {0, *steps, *(shape.pole.real**2 + s * x for x in [0, *steps] for s in (-1, 1))}
    with mpmath.workdps(20):
        integral = mpmath.quad(integrand, sorted(x for x in breaks if x >= 0), maxdegree=5)
    expected = float(integral) * 2 / np.sqrt(np.pi) / temperature**1.5
    found = LossModel((shape,)).thermal_rate(temperature, l=shape.l)
    assert found == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_thermal_p_wave_rate_is_that_at_three_halves_k_t():
    ratio = TABLE_III.thermal_rate(1, "nK", l=1) / TABLE_III.rate(
        1.5 * constants.k * 1e-9, "J", l=1
    )
    assert ratio == pytest.approx(1, rel=1e-4)


def test_divergence_is_reported():
    with pytest.warns(RuntimeWarning, match="l = 1 diverge above 0.11 K"):
        rates = TABLE_III.thermal_rate([0, 0.1, 0.12], "K")
    assert np.isfinite(rates).tolist() == [True, True, False]
    plain, growing = (LossModel((Shape(0, "one_pole", 1, 1j, (0, e)),)) for e in (0, 1e-9))
    with pytest.warns(RuntimeWarning, match="cut off"):
        assert growing.thermal_rate(1) == pytest.approx(plain.thermal_rate(1))
    with pytest.warns(RuntimeWarning, match="diverge at 1e"):
        assert growing.thermal_rate(1e5) == np.inf


def test_weight_outside_the_fitted_range_is_reported():
    model = LossModel((Shape(0, "one_pole", 1, 1j),), k_range=(0.1, 1))
    assert model.thermal_rate(0.2) > 0
    for temperature in (1e-3, 3):
        with pytest.warns(RuntimeWarning, match="most of the thermal weight"):
            model.thermal_rate(temperature)
    with pytest.warns(RuntimeWarning, match="1 of the 2 energies"):
        model.rate([0.5, 2])


@pytest.mark.parametrize("k", [0, 0.1, 1, 3, 9])
def test_the_share_of_slow_collisions_is_maxwells(k):
    assert share_below(k, 2) == pytest.approx(stats.maxwell.cdf(k, scale=2 / np.sqrt(2)), 1e-10)


def test_the_weight_outside_the_fitted_range_is_maxwells_if_the_rate_falls():
    model = LossModel((Shape(0, "one_pole", 1, 0.01j),), k_range=(0, 0.7))
    outside = stats.maxwell.sf(0.7, scale=1 / np.sqrt(2))
    with pytest.warns(RuntimeWarning, match=f"up to {outside:.0%}"):
        model.thermal_rate(1)


@pytest.mark.parametrize("energy", [[pint.Quantity(2, "m/cm")], np.ma.array([1, 2], mask=[0, 1])])
def test_units_and_masks_are_not_dropped(energy):
    with pytest.raises(InputError, match="plain real numbers"):
        TABLE_III.rate(energy, "mK")


@pytest.mark.parametrize("arguments", [(1,), (1, "cm"), (-1, "mK"), ("1", "mK"), (1j, "mK")])
def test_bad_energies(arguments):
    with pytest.raises(InputError, match="energy"):
        TABLE_III.rate(*arguments)


def test_a_fit_of_version_1_still_loads():
    model = jostle.loss_model(VERSION_1)
    assert [shape.form for shape in model.shapes] == ["off_axis", "two_pole", "two_pole"]
    assert model.rate(1.259, "mK", l=0) == pytest.approx(1.742457e-12, rel=0.01, abs=0)  # its data


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 3}, "newer jostle"),
        ({"format": "other"}, "not a fit"),
        ({"waves": [{"l": 0}]}, "'pole' is missing"),
        ({"waves": []}, "no partial wave"),
        ({"reduced_mass": -1}, "reduced_mass"),
        ({"reduced_mass": 10**400}, "reduced_mass"),
        ({"length_unit": "mK"}, "length_unit"),
        ({"k_range": ["a", 1]}, "k_range"),
    ],
)
def test_a_damaged_fit(tmp_path, change, message):
    (path := tmp_path / "fit.json").write_text(
        json.dumps(json.loads(VERSION_1.read_text()) | change)
    )
    with pytest.raises(InputError, match=message):
        jostle.loss_model(path)
