"""benchmarks/accuracy.py can pass, and fails for a wrong path or a wrong enclosure."""

import runpy
from pathlib import Path

import pytest

from jostle.numerics import dispatch
from jostle.precise import quantities as precise

pytest.importorskip("numba")


@pytest.fixture
def sweep(capsys):
    main = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "accuracy.py"))["main"]

    def run():
        options = "--names two_pole_factor --points 20 --confirm 5 --workers 1"
        return main(options.split()), capsys.readouterr().out

    return run


def test_a_right_kernel_passes(sweep):
    status, out = sweep()
    assert (status, out.splitlines()[-1][:7]) == (0, "0 of 20")


def test_a_miss_is_printed_so_that_it_can_be_repeated(sweep, monkeypatch):
    right, seen = dispatch.evaluate, []

    def wrong(name, l, arguments):
        seen.append((l, arguments))
        return 1.001 * right(name, l, arguments)

    monkeypatch.setattr(dispatch, "evaluate", wrong)
    status, out = sweep()
    l, last = seen[-1]
    assert status == 1
    assert f"MISS two_pole_factor({l}, k={last['k']!r}, pole_re={last['pole_re']!r}, " in out


def test_the_solver_notices_an_enclosure_that_is_wrong_in_its_24th_digit(sweep, monkeypatch):
    right = precise.evaluate

    def wrong(*arguments):
        value = right(*arguments)
        return value.context.fadd(value, value * 1e-24, exact=True)

    monkeypatch.setattr(precise, "evaluate", wrong)
    status, out = sweep()
    assert (status, out.count("the solver")) == (1, 5)
