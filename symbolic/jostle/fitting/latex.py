"""The parameters of a fit as a LaTeX table, laid out like the paper's."""

from collections.abc import Mapping, Sequence

from jostle.fitting.estimates import Estimate, rounded
from jostle.fitting.forms import COEFFICIENTS
from jostle.fitting.model import LossModel
from jostle.fitting.quality import Quality, chi_squared_of, rms_of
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
    caption = _caption(model.length_unit, {e.status for e in parameters.values()}, qualities)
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
            rf"\caption{{{caption}}}",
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
    return f"${text}\\,{{}}^{{{mark[0]}}}$" if mark else f"${text}$"


def _caption(unit: str | None, statuses: set[str], qualities: Sequence[Quality]) -> str:
    chi_squared, freedom = chi_squared_of(qualities)
    sentences = [
        r"Shape-function parameters with standard uncertainties, for $\hbar = 2\mu = 1$"
        + (f" and lengths in {escaped(unit)}." if unit else "."),
        rf"The rms residual is {100 * rms_of(qualities):.2g}\,\%.",
    ]
    if chi_squared is not None:
        sentences.append(rf"$\chi^2 = {chi_squared:.1f}$ for {freedom} degrees of freedom.")
    sentences += ["The fit is poor."] * any(quality.poor for quality in qualities)
    sentences += [
        f"${{}}^{{{mark}}}${text}." for s, (mark, text) in _MARKS.items() if s in statuses
    ]
    return " ".join(sentences)
