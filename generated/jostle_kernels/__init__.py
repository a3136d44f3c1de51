# Written by `jostle generate`. Do not edit: change the derivation or the generator.
"""Square-well scattering in NumPy. This package stands alone and may be copied.

Each kernel takes l and float64 arrays that broadcast, and works in plain float64.
It gives NaN or inf where an intermediate value overflows, and NaN where a resonance is
narrower than rounding. It does not notice underflow, or the rounding of a huge phase:
jostle's own functions do, and its accuracy page gives the range that is free of them.
"""

from typing import NamedTuple

from .background import background_slope as background_slope
from .coupled import mixing_angle as mixing_angle
from .coupled import jost_matrix as jost_matrix
from .coupled import coupled_s_matrix as coupled_s_matrix
from .coupled import s12_exact as s12_exact
from .coupled import loss_rate_exact as loss_rate_exact
from .coupled_waves import regular_solution as regular_solution
from .coupled_waves import scattering_solution as scattering_solution
from .dwba import overlap as overlap
from .dwba import overlap_equal as overlap_equal
from .dwba import s12_dwba as s12_dwba
from .dwba import loss_rate_dwba as loss_rate_dwba
from .dwba import wigner_coefficient as wigner_coefficient
from .inelastic import inelastic_cross_section_dwba as inelastic_cross_section_dwba
from .inelastic import inelastic_cross_section_exact as inelastic_cross_section_exact
from .inelastic import inelastic_phase_dwba as inelastic_phase_dwba
from .inelastic import inelastic_phase_exact as inelastic_phase_exact
from .pole_factors import one_pole_factor as one_pole_factor
from .pole_factors import two_pole_factor as two_pole_factor
from .pole_factors import axis_pair_factor as axis_pair_factor
from .pole_factors import one_pole_phase as one_pole_phase
from .pole_factors import two_pole_phase as two_pole_phase
from .pole_factors import axis_pair_phase as axis_pair_phase
from .pole_factors import breit_wigner as breit_wigner
from .pole_factors import one_pole_loss_rate as one_pole_loss_rate
from .pole_factors import two_pole_loss_rate as two_pole_loss_rate
from .pole_factors import axis_pair_loss_rate as axis_pair_loss_rate
from .riccati import riccati_j as riccati_j
from .riccati import riccati_n as riccati_n
from .riccati import riccati_h_plus as riccati_h_plus
from .shape_functions import off_axis_factor as off_axis_factor
from .shape_functions import off_axis_loss_rate as off_axis_loss_rate
from .shape_functions import amplitude_sensitivity as amplitude_sensitivity
from .shape_functions import background_sensitivity as background_sensitivity
from .shape_functions import binding_sensitivity as binding_sensitivity
from .shape_functions import pole_re_sensitivity as pole_re_sensitivity
from .shape_functions import pole_im_sensitivity as pole_im_sensitivity
from .shape_functions import off_axis_re_sensitivity as off_axis_re_sensitivity
from .shape_functions import off_axis_im_sensitivity as off_axis_im_sensitivity
from .single_channel import jost as jost
from .single_channel import s_matrix as s_matrix
from .single_channel import phase_shift as phase_shift
from .single_channel import cross_section as cross_section
from .single_channel import scattering_length as scattering_length
from .single_channel import wave_function as wave_function
from .zeros import jost_derivative as jost_derivative


class Signature(NamedTuple):
    arguments: tuple[str, ...]
    complex_k: bool
    returns: str
    shape: tuple[int, ...]
    summary: str


SIGNATURES: dict[str, Signature] = {
    'background_slope': Signature(('pole_re', 'pole_im'), False, 'real', (), 'The linear coefficient of the elastic background phase, the same for all higher waves.'),
    'mixing_angle': Signature(('depth', 'depth2', 'gap', 'coupling'), False, 'real', (), 'The angle that diagonalises the potential inside the well.'),
    'jost_matrix': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'complex', (2, 2), 'The Jost matrix, the weights of the incoming waves in the regular solution.'),
    'coupled_s_matrix': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'complex', (2, 2), 'The S-matrix of both channels.'),
    's12_exact': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'complex', (), 'The off-diagonal element of the S-matrix, to all orders in the coupling.'),
    'loss_rate_exact': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'real', (), 'The partial two-body loss rate, to all orders in the coupling.'),
    'regular_solution': Signature(('k', 'r', 'depth', 'depth2', 'gap', 'coupling'), False, 'real or imaginary', (2, 2), 'The regular solution: column j starts from the origin as the free wave of channel j.'),
    'scattering_solution': Signature(('k', 'r', 'depth', 'depth2', 'gap', 'coupling'), False, 'complex', (2, 2), 'The scattering solution: column j has an incoming wave in channel j alone.'),
    'overlap': Signature(('k', 'depth', 'depth2', 'gap'), False, 'real or imaginary', (), 'The overlap integral of the two inner waves over the well.'),
    'overlap_equal': Signature(('k', 'depth'), False, 'real', (), 'The overlap integral where the two inner wave numbers are equal.'),
    's12_dwba': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'complex', (), 'The off-diagonal element of the S-matrix, to first order in the coupling.'),
    'loss_rate_dwba': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'real', (), 'The partial two-body loss rate, to first order in the coupling.'),
    'wigner_coefficient': Signature(('depth', 'depth2', 'gap', 'coupling'), False, 'real', (), 'The constant C of the Wigner threshold law: the loss rate tends to C k**(2l).'),
    'inelastic_cross_section_dwba': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'real', (), 'The partial cross section from channel 1 to channel 2, in the DWBA.'),
    'inelastic_cross_section_exact': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'real', (), 'The partial cross section from channel 1 to channel 2, to all orders in the coupling.'),
    'inelastic_phase_dwba': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'complex', (), 'The complex phase of s12 in the DWBA. Its imaginary part is the attenuation.'),
    'inelastic_phase_exact': Signature(('k', 'depth', 'depth2', 'gap', 'coupling'), False, 'complex', (), 'The complex phase of the exact s12. Its imaginary part is the attenuation.'),
    'one_pole_factor': Signature(('k', 'binding'), False, 'complex', (), 'The factor of one zero on the imaginary axis, a bound or a virtual state.'),
    'two_pole_factor': Signature(('k', 'pole_re', 'pole_im'), False, 'complex', (), 'The factor of a resonance, a zero off the imaginary axis with its mirror image.'),
    'axis_pair_factor': Signature(('k', 'binding', 'binding2'), False, 'complex', (), 'The factor of two zeros on the imaginary axis, which a resonance becomes when it binds.'),
    'one_pole_phase': Signature(('k', 'binding'), False, 'real', (), 'The resonant phase of one zero on the imaginary axis.'),
    'two_pole_phase': Signature(('k', 'pole_re', 'pole_im'), False, 'real', (), 'The phase of a resonance.'),
    'axis_pair_phase': Signature(('k', 'binding', 'binding2'), False, 'real', (), 'The resonant phase of two zeros on the imaginary axis.'),
    'breit_wigner': Signature(('k', 'pole_re', 'pole_im'), False, 'real', (), 'The Breit-Wigner form, the elastic cross section of a resonance without background.'),
    'one_pole_loss_rate': Signature(('k', 'binding', 'amplitude', 're_c', 're_e'), False, 'real', (), 'The shape function of the loss rate near a bound or a virtual state.'),
    'two_pole_loss_rate': Signature(('k', 'pole_re', 'pole_im', 'amplitude', 're_c', 're_e'), False, 'real', (), 'The shape function of the loss rate near a resonance.'),
    'axis_pair_loss_rate': Signature(('k', 'binding', 'binding2', 'amplitude', 're_c', 're_e'), False, 'real', (), 'The shape function of the loss rate near two zeros on the imaginary axis.'),
    'riccati_j': Signature(('k',), True, 'complex', (), 'The Riccati-Bessel function, the free wave that is regular at the origin.'),
    'riccati_n': Signature(('k',), True, 'complex', (), 'The Riccati-Neumann function, the free wave that diverges at the origin.'),
    'riccati_h_plus': Signature(('k',), True, 'complex', (), 'The outgoing Riccati-Hankel function.'),
    'off_axis_factor': Signature(('k', 'pole_re', 'pole_im'), False, 'complex', (), 'The factor of one s-wave zero that loss has moved off the imaginary axis.'),
    'off_axis_loss_rate': Signature(('k', 'pole_re', 'pole_im', 'amplitude', 're_c', 're_e'), False, 'real', (), 'The shape function of the loss rate near one zero off the imaginary axis.'),
    'amplitude_sensitivity': Signature(('amplitude',), False, 'real', (), 'The logarithmic derivative of any shape function by its amplitude.'),
    'background_sensitivity': Signature(('k',), False, 'real', (), 'The logarithmic derivative of any shape function by re_c.'),
    'binding_sensitivity': Signature(('k', 'binding'), False, 'real', (), 'The logarithmic derivative of one_pole_loss_rate by binding.'),
    'pole_re_sensitivity': Signature(('k', 'pole_re', 'pole_im'), False, 'real', (), 'The logarithmic derivative of two_pole_loss_rate by the square of pole_re.'),
    'pole_im_sensitivity': Signature(('k', 'pole_re', 'pole_im'), False, 'real', (), 'The logarithmic derivative of two_pole_loss_rate by pole_im.'),
    'off_axis_re_sensitivity': Signature(('k', 'pole_re', 'pole_im'), False, 'real', (), 'The logarithmic derivative of off_axis_loss_rate by pole_re.'),
    'off_axis_im_sensitivity': Signature(('k', 'pole_re', 'pole_im'), False, 'real', (), 'The logarithmic derivative of off_axis_loss_rate by pole_im.'),
    'jost': Signature(('k', 'depth'), True, 'complex', (), 'The Jost function, the weight of the incoming wave in the regular solution.'),
    's_matrix': Signature(('k', 'depth'), True, 'complex', (), "The S-matrix, the outgoing wave's amplitude over the incoming wave's."),
    'phase_shift': Signature(('k', 'depth'), False, 'real', (), 'The phase shift. Its formula holds modulo pi.'),
    'cross_section': Signature(('k', 'depth'), False, 'real', (), 'The partial elastic cross section.'),
    'scattering_length': Signature(('depth',), False, 'real', (), 'The scattering length, the limit of -tan(eta) / k**(2l + 1) at threshold.'),
    'wave_function': Signature(('k', 'r', 'depth'), False, 'complex', (), 'The scattering solution, the regular solution over the Jost function.'),
    'jost_derivative': Signature(('k', 'depth'), True, 'complex', (), 'The derivative of the Jost function with respect to k.'),
}
