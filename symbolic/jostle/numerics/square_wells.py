"""The float64 functions.

Each takes a partial wave ``l`` from 0 to 50 and broadcasts over its other arguments. Units are
hbar = 2 mu = 1 with a well of radius 1. ``depth`` is the well's depth below its own threshold
(negative for a barrier), ``gap`` is threshold 1 minus threshold 2, and ``coupling`` is v12.
"""

from typing import Any

from numpy.typing import ArrayLike

from jostle.numerics.dispatch import call

__all__ = [
    "coupled_s_matrix",
    "cross_section",
    "inelastic_cross_section_dwba",
    "inelastic_cross_section_exact",
    "inelastic_phase_dwba",
    "inelastic_phase_exact",
    "jost",
    "jost_matrix",
    "loss_rate_dwba",
    "loss_rate_exact",
    "overlap",
    "phase_shift",
    "s12_dwba",
    "s12_exact",
    "s_matrix",
    "scattering_length",
    "wave_function",
]


def jost(l: int, k: ArrayLike, *, depth: ArrayLike) -> Any:
    """The Jost function f_l(k), for real or complex k.

    Outside the well the regular solution is (i/2)(f(k) h-(kr) - f(-k) h+(kr)).

    >>> print(f"{jost(0, 2j, depth=4):.12f}")
    0.406005849710+0.000000000000j
    """
    return call("jost", l, k, depth)


def s_matrix(l: int, k: ArrayLike, *, depth: ArrayLike) -> Any:
    """The S-matrix of one channel, f(-k)/f(k), for real or complex k.

    >>> print(f"{s_matrix(1, 0.5, depth=9):.6f}")
    0.032086+0.999485j
    """
    return call("s_matrix", l, k, depth)


def phase_shift(l: int, k: ArrayLike, *, depth: ArrayLike) -> Any:
    """The continuous phase shift: n pi at threshold for n bound states, and 0 at infinite k.

    >>> print(f"{phase_shift(0, 0, depth=4):.6f}")
    3.141593
    """
    return call("phase_shift", l, k, depth)


def cross_section(l: int, k: ArrayLike, *, depth: ArrayLike) -> Any:
    """The partial elastic cross section, 4 pi (2l + 1) sin(eta)**2 / k**2.

    >>> print(f"{cross_section(0, 0.25, depth=4):.6f}")
    46.993027
    """
    return call("cross_section", l, k, depth)


def scattering_length(l: int, *, depth: ArrayLike) -> Any:
    """The limit of -tan(eta) / k**(2l + 1) at threshold: a length for l = 0, a volume for l = 1.

    >>> print(f"{scattering_length(0, depth=4):.6f}")
    2.092520
    """
    return call("scattering_length", l, depth)


def wave_function(l: int, k: ArrayLike, r: ArrayLike, *, depth: ArrayLike) -> Any:
    """The scattering solution psi+(r), which outside the well is (i/2)(h-(kr) - S h+(kr)).

    >>> print(f"{wave_function(0, 1, 2, depth=0).real:.6f}")  # the free wave, sin(kr)
    0.909297
    """
    return call("wave_function", l, k, r, depth)


def overlap(l: int, k: ArrayLike, *, depth: ArrayLike, depth2: ArrayLike, gap: ArrayLike) -> Any:
    """The integral of j_l(q1 r) j_l(q2 r) from r = 0 to 1, with Riccati-Bessel functions.

    Under a barrier q = +i abs(q), which can make it imaginary. Only then is the result complex.

    >>> print(f"{overlap(0, 0, depth=4, depth2=4, gap=0):.6f}")  # 1/2 - sin(4)/8
    0.594600
    """
    return call("overlap", l, k, depth, depth2, gap)


def s12_dwba(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The off-diagonal element of the S-matrix, to first order in the coupling.

    Where channel 2 is closed this is the analytic continuation to k2 = +i abs(k2).

    >>> print(f"{s12_dwba(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1):.6f}")
    -0.004018+0.039774j
    """
    return call("s12_dwba", l, k, depth, depth2, gap, coupling)


def loss_rate_dwba(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The partial loss rate 2 pi (2l + 1) abs(s12)**2 / k in the DWBA; 0 if channel 2 is closed.

    >>> print(f"{loss_rate_dwba(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1):.6f}")
    0.020083
    """
    return call("loss_rate_dwba", l, k, depth, depth2, gap, coupling)


def s12_exact(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The off-diagonal element of the S-matrix, to all orders in the coupling.

    Where channel 2 is closed this is the analytic continuation to k2 = +i abs(k2).

    >>> value = s12_exact(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value:.6f}")
    -0.003978+0.039790j
    """
    return call("s12_exact", l, k, depth, depth2, gap, coupling)


def loss_rate_exact(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The partial loss rate 2 pi (2l + 1) abs(s12)**2 / k; 0 if channel 2 is closed.

    >>> value = loss_rate_exact(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value:.6f}")
    0.020094
    """
    return call("loss_rate_exact", l, k, depth, depth2, gap, coupling)


def inelastic_cross_section_dwba(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The partial cross section from channel 1 to 2 in the DWBA: the loss rate over 2k.

    >>> value = inelastic_cross_section_dwba(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value:.6f}")
    0.020083
    """
    return call("inelastic_cross_section_dwba", l, k, depth, depth2, gap, coupling)


def inelastic_cross_section_exact(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The partial cross section from channel 1 to 2: the exact loss rate over 2k.

    >>> value = inelastic_cross_section_exact(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value:.6f}")
    0.020094
    """
    return call("inelastic_cross_section_exact", l, k, depth, depth2, gap, coupling)


def inelastic_phase_dwba(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The complex phase log(s12)/(2i) in the DWBA, with the principal logarithm.

    >>> value = inelastic_phase_dwba(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value:.6f}")
    0.835737+1.609730j
    """
    return call("inelastic_phase_dwba", l, k, depth, depth2, gap, coupling)


def inelastic_phase_exact(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The complex phase log(s12)/(2i) of the exact s12, with the principal logarithm.

    >>> value = inelastic_phase_exact(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value:.6f}")
    0.835223+1.609586j
    """
    return call("inelastic_phase_exact", l, k, depth, depth2, gap, coupling)


def jost_matrix(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The Jost matrix F, with shape (..., 2, 2). Its element [0, 1] is infinite at k = 0.

    >>> value = jost_matrix(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value[0, 0]:.6f}")
    -0.310824-0.413586j
    """
    return call("jost_matrix", l, k, depth, depth2, gap, coupling)


def coupled_s_matrix(
    l: int,
    k: ArrayLike,
    *,
    depth: ArrayLike,
    depth2: ArrayLike,
    gap: ArrayLike,
    coupling: ArrayLike,
) -> Any:
    """The S-matrix of both channels, with shape (..., 2, 2). It is symmetric and unitary.

    Where channel 2 is closed only the element [0, 0] is observable, and has modulus 1. The others
    are the analytic continuation to k2 = +i abs(k2).

    >>> value = coupled_s_matrix(0, 0.5, depth=4, depth2=4, gap=3, coupling=0.1)
    >>> print(f"{value[0, 0]:.6f}")
    -0.278233-0.959681j
    """
    return call("coupled_s_matrix", l, k, depth, depth2, gap, coupling)
