"""The report's tables, the same for the terminal, the page and LaTeX."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from jostle.latex.tables import tabular
from jostle.latex.text import escaped
from jostle.report.results import Report
from jostle.validation.kernels import KernelResult
from jostle.zeros.pole import Pole


@dataclass(frozen=True)
class Table:
    caption: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]


def _real(x: float, places: int, sign: str = "") -> str:
    """Fixed notation, unless that would show a number as zero or too long."""
    if x and not 10.0 ** -min(places, 4) <= abs(x) < 1e5:
        return f"{x:{sign}.{places - 1}e}"
    return f"{x:{sign}.{places}f}"


def _complex(z: complex, places: int) -> str:
    if not z.real:
        return f"{_real(z.imag, places)}i"
    return f"{_real(z.real, places)}{_real(z.imag, places, '+')}i"


def poles(report: Report) -> Table:
    rows = []
    for wave in report.waves:
        found = ("none", "", "")
        if (p := wave.pole) is not None:
            kind = "resonance" if p.real else "bound" if p.imag > 0 else "virtual"
            found = _complex(p, 3), _real((p * p).real, 3), kind
        depth, *others = (f"{x:.12g}" for x in wave.well.values())
        rows.append((str(wave.l), depth, *found, *others))
    source = " (Tables I and II of the paper)" if report.papers_wells else ""
    header = ("l", "depth", "k", "energy", "kind", "depth2", "gap", "coupling")
    return Table(f"The wells and the nearest zero of their Jost function{source}", header, rows)


def coefficients(report: Report) -> Table:
    waves = [wave for wave in report.waves if wave.coefficients]
    if not waves:
        return Table("No pole expansion: it needs a depth, a coupling and gap > 0", (), [])
    places = 8 if len(waves) <= 3 else 4
    columns = [[_complex(c, places) for c in wave.coefficients] for wave in waves]
    header = ("", *(f"l = {wave.l}" for wave in waves))
    rows = list(zip("abcde", *columns, strict=True))
    return Table("Coefficients of the inelastic background", header, rows)


def bound_states(found: Mapping[int, Sequence[Pole]], searched: float | None) -> Table:
    """``searched`` is the side of the box, if that may not hold them all."""
    within = "" if searched is None else f" with Re k and Im k within ±{searched:.3g}"
    rows: list[tuple[str, ...]] = [
        (
            str(l),
            _complex(pole.k, 10),
            _complex(pole.k**2, 10) if pole.width else _real(pole.energy, 10),
        )
        for l, poles in found.items()
        for pole in reversed(poles)
    ]
    waves = ", ".join(map(str, found))
    caption = f"{'Every bound state' if rows else 'There is no bound state'} of l = {waves}{within}"
    return Table(caption, ("l", "k", "energy"), rows)


def validation(kernels: Iterable[KernelResult]) -> Table:
    rows: list[tuple[str, ...]] = [
        (
            kernel.name,
            "FAILED" if not kernel.passed else "verified" if kernel.independent else "consistent",
            f"{kernel.scaled_error:.1e}",
            ", ".join(f"{a} = {x:.4g}" for a, x in {"l": kernel.l, **kernel.arguments}.items()),
        )
        for kernel in kernels
    ]
    header = ("kernel", "verdict", "error", "worst at")
    return Table("The largest relative error over the condition number", header, rows)


def latex_tables(report: Report) -> str:
    """The computed tables, to ``\\input`` in a document that loads booktabs."""
    floats = [
        f"\\begin{{table*}}\n\\centering\\footnotesize\n\\caption{{{escaped(table.caption)}.}}\n"
        f"{tabular(table.header, table.rows)}\\end{{table*}}\n"
        for table in (poles(report), coefficients(report))
        if table.rows
    ]
    return "% Computed by jostle. Needs booktabs.\n" + "\n".join(floats)
