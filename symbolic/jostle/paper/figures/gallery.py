"""Every figure for a set of wells, with a file name, a title and a caption."""

from collections.abc import Iterator, Mapping
from itertools import chain
from typing import NamedTuple

from matplotlib.figure import Figure

from jostle.paper.figures.contours import jost_contours
from jostle.paper.figures.curves import cross_sections, loss_rates, phase_shifts
from jostle.paper.figures.digits import right_digits
from jostle.paper.figures.neon import (
    both_neon_fits,
    neon_fit,
    synthetic_fit,
    table_iii,
    van_der_waals_fit,
)
from jostle.paper.figures.potentials import smooth_potentials, square_potentials
from jostle.paper.figures.trajectories import pole_trajectories
from jostle.paper.figures.wells import TWO_CHANNELS, Wells, checked_wells

_WITH_BOTH_CHANNELS = 2  # waves, as in the paper


class Plate(NamedTuple):
    """A figure. ``name`` suits a file, and ``title`` and ``caption`` are plain text."""

    name: str
    title: str
    caption: str
    figure: Figure


def gallery(wells: Wells | None = None) -> Iterator[Plate]:
    """All figures, each drawn when it is asked for. By default the wells are the paper's."""
    wells = checked_wells(wells, TWO_CHANNELS)
    return chain(_potentials(next(iter(wells.values()))), _poles(wells), _curves(wells), _neon())


def _potentials(well: Mapping[str, float]) -> Iterator[Plate]:
    yield Plate(
        "smooth_potentials",
        "Two coupled channels",
        "The atoms come in on channel 1, and the coupling v₁₂ takes them to channel 2. These Morse "
        "curves are an illustration, with the depths and thresholds of the square wells.",
        smooth_potentials(**well),
    )
    yield Plate(
        "square_potentials",
        "The square-well model",
        f"Depths {well['depth']:g} and {well['depth2']:g}, gap {well['gap']:g} and coupling "
        f"{well['coupling']:g}, in units of ħ²/2μR², where R is the radius of the wells. Any "
        "dotted line is an s-wave bound state of one channel without the coupling.",
        square_potentials(**well),
    )


def _poles(wells: Wells) -> Iterator[Plate]:
    for l, well in wells.items():
        yield Plate(
            f"jost_contours_{l}",
            f"Zeros of the Jost function, l = {l}",
            "The S-matrix has a pole wherever a solid and a dashed contour cross. The dots come "
            "from the pole search, not from the contours. On the imaginary axis a pole is a bound "
            "state above the origin and a virtual state below it; off the axis it is a resonance.",
            jost_contours(l, depth=well["depth"]),
        )
    for l, well in list(wells.items())[:_WITH_BOTH_CHANNELS]:
        yield Plate(
            f"jost_contours_both_{l}",
            f"Both channels, l = {l}",
            "The Jost functions of the two uncoupled channels, against the wave number of channel "
            "1. The DWBA divides by both, so a zero of either near the real axis shapes the loss "
            "rate. The wave number of channel 2, √(k² + gap), is continued from k = 0.",
            jost_contours(l, depth=well["depth"], depth2=well["depth2"], gap=well["gap"]),
        )
    for l, well in wells.items():
        if well["depth"]:
            yield Plate(
                f"pole_trajectories_{l}",
                f"Poles against depth, l = {l}",
                f"Poles that lie near threshold at depth {well['depth']:g} (dots), each in its "
                "own colour, followed to smaller and greater depths. A pole that rises through "
                "k = 0 becomes a bound state.",
                pole_trajectories(l, depth=well["depth"]),
            )


def _curves(wells: Wells) -> Iterator[Plate]:
    depths = ", ".join(f"{well['depth']:g} for l = {l}" for l, well in wells.items())
    yield Plate(
        "phase_shifts",
        "Phase shifts",
        "The exact phase of channel 1 alone, and that of its nearest poles on a background linear "
        f"in k. Each bound state adds π at threshold. The depth is {depths}.",
        phase_shifts(wells),
    )
    yield Plate(
        "cross_sections",
        "Elastic cross sections",
        "The cross sections that belong to those phases. Where the nearest pole is a resonance, "
        "the Breit-Wigner curve shows that pole with no background, and a thin vertical line "
        "marks the root of its energy.",
        cross_sections(wells),
    )
    yield Plate(
        "loss_rates",
        "Loss rates",
        "The partial loss rate to all orders in the coupling, to first order (DWBA), and as the "
        "lowest-order shape function, which keeps only the nearest poles and the threshold law. "
        "The lower panel divides the two approximations by the exact rate.",
        loss_rates(wells),
    )
    yield Plate(
        "right_digits",
        "Right digits in float64",
        "The generated kernels beside the printed formulas passed through SymPy's lambdify, both "
        "judged by the independent solver. The two are equal as mathematics, and part only where "
        "terms of the printed form cancel.",
        right_digits(wells),
    )


def _neon() -> Iterator[Plate]:
    yield Plate(
        "table_iii",
        "The paper's shape functions for neon",
        "The loss rate of ²⁰Ne + ²¹Ne from the parameters in Table III of Cop and Walser, and the "
        "share of each partial wave. The total is half the sum over l. The data behind that table "
        "are not available, so no point is drawn.",
        table_iii(),
    )
    yield Plate(
        "neon_fit",
        "A fit to synthetic data",
        "The points are synthetic: loss rates of a two-channel van der Waals model with neon "
        "masses, not those of real neon. The curves are the paper's shape functions, fitted to "
        "them. The data have no noise, so the residuals, "
        f"{100 * synthetic_fit().rms_log_residual:.2g} % rms, are the error of the shapes.",
        neon_fit(),
    )
    physical = van_der_waals_fit().model
    yield Plate(
        "both_neon_fits",
        "Shape functions beside the van der Waals model",
        "The same synthetic rates. The van der Waals model follows all three waves with "
        f"s = {physical.s:.3f} and y = {physical.y:.3g}, which make the scattering length "
        f"{physical.scattering_length.real:.1f} − {-physical.scattering_length.imag:.2f}i bohr. "
        "The shape functions' parameters move with their order, and say little of the collision.",
        both_neon_fits(),
    )
