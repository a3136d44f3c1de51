"""``jostle.model``: from a name, LaTeX or SymPy to a model."""

import re
from functools import cache

from sympy import Expr

from jostle.errors import InputError, unknown_name
from jostle.models.model import Model
from jostle.models.named import NAMED, VAN_DER_WAALS
from jostle.models.solvable import Solvable, solvable
from jostle.notation.potentials import from_latex, from_sympy


@cache
def _named(name: str) -> Model:
    return solvable(from_latex(NAMED[name].latex), name)


def model(potential: str | Expr) -> Model:
    r"""The model of a potential V(r): by name, in LaTeX, or as a SymPy expression in a symbol r.

    It may be up to 12 constant steps with a hard core and delta shells, or for l = 0 of the form
    alpha x + beta x**2, where x is X or X/(1 + X) and X = b exp(-r/a). ``jostle models`` lists the
    names, among them "van_der_waals". Units are hbar = 2 mu = 1.

    >>> shell = model(r"-g \delta(r - R)")
    >>> print(shell.formula("scattering_length", 0).latex())
    a_0 = \frac{R^2 g}{R g - 1}
    >>> print(f"{shell.phase_shift(1, 0.5, g=4, R=1):.6f}")
    3.025433
    """
    try:
        if isinstance(potential, Expr):
            return solvable(from_sympy(potential), None)
        if not isinstance(potential, str):
            kind = type(potential).__name__
            raise InputError(f"a model is a name, LaTeX or a SymPy expression, not {kind}")
        if not re.fullmatch(r"\s*[^\W\d_]{2,}([-_ ][^\W\d_]+)*\s*", potential):
            return solvable(from_latex(potential), None)
    except RecursionError:
        raise InputError("the potential is nested too deeply") from None
    name = re.sub("[- ]", "_", potential.strip().lower())
    if name == VAN_DER_WAALS:
        from jostle.models.van_der_waals.model import van_der_waals  # which loads SciPy

        return van_der_waals()
    if name not in NAMED:
        raise unknown_name("model", potential, [*NAMED, VAN_DER_WAALS])
    return _named(name)


def solvable_model(potential: str | Expr, command: str) -> Solvable:
    """For a ``command`` that needs a Jost function."""
    if not isinstance(chosen := model(potential), Solvable):
        raise InputError(
            f"jostle {command} does not take {chosen.name}, which has no Jost function; eval, "
            "derive, latex, validate, predict and fit do"
        )
    return chosen
