import json
import subprocess
from pathlib import Path

import matplotlib
import numpy as np
import pytest

import jostle

NEON = ("--masses", "20Ne", "21Ne")
EXAMPLE = Path(jostle.__file__).parent / "paper" / "neon_synthetic.csv"
HYDROGEN = Path(__file__).parents[3] / "shared" / "data" / "hydrogen_cross_section.csv"
TABLE = "E (mK),beta_0 (cm^3/s)\n1,9e-12\n2,8e-12\n3,7.1e-12\n4,6.5e-12\n5,6e-12\n"


def test_a_fit_is_saved_and_predicts(cli, tmp_path):
    incomplete_tex = {"text.usetex": True, "text.latex.preamble": r"\usepackage{not-installed}"}
    with matplotlib.rc_context(incomplete_tex):
        run = cli("fit", "--example", "--out", tmp_path / "neon", "--json")
    assert b"/Type3" not in (tmp_path / "neon" / "fit.pdf").read_bytes()
    record = json.loads(run.out)
    assert record == json.loads((tmp_path / "neon" / "fit.json").read_text())
    assert {path.suffix for path in (tmp_path / "neon").iterdir()} == {
        ".json",
        ".tex",
        ".png",
        ".pdf",
    }
    s, p, d = (wave["pole"] for wave in record["waves"])
    assert s[0] == 0 < s[1]
    assert min(p[0], d[0]) > 0 > max(p[1], d[1])
    predicted = json.loads(
        cli("predict", tmp_path / "neon", "--energy=10", "--unit=mK", "--json").out
    )
    assert predicted["beta_2"] == pytest.approx(
        [np.loadtxt(EXAMPLE, skiprows=5, delimiter=",")[-1, 3]], 2e-3, 0
    )
    assert predicted["warnings"] == record["warnings"]


def test_the_off_axis_form_fits_the_van_der_waals_model_better(cli):
    paper, off_axis = (
        json.loads(cli("fit", "--example", "--waves", 0, "--json", *flag).out)["rms_log_residual"]
        for flag in ((), ("--off-axis",))
    )
    assert off_axis < paper / 2 < 0.01


def test_the_summary_and_the_figure(cli):
    out = cli("fit", EXAMPLE, *NEON, "--fix", "re_e_2=0", "--bound", "binding_0=:0.015").out
    assert all(words in out for words in ("fixed", "at bound", "virtual", "correlations", "poor"))
    top, bottom = jostle.fit(EXAMPLE, masses=NEON[1:]).plot().axes
    assert "(mK)" in bottom.get_xlabel()
    assert "(cm$^{3}$/s)" in top.get_ylabel()
    assert len(top.get_legend().get_texts()) == 7


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        (TABLE.replace("8e-12", "0"), NEON, ("line 3, column 2", "not positive")),
        (TABLE.replace("8e-12", "-8e-12"), NEON, ("line 3, column 2", "not positive")),
        (TABLE.replace("\n2,", "\n,"), NEON, ("line 3, column 1", "empty")),
        (TABLE.replace("\n2,", "\n-2,"), NEON, ("line 3, column 1", "not positive")),
        (TABLE, (*NEON, "--range", 1, 3), ("too few points", "--orders")),
        (TABLE, (), ("--masses",)),
        (TABLE.replace(" (mK)", ""), NEON, ("needs a unit", "--x-unit")),
        (TABLE.replace(" (cm^3/s)", ""), NEON, ("needs a unit", "--y-unit")),
        (TABLE.replace("mK", "bohr"), NEON, ("column 1", "not a unit of energy")),
        (TABLE.replace("E (mK),beta_0 (cm^3/s)", "T_K,sigma_au2"), NEON, ("--abscissa energy",)),
        (TABLE.replace("E (mK)", "wavenumber (cm^-1)"), NEON, ("--abscissa",)),
        (TABLE, (*NEON, "--fix", "binding_0=exit()"), ("--fix", "not a number")),
    ],
)
def test_unusable_input_writes_nothing(cli, tmp_path, text, flags, words):
    (path := tmp_path / "rates.csv").write_text(text)
    assert cli("fit", path, *flags, "--out", tmp_path / "out").refused(*words)
    assert not (tmp_path / "out").exists()


def test_predict(cli):
    run = cli("predict", "table-iii", "--energy", 1, "--unit", "mK")
    assert float(run.out.splitlines()[1].split()[1]) == pytest.approx(1.903e-11, 3e-4, 0)
    assert "assumption" in run.err
    assert "diverge" in cli("predict", "table-iii", "--temperature", 1, "--unit", "K").err
    assert cli("predict", "table-iii", "--energy", 1).refused("--unit")


@pytest.mark.external
def test_hydrogen(cli):
    flags = "fit", HYDROGEN, "--abscissa", "energy", "--masses", "1H", "1H"
    cold = json.loads(cli(*flags, "--waves", 0, "--range", 0, 0.1, "--json").out)
    assert (cold["poor"], cold["rms_log_residual"] < 0.02) == (False, True)
    for choice in ((), ("--waves", 0)):
        assert "The fit is poor" in cli(*flags, *choice).out


@pytest.mark.external
def test_the_table_compiles(tmp_path):
    table = jostle.fit(EXAMPLE, masses=NEON[1:], fix={"pole_re_1": 0}, x_range=(0, 0.1)).latex()
    source = rf"\documentclass{{article}}\begin{{document}}{table}\end{{document}}"
    (tmp_path / "table.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "table"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "Overfull" not in log


def test_one_strong_correlation_is_singular(cli):
    run = cli("fit", "--example", "--waves", 0, "--orders", 0)
    assert "\n1 correlation exceeds 0.9" in run.out


def test_the_flags_that_choose_and_what_is_printed(cli, tmp_path):
    rows = [f"{n},{e},{2e-11 * n / (1 + e)}\n" for n in (1, 2) for e in (1, 2, 4, 8)]
    (path := tmp_path / "long.csv").write_text(
        "Run 7\nB (G),kick (mK),loss (cm^3/s)\n" + "".join(rows)
    )
    flags = "--where", "B=2", "--x", "kick=E", "--y", "loss", "--lines", "3:", "--orders", 0
    out = cli("fit", path, "--masses", "d", "p", *flags, "--out", tmp_path).out
    assert all(x in out for x in ("(proton)", "K = 2 beta in cm^3/s", "dn_A/dt = -K n_A n_B"))
    derived = json.loads((tmp_path / "fit.json").read_text())["derived"]
    assert [x["value"] for x in derived.values()] == pytest.approx([4e-11, 2e-11], 1e-6, 0)
    header, row, remark = cli("predict", tmp_path, "--energy", 1, "--unit", "mK").out.splitlines()
    assert (header.split()[-2], float(row.split()[-1])) == ("K", pytest.approx(2e-11, 1e-6, 0))
    assert "-K n_A n_B. The reduced mass is 0.67140653 u" in remark
