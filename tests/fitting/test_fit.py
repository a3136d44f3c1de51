from dataclasses import replace

import numpy as np
import pytest
from scipy import constants

import jostle
from jostle import InputError, LossModel, Shape
from jostle.fitting.observations import Observations
from jostle.fitting.parameters import Wave
from jostle.fitting.problem import Problem

TABLE_III = jostle.loss_model("table-iii")
NEON = ("20Ne", "21Ne")
E = np.geomspace(0.01, 100, 60)
K = np.linspace(0.02, 1, 80)
BOHR = constants.value("Bohr radius")
MASS = TABLE_III.reduced_mass * constants.atomic_mass


def noise(seed, size=E.size):
    return 1 + 0.02 * np.random.default_rng(seed).standard_normal(size)


def neon(seed, waves=range(3)):
    rates = {f"beta_{l} (cm^3/s)": TABLE_III.rate(E, "mK", l=l) * noise([seed, l]) for l in waves}
    return {"E (mK)": E} | rates


def values(result):
    return np.array([estimate.value for estimate in result.parameters.values()])


def said(result, words):
    return any(words in sentence for sentence in (*result.warnings, *result.notes))


@pytest.mark.external
def test_table_iii_is_recovered_with_honest_uncertainties():
    truth = [0.1477, 0.0408, 57.3641, 0.1326, 0, -0.0198, 76.8736]
    truth += [2.3141, 0.0304, -0.01, -64.7843, -642.3825]
    covered = []
    for seed in range(30):
        result = jostle.fit(neon(seed), masses=NEON)
        assert result.rms_log_residual < 0.023
        assert not result.poor
        assert result.parameters["pole_re_1"].status == "undetermined"
        assert said(result, "do not determine pole_re_1")
        covered += [
            abs(estimate.value - true) <= estimate.uncertainty
            for estimate, true in zip(result.parameters.values(), truth, strict=True)
            if estimate.status == "determined"
        ]
    assert len(covered) > 300
    assert 0.60 <= np.mean(covered) <= 0.76
    assert said(result, "bound from a virtual")


def test_uncertainties_and_correlations_are_those_of_curve_fit():
    from scipy.optimize import curve_fit

    def curve(k, a, re, im, c):
        return (
            6
            * np.pi
            * (a * k / abs((k - re - 1j * im) * (k + re - 1j * im))) ** 2
            * np.exp(c * k**2)
        )

    truth = 0.01, 0.4, -0.2, 1
    errors = 0.02 * curve(K, *truth) + 1e-4
    rate = np.random.default_rng(4).normal(curve(K, *truth), errors)
    assert rate.min() < 0
    best, covariance = curve_fit(curve, K, rate, truth, errors, True)
    result = jostle.fit({"k": K, "beta_1": rate, "beta_1_err": errors})
    sigmas = np.sqrt(np.diag(covariance))
    assert values(result) == pytest.approx(best, rel=1e-5)
    assert [e.uncertainty for e in result.parameters.values()] == pytest.approx(sigmas, rel=5e-3)
    assert result.correlation == pytest.approx(covariance / np.outer(sigmas, sigmas), abs=1e-3)
    assert result.chi_squared == pytest.approx(np.sum(((rate - curve(K, *best)) / errors) ** 2))


@pytest.mark.parametrize("thermal", [False, True])
def test_the_jacobian(thermal):
    waves = Wave(0, "one_pole", 2, 1.0), Wave(0, "off_axis", 0, 1.0), Wave(3, "two_pole", 6, 1.0)
    at = np.array([0, -1, 0.3, -0.5, 0.2, -1, 0.4, 0.3, -2, 0.2, -0.1, -0.3])
    observed = Observations.of(K[::8], np.nan, np.nan)
    problem = Problem(waves, (0.5, 1, 1), K[::8], observed, thermal, at - 1, at + 1)
    slopes = [
        (problem.model(at + h)[0] - problem.model(at - h)[0]) / 2e-5 for h in 1e-5 * np.eye(12)
    ]
    assert problem.model(at)[1] == pytest.approx(np.transpose(slopes), abs=1e-5)


@pytest.mark.parametrize("points", [80, 3000])
@pytest.mark.parametrize(
    "shape",
    [
        Shape(0, "one_pole", 1e-8, 0.04j, (0,)),
        Shape(0, "off_axis", 0.01, 0.1 - 0.3j, (-1,)),
        Shape(1, "two_pole", 1e-4, 0.333 - 0.001j, (2,)),
        Shape(5, "two_pole", 0.01, 0.7 - 0.02j, (1, -2, 0.5)),
    ],
)
def test_an_exact_curve_needs_no_starting_values(shape, points):
    k = np.linspace(0.02, 1, points)
    options = {"orders": 2 * len(shape.background), "off_axis": shape.form == "off_axis"}
    result = jostle.fit({"k": k, f"beta_{shape.l}": shape.rate(k)}, **options)
    (found,) = result.model.shapes
    assert (found.pole, found.amplitude) == pytest.approx((shape.pole, shape.amplitude), 1e-6, 0)
    assert not result.warnings


def test_the_same_data_in_any_unit():
    joules = E * 1e-3 * constants.k
    k = np.sqrt(2 * MASS * joules) / constants.hbar
    rate = neon(1)["beta_2 (cm^3/s)"]
    sigma = rate * 1e-6 * MASS / (constants.hbar * k)
    expected = values(jostle.fit({"E (mK)": E, "beta_2 (cm^3/s)": rate}, masses=NEON))
    for table, options in [
        ({"E [uK]": 1e3 * E, "beta_2 [m^3/s]": 1e-6 * rate}, {}),
        (
            {"energy": joules / constants.h / 1e6, "beta2": rate},
            {"x_unit": "MHz", "y_unit": "cm^3/s"},
        ),
        (
            {"E (cm^-1)": joules / constants.h / constants.c / 100, "sigma_2 (cm^2)": 1e4 * sigma},
            {},
        ),
        ({"E_eV": joules / constants.e, "sigma_2_au2": sigma / BOHR**2}, {}),
        (
            {
                "E (hartree)": joules / constants.value("Hartree energy"),
                "sigma_2 (Å²)": 1e20 * sigma,
            },
            {},
        ),
        ({"k (1/nm)": 1e-9 * k, "sigma_2 (m^2)": sigma}, {"masses": None}),
        ({"T (K)": E / 1e3, "l": 0 * E + 2, "beta (cm^3/s)": rate}, {"abscissa": "energy"}),
    ]:
        assert values(jostle.fit(table, **{"masses": NEON} | options)) == pytest.approx(
            expected, 1e-5
        )
    in_metres = jostle.fit(neon(1, [2]), masses=NEON, length_unit="m").model
    assert in_metres.shapes[0].pole * BOHR == pytest.approx(complex(*expected[1:3]), rel=1e-5)


def test_unsorted_and_repeated_rows():
    table = neon(2, [0])
    order = np.random.default_rng(0).permutation(2 * E.size) % E.size
    twice = jostle.fit({name: column[order] for name, column in table.items()}, masses=NEON)
    assert values(twice) == pytest.approx(values(jostle.fit(table, masses=NEON)), rel=1e-5)
    assert not twice.warnings


@pytest.mark.parametrize("statistics", ["distinguishable", "bosons", "fermions"])
def test_a_total(statistics):
    model = replace(TABLE_III, statistics=statistics)
    table = {"E (mK)": E, "beta (cm^3/s)": model.rate(E, "mK") * noise(3)}
    result = jostle.fit(table, masses=NEON, statistics=statistics)
    assert result.rms_log_residual <= np.sqrt(np.mean(np.log(noise(3)) ** 2))
    assert result.model.rate(E, "mK") == pytest.approx(model.rate(E, "mK"), rel=0.04, abs=0)


def test_data_against_temperature_show_a_narrow_resonance():
    shape = Shape(2, "two_pole", 0.001, 0.5 - 0.002j)
    model = LossModel((shape,), TABLE_III.reduced_mass, "bohr")
    kelvin = np.geomspace(0.03, 10, 50)
    table = {"T (K)": kelvin, "beta_2 (cm^3/s)": model.thermal_rate(kelvin, "K", l=2)}
    result = jostle.fit(table, masses=NEON, orders=0)
    assert result.model.shapes[0].pole == pytest.approx(shape.pole, abs=1e-5)
    assert "temperature" in result.plot().axes[1].get_xlabel()


def test_fixed_and_bounded_parameters():
    options = {"fix": {"pole_re_1": 0, "re_c_0": 57.3641}, "bounds": {"pole_im_1": (None, -0.021)}}
    result = jostle.fit(neon(4, [0, 1]), masses=NEON, **options)
    found = {name: (e.value, e.status) for name, e in result.parameters.items()}
    assert (found["pole_re_1"], found["re_c_0"]) == ((0, "fixed"), (57.3641, "fixed"))
    assert found["pole_im_1"] == (pytest.approx(-0.021), "at bound")
    assert found["binding_0"] == (pytest.approx(0.0408, rel=0.02), "determined")
    assert np.isnan(result.correlation[2]).all()


def test_a_pole_far_outside_the_data_is_not_determined():
    result = jostle.fit(neon(5, [0]), masses=NEON, x_range=(0, "100 uK"))
    assert result.parameters["binding_0"].status == "undetermined"
    assert said(result, "45 of 60 rows lie outside")
    flat = jostle.fit({"k": K, "beta_0": 0 * K + 1e-3}, orders=0)
    assert {estimate.status for estimate in flat.parameters.values()} == {"undetermined"}


def test_a_poor_fit_is_called_so():
    smooth = 1e-3 / (K**2 + 0.1)
    wavy = smooth * (1 + 0.04 * np.sin(20 * K)) * noise(6, 80)
    for columns, words in [
        ({"beta_0": wavy}, "trend"),
        ({"beta_0": wavy, "error (%)": 0 * K + 2}, "chi-squared"),
        ({"beta_0": smooth * noise(6, 80) ** 8}, "rms of"),
    ]:
        result = jostle.fit({"k": K} | columns)
        assert result.poor
        assert "poor" in result.warnings[0]
        assert words in result.warnings[0]
    assert not jostle.fit({"k": K, "beta_0": wavy, "d_beta_0": 0.04 * wavy}).poor


@pytest.mark.parametrize("l", [0, 2])
@pytest.mark.parametrize(("probability", "broken"), [(0.99, False), (1.01, True)])
def test_unitarity(l, probability, broken):
    shape = Shape(l, "two_pole", 1, 0.5 - 0.1j) if l else Shape(0, "one_pole", 1, 0.3j)
    limit = 2 * np.pi * (2 * l + 1) / K
    rates = shape.rate(K) * probability / (shape.rate(K) / limit).max()
    assert said(jostle.fit({"k": K, f"beta_{l}": rates}), "unitarity") == broken


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fix": {"binding0": 1}}, "did you mean 'binding_0'"),
        ({"fix": {"binding_0": -1}}, "positive"),
        ({"fix": {"pole_re_1": -1}}, "positive"),
        ({"fix": {"re_c_0": np.nan}}, "finite"),
        ({"bounds": {"pole_im_1": (0.1, 1)}}, "negative"),
        ({"bounds": {"re_c_0": (2, 1)}}, "lower end"),
        ({"orders": 3}, "--orders"),
        ({"orders": (2, 2)}, "--orders"),
        ({"waves": [4]}, "no data"),
        ({"waves": [1], "statistics": "bosons"}, "do not collide"),
        ({"x_unit": "K"}, "contradicts"),
        ({"x_range": (200, 300)}, "0.01 to 100 mK"),
        ({"masses": "20Ne"}, "two atoms"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        jostle.fit(neon(0), **{"masses": NEON} | options)


@pytest.mark.parametrize("has_errors", [False, True])
def test_a_parameter_that_a_better_order_moves_is_not_determined(has_errors):
    k = np.linspace(0.02, 1, 200)
    rate = jostle.Shape(0, "one_pole", 1, 0.3j, (-1, 0.25)).rate(k)
    table = {"k": k, "beta_0": rate * np.random.default_rng(0).normal(1, 0.005, len(k))}
    table |= {"error": 0.005 * rate} if has_errors else {}
    low, right = (jostle.fit(table, orders=order) for order in (2, 4))
    assert (
        abs(low.parameters["binding_0"].value - 0.3) > 3 * low.parameters["binding_0"].uncertainty
    )
    assert low.parameters["binding_0"].status == "undetermined"
    assert any("a higher order fits significantly better" in text for text in low.warnings)
    assert {estimate.status for estimate in right.parameters.values()} == {"determined"}


def test_a_total_cross_section_and_k_are_the_textbooks():
    k = np.linspace(0.02, 1, 20)
    beta_0 = jostle.Shape(0, "one_pole", 0.1, 0.3j).rate(k)
    for statistics, g in (("distinguishable", 1), ("bosons", 2)):
        for header, values in (("sigma", g * beta_0 / (2 * k)), ("K2", g * beta_0)):
            fit = jostle.fit({"k": k, header: values}, waves=[0], orders=0, statistics=statistics)
            assert fit.parameters["amplitude_0"].value == pytest.approx(0.1)
