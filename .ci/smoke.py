"""Use each dependency once through the installed jostle, and compare with known values.

Jinja and ziamath are left to `jostle report`, which .ci/run runs on the same installation.
"""

import cmath
import json
import math
import os
import pty
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import mpmath
import numpy as np

import jostle

JOST = cmath.exp(1j) * (math.cos(2) - 0.5j * math.sin(2))  # l = 0, k = 1, depth 3, so q = 2


def command(*words: object, status: int = 0) -> str:
    line = [sys.executable, "-m", "jostle", *map(str, words)]
    done = subprocess.run(line, capture_output=True, text=True)
    assert done.returncode == status and "Traceback" not in done.stderr, (words, done.stderr)
    return done.stdout


def record(*words: object, status: int = 0) -> Any:
    return json.loads(command(*words, "--json", status=status))


def command_line() -> None:
    assert "--masses" in command("fit", "--help")
    assert command("eval", "jost", "-l", "x", status=2) == ""
    assert "cot" in record("derive", "jost", "-l", 0)["result"]
    (row,) = record("eval", "jost", "-l", 0, "--k", 1, "--depth", 3)["results"]
    assert cmath.isclose(complex(*row["value"]), JOST, rel_tol=1e-13)


def precise() -> None:
    with mpmath.workdps(60):
        exact = mpmath.expj(1) * (mpmath.cos(2) - 0.5j * mpmath.sin(2))
        assert abs(jostle.precise.jost(0, 1, depth=3, digits=50) - exact) < 1e-50
    s = jostle.precise.layered_s_matrix(0, 1, thresholds=[0], shells=[(1, [[-3]])])
    assert cmath.isclose(s[0, 0], JOST.conjugate() / JOST)
    expansion = jostle.pole_expansion(1, depth=9, depth2=9, gap=3, coupling=0.1)
    assert abs(expansion.pole - (0.539 - 0.100j)) < 1e-3


def fast() -> None:
    assert np.allclose(jostle.fast.jost(0, np.ones(100), depth=3), JOST, rtol=1e-13, atol=0)


def smooth() -> None:
    s = jostle.numerical_s_matrix(
        4, 0.02**2, thresholds=[0], potential=lambda r: -(r**-6), r_min=0.4, r_max=math.inf
    )
    assert math.isclose(s[0, 0].imag / 2, math.pi * 0.02**4 / 15015, rel_tol=1e-8)


def models() -> None:
    well, k = jostle.model(r"-V \theta(1 - r)"), np.ones(100)
    assert np.allclose(well.jost(0, k, V=3), JOST, rtol=1e-13, atol=0)
    hulthen = jostle.model("hulthen")
    assert np.allclose(hulthen.jost(0, k, g=3), hulthen.jost(0, 1, g=3), rtol=1e-12, atol=0)
    assert [pole.k for pole in hulthen.poles(0, g=3)] == [1j]
    assert "7 of 7" in command("validate", "--model", "poeschl-teller", "--points", 1)


def poles() -> None:
    (pole,) = record("poles", "-l", 0, "--depth", 5, "--im", "0:3", "--digits", 20)["poles"]
    assert pole["k"][1].startswith("0.965104201326297337")


def check() -> None:
    results = record("check", "--equation", r"\sin 2x = 2 \sin x \cos x = \sin x", status=1)
    assert [result["verdict"] for result in results["results"]] == ["proved", "refuted"]


def fit_with_units_and_a_plot() -> None:
    energies = np.geomspace(0.01, 10, 20)
    rates = jostle.loss_model("table-iii").rate(energies, "mK", l=0)
    rows = [f"{1000 * energy},{rate}" for energy, rate in zip(energies, rates, strict=True)]
    with tempfile.TemporaryDirectory() as name:
        table, out = Path(name, "rates.csv"), Path(name, "fit")
        text = "\n".join(["# Скорость потерь", "E (uK),beta_0 (cm^3/s)", *rows])
        table.write_text(text, encoding="cp1251")  # not UTF-8, so its encoding must be guessed
        found = record("fit", table, "--masses", "20Ne", "21Ne", "--out", out)
        assert math.isclose(found["parameters"]["binding_0"]["value"], 0.0408, rel_tol=1e-4)
        assert (out / "fit.png").read_bytes().startswith(b"\x89PNG")
        model = ("--model", "van-der-waals")
        physical = record("fit", "--example", *model, "--out", Path(name, "physical"))
        assert math.isclose(physical["parameters"]["s"]["value"], 0.588, rel_tol=1e-3)
        predicted = record("predict", Path(name, "physical"), "--temperature", "1", "--unit", "mK")
        assert predicted["K"][0] > 0
        assert b"/FontFile2" in (out / "fit.pdf").read_bytes()


def progress_on_a_terminal() -> None:
    ours, theirs = pty.openpty()
    script = (
        "from jostle.cli.output import progress_bar\nwith progress_bar() as show: show(1, 2, 'a')"
    )
    terminal = os.environ | {"TERM": "xterm"}
    subprocess.run([sys.executable, "-c", script], stderr=theirs, env=terminal, check=True)
    os.close(theirs)
    assert b"50%" in os.read(ours, 65536)


for step in (
    command_line,
    precise,
    fast,
    smooth,
    models,
    poles,
    check,
    fit_with_units_and_a_plot,
    progress_on_a_terminal,
):
    step()
    print(f"smoke test: {step.__name__} passed", flush=True)
