"""The float64 functions of ``jostle``, compiled by Numba for vector instructions and threads.

Arguments, checks, errors and accuracy are the same, and they can be called from ``njit`` code.
Each is compiled on first use, for every l at once, and cached on disk.

>>> print(f"{jost(0, [2j], depth=4)[0].real:.12f}")
0.406005849710
"""

try:
    import numba as _numba  # noqa: F401
except ImportError as error:
    raise ImportError(
        f"jostle.fast needs Numba: install jostle with its extra, 'jostle[fast]' ({error})",
        name="numba",
    ) from None

from jostle.fast.compiled_twins import compiled as _compiled
from jostle.numerics import square_wells as _float64
from jostle.numerics.square_wells import __all__ as __all__

jost = _compiled(_float64.jost)
s_matrix = _compiled(_float64.s_matrix)
phase_shift = _compiled(_float64.phase_shift)
cross_section = _compiled(_float64.cross_section)
scattering_length = _compiled(_float64.scattering_length)
wave_function = _compiled(_float64.wave_function)
overlap = _compiled(_float64.overlap)
s12_dwba = _compiled(_float64.s12_dwba)
loss_rate_dwba = _compiled(_float64.loss_rate_dwba)
s12_exact = _compiled(_float64.s12_exact)
loss_rate_exact = _compiled(_float64.loss_rate_exact)
inelastic_cross_section_dwba = _compiled(_float64.inelastic_cross_section_dwba)
inelastic_cross_section_exact = _compiled(_float64.inelastic_cross_section_exact)
inelastic_phase_dwba = _compiled(_float64.inelastic_phase_dwba)
inelastic_phase_exact = _compiled(_float64.inelastic_phase_exact)
jost_matrix = _compiled(_float64.jost_matrix)
coupled_s_matrix = _compiled(_float64.coupled_s_matrix)
