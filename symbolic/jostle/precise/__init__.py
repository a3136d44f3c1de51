"""Every function of ``jostle`` to as many ``digits`` as are asked for, up to 10,000.

Text and fractions are taken exactly, floats at their binary value. Results are mpmath numbers
that carry all their digits; ``mpmath.mp`` is left as it was, so print them with ``mpmath.nstr``.

>>> import mpmath
>>> print(mpmath.nstr(scattering_length(0, depth="1/4", digits=30), 30))  # 1 - 2 tan(1/2)
-0.0926049796875810265103589315606
"""

from jostle.numerics import square_wells as _float64
from jostle.precise.digit_twins import with_digits as _with_digits
from jostle.precise.layered import layered_s_matrix as layered_s_matrix
from jostle.precise.pole_expansion import pole_expansion as pole_expansion

jost = _with_digits(_float64.jost)
s_matrix = _with_digits(_float64.s_matrix)
phase_shift = _with_digits(_float64.phase_shift)
cross_section = _with_digits(_float64.cross_section)
scattering_length = _with_digits(_float64.scattering_length)
wave_function = _with_digits(_float64.wave_function)
overlap = _with_digits(_float64.overlap)
s12_dwba = _with_digits(_float64.s12_dwba)
loss_rate_dwba = _with_digits(_float64.loss_rate_dwba)
s12_exact = _with_digits(_float64.s12_exact)
loss_rate_exact = _with_digits(_float64.loss_rate_exact)
inelastic_cross_section_dwba = _with_digits(_float64.inelastic_cross_section_dwba)
inelastic_cross_section_exact = _with_digits(_float64.inelastic_cross_section_exact)
inelastic_phase_dwba = _with_digits(_float64.inelastic_phase_dwba)
inelastic_phase_exact = _with_digits(_float64.inelastic_phase_exact)
jost_matrix = _with_digits(_float64.jost_matrix)
coupled_s_matrix = _with_digits(_float64.coupled_s_matrix)
