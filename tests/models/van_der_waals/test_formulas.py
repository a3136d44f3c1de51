import inspect
import json
import subprocess

import mpmath
import pytest
import sympy

import jostle
from jostle import VerificationError
from jostle.algebra.catalogue import ANY_L
from jostle.theory.van_der_waals import FORMULAS, observables, rates, series, threshold
from jostle.validation.solver import van_der_waals as solver
from jostle.validation.solver.precision import Arithmetic

MODEL = jostle.model("van_der_waals")
FLAG = ("--model", "van_der_waals")


def value(name, l=None, **point):
    formula = MODEL.formula(name, l)
    return complex(formula.expr.subs({x: point[x.name] for x in formula.arguments}).evalf(20))


def test_only_what_is_not_proved_is_called_numerical(cli):
    listed = json.loads(cli("derive", *FLAG, "--json").out)["formulas"]
    numerical = {row["name"] for row in listed if row["status"] == "numerical"}
    assert numerical == {
        "incoming_amplitude",
        "outgoing_amplitude",
        "effective_range",
        "distant_phase",
    }
    assert "only checked numerically" in cli("derive", "effective_range", *FLAG).out
    assert "only checked numerically" in cli("latex", "effective_range", *FLAG).out
    for row in listed:
        assert row["status"] != "derived" or MODEL.formula(row["name"]).steps


@pytest.mark.parametrize(
    ("module", "name", "right", "wrong"),
    [
        (threshold, "zero_energy_solution", "return growing, -falling", "return growing, falling"),
        (
            threshold,
            "mean_scattering_length",
            'a_bar = Named("a_bar", 2 *',
            'a_bar = Named("a_bar", 3 *',
        ),
        (threshold, "threshold_loss", "2 ** (4 * l + 1)", "2 ** (4 * l + 2)"),
        (threshold, "threshold_loss", "(k / 4 * weight", "(k / 2 * weight"),
        (rates, "universal_rate_fermions", "* T / (2 * pi)", "* T / pi"),
        (rates, "langevin_rate", "2 ** (7 * third)", "2 ** (8 * third)"),
        (series, "series_recurrence", "k**2 / 16, ", "k**2 / 8, "),
        (observables, "loss_rate", "rate = 8 * pi", "rate = 4 * pi"),
    ],
)
def test_a_changed_factor_fails_a_proof(monkeypatch, module, name, right, wrong):
    source = inspect.getsource(module)
    assert source.count(right) == 1
    for key, entry in FORMULAS.items():
        monkeypatch.setitem(FORMULAS, key, entry)
    exec(source.replace(right, wrong), {"__name__": module.__name__})
    with pytest.raises(VerificationError, match="could not be proved"):
        FORMULAS[name].derive(ANY_L)


def test_the_printed_limits():
    a_bar = 0.47798879748612499536
    assert value("mean_scattering_length") == pytest.approx(a_bar, rel=1e-15)
    for l in (0, 1):
        expected = MODEL.scattering_length(l, s=0.3, y=0.2)
        assert value("scattering_length", l, s=0.3, y=0.2) == pytest.approx(expected, rel=1e-14)
    rate = MODEL.loss_rate(3, 1e-4, s=0.3, y=0.2)
    law = value("threshold_loss", 3, k=1e-4, s=0.3, y=0.2)
    assert law == pytest.approx(rate * 1e-4 / (14 * mpmath.pi), rel=1e-7, abs=0)
    fermions = value("universal_rate_fermions", T=1)
    assert fermions == pytest.approx(1512.58176103 * a_bar**3 / (2 * mpmath.pi), rel=1e-10)


@pytest.mark.parametrize("l", [0, 3])
def test_the_zero_energy_solution_meets_the_boundary_condition(l):
    def ratio(r):
        z = 0.8 / 1.2 * mpmath.expj(0.75 * mpmath.pi + 2 * mpmath.atan2(1, -0.7))
        wave = r**1.5 * (mpmath.expj(0.5 / r**2) + z * mpmath.expj(-0.5 / r**2))
        return value("zero_energy_solution", l, r=r, s=0.3, y=0.2) / complex(wave)

    assert ratio(0.002) == pytest.approx(ratio(0.0013), rel=1e-3)


@pytest.mark.parametrize(("l", "k"), [(1, 1), (2, 5)])
def test_the_printed_series_gives_the_solvers_amplitudes(l, k):
    order, squared = mpmath.mpf(2 * l + 1) / 4, (mpmath.mpf(k) ** 2 / 16) ** 2

    def coefficient(_, t):
        here, above = 1, 1
        for at in (t + n for n in range(150, 0, -1)):
            below = at * (at**2 - order**2) * (at + 1) * ((at + 1) ** 2 - order**2)
            here, above = here - squared * above / below, here
        return (
            here
            * mpmath.rgamma(1 + t)
            * mpmath.rgamma(1 + t - order)
            * mpmath.rgamma(1 + t + order)
        )

    true = solver._falling_wave(Arithmetic(96, 60), l, solver.Fraction(k))
    for name, expected in zip(("incoming_amplitude", "outgoing_amplitude"), true, strict=True):
        formula = MODEL.formula(name, l)
        expr = formula.expr.replace(
            sympy.Sum, lambda term, span: sum(term.subs(span[0], j) for j in range(1, 11))
        )
        found = sympy.lambdify(formula.arguments, expr, [{"E": coefficient}, "mpmath"], cse=True)(
            mpmath.mpf(k)
        )
        assert complex(found) == pytest.approx(complex(expected), rel=1e-8)


def test_the_commands(cli):
    run = cli(
        "eval",
        "s_matrix",
        "-l",
        0,
        "--k",
        0.01,
        "--set",
        "s=inf",
        "--set",
        "y=0.05",
        *FLAG,
        "--digits",
        20,
    )
    assert "0.82545372733807400908" in run.out
    assert r"\bar{a} &\equiv" in MODEL.formula("scattering_length", 0).latex()
    assert "% threshold_loss_7\n" in cli("latex", "-l", 7, *FLAG).out
    assert cli("derive", "scattering_length", "-l", 2, *FLAG).refused("l <= 1")
    for command in (("poles", "-l", 0), ("report",), ("generate",), ("check", "--equation", "a=a")):
        assert cli(*command, *FLAG).refused("no Jost function")


@pytest.mark.external
@pytest.mark.parametrize("columns", [1, 2])
def test_the_sheet_compiles(cli, tmp_path, columns):
    sheet = cli("latex", *FLAG, "--document", "--steps", "--columns", columns).out
    (tmp_path / "sheet.tex").write_text(sheet, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "sheet.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "Overfull" not in done.stdout
