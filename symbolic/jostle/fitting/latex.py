"""The parameters of a fit as a LaTeX table, laid out like the paper's."""

from collections.abc import Mapping, Sequence

from jostle.fitting.estimates import Estimate, rounded
from jostle.fitting.forms import COEFFICIENTS
from jostle.fitting.model import LossModel
from jostle.fitting.quality import Quality, chi_squared_of, rms_of
from jostle.fitting.van_der_waals.loss import VanDerWaalsLoss
from jostle.latex.text import escaped

_SYMBOLS = {
    "amplitude": "|a_l|",
    **{name: rf"\mathrm{{Re}}\,{name[-1]}_l" for name in COEFFICIENTS},
    "binding": r"|\mathcal{K}_l|",
    "pole_re": r"\mathrm{Re}\,p_l",
    "pole_im": r"\mathrm{Im}\,p_l",
}
_MARKS = {
    "undetermined": ("*", "Not determined by the data"),
    "at bound": (r"\dagger", "At a bound"),
    "fixed": (r"\ddagger", "Fixed"),
}


def parameter_table(
    model: LossModel, parameters: Mapping[str, Estimate], qualities: Sequence[Quality]
) -> str:
    waves = [shape.l for shape in model.shapes]
    rows = [
        [f"${symbol}$", *(_cell(parameters.get(f"{kind}_{l}")) for l in waves)]
        for kind, symbol in _SYMBOLS.items()
        if any(f"{kind}_{l}" in parameters for l in waves)
    ]
    unit = f" and lengths in {escaped(model.length_unit)}" if model.length_unit else ""
    about = rf"Shape-function parameters with standard uncertainties, for $\hbar = 2\mu = 1${unit}."
    return _table(["", *(f"$l={l}$" for l in waves)], rows, _caption(about, parameters, qualities))


def van_der_waals_table(
    model: VanDerWaalsLoss,
    parameters: Mapping[str, Estimate],
    length: complex,
    uncertainty: complex | None,
    qualities: Sequence[Quality],
) -> str:
    rows = [  # an undetermined value is only one of many
        [parameter_symbol(name), "---$^{*}$" if x.status == "undetermined" else _cell(x)]
        for name, x in parameters.items()
    ]
    unit = escaped(model.length_unit) if model.length_unit else r"$\beta_6$"
    if uncertainty is not None:
        for part in ("real", "imag"):
            estimate = Estimate(getattr(length, part), getattr(uncertainty, part), "determined")
            rows.append([rf"$\mathrm{{{part[:2].title()}}}\,a$ ({unit})", _cell(estimate)])
    c6 = f", for $C_6$ = {model.c6:.10g} atomic units" if model.c6 else ""
    about = f"Parameters of the van der Waals model with standard uncertainties{c6}."
    about += "".join(f" {escaped(text)}" for text in model.caveats)
    return _table(["", "Value"], rows, _caption(about, parameters, qualities))


def parameter_symbol(name: str) -> str:
    """Of s or y, which may end in a wave."""
    letter, _, wave = name.partition("_")
    return f"${letter}_{{{wave}}}$" if wave else f"${letter}$"


def _table(header: Sequence[str], rows: Sequence[Sequence[str]], caption: str) -> str:
    return "\n".join(
        [
            r"\begin{table}",
            r"\centering",
            rf"\begin{{tabular}}{{l{'r' * (len(header) - 1)}}}",
            r"\hline",
            " & ".join(header) + r" \\",
            r"\hline",
            *(" & ".join(row) + r" \\" for row in rows),
            r"\hline",
            r"\end{tabular}",
            rf"\caption{{{caption}}}",
            "\\end{table}\n",
        ]
    )


def _cell(estimate: Estimate | None) -> str:
    if estimate is None:
        return "---"
    value, sigma, power = rounded(estimate)
    value = value.replace("inf", r"\infty")
    text = value if sigma is None else rf"{value} \pm {sigma}"
    if power:
        text = (text if sigma is None else f"({text})") + rf" \times 10^{{{power}}}"
    mark = _MARKS.get(estimate.status)
    return f"${text}\\,{{}}^{{{mark[0]}}}$" if mark else f"${text}$"


def _caption(about: str, parameters: Mapping[str, Estimate], qualities: Sequence[Quality]) -> str:
    chi_squared, freedom = chi_squared_of(qualities)
    statuses = {estimate.status for estimate in parameters.values()}
    sentences = [
        about,
        rf"The rms residual is {100 * rms_of(qualities):.2g}\,\%.",
    ]
    if chi_squared is not None:
        sentences.append(rf"$\chi^2 = {chi_squared:.1f}$ for {freedom} degrees of freedom.")
    sentences += ["The fit is poor."] * any(quality.poor for quality in qualities)
    sentences += [
        f"${{}}^{{{mark}}}${text}." for s, (mark, text) in _MARKS.items() if s in statuses
    ]
    return " ".join(sentences)
