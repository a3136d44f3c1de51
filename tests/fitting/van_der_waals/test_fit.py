import json
from pathlib import Path

import numpy as np
import pytest

import jostle
from jostle import InputError
from jostle.paper import neon

PAIR = {"c6": 140000, "masses": ("87Rb133Cs", "87Rb133Cs"), "statistics": "bosons"}
FLAGS = (
    "--model",
    "van-der-waals",
    "--c6",
    140000,
    "--masses",
    *PAIR["masses"],
    "--statistics",
    "bosons",
)
ENERGY = np.geomspace(0.3, 150, 25)


def pair(s, y):
    return jostle.loss_model("van-der-waals", s=s, y=y, **PAIR)


def fitted(table, **options):
    return jostle.fit(table, model="van-der-waals", **PAIR | options)


def noisy(s, y, seed=0, x=ENERGY):
    rate = 2 * pair(s, y).rate(x, "uK")
    values = rate * np.random.default_rng(seed).normal(1, 0.05, len(x))
    return {"E (uK)": x, "K2 (cm^3/s)": values, "K2_err": 0.05 * rate}


def values_of(fit):
    return [estimate.value for estimate in fit.parameters.values()]


def statuses_of(fit):
    return [estimate.status for estimate in fit.parameters.values()]


def test_the_neon_example(cli, tmp_path):
    record = json.loads(
        cli("fit", "--example", "--model", "van-der-waals", "--out", tmp_path, "--json").out
    )
    s, y = (record["parameters"][name]["value"] for name in "sy")
    assert (round(s, 3), round(y, 4), round(record["rms_log_residual"], 4)) == (
        0.588,
        0.0107,
        0.0021,
    )
    # The model that made the data has the scattering length of s = 0.5945 and y = 0.01071.
    made = jostle.loss_model("van-der-waals", c6=neon.C6, masses=neon.MASSES, s=0.5945, y=0.01071)
    assert complex(*record["scattering_length"]) == pytest.approx(made.scattering_length, rel=0.012)
    assert record == json.loads((tmp_path / "fit.json").read_text())
    predicted = json.loads(cli("predict", tmp_path, "--energy", 0.01, "--unit", "mK", "--json").out)
    assert predicted["beta_0"] == pytest.approx([2.261007e-12], rel=0.005, abs=0)
    assert r"$s$ & $0.5878" in (tmp_path / "fit.tex").read_text()


@pytest.mark.external
def test_the_example_shows_both_fits(cli):
    rows = [line.split() for line in cli("fit", "--example").out.splitlines()]
    assert ["parameters", "12", "2"] in rows
    assert ["determined", "0", "2"] in rows


@pytest.mark.parametrize(("s", "y"), [(1.06, 0.002), (-30, 0.01), (0.4, 0.6), (3.1, 0.05)])
def test_the_best_minimum_is_found(s, y):
    table = noisy(s, y)
    fit = fitted(table)
    assert fit.chi_squared <= fitted(table, fix={"s": s, "y": y}).chi_squared
    for estimate, true in zip(fit.parameters.values(), (s, y), strict=True):
        assert (
            estimate.status != "determined"
            or abs(estimate.value - true) < 3.5 * estimate.uncertainty
        )
    assert "determined" in statuses_of(fit)


@pytest.mark.parametrize(
    ("s", "y", "rows"),
    [
        (-7.4, 0.0106, 4),
        (-16.84, 0.002, 6),
        pytest.param(0.128, 3e-6, 300, marks=pytest.mark.external),
    ],
)
def test_a_narrow_resonance_is_put_on_the_right_side_of_a_row(s, y, rows):
    table = noisy(s, y, x=np.geomspace(0.3, 150, rows))
    assert fitted(table).chi_squared <= fitted(table, fix={"s": s, "y": y}).chi_squared


def test_two_minima_that_fit_alike_are_both_shown(cli, tmp_path):
    x = np.geomspace(0.3, 3, 10)
    rate = 2 * pair(3, 0.26).rate(x, "uK")
    rows = "".join(f"{a},{b},{0.04 * b}\n" for a, b in zip(x, rate, strict=True))
    (table := tmp_path / "two.csv").write_text(f"E (uK),L_2 (cm^3/s),sigma_L2 (cm^3/s)\n{rows}")
    fit = fitted(table)
    assert statuses_of(fit) == ["undetermined"] * 2
    best, rival = fit.minima[:2]
    assert (best["s"], best["y"]) == pytest.approx((3, 0.26))
    assert abs(rival["s"] - 3) > 10 * best["s_err"]
    assert f"At s = {rival['s']:.4g}" in fit.latex()
    assert "The minima, each with its own" in cli("fit", table, *FLAGS).out


def test_partial_rates_named_k_are_not_taken_for_k2():
    with pytest.raises(InputError, match="may be a partial rate"):
        fitted({"E (uK)": ENERGY, **{f"K_{l} (cm^3/s)": 1e-11 * ENERGY for l in range(3)}})


def test_the_uncertainty_raises_chi_squared_by_one():
    table = noisy(2.5, 0.1)
    fit = fitted(table)
    for name, estimate in fit.parameters.items():
        moved = fitted(table, fix={name: estimate.value + estimate.uncertainty})
        assert moved.chi_squared - fit.chi_squared == pytest.approx(1, abs=0.1)
    sigmas = np.array([estimate.uncertainty for estimate in fit.parameters.values()])
    covariance = fit.correlation * np.outer(sigmas, sigmas)
    s, y = np.random.default_rng(0).multivariate_normal(values_of(fit), covariance, 20000).T
    lengths = jostle.model("van_der_waals").scattering_length(0, s=s, y=y) * fit.model.beta6
    spread = fit.scattering_length_uncertainty
    assert [spread.real, spread.imag] == pytest.approx(
        [lengths.real.std(), lengths.imag.std()], rel=0.03
    )


def test_every_kind_of_table_gives_the_same_s_and_y():
    model, x = pair(2.5, 0.1), ENERGY[:18:2]
    speed = 100 * np.sqrt(2 * 1.380649e-29 * x / (model.reduced_mass * 1.66053907e-27))
    beta, partial = model.rate(x, "uK"), model.rate(x, "uK", l=2)
    for table in (
        {"T (uK)": x, "L2 (cm^3/s)": 2 * model.thermal_rate(x, "uK")},
        {"E (uK)": x, "K (m^3/s)": 2e-6 * beta, "K_err (%)": np.ones(len(x))},
        {"E (uK)": x, "beta (cm^3/s)": beta, "K2 (cm^3/s)": x},
        {"E (uK)": x, "sigma (cm^2)": 2 * beta / speed},
        {"E (uK)": x, "sigma_2 (cm^2)": partial / speed},
    ):
        assert values_of(fitted(table)) == pytest.approx([2.5, 0.1], rel=1e-5), table.keys()
    k = np.linspace(0.1, 3, 9)
    table = {"K": k, "beta_1": jostle.model("van_der_waals").loss_rate(1, k, s=2.5, y=0.1)}
    assert values_of(jostle.fit(table, model="van-der-waals")) == pytest.approx([2.5, 0.1])


def test_one_rate_gives_a_band(cli, tmp_path):
    (table := tmp_path / "one.csv").write_text("T (uK),K2 (cm^3/s),K2_err\n1.5,5e-11,0.5e-11\n")
    run = cli("fit", table, *FLAGS, "--out", tmp_path / "fit")
    assert ["s", "-", "-", "undetermined"] in [line.split() for line in run.out.splitlines()]
    record = json.loads((tmp_path / "fit" / "fit.json").read_text())
    assert record["scattering_length_uncertainty"] is None
    band = [row for row in record["band"] if row["s"] is not None and row["y"][0] > 0.05]
    assert band[0]["s"] < -2 and band[-1]["s"] > 3
    for row in band[::12]:
        ends = [2 * pair(row["s"], y).thermal_rate(1.5, "uK") for y in row["y"]]
        assert ends == pytest.approx([4.5e-11, 5.5e-11], rel=2e-3, abs=0)
    assert "do not determine" in cli("predict", tmp_path / "fit", "--energy", 1, "--unit", "uK").err
    assert statuses_of(fitted(table, fix={"s": 0.5})) == ["fixed", "determined"]


def test_a_rate_above_all_that_the_model_gives_is_a_poor_fit():
    assert fitted({"E (uK)": [1.5], "K2 (cm^3/s)": [5e-9], "error": [1e-10]}).poor


@pytest.mark.parametrize("seed", range(3))
def test_universal_data_do_not_determine_s(seed):
    fit = fitted(noisy(0, 1, seed))
    assert fit.parameters["s"].status == "undetermined"
    assert fit.parameters["y"].value > 0.8


def test_a_bound_chooses_among_minima():
    table = noisy(2.5, 0.1)
    fit = fitted(table, bounds={"s": (None, 1.5)})
    assert fit.parameters["s"].value <= 1.5
    assert fit.poor
    assert statuses_of(fitted(table, bounds={"y": (0.2, None)}))[1] == "at bound"


@pytest.mark.external
def test_each_wave_may_have_its_own(tmp_path):
    rates = {
        f"beta_{l} (cm^3/s)": pair(s, y).rate(ENERGY, "uK", l=l)
        for l, s, y in ((0, 3, 0.1), (2, 0.5, 0.3))
    }
    fit = fitted({"E (uK)": ENERGY, **rates}, per_wave=True)
    assert list(fit.parameters) == ["s_0", "y_0", "s_2", "y_2"]
    assert values_of(fit) == pytest.approx([3, 0.1, 0.5, 0.3])
    fit.save(tmp_path)
    assert jostle.loss_model(tmp_path) == fit.model
    assert fit.model.rate(ENERGY, "uK", l=2) == pytest.approx(
        rates["beta_2 (cm^3/s)"], rel=1e-6, abs=0
    )


def test_many_rows():
    fit = fitted(noisy(2.5, 0.1, x=np.geomspace(0.3, 30, 1500)))
    assert statuses_of(fit) == ["determined"] * 2
    assert values_of(fit) == pytest.approx([2.5, 0.1], rel=0.02)


def test_error_bars_that_are_a_share_of_the_values_do_not_bias_the_fit():
    x = np.geomspace(0.3, 30, 2000)
    rate = pair(2.5, 0.02).rate(x, "uK") * np.random.default_rng(0).normal(1, 0.2, len(x))
    fit = fitted({"E (uK)": x, "beta (cm^3/s)": rate, "error": 0.2 * rate}, fix={"s": 2.5})
    assert fit.parameters["y"].value == pytest.approx(0.02, rel=0.012)  # least squares is 8 % low


def test_a_saved_fit_of_version_2_opens_and_a_damaged_one_is_refused(tmp_path):
    stored = Path(__file__).parents[2] / "data" / "fit_version_2.json"
    assert jostle.loss_model(stored).rate(0.01, "mK", l=0) == pytest.approx(
        2.268e-12, rel=1e-3, abs=0
    )
    record = json.loads(stored.read_text())
    for change in (
        {"y": 2},
        {"c6": -1},
        {"c6": None},
        {"s": "1"},
        {"own": [3]},
        {"model": "morse"},
    ):
        (tmp_path / "fit.json").write_text(json.dumps(record | change))
        with pytest.raises(InputError, match=r"fit\.json: "):
            jostle.loss_model(tmp_path)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"c6": None}, "needs --c6"),
        ({"masses": ("6Li", "7Li")}, "equal masses"),
        ({"c6": 1e12}, "more than the 50 partial waves"),
        ({"orders": 2}, "--orders needs --model shapes"),
        ({"per_wave": True}, "needs partial rates"),
        ({"waves": [0]}, "does not go with a total"),
        ({"fix": {"y": 1.5}}, "y lies between"),
        ({"fix": {"amplitude_0": 1}}, "unknown parameter"),
        ({"bounds": {"s": (2, 1)}}, "lower end"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(InputError, match=words):
        fitted(noisy(2.5, 0.1), **options)
