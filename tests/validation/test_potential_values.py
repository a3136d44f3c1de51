import math

import pytest
import sympy

from jostle.errors import InputError
from jostle.validation.potentials import reference

r, x = sympy.symbols("r x")


@pytest.mark.parametrize("name", ["sin", "cos", "tan", "cot", "sec", "csc", "atan"])
def test_a_function_of_a_parameter(name):
    function = getattr(sympy, name)
    g = float(function(0.5))
    length = reference(-function(x) * sympy.DiracDelta(r - 1), "scattering_length", 0, {"x": 0.5})
    assert math.isclose(length, g / (g - 1), rel_tol=1e-13)


def test_an_oscillating_potential_is_refused():
    with pytest.raises(InputError, match="cannot evaluate"):
        reference(sympy.sin(r) * sympy.exp(-r), "scattering_length", 0, {})
