"""The figures of Cop and Walser for any well, and two more. Each is a Matplotlib ``Figure``."""

from jostle.paper.figures.contours import jost_contours
from jostle.paper.figures.curves import cross_sections, loss_rates, phase_shifts
from jostle.paper.figures.digits import right_digits
from jostle.paper.figures.gallery import Plate, gallery
from jostle.paper.figures.neon import neon_fit, table_iii
from jostle.paper.figures.potentials import smooth_potentials, square_potentials
from jostle.paper.figures.trajectories import pole_trajectories
from jostle.plotting.saving import save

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
