"""A parameter or a special function is declared once, and the rest follows."""

import importlib
from unittest.mock import patch

import numpy as np
import pytest
from flint import acb, fmpq
from sympy import I, Symbol, sqrt

from jostle.algebra.catalogue import ENTRIES, formula
from jostle.algebra.special_functions import SPECIAL_FUNCTIONS, AbsSquared, Derived, Special, u
from jostle.balls import operations
from jostle.codegen import tree
from jostle.numerics.dispatch import evaluate
from jostle.theory.symbols import PARAMETERS, Parameter, coupling, k


@patch.dict(ENTRIES, clear=True)
@patch.dict(PARAMETERS)
@patch.dict(SPECIAL_FUNCTIONS)
def test_new_parameters_and_a_new_function_get_kernels_and_latex(tmp_path, monkeypatch):
    strength, reach = Parameter("strength", "g", prefactor=True).declare(), Symbol("reach")

    class damped(Special, Derived):
        nargs, tex, real_on_axis = 2, r"\chi_#", False

        def meaning(self):
            l, x = self.args
            return u(l, x**2) * (sqrt(x) + I)

    @formula("T_#", k, strength, reach, coupling, domain="k >= 0", status="definition")
    def novel(d, l):
        """A formula."""
        return k * reach * strength * coupling * AbsSquared(damped(l, reach))

    files = tree.generated_files()
    assert r"v g \, \mathrm{reach} \, k" in files["latex/novel.tex"]
    assert r"\chi_l(\mathrm{reach})" in files["latex/novel.tex"]

    tree.write_files(tmp_path, files)
    (tmp_path / "jostle_kernels").rename(tmp_path / "novel_kernels")
    monkeypatch.syspath_prepend(tmp_path)
    kernels = importlib.import_module("novel_kernels")
    expected = pytest.approx(-2 * 4 * 3 * 5 * (np.sin(4) / 4) ** 2 * abs(2j + 1j) ** 2)
    for wave_number in (2.0, np.array([2.0])):
        point = {"k": wave_number, "strength": 3, "reach": -4, "coupling": 5}
        assert evaluate("novel", 0, point, kernels=kernels) == expected
    enclosure = importlib.import_module("novel_kernels.enclosures").novel
    assert complex(acb(enclosure(operations, 0, *map(fmpq, (2, 3, -4, 5))))) == expected
