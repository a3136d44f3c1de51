"""20Ne + 21Ne: the paper's shape functions, and the synthetic rates that stand in for its data."""

from pathlib import Path

from jostle.fitting.model import LossModel, Shape
from jostle.masses import reduced_mass

MASSES = ("20Ne", "21Ne")
C6 = 1950  # in atomic units: that of the model that made the synthetic rates
SYNTHETIC_RATES = Path(__file__).with_name("neon_synthetic.csv")


def table_iii() -> LossModel:
    """Table III of C. Cop and R. Walser, arXiv:1801.02947."""
    return LossModel(
        (
            Shape(0, "one_pole", 0.1477, 0.0408j, (57.3641,)),
            Shape(1, "two_pole", 0.1326, 1.5e-10 - 0.0198j, (76.8736,)),
            Shape(2, "two_pole", 2.3141, 0.0304 - 0.0100j, (-64.7843, -642.3825)),
        ),
        reduced_mass(MASSES),
        "bohr",
        caveats=(
            "Table III states no length unit. Bohr is an assumption.",
            "Table III states no uncertainties and no fitted range.",
            "The real part of its p-wave pole, 1.5e-10, has no effect on the rate.",
        ),
    )
