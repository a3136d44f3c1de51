import csv
from pathlib import Path

import pytest

from jostle.errors import InputError
from jostle.validation.expansion import validate_pole_expansion

with (Path(__file__).parents[1] / "data" / "pole_expansion.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def tabulated(l):
    rows = [row for row in ROWS if int(row["l"]) == l]
    pole, *coefficients = (complex(float(row["re"]), float(row["im"])) for row in rows)
    wells = {"depth": rows[0]["depth"], "depth2": rows[0]["depth"], "gap": 3, "coupling": "0.1"}
    return [pole, -pole.conjugate()] if pole.real else [pole], coefficients, wells


@pytest.mark.parametrize("l", [0, 1, 2])
def test_reference_table(l):
    poles, coefficients, wells = tabulated(l)
    assert validate_pole_expansion(l, poles, coefficients, **wells, rtol=1e-15).passed


@pytest.mark.parametrize("index", range(5))
def test_a_wrong_coefficient_is_named(index):
    poles, coefficients, wells = tabulated(1)
    coefficients[index] *= 1 + 1e-9
    result = validate_pole_expansion(1, poles, coefficients, **wells)
    assert not result.passed
    assert [error > 1e-10 for error in result.coefficient_errors] == [i == index for i in range(5)]


def test_a_wrong_pole_is_caught():
    (pole,), coefficients, wells = tabulated(0)
    result = validate_pole_expansion(0, [pole * (1 + 1e-9)], coefficients, **wells)
    assert not result.passed
    assert result.pole_errors[0] == pytest.approx(1e-9, rel=1e-3)


def test_a_pole_that_is_an_exact_zero():
    result = validate_pole_expansion(0, [-1j], [1], depth=1, depth2=4, gap=3, coupling=1)
    assert result.pole_errors[0] < 1e-30


def test_bad_input():
    poles, coefficients, wells = tabulated(0)
    with pytest.raises(InputError, match="gap > 0"):
        validate_pole_expansion(0, poles, coefficients, **wells | {"gap": 0})
    with pytest.raises(InputError, match="one or two poles"):
        validate_pole_expansion(0, [], coefficients, **wells)
