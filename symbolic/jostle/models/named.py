"""The named potentials. Each is only its expression: jostle derives the rest."""

from typing import NamedTuple


class NamedPotential(NamedTuple):
    latex: str
    description: str


VAN_DER_WAALS = "van_der_waals"
"""This one needs a boundary condition besides its expression, and has its own derivation."""

_MORSE_X = r"e^{\mathrm{minimum} - r}"
_BARGMANN_X = r"\frac{b - a}{b + a} e^{-2br}"

NAMED = {
    "square_well": NamedPotential(
        r"\begin{cases} -\mathrm{depth} & r < 1 \\ 0 & r > 1 \end{cases}",
        "A well of radius 1, or for a negative depth a barrier.",
    ),
    "hard_sphere": NamedPotential(
        r"\begin{cases} \infty & r < 1 \\ 0 & r > 1 \end{cases}",
        "An impenetrable sphere of radius 1.",
    ),
    "delta_shell": NamedPotential(
        r"-g \delta(r - 1)", "A thin shell of radius 1, which binds an s-wave for g > 1."
    ),
    "absorbing_well": NamedPotential(
        r"\begin{cases} -\mathrm{depth} - i \, \mathrm{absorption} & r < 1 \\"
        r" 0 & r > 1 \end{cases}",
        "A well of radius 1 that loses flux: the simplest optical potential.",
    ),
    "cored_well": NamedPotential(
        r"\begin{cases} \infty & r < \mathrm{core} \\ -\mathrm{depth} & \mathrm{core} < r < 1 \\"
        r" 0 & r > 1 \end{cases}",
        "A well of radius 1 around a hard core.",
    ),
    "exponential": NamedPotential(r"-g e^{-r}", "The exponential well."),
    "hulthen": NamedPotential(
        r"-\frac{g}{e^r - 1}", "A screened Coulomb potential. A state binds at each g = n**2."
    ),
    "morse": NamedPotential(
        rf"\mathrm{{depth}} (({_MORSE_X})^2 - 2 {_MORSE_X})",
        "A molecular bond, with the least value -depth at r = minimum.",
    ),
    "poeschl_teller": NamedPotential(r"-\frac{g}{\cosh^2 r}", "A smooth well of depth g."),
    "eckart": NamedPotential(
        r"-g \frac{\beta e^{-r}}{(1 + \beta e^{-r})^2}",
        "The same well, twice as wide and centred on r = log(beta).",
    ),
    "bargmann": NamedPotential(
        rf"-8 b^2 \frac{{{_BARGMANN_X}}}{{(1 + {_BARGMANN_X})^2}}",
        "The potential whose effective-range expansion is exact.",
    ),
}
