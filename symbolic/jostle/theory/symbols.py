"""The symbols of the model, in units with hbar = 2 mu = 1 and a well of radius 1."""

from typing import Literal, NamedTuple

from sympy import Symbol, sqrt

from jostle.algebra.assumptions import Assumption
from jostle.algebra.names import Named


class Parameter(NamedTuple):
    """What LaTeX, notations and code know of a symbol that a formula takes."""

    name: str
    tex: str = ""
    """By default it is made from the name."""
    domain: Literal["real", "positive"] = "real"
    """Where an equation is checked, unless a notation says otherwise."""
    variable: bool = False
    """Whether a quantity always shows it, as f(k) does. It is then printed last in a product."""
    prefactor: bool = False
    """Whether it is printed first in a product."""
    of_the_well: bool = False
    """If so it is mostly a scalar, and code computes with it before it turns to arrays."""

    def declare(self) -> Symbol:
        PARAMETERS[self.name] = self
        return Symbol(self.name)


PARAMETERS: dict[str, Parameter] = {}


def declared(name: str) -> Parameter:
    return PARAMETERS.get(name, Parameter(name))


k = Parameter("k", domain="positive", variable=True).declare()  # wave number in channel 1
r = Parameter("r", domain="positive", variable=True).declare()  # distance
# Each well's depth is below its own threshold. The gap is threshold 1 minus threshold 2.
depth = Parameter("depth", domain="positive", of_the_well=True).declare()
depth2 = Parameter("depth2", domain="positive", of_the_well=True).declare()
gap = Parameter("gap", r"\Delta", "positive", of_the_well=True).declare()
coupling = Parameter("coupling", "v", prefactor=True, of_the_well=True).declare()  # v12

# Zeros of the Jost function: at k = i binding, at i binding2, and at pole_re + i pole_im.
binding = Parameter("binding", r"\mathcal{K}").declare()
binding2 = Parameter("binding2", r"\mathcal{K}_2").declare()
pole_re = Parameter("pole_re", r"p_{\mathrm{r}}").declare()
pole_im = Parameter("pole_im", r"p_{\mathrm{i}}").declare()
# Of the inelastic background: abs(a), and the real parts of the coefficients c and e.
amplitude = Parameter("amplitude", r"\mathcal{A}", "positive", prefactor=True).declare()
re_c = Parameter("re_c", r"c_{\mathrm{r}}", prefactor=True).declare()
re_e = Parameter("re_e", r"e_{\mathrm{r}}", prefactor=True).declare()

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

WAVE_NUMBERS = (kappa, kappa2, k2, q, q2)
STANDARD = (*WAVE_NUMBERS, spacing)
"""The abbreviations that every printed formula may use without defining them."""

IN_PRINT = {depth: kappa**2, depth2: kappa2**2, z: q**2, z2: q2**2}
"""What is printed in place of the symbols that only code uses."""
