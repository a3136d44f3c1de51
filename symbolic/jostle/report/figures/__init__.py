"""The figures of Cop and Walser for any well, and two more. Each is a Matplotlib ``Figure``."""

from jostle.report.figures.contours import jost_contours
from jostle.report.figures.curves import cross_sections, loss_rates, phase_shifts
from jostle.report.figures.digits import right_digits
from jostle.report.figures.neon import neon_fit, table_iii
from jostle.report.figures.plates import Plate, gallery
from jostle.report.figures.potentials import smooth_potentials, square_potentials
from jostle.report.figures.saving import save
from jostle.report.figures.trajectories import pole_trajectories

__all__ = [
    "Plate",
    "cross_sections",
    "gallery",
    "jost_contours",
    "loss_rates",
    "neon_fit",
    "phase_shifts",
    "pole_trajectories",
    "right_digits",
    "save",
    "smooth_potentials",
    "square_potentials",
    "table_iii",
]
