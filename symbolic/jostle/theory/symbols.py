"""The symbols of the model, in units with hbar = 2 mu = 1 and a well of radius 1."""

from sympy import Symbol, sqrt

from jostle.algebra.assumptions import Assumption
from jostle.algebra.names import Named

k = Symbol("k")  # wave number in channel 1
r = Symbol("r")  # distance
depth = Symbol("depth")  # of well 1, below its own threshold
depth2 = Symbol("depth2")  # of well 2, below its own threshold
gap = Symbol("gap")  # threshold 1 minus threshold 2
coupling = Symbol("coupling")  # v12

binding = Symbol("binding")  # a zero of the Jost function at k = i binding
binding2 = Symbol("binding2")  # a second such zero
pole_re = Symbol("pole_re")  # a zero at k = pole_re + i pole_im, off the imaginary axis
pole_im = Symbol("pole_im")
amplitude = Symbol("amplitude")  # abs(a) of the inelastic background
re_c = Symbol("re_c")  # real parts of its coefficients c and e
re_e = Symbol("re_e")

z = Named("z", k**2 + depth)
z2 = Named("z2", k**2 + gap + depth2, "z_2")
q = Named("q", sqrt(k**2 + depth))
q2 = Named("q2", sqrt(k**2 + gap + depth2), "q_2")
k2 = Named("k2", sqrt(k**2 + gap), "k_2")
kappa = Named("kappa", sqrt(depth), r"\kappa")
kappa2 = Named("kappa2", sqrt(depth2), r"\kappa_2")
spacing = Named("spacing", depth2 + gap - depth, r"\delta v")  # v11 - v22 inside the well

channel_2_closed = k**2 + gap < 0

CHANNEL_1_OPEN = Assumption("channel 1 is open", k >= 0)
CHANNEL_2_OPEN = Assumption("channel 2 is open", k**2 + gap >= 0)
OPEN_AT_THRESHOLD = Assumption("channel 2 is open at threshold", gap > 0)
BOTH_OPEN = (CHANNEL_1_OPEN, CHANNEL_2_OPEN)

STANDARD = (kappa, kappa2, k2, q, q2, spacing)
"""The abbreviations that every printed formula may use without defining them."""

IN_PRINT = {depth: kappa**2, depth2: kappa2**2, z: q**2, z2: q2**2}
"""What is printed in place of the symbols that only code uses."""
