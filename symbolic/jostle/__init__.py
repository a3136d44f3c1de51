"""Formulas for cold collisions in solvable potentials: derived, generated and verified."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from jostle.errors import InputError, VerificationError
from jostle.numerics.square_wells import *  # noqa: F403
from jostle.numerics.square_wells import __all__ as __all__

if TYPE_CHECKING:
    from jostle import fast as fast
    from jostle import figures as figures
    from jostle import precise as precise
    from jostle.checking.documents import check as check
    from jostle.fitting.fit import fit as fit
    from jostle.fitting.model import LossModel as LossModel
    from jostle.fitting.model import Shape as Shape
    from jostle.fitting.result import Fit as Fit
    from jostle.formulas import formula as formula
    from jostle.loss_models import loss_model as loss_model
    from jostle.models.lookup import model as model
    from jostle.models.model import Model as Model
    from jostle.solvers.smooth.s_matrix import numerical_s_matrix as numerical_s_matrix
    from jostle.zeros.box import poles as poles
    from jostle.zeros.expansion.float64 import pole_expansion as pole_expansion
    from jostle.zeros.following import follow_pole as follow_pole
    from jostle.zeros.pole import Pole as Pole
    from jostle.zeros.products import jost_product as jost_product
    from jostle.zeros.products import s_matrix_product as s_matrix_product
    from jostle.zeros.thresholds import binding_depths as binding_depths

__version__ = "0.1.0"

# Loaded on first use, because they bring in SymPy, SciPy or mpmath.
_LAZY = {
    "fit": "jostle.fitting.fit",
    "Fit": "jostle.fitting.result",
    "loss_model": "jostle.loss_models",
    "LossModel": "jostle.fitting.model",
    "Shape": "jostle.fitting.model",
    "check": "jostle.checking.documents",
    "formula": "jostle.formulas",
    "model": "jostle.models.lookup",
    "Model": "jostle.models.model",
    "numerical_s_matrix": "jostle.solvers.smooth.s_matrix",
    "pole_expansion": "jostle.zeros.expansion.float64",
    "Pole": "jostle.zeros.pole",
    "binding_depths": "jostle.zeros.thresholds",
    "follow_pole": "jostle.zeros.following",
    "jost_product": "jostle.zeros.products",
    "poles": "jostle.zeros.box",
    "s_matrix_product": "jostle.zeros.products",
}
_SUBMODULES = ("fast", "figures", "precise")

__all__ = [*__all__, "InputError", "VerificationError", *_LAZY]


def __dir__() -> list[str]:
    # Without "fast", or help(jostle) would fail where Numba is missing.
    return sorted({*__all__, *_SUBMODULES, "__version__"} - {"fast"})


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name in _SUBMODULES:
            return import_module(f"jostle.{name}")
        if name in _LAZY:
            return getattr(import_module(_LAZY[name]), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
