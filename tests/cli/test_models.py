import json
import subprocess

import pytest

import jostle
from jostle.models.named import NAMED

SHELL = r"-g \delta(r - R)"
SET = ("--set", "g=3", "--set", "R=1")


def test_the_named_models_are_listed(cli):
    rows = json.loads(cli("models", "--json").out)["models"]
    assert [row["name"] for row in rows] == [*NAMED, "van_der_waals"]
    assert "morse: A molecular bond" in cli("models").out


def test_derive(cli):
    run = cli("derive", "jost", "--model", "poeschl-teller")
    assert "the series is hypergeometric. [proved]" in run.out
    record = json.loads(cli("derive", "scattering_length", "-l", 0, "--model", SHELL, "--json").out)
    assert record["result"] == "R**2*g/(R*g - 1)"


def test_latex(cli):
    run = cli("latex", "scattering_length", "-l", 0, "--model", SHELL)
    assert r"a_0 = \frac{R^2 g}{R g - 1}" in run.out


def test_eval(cli):
    run = cli(
        "eval", "scattering_length", "-l", 0, "--model", SHELL, *SET, "--digits", 30, "--json"
    )
    assert json.loads(run.out)["results"][0]["value"].rstrip("0") == "1.5"
    run = cli("eval", "phase_shift", "-l", 0, "--model", "hard_sphere", "--k", "1,20", "--json")
    assert [row["value"] for row in json.loads(run.out)["results"]] == [-1, -20]


def test_poles(cli):
    run = cli("poles", "-l", 0, "--model", "hulthen", "--set", "g=5", "--json")
    assert [pole["k"] for pole in json.loads(run.out)["poles"]] == [[0, 0.25], [0, 2]]


def test_validate(cli):
    run = cli("validate", "--model", SHELL, "--set", "g=3", "--points", 2)
    assert run.status == 0
    assert "7 of 7" in run.out


def test_generate(cli, tmp_path):
    assert cli("generate", "--model", "hulthen", "--out", tmp_path).status == 0
    assert "def jost(l, k, *, g):" in (tmp_path / "hulthen.py").read_text(encoding="utf-8")


@pytest.mark.external
@pytest.mark.filterwarnings("ignore:path is deprecated")  # in ziamath
def test_report(cli, tmp_path):
    assert cli("report", "--model", SHELL, *SET, "--out", tmp_path).status == 0
    page = (tmp_path / "index.html").read_text(encoding="utf-8")
    for heading in ("Derivation", "Formulas", "Phase shifts", "Bound states", "Validation"):
        assert f">{heading}</h2>" in page
    (state,) = (x for x in jostle.model(SHELL).poles(0, g=3, R=1) if x.kind == "bound")
    assert f"{state.k.imag:.8f}"[:-1] in page


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["derive", "jost", "--model", "-g e^{-r^2}"], "numerical_s_matrix"),
        (["latex", "-l", 1, "--model", "morse"], "only for l = 0"),
        (["eval", "jost", "-l", 0, "--k", 1, "--model", "morse", "--depth", 1], "needs minimum"),
        (["poles", "-l", 0, "--model", SHELL, "--set", "g=3", "--set", "R=-1"], "needs 0 < R"),
        (["report", "--model", SHELL, "--set", "g=3"], "needs R"),
        (["generate", "--model", "open('made', 'w')"], "cannot read the potential"),
    ],
)
def test_a_refusal_writes_nothing(cli, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    assert cli(*arguments).refused(words)
    assert not list(tmp_path.iterdir())


@pytest.mark.external
@pytest.mark.parametrize("name", NAMED)
def test_a_document_with_its_steps_compiles(cli, tmp_path, name):
    document = cli("latex", "--model", name, "--document", "--steps").out
    (tmp_path / "model.tex").write_text(document, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "model.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
