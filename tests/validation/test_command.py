import json
import sys

import pytest

import jostle
import jostle_kernels
from jostle.cli import main
from jostle.numerics import dispatch
from jostle.validation import solver


@pytest.fixture(autouse=True)
def without_numba(monkeypatch):
    """The compiled paths are tested with jostle.fast."""
    for module in [name for name in sys.modules if name.startswith("jostle.fast")]:
        monkeypatch.delitem(sys.modules, module)
    monkeypatch.delitem(vars(jostle), "fast", raising=False)
    monkeypatch.setitem(sys.modules, "numba", None)


@pytest.fixture(autouse=True)
def few_kernels(monkeypatch):
    """All of them are held to the promise in test_kernels.py."""
    names = ("jost", "s_matrix", "phase_shift", "jost_matrix")
    chosen = {name: jostle_kernels.SIGNATURES[name] for name in names}
    monkeypatch.setattr(jostle_kernels, "SIGNATURES", chosen)


def run(capsys, *options):
    with pytest.raises(SystemExit) as stop:
        main(["validate", "--points", "3", *options])
    return stop.value.code, *capsys.readouterr()


def verdicts(table):
    return dict(line.split()[:2] for line in table.split("\n\n")[0].splitlines()[1:])


def test_only_an_independent_comparison_is_called_verified(capsys, monkeypatch):
    monkeypatch.setattr(solver, "NAMES", solver.NAMES - {"jost"})
    status, out, _ = run(capsys, "--waves", "1", "2")
    assert (status, verdicts(out)["jost"], verdicts(out)["s_matrix"]) == (
        0,
        "consistent",
        "verified",
    )
    assert "jostle.fast was not validated" in out


def test_a_wrong_kernel_fails_the_command(capsys, monkeypatch):
    right = dispatch.evaluate
    monkeypatch.setattr(
        dispatch, "evaluate", lambda n, l, a: right(n, l, a) * (-1 if n == "jost" else 1)
    )
    status, out, _ = run(capsys, "--json", "--waves", "2", "2")
    record = json.loads(out)
    assert (status, record["passed"]) == (1, False)
    assert [(k["name"], k["l"]) for k in record["kernels"] if not k["passed"]] == [("jost", 2)]


@pytest.mark.parametrize("options", [("--points", "0"), ("--waves", "3", "1"), ("--seed", "-1")])
def test_bad_options(capsys, options):
    status, out, err = run(capsys, *options)
    assert (status, out, err.count("\n")) == (2, "", 1)


def test_one_wrong_path_fails_the_command(capsys, monkeypatch):
    right = dispatch.evaluate

    def wrong_for_scalars(name, l, arguments):
        return right(name, l, arguments) * (1 + 1e-6 * isinstance(arguments.get("k"), complex))

    monkeypatch.setattr(dispatch, "evaluate", wrong_for_scalars)
    status, out, _ = run(capsys, "--json", "--waves", "0", "0")
    (jost,) = (kernel for kernel in json.loads(out)["kernels"] if kernel["name"] == "jost")
    assert (status, jost["passed"]) == (1, False)
    assert jost["paths"]["array"] < 1e-12 < jost["paths"]["scalar"]
