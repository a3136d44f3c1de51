"""What jostle fit prints."""

from itertools import combinations

from jostle.cli.output import print_table
from jostle.cli.van_der_waals import show_results
from jostle.fitting.estimates import Estimate, rounded
from jostle.fitting.model import EQUATIONS
from jostle.fitting.result import Fit
from jostle.fitting.van_der_waals.result import VanDerWaalsFit

_STRONG = 0.9
_MOST_PAIRS = 8


def show(fit: Fit) -> None:
    for note in fit.notes:
        print(note)
    if isinstance(fit, VanDerWaalsFit):
        print("\nParameters of the van der Waals model:")
        # An undetermined value is one point of a band, and is not shown.
        _parameters(fit, hidden="undetermined")
        show_results(fit)
    else:
        _shapes(fit)
    _derived(fit)
    if fit.degrees_of_freedom:
        print(
            f"\nThe rms residual is {100 * fit.rms_log_residual:.2g} %, with "
            f"{fit.degrees_of_freedom:,} degrees of freedom."
        )
    if fit.p_value is not None:
        print(f"Chi-squared is {fit.chi_squared:.4g}, and its p-value {fit.p_value:.2g}.")
    for warning in fit.warnings:
        print(f"Warning: {warning}")


def show_side_by_side(shapes: Fit, van_der_waals: Fit) -> None:
    def column(fit: Fit) -> list[str]:
        statuses = [estimate.status for estimate in fit.parameters.values()]
        counts = len(statuses), statuses.count("determined")
        return [*map(str, counts), f"{100 * fit.rms_log_residual:.2g} %"]

    print("\nBeside the van der Waals model (--model van-der-waals):")
    labels = ("parameters", "determined", "rms residual")
    rows = list(zip(labels, column(shapes), column(van_der_waals), strict=True))
    rows += [(name, "-", _cells(x)[0]) for name, x in van_der_waals.parameters.items()]
    print_table(("", "shape functions", "van der Waals"), rows)


def _parameters(fit: Fit, hidden: str = "") -> None:
    rows = [
        (name, "-", "-", hidden) if estimate.status == hidden else (name, *_cells(estimate))
        for name, estimate in fit.parameters.items()
    ]
    print_table(("parameter", "value", "uncertainty", "status"), rows)
    print()


def _shapes(fit: Fit) -> None:
    unit = fit.model.length_unit
    print("\nParameters for hbar = 2 mu = 1" + (f", with lengths in {unit}:" if unit else ":"))
    _parameters(fit)
    for shape in fit.model.shapes:
        pole = f"{shape.pole.real:.4g} {shape.pole.imag:+.4g}i" + (f" / {unit}" if unit else "")
        names = (f"{kind}_{shape.l}" for kind in ("binding", "pole_re", "pole_im"))
        doubtful = any(
            fit.parameters[n].status == "undetermined" for n in names if n in fit.parameters
        )
        rms = fit._rms_of(shape.l)
        residual = "" if rms is None else f", rms residual {100 * rms:.2g} %"
        print(f"l = {shape.l}: pole at {pole}{' (not determined)' * doubtful}{residual}")
    _correlations(fit)


def _derived(fit: Fit) -> None:
    """A value that the data leave open is not shown: it would be quoted."""
    rows = [
        (name, *(("-", "-", x.status) if x.status == "undetermined" else _cells(x)), x.unit or "-")
        for name, x in fit.derived.items()
    ]
    if rows:
        print(f"\nIn physical terms, with {EQUATIONS[fit.model.statistics]} and K = 2 beta:")
        print_table(("quantity", "value", "uncertainty", "status", "unit"), rows)


def _cells(estimate: Estimate) -> tuple[str, str, str]:
    value, sigma, power = rounded(estimate)
    exponent = f"e{power}" if power else ""
    return value + exponent, sigma + exponent if sigma else "-", estimate.status


def _correlations(fit: Fit) -> None:
    names = list(fit.parameters)
    pairs = [
        (abs(value), f"  {names[i]}, {names[j]}: {value:+.3f}")
        for i, j in combinations(range(len(names)), 2)
        if abs(value := fit.correlation[i, j]) > _STRONG
    ]
    counted = "1 correlation exceeds" if len(pairs) == 1 else f"{len(pairs)} correlations exceed"
    print(f"\n{counted} {_STRONG}; --json has the whole matrix.")
    for _, line in sorted(pairs, reverse=True)[:_MOST_PAIRS]:
        print(line)
