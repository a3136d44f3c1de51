"""Error bars, limits, names and physical results. All data are synthetic."""

import numpy as np
import pytest
from scipy.optimize import least_squares

import jostle
from jostle import InputError, LossModel, Shape
from jostle.fitting.van_der_waals.derived import _Peak

NEON = ("20Ne", "21Ne")
E = np.geomspace(10, 30_000, 10)
TRUE = 2e-11 / (1 + E / 4000)
NOISY = TRUE * np.random.default_rng(1).normal(1, 0.1, len(E))
BARS = 0.05 * TRUE + 5e-13
BASE = {"E (uK)": E, "K2 (cm^3/s)": NOISY}


def fitted(table, **options):
    return jostle.fit(table, **{"masses": NEON, "orders": 0, "waves": [0]} | options)


def curve(x, at=E):
    return 1e-11 * x[0] / (1 + at / (1000 * x[1]))


def by_scipy(residuals):
    found = least_squares(residuals, [2, 4], xtol=1e-14, ftol=1e-14, gtol=1e-14)
    sigma = np.sqrt(np.linalg.inv(found.jac.T @ found.jac)[0, 0])
    return pytest.approx((1e-11 * found.x[0], 1e-11 * sigma, 2 * found.cost), rel=1e-4, abs=0)


def summary(fit):
    rate = fit.derived["K_threshold"]
    return rate.value, rate.uncertainty, fit.chi_squared


@pytest.mark.parametrize(
    "columns",
    [
        *({name: BARS} for name in ("dK2", "σ_K2", "sigma", "ΔK2", "yerr", "Std. Dev.", "u(K2)")),
        *({name: BARS} for name in ("K2err", "±", "uncertainty (cm^3/s)", "err_stat", "SEM")),
        {"error (1e-12 cm^3/s)": 1e12 * BARS},
        {"xerr": E, "E_err": E, "err_sys": 9 * BARS, "K2_error": BARS},
        *({name: BARS} for name in ("e_K2", "s.e.", "yEr±", "stat", "Fehler", "1σ")),
        {"error (95% CL)": 1.959964 * BARS, "N": E, "error": E},
        {"ylow": NOISY - BARS, "yhigh": NOISY + BARS},
        {"err-": -BARS, "err+": BARS},
        {"K2_low": NOISY - BARS, "K2_high": NOISY + BARS},
        {"K2 (cm^3/s)": [f"{y} ± {bar}" for y, bar in zip(NOISY, BARS, strict=True)]},
    ],
    ids=lambda columns: ",".join(columns),
)
def test_error_bars_under_any_name_give_the_ordinary_chi_squared(columns):
    assert summary(fitted(BASE | columns)) == by_scipy(lambda x: (curve(x) - NOISY) / BARS)


def test_error_bars_may_open_the_table():
    table = dict(reversed((BASE | {"error": BARS}).items()))
    assert summary(fitted(table)) == by_scipy(lambda x: (curve(x) - NOISY) / BARS)


def test_an_asymmetric_bar_counts_towards_the_curve():
    fit = fitted(BASE | {"err_low": BARS, "err_high": 3 * BARS})
    bars = lambda x: np.where(curve(x) > NOISY, 3 * BARS, BARS)  # noqa: E731
    assert summary(fit) == by_scipy(lambda x: (curve(x) - NOISY) / bars(x))


@pytest.mark.parametrize("model", ["shapes", "van-der-waals"])
def test_pairs_of_points_about_a_curve_give_that_curve(model):
    """At 120 % noise, half of them are negative."""
    options = (
        {"model": model, "c6": 1950, "orders": None, "waves": None} if model != "shapes" else {}
    )
    true = TRUE
    if options:
        true = 2 * jostle.loss_model(model, c6=1950, masses=NEON, s=0.6, y=0.1).rate(E, "uK")
    both = np.tile(true, 2)
    values = both * np.repeat([-0.2, 2.2], len(E))
    table = {"E (uK)": np.tile(E, 2), "K2 (cm^3/s)": values}
    for bars in ({"error": 1.2 * both}, {"error (%)": np.full(len(both), 120)}):
        fit = fitted(table | bars, **options)
        assert 2 * fit.model.rate(E, "uK") == pytest.approx(true, rel=1e-3, abs=0)
        assert fit.chi_squared == pytest.approx(len(both), rel=1e-3)
    assert fit.plot().axes[0].get_ylim()[0] < values.min()


def test_bars_that_are_a_share_of_the_values_belong_to_the_curve():
    relative = summary(fitted(BASE | {"rel_err": 0 * E + 0.1}))
    rounded = [float(f"{0.1 * y:.2g}") for y in NOISY]
    for name, share in (("%", 10), ("dK2/K2", 0.1)):
        assert summary(fitted(BASE | {name: 0 * E + share})) == pytest.approx(relative, 1e-9, 0)
    assert summary(fitted(BASE | {"error": 0.1 * NOISY})) == pytest.approx(relative, 1e-6, 0)
    assert summary(fitted(BASE | {"error": rounded}))[0] == pytest.approx(relative[0], 2e-3, 0)


def test_a_limit_counts_only_where_it_is_broken():
    def with_limit(limit):
        return fitted(
            {"E (uK)": [*E, 1e5], "K2 (cm^3/s)": [*NOISY, f"<{limit}"], "error": [*BARS, 2e-14]}
        )

    kept, plain = with_limit(2e-12), fitted(BASE | {"error": BARS})
    assert (*summary(kept), kept.degrees_of_freedom) == pytest.approx((*summary(plain), 8), 1e-6, 0)
    broken = with_limit(6e-13)
    expected = by_scipy(lambda x: [*(curve(x) - NOISY) / BARS, (curve(x, 1e5) - 6e-13) / 2e-14])
    assert summary(broken) == expected
    assert any("breaks 1 of the limits" in text for text in with_limit(1e-13).warnings)
    marked = {"E (uK)": [*E, 1e5], "K2 (cm^3/s)": [*NOISY, 2e-12], "upper limit": [0] * 10 + [1]}
    assert summary(fitted(marked))[:2] == pytest.approx(summary(fitted(BASE))[:2], 1e-6, 0)


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ({r"$E_\mathrm{cm}$ ($\mu$K)": E, r"$K_2$ ($10^{-11}$ cm$^3$/s)": 1e11 * NOISY}, {}),
        ({"E/kB (muK)": E, "loss coefficient (cm3 molecule-1 s-1)": NOISY}, {}),
        ({"E (uK)": E, "K2 x 10^11 (cm^3/s)": 1e11 * NOISY, "max": E}, {}),
        ({"E (uK)": E, "K2/1e-11 (cm^3/s)": 1e11 * NOISY, "tau": E, "error": E}, {}),
        ({"E (uK)": E, "K2_a (cm^3/s)": NOISY, "K2_b (cm^3/s)": E}, {"y": "K2_a"}),
        ({"E (uK)": [*E, 5], "K2 (Ne) (cm^3/s)": [*NOISY, "n/a"]}, {"y": 2}),
        ({"E": E, "K": NOISY}, {"x_unit": "uK", "y_unit": "cm^3/s"}),
        ({"E (uK)": E, "T (K)": 0 * E + 1, "beta (cm^3/s)": NOISY / 2}, {}),
        ({"E_lab (uK)": E * (1 + 19.99244018 / 20.99384669), "L2 (cm^3/s)": NOISY}, {}),
        ({"a (eV)": E * 8.617333262e-11, "b (cm^3/s)": NOISY, "K2": E}, {"x": "a", "y": 2}),
        ({"a": E, "b": NOISY}, {"x": "a=E (uK)", "y": "b=beta_0 (cm^3/s)"}),
    ],
)
def test_names(table, options):
    found, expected = (fit.model.rate(E, "uK") for fit in (fitted(table, **options), fitted(BASE)))
    assert found == pytest.approx(expected, rel=1e-6, abs=0)


def test_waves_at_their_own_energies(tmp_path):
    model = jostle.loss_model("table-iii")
    s, p = (model.rate(E, "uK", l=l) for l in (0, 1))
    gaps = {"E (uK)": E, "beta_0 (cm^3/s)": s, "beta_1 (cm^3/s)": np.where(E > 50, p, np.nan)}
    beside = {"E (uK)": E, "beta_0 (cm^3/s)": s, "E (mK)": [*E[2:] / 1e3, "", ""]}
    beside["beta_1 (cm^3/s)"] = [*p[2:], "", ""]
    with (path := tmp_path / "blocks.dat").open("w") as file:
        np.savetxt(file, np.c_[E, s][:5], header="E(uK) beta_0(cm^3/s)")
        np.savetxt(file, np.c_[E / 1e3, s, p][5:], header="E(mK) beta_0(cm^3/s) beta_1(cm^3/s)")
        np.savetxt(file, np.c_[E, p / 1e6][2:5], header="E(uK) beta_1(m^3/s)")
    for data in (gaps, beside, path):
        fit = jostle.fit(data, masses=NEON, fix={"pole_re_1": 0})
        assert fit.degrees_of_freedom == 18 - 6
        assert fit.model.rate(E[2:], "uK", l=1) == pytest.approx(p[2:], rel=1e-5, abs=0)


def test_a_short_total_gets_fewer_waves():
    fit = jostle.fit({"E (uK)": E, "K2 (cm^3/s)": TRUE}, masses=NEON)
    assert [shape.l for shape in fit.model.shapes] == [0]
    assert any("too few for all the waves" in note for note in fit.notes)


def test_what_may_be_a_mistake_gets_a_warning(tmp_path):
    def warned(table, words, **options):
        return any(words in text for text in fitted(table, **options).warnings)

    twice = {name: np.tile(column, 2) for name, column in BASE.items()}
    assert warned(twice | {"B (G)": np.repeat([1, 2], 10)}, "--where 'B=1'")
    assert not warned(twice | {"B (G)": np.repeat([1, 2], 10)}, "--where", where={"B": 2})
    assert warned(BASE | {"variance": BARS**2}, "may be an uncertainty")
    assert warned(BASE | {"Unsicherheit": BARS}, "may be an uncertainty")
    assert warned({"E (uK)": E, "β₂ (cm^3/s)": TRUE}, "taken as the partial wave l = 2", waves=None)
    with (path := tmp_path / "two.dat").open("w") as file:
        for _ in range(2):
            np.savetxt(file, np.c_[E, NOISY], header="E(uK) K2(cm^3/s)")
    assert warned(path, "--lines 2:11")


def test_a_cross_section_without_a_unit_is_no_uncertainty():
    assert fitted(BASE | {"sigma": E}).chi_squared is None


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"B (G)": E, "K2 (cm^3/s)": NOISY}, "a rate against a field cannot be fitted"),
        (BASE | {"err_low": BARS}, "no column is the other"),
        (BASE | {"error": 0 * BARS}, "index 0, column 3.*positive uncertainty"),
        (BASE | {"error": E}, "out of all proportion"),
        (BASE | {"K2 (cm^3/s)": -NOISY, "error": BARS}, "no positive value"),
        ({"E (uK)": E, "K3 (cm^3/s)": NOISY}, "loss of more bodies"),
        ({"E x 10^3 (uK)": E, "K2 (cm^3/s)": NOISY}, "times or over 1e3"),
        ({"E (uK)": E, "loss": NOISY}, "--y 2=K2"),
    ],
)
def test_refusals(table, message):
    with pytest.raises(InputError, match=message):
        fitted(table)


def peak_of(energy, values):
    above = energy[values > values.max() / 2]
    return pytest.approx((energy[values.argmax()], np.ptp(above)), rel=0.01)


def resonance(fit, l):
    parts = [fit.derived[f"resonance_{name}_{l}"] for name in ("energy", "width")]
    assert {(x.status, x.unit) for x in parts} == {("determined", "mK")}
    return tuple(x.value for x in parts)


def test_the_resonance_of_a_shape_is_its_peak():
    model = LossModel((Shape(2, "two_pole", 0.01, 0.03 - 0.0003j),), 10.240455, "bohr")
    energy, fine = np.linspace(5, 10, 60), np.linspace(5, 10, 50_000)
    table = {"E (mK)": energy, "beta_2 (cm^3/s)": model.rate(energy, "mK", l=2)}
    fit = fitted(table, waves=None)
    assert resonance(fit, 2) == peak_of(fine, model.rate(fine, "mK"))
    assert "K_threshold" not in fit.derived


def test_physical_results_of_the_van_der_waals_model():
    pair = {"c6": 1950, "masses": NEON}
    model = jostle.loss_model("van-der-waals", s=1.1, y=0.01, **pair)
    energy, fine = np.geomspace(0.01, 12, 40), np.linspace(0.5, 12, 8000)
    true = 2 * model.rate(energy, "mK")
    table = {"E (mK)": energy, "K2 (cm^3/s)": true, "error (%)": 0 * energy + 2}
    fit = jostle.fit(table, model="van-der-waals", **pair)
    assert resonance(fit, 2) == peak_of(fine, model.rate(fine, "mK", l=2) * np.sqrt(fine))
    assert fit.derived["K_threshold"].value == pytest.approx(2 * model.rate(0, "mK"), 1e-5, 0)
    cold = {"E (uK)": [0.01, 0.02, 0.03, 0.04], "K2 (cm^3/s)": [2e-11] * 4, "error": [1e-12] * 4}
    fit = jostle.fit(cold, model="van-der-waals", **pair)
    rate = fit.derived["K_threshold"]
    assert (fit.parameters["y"].status, rate.status) == ("undetermined", "determined")
    assert (rate.value, rate.uncertainty) == pytest.approx((2e-11, 5e-13), rel=0.35, abs=0)


@pytest.mark.parametrize(("l", "y"), [(2, 1e-6), (11, 1e-3), (30, 1e-4)])
def test_a_peak_of_the_van_der_waals_model_has_half_its_height_a_width_apart(l, y):
    peak, model, found = _Peak(l), jostle.model("van_der_waals"), 0
    for theta in [1.565, *np.linspace(0.05, 3.1, 12)]:
        energy, width = peak.at(theta, np.log(y))
        if width < energy / 100:  # a broad one is lopsided
            k = np.sqrt(energy + width * np.array([-0.5, 0, 0.5]))
            loss = k * model.loss_rate(l, k=k, s=1 + 1 / np.tan(theta), y=y)
            assert loss / loss[1] == pytest.approx([0.5, 1, 0.5], abs=0.01)
            found += 1
    assert found


def test_fermions_have_a_slope_at_threshold():
    model = LossModel((Shape(1, "two_pole", 0.01, 0.03 - 0.02j),), 3.00756, "bohr", "fermions")
    table = {"T (uK)": E, "K2 (cm^3/s)": 2 * model.thermal_rate(E, "uK")}
    slope = jostle.fit(table, masses=["6Li"] * 2, statistics="fermions", orders=0).derived[
        "K_slope"
    ]
    assert slope.value == pytest.approx(2e3 * model.thermal_rate(1e-3, "uK"), rel=1e-4, abs=0)
    assert slope.unit == "cm^3/s per uK"
