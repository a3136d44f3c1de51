"""The quantities that the solver knows, and their arguments."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from jostle.validation.solver import pole_factors, sensitivities, single_channel, two_channels
from jostle.validation.solver.precision import Arithmetic, Number


@dataclass(frozen=True)
class Quantity:
    """``compute(work, l, **arguments)`` gives a number, or a matrix as a list of rows."""

    compute: Callable[..., Any]
    arguments: tuple[str, ...]
    complex_k: bool = False
    matrix: bool = False


_WELLS = ("depth", "depth2", "gap", "coupling")
_BACKGROUND = ("amplitude", "re_c", "re_e")


def _of_wells(function: Callable[..., Any], *radius: str, matrix: bool = False) -> Quantity:
    def compute(work: Arithmetic, l: int, **arguments: Any) -> Any:
        wells = two_channels.Wells(work, l, *(arguments.pop(name) for name in ("k", *_WELLS)))
        return function(wells, **arguments)

    return Quantity(compute, ("k", *radius, *_WELLS), matrix=matrix)


def _of_factor(function: Callable[..., Number], kind: str, *more: str) -> Quantity:
    make, poles = (_FACTORS | _FOR_FITS)[kind]

    def compute(work: Arithmetic, l: int, **arguments: Any) -> Number:
        factor = make(*(arguments.pop(name) for name in poles))
        return function(work, l, factor=factor, **arguments)

    return Quantity(compute, ("k", *poles, *more), complex_k=function is pole_factors.value)


def _sensitivity(kind: str, parameter: str, *arguments: str, squared: bool = False) -> Quantity:
    make, poles = (_FACTORS | _FOR_FITS)[kind]
    compute = partial(sensitivities.sensitivity, make, poles, parameter, squared)
    return Quantity(compute, arguments or ("k", *poles))


_FACTORS: dict[str, tuple[Callable[..., pole_factors.Factor], tuple[str, ...]]] = {
    "one_pole": (pole_factors.one_pole, ("binding",)),
    "two_pole": (pole_factors.two_pole, ("pole_re", "pole_im")),
    "axis_pair": (pole_factors.axis_pair, ("binding", "binding2")),
}
_FOR_FITS = {"off_axis": (pole_factors.off_axis, ("pole_re", "pole_im"))}
_AMPLITUDES = {"dwba": two_channels.dwba_amplitude, "exact": two_channels.exact_amplitude}
_INELASTIC = {
    "s12": two_channels.s12,
    "loss_rate": two_channels.loss_rate,
    "inelastic_cross_section": two_channels.inelastic_cross_section,
    "inelastic_phase": two_channels.inelastic_phase,
}

QUANTITIES: dict[str, Quantity] = {
    "riccati_j": Quantity(single_channel.riccati_j, ("k",), complex_k=True),
    "riccati_n": Quantity(single_channel.riccati_n, ("k",), complex_k=True),
    "riccati_h_plus": Quantity(single_channel.riccati_h_plus, ("k",), complex_k=True),
    "jost": Quantity(single_channel.jost, ("k", "depth"), complex_k=True),
    "jost_derivative": Quantity(single_channel.jost_derivative, ("k", "depth"), complex_k=True),
    "s_matrix": Quantity(single_channel.s_matrix, ("k", "depth"), complex_k=True),
    "phase_shift": Quantity(single_channel.phase_shift, ("k", "depth")),
    "cross_section": Quantity(single_channel.cross_section, ("k", "depth")),
    "scattering_length": Quantity(single_channel.scattering_length, ("depth",)),
    "wave_function": Quantity(single_channel.wave_function, ("k", "r", "depth")),
    "overlap": Quantity(two_channels.overlap, ("k", "depth", "depth2", "gap")),
    "overlap_equal": Quantity(two_channels.overlap_equal, ("k", "depth")),
    "wigner_coefficient": Quantity(two_channels.wigner_coefficient, _WELLS),
    "mixing_angle": Quantity(two_channels.mixing_angle, _WELLS),
    "jost_matrix": _of_wells(two_channels.jost_matrix, matrix=True),
    "coupled_s_matrix": _of_wells(two_channels.coupled_s_matrix, matrix=True),
    "regular_solution": _of_wells(two_channels.regular_solution, "r", matrix=True),
    "scattering_solution": _of_wells(two_channels.scattering_solution, "r", matrix=True),
    **{
        f"{name}_{method}": _of_wells(partial(function, amplitude))
        for name, function in _INELASTIC.items()
        for method, amplitude in _AMPLITUDES.items()
    },
    **{f"{kind}_factor": _of_factor(pole_factors.value, kind) for kind in _FACTORS},
    **{f"{kind}_phase": _of_factor(pole_factors.phase, kind) for kind in _FACTORS},
    **{
        f"{kind}_loss_rate": _of_factor(pole_factors.loss_rate, kind, *_BACKGROUND)
        for kind in _FACTORS
    },
    "background_slope": Quantity(pole_factors.background_slope, ("pole_re", "pole_im")),
    "off_axis_factor": _of_factor(pole_factors.value, "off_axis"),
    "off_axis_loss_rate": _of_factor(pole_factors.loss_rate, "off_axis", *_BACKGROUND),
    "amplitude_sensitivity": _sensitivity("one_pole", "amplitude", "amplitude"),
    "background_sensitivity": _sensitivity("one_pole", "re_c", "k"),
    "binding_sensitivity": _sensitivity("one_pole", "binding"),
    "pole_re_sensitivity": _sensitivity("two_pole", "pole_re", squared=True),
    "pole_im_sensitivity": _sensitivity("two_pole", "pole_im"),
    "off_axis_re_sensitivity": _sensitivity("off_axis", "pole_re"),
    "off_axis_im_sensitivity": _sensitivity("off_axis", "pole_im"),
    "breit_wigner": _of_factor(pole_factors.cross_section, "two_pole"),
}
