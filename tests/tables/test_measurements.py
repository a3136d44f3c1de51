import pytest

from jostle.tables.measurements import measurement


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            [
                "2.01(3)e-11",
                "2,01(3)E-11",
                "2.01(3)×10⁻¹¹",
                "20.1(0.3)e-12",
                "(2.01 ± 0.03)e-11",
                r"$(2.01\pm0.03)\times10^{-11}$",
                "2.01 +- 0.03 x 10^-11",
                "2.01e-11 +/- 3e-13",
                "2.01e-11 (3e-13)",
            ],
            (2.01e-11, 3e-13, 3e-13, False, 0),
        ),
        (["2.01 ± 3e-2", "2.01(3)", "2.01±0.03"], (2.01, 0.03, 0.03, False, 0)),
        (["120(15)", "1.20(15)e2"], (120, 15, 15, False, 0)),
        (["2.0 +0.3 -0.2", "2.0_{-0.2}^{+0.3}", "2.0(+3/-2)"], (2, 0.2, 0.3, False, 0)),
        (["-4 ± 5%", "-4 (5 %)"], (-4, 0.05, 0.05, True, 0)),
    ],
)
def test_a_value_with_its_uncertainty(cells, expected):
    for cell in cells:
        assert measurement(cell) == pytest.approx(expected, rel=1e-12, abs=0), cell


def test_limits():
    for cell, sign in {"<2e-12": 1, "≤ 2×10⁻¹²": 1, r"$\lesssim 2e-12$": 1, ">=2e-12": -1}.items():
        assert measurement(cell)[::4] == (2e-12, sign)


@pytest.mark.parametrize("cell", ["2.0±1.5e-1", "1-2", "<", "2(3)(4)", "~2", "2±", "1(2"])
def test_what_is_open_or_broken_is_no_measurement(cell):
    assert measurement(cell) is None
