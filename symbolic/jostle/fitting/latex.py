"""The parameters of a fit as a LaTeX table, laid out like the paper's."""

from typing import TYPE_CHECKING

from jostle.fitting.estimates import Estimate
from jostle.fitting.forms import COEFFICIENTS
from jostle.fitting.notation import rounded
from jostle.latex.text import escaped

if TYPE_CHECKING:
    from jostle.fitting.result import Fit

_SYMBOLS = {
    "amplitude": "|a_l|",
    **{name: rf"\mathrm{{Re}}\,{name[-1]}_l" for name in COEFFICIENTS},
    "binding": r"|\mathcal{K}_l|",
    "pole_re": r"\mathrm{Re}\,p_l",
    "pole_im": r"\mathrm{Im}\,p_l",
}
_MARKS = {"undetermined": "*", "at bound": r"\dagger", "fixed": r"\ddagger"}
_MEANINGS = {
    "undetermined": "Not determined by the data",
    "at bound": "At a bound",
    "fixed": "Fixed",
}


def parameter_table(fit: "Fit") -> str:
    waves = [shape.l for shape in fit.model.shapes]
    rows = [
        [f"${symbol}$", *(_cell(fit.parameters.get(f"{kind}_{l}")) for l in waves)]
        for kind, symbol in _SYMBOLS.items()
        if any(f"{kind}_{l}" in fit.parameters for l in waves)
    ]
    return "\n".join(
        [
            r"\begin{table}",
            r"\centering",
            rf"\begin{{tabular}}{{l{'r' * len(waves)}}}",
            r"\hline",
            " & ".join(["", *(f"$l={l}$" for l in waves)]) + r" \\",
            r"\hline",
            *(" & ".join(row) + r" \\" for row in rows),
            r"\hline",
            r"\end{tabular}",
            rf"\caption{{{_caption(fit)}}}",
            "\\end{table}\n",
        ]
    )


def _cell(estimate: Estimate | None) -> str:
    if estimate is None:
        return "---"
    value, sigma, power = rounded(estimate)
    text = value if sigma is None else rf"{value} \pm {sigma}"
    if power:
        text = (text if sigma is None else f"({text})") + rf" \times 10^{{{power}}}"
    mark = _MARKS.get(estimate.status)
    return f"${text}\\,{{}}^{{{mark}}}$" if mark else f"${text}$"


def _caption(fit: "Fit") -> str:
    unit = fit.model.length_unit
    statuses = {estimate.status for estimate in fit.parameters.values()}
    sentences = [
        r"Shape-function parameters with standard uncertainties, for $\hbar = 2\mu = 1$"
        + (f" and lengths in {escaped(unit)}." if unit else "."),
        rf"The rms residual is {100 * fit.rms_log_residual:.2g}\,\%.",
    ]
    if fit.chi_squared is not None:
        freedom = fit.degrees_of_freedom
        sentences.append(rf"$\chi^2 = {fit.chi_squared:.1f}$ for {freedom} degrees of freedom.")
    sentences += ["The fit is poor."] * fit.poor
    sentences += [f"${{}}^{{{_MARKS[s]}}}${_MEANINGS[s]}." for s in _MARKS if s in statuses]
    return " ".join(sentences)
