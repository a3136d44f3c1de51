"""Which column of a table holds which parameter or result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from jostle.errors import InputError
from jostle.tables import Column, Table
from jostle.validation.solver.quantities import QUANTITIES

ENERGIES = ("energy", "depth", "depth2", "gap", "coupling")
PARAMETERS = ("l", "k", "r", *ENERGIES, "radius", "mass")
RESULTS = tuple(
    name
    for name, quantity in QUANTITIES.items()
    if set(quantity.arguments) <= set(PARAMETERS) and not name.endswith("_sensitivity")
)
_SYNONYMS = {
    "e": "energy",
    "ell": "l",
    "wave_number": "k",
    "depth1": "depth",
    "mu": "mass",
    "reduced_mass": "mass",
    "sigma": "cross_section",
    "s": "s_matrix",
    "psi": "wave_function",
    **dict.fromkeys(("phase", "delta", "eta"), "phase_shift"),
    "s12": "s12_exact",
    "loss_rate": "loss_rate_exact",
    "beta": "loss_rate_exact",
    "inelastic_cross_section": "inelastic_cross_section_exact",
}
_NAMES = {
    spelling.replace("_", ""): name
    for spelling, name in ({name: name for name in (*PARAMETERS, *RESULTS)} | _SYNONYMS).items()
}
_PARTS = {"re": 0, "real": 0, "im": 1, "imag": 1}


@dataclass(frozen=True)
class Role:
    """What a header names: a parameter, or a result with its element or its partial wave."""

    name: str
    element: tuple[int, ...] = ()
    l: int | None = None

    @property
    def label(self) -> str:
        suffix = "".join(str(index + 1) for index in self.element) if self.l is None else self.l
        return f"{self.name}_{suffix}".rstrip("_")


@dataclass
class Parts:
    """The columns of one role: the whole number under None, its parts under 0 and 1."""

    columns: dict[int | None, Column] = field(default_factory=dict)

    @property
    def first(self) -> Column:
        return next(iter(self.columns.values()))

    def texts(self, may_be_complex: bool) -> tuple[Sequence[str] | None, Sequence[str] | None]:
        """The real and the imaginary parts, as far as the table gives them."""
        if None in self.columns:
            whole = self.columns[None]
            return whole.complex_texts() if may_be_complex else (whole.texts(), None)
        real, imaginary = (self.columns.get(part) for part in (0, 1))
        return real.texts() if real else None, imaginary.texts() if imaginary else None


def assign(table: Table) -> tuple[dict[Role, Parts], list[Column]]:
    """The columns by their roles, and those that have none."""
    roles: dict[Role, Parts] = {}
    unused = []
    for column in table.columns:
        if not (found := _role(column)):
            unused.append(column)
            continue
        role, part = found
        parts = roles.setdefault(role, Parts())
        if parts.columns and (part is None or part in parts.columns or None in parts.columns):
            raise InputError(f"{column.place()} repeats column {parts.first.position}")
        if parts.columns and parts.first.unit != column.unit:
            raise InputError(f"{column.place()} needs the unit of column {parts.first.position}")
        parts.columns[part] = column
    if not any(role.name in RESULTS for role in roles):
        raise InputError(
            f"{table.source}: none of the columns {table.headers} names a result such as "
            "cross_section, phase_shift or re_s_matrix; rename one, or use --columns"
        )
    return roles, unused


def _role(column: Column) -> tuple[Role, int | None] | None:
    words = column.name.lower().split("_")
    readings: list[tuple[list[str], int | None]] = [(words, None)]
    readings += [(words[1:], _PARTS[words[0]])] if words[0] in _PARTS else []
    readings += [(words[:-1], _PARTS[words[-1]])] if words[-1] in _PARTS else []
    for rest, part in readings:
        text = "".join(rest)
        if (name := _NAMES.get(text, "")) and not (name in RESULTS and QUANTITIES[name].matrix):
            return (Role(name), part) if part is None or name in (*RESULTS, "k") else None
        match = re.fullmatch(r"(.+?)(\d{1,2})", text, re.ASCII)
        if match and (name := _NAMES.get(match[1], "")) in RESULTS:
            if name == "s_matrix" and match[2] in ("11", "12", "21", "22"):
                name = "coupled_s_matrix"
            if not QUANTITIES[name].matrix:
                return Role(name, l=int(match[2])), part
            if match[2] in ("11", "12", "21", "22"):
                return Role(name, tuple(int(digit) - 1 for digit in match[2])), part
    return None
