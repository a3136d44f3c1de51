"""Which column of a table holds which parameter or result."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from jostle.errors import InputError
from jostle.tables import Column, Table
from jostle.validation.table.subject import Role, Subject

_PARTS = {"re": 0, "real": 0, "im": 1, "imag": 1}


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


def assign(table: Table, subject: Subject) -> tuple[dict[Role, Parts], list[str]]:
    """The columns by their roles, and notes on those that have none or could have another."""
    roles: dict[Role, Parts] = {}
    notes = []
    for column in table.columns:
        found, which = _role(column, subject), f"Column {column.position} ({column.header[:40]!r})"
        if parameter := subject.claimed(column):
            if found and found[0].name != parameter:
                notes.append(f"{which} is read as the model's parameter, not as {found[0].label}.")
            found = Role(parameter), None
        if not found:
            notes.append(f"{which} is not known and not checked.")
            continue
        role, part = found
        parts = roles.setdefault(role, Parts())
        if parts.columns and (part is None or part in parts.columns or None in parts.columns):
            raise InputError(f"{column.place()} repeats column {parts.first.position}")
        if parts.columns and parts.first.unit != column.unit:
            raise InputError(f"{column.place()} needs the unit of column {parts.first.position}")
        parts.columns[part] = column
    if not any(role.name in subject.results for role in roles):
        raise InputError(
            f"{table.source}: none of the columns {table.headers} names a result such as "
            f"{subject.example_columns}; rename one, or use --columns"
        )
    return roles, notes


def _role(column: Column, subject: Subject) -> tuple[Role, int | None] | None:
    words = column.name.lower().split("_")
    readings: list[tuple[list[str], int | None]] = [(words, None)]
    readings += [(words[1:], _PARTS[words[0]])] if words[0] in _PARTS else []
    readings += [(words[:-1], _PARTS[words[-1]])] if words[-1] in _PARTS else []
    for rest, part in readings:
        if role := subject.role(rest, column):
            may_have_parts = role.name in subject.results or role.name == "k"
            return (role, part) if part is None or may_have_parts else None
    return None
