"""Which column of a table holds which parameter or result."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from jostle import units
from jostle.errors import InputError
from jostle.tables import Column, NotUnderstood, Table
from jostle.tables.cells import decimal_text
from jostle.tables.headers import LAB_ENERGY
from jostle.tables.table import said_of
from jostle.validation.table.results import EVERY_WAVE, Role
from jostle.validation.table.subject import Subject

_PARTS = {"re": 0, "real": 0, "im": 1, "imag": 1}
_ABSCISSAS = ("k", "energy")
_MATRIX = re.compile(
    r"(?P<before>(?i:re|im|real|imag)_?)?(?P<letter>[KT])(?:_l)?(?P<after>(?:_?\d+){0,2}(?:_(?i:re|im|real|imag))?)"
)
_ELEMENT = re.compile(
    r"(?i)(?:(?:re|im|real|imag)_)?(?:s|s_?matrix)_?(\d+)(?:_(?:re|im|real|imag))?"
)
_LAB = re.compile(LAB_ENERGY, re.IGNORECASE)
# These may as well mean something else, and count only where the table would be of no use without.
_LAST_RESORT = {
    "x": "r",
    **dict.fromkeys(("a", "as", "ascat", "asc", "aeff"), "scattering_length"),
    **dict.fromkeys(("u", "wf", "phi", "chi", "φ", "χ"), "wave_function"),
    **dict.fromkeys(("eb", "en"), "bound_state_energy"),
    **dict.fromkeys(("ecm", "ecom", "ecoll", "ecol", "erel", "ekin", "collisionenergy"), "energy"),
    **dict.fromkeys(("kcm", "krel", "q", "p", "pcm", "momentum"), "k"),
}


@dataclass
class Parts:
    """The columns of one role: the whole number under None, its parts under 0 and 1."""

    columns: dict[int | None, Column] = field(default_factory=dict)

    @property
    def first(self) -> Column:
        return next(iter(self.columns.values()))

    @property
    def is_in_lab_frame(self) -> bool:
        return bool(_LAB.fullmatch(self.first.name))

    def texts(self, may_be_complex: bool) -> tuple[Sequence[str] | None, Sequence[str] | None]:
        """The real and the imaginary parts, as far as the table gives them."""
        if None in self.columns:
            whole = self.columns[None]
            return whole.complex_texts() if may_be_complex else (whole.texts(), None)
        real, imaginary = (self.columns.get(part) for part in (0, 1))
        return real.texts() if real else None, imaginary.texts() if imaginary else None


_Found = tuple[Column, Role, int | None]


def is_known(subject: Subject, header: str) -> bool:
    column = Column("", 0, header, (), np.zeros(0, np.int64))
    try:
        return bool(subject.claimed(column) or _role(column, subject) or _guess(column, subject))
    except InputError:
        return True


def assign(table: Table, subject: Subject) -> tuple[dict[Role, Parts], list[str]]:
    """The columns by their roles, and notes on those that have none or could have another."""
    found, notes = {}, []
    for column in table.columns:
        one = _role(column, subject)
        if parameter := subject.claimed(column):
            if one and one[1].name != parameter:
                notes.append(
                    f"{column.title} is read as the model's parameter, not as {one[1].label}."
                )
            one = column, Role(parameter), None
        if one:
            found[column.position] = one
    _add_matrices(table, subject, found)
    _add_guesses(table, subject, found)
    _refuse_more_channels(table, subject)
    chosen = _chosen(list(found.values()), subject)
    roles: dict[Role, Parts] = {}
    for column, role, part in chosen:
        parts = roles.setdefault(role, Parts())
        if parts.columns and (part is None or part in parts.columns or None in parts.columns):
            raise InputError(
                f"{column.place()} repeats column {parts.first.position}; choose with --x or --y"
            )
        if parts.columns and parts.first.unit != column.unit:
            raise InputError(f"{column.place()} needs the unit of column {parts.first.position}")
        parts.columns[part] = column
    if not any(role.name in subject.results for role in roles):
        read = "".join(f"{x.header[:40]!r} is {role.label}, but " for x, role, _ in chosen[:1])
        raise NotUnderstood(
            f"{table.place}: {read}none of the columns {table.headers} names a result such as "
            f"{subject.example_columns}; say which is one, as in --y 2=sigma, or use --columns"
        )
    used = {column.position for column, _, _ in chosen}
    left = [x for x in table.columns if x.position not in used and x.flag != "--where"]
    notes += said_of([x for x in left if x.position not in found], "not known and not checked")
    notes += said_of([x for x in left if x.position in found], "not selected and not checked")
    return roles, notes


def _role(column: Column, subject: Subject, name: str | None = None) -> _Found | None:
    name = re.sub(r"[*·^](?=.*cot)", "", column.name) if name is None else name
    words = re.sub(r"(?<=[a-z]{3})_l$|(?<=^s)_l$", "", name.lower()).split("_")  # as in delta_l
    readings: list[tuple[list[str], int | None]] = [(words, None)]
    readings += [(words[1:], _PARTS[words[0]])] if words[0] in _PARTS else []
    readings += [(words[:-1], _PARTS[words[-1]])] if words[-1] in _PARTS else []
    for rest, part in readings:
        if role := subject.role(rest, column) or _total(rest, column, subject):
            may_have_parts = role.name in subject.results or role.name == "k"
            return (column, role, part) if part is None or may_have_parts else None
    return None


def _total(words: list[str], column: Column, subject: Subject) -> Role | None:
    """Of a header such as sigma_tot."""
    words = ["sigma", "tot"] if words == ["sigtot"] else words
    stem = re.sub(r"^(?:total|tot|sum)_?|_?(?:total|tot|sum)$", "", "_".join(words))
    role = subject.role(stem.split("_"), column) if stem != "_".join(words) else None
    if not (role and role.l is None and role.name in subject.results):
        return None
    is_both = stem in ("sigma", "cross_section") and "total_cross_section" in subject.results
    name = "total_cross_section" if is_both else role.name
    return Role(name, role.element, waves=EVERY_WAVE) if subject.results[name].is_area else None


def _add_matrices(table: Table, subject: Subject, found: dict[int, _Found]) -> None:
    """K and T are matrices only beside another abscissa. K alone is a wave number."""
    capitals = {x.position: m for x in table.columns if (m := _MATRIX.fullmatch(x.name))}
    others = [found.get(x.position) or _guess(x, subject) for x in table.columns]
    abscissas = [
        x[0] for x in others if x and x[1].name in _ABSCISSAS and x[0].position not in capitals
    ]
    has_result = any(role.name in subject.results for _, role, _ in found.values())
    for column in table.columns:
        match = capitals.get(column.position)
        if not match or column.unit or column.flag in ("--x", "--where") or subject.claimed(column):
            continue
        is_other = not abscissas or (has_result and _follows(column, abscissas[0], match["letter"]))
        if is_other and column.flag != "--y":
            continue
        name = f"{match['before'] or ''}_{match['letter']}_matrix_{match['after']}"
        if matrix := _role(column, subject, re.sub("_+", "_", name).strip("_")):
            found[column.position] = matrix


def _follows(column: Column, abscissa: Column, letter: str) -> bool:
    """Whether K is the wave number of these energies, or T one temperature for all."""
    x, y = (
        np.array([decimal_text(cell) or "nan" for cell in one.cells[:1000]], float)
        for one in (abscissa, column)
    )
    if letter == "T":
        return len(set(x)) > 1 == len(set(column.cells))
    if abscissa.name.lower() == "k" or column.name != "K" or not (y >= 0).all():
        return False
    with np.errstate(all="ignore"):
        ratios = (y**2 / x)[x > 0]
    return bool(len(ratios) and np.ptp(ratios) <= 0.02 * ratios.max())


def _guess(column: Column, subject: Subject) -> _Found | None:
    """From a name that is less sure, or that ends in its unit, as E_MeV does."""
    words = column.name.split("_")
    if words[1:] and words[-1] in tuple("spdf"):
        wave = _role(column, subject, "_".join([*words[:-1], str("spdf".index(words[-1]))]))
        if wave:
            return wave
    for end in range(len(words), max(len(words) - 4, 0), -1):
        stem, suffix = "_".join(words[:end]), " ".join(words[end:])
        if suffix and not units.looks_like_unit(suffix):
            continue
        unit = "/".join(filter(None, (suffix, column.unit)))
        renamed = replace(column, meaning=f"{stem} ({unit})") if suffix else column
        name = "energy" if _LAB.fullmatch(stem) else _LAST_RESORT.get(stem.lower().replace("_", ""))
        if found := _role(renamed, subject, name or re.sub(r"(?i)^(re|im)(?=[A-Z])", r"\1_", stem)):
            return found
    return None


def _add_guesses(table: Table, subject: Subject, found: dict[int, _Found]) -> None:
    names = {role.name for _, role, _ in found.values()}
    is_lacking = names.isdisjoint(subject.results) or names.isdisjoint((*_ABSCISSAS, "r"))
    taken = {role for _, role, _ in found.values()}
    for column in table.columns:
        if column.position in found or not (is_lacking or column.flag in ("--x", "--y")):
            continue
        guess = _guess(column, subject) or _by_flag(column, subject)
        if guess and (column.flag in ("--x", "--y") or guess[1] not in taken):
            found[column.position] = guess
    has_result = any(role.name in subject.results for _, role, _ in found.values())
    for column, role, _ in list(found.values()):
        if role.name == "energy" and "bound_state_energy" in subject.results:
            is_negative = all(cell.startswith(("-", "−")) for cell in column.cells)
            if column.flag == "--y" or (is_negative and not has_result):
                found[column.position] = column, Role("bound_state_energy"), None


def _by_flag(column: Column, subject: Subject) -> _Found | None:
    """A column that the user named must be understood, if only by its first words or its unit."""
    if column.flag not in ("--x", "--y"):
        return None
    words = column.name.split("_")
    for end in range(len(words) - 1, 0, -1):  # as in delta_0_numerov
        if found := _role(column, subject, "_".join(words[:end])):
            return found
    kinds = {"energy": units.ENERGY, "k": units.WAVE_NUMBER}
    kinds = (
        kinds if column.flag == "--x" else {"cross_section": units.AREA, "phase_shift": units.ANGLE}
    )
    names = [name for name, dimension in kinds.items() if units.is_unit_of(column.unit, dimension)]
    if not names:
        example = f"{column.flag} {column.position}={next(iter(kinds))}"
        raise InputError(f"{column.place()}: say what it holds, as in {example}")
    return column, Role(names[-1] if "fm" in str(column.unit) else names[0]), None


def _refuse_more_channels(table: Table, subject: Subject) -> None:
    """S13 is a partial wave among S0 to S20, and beside S12 or S23 an element."""
    found = {m[1]: x for x in table.columns if (m := _ELEMENT.fullmatch(x.name))}
    if subject.has_elements or not all(re.fullmatch("[1-9]{2}", index) for index in found):
        return
    waves = sorted(map(int, found))
    is_run = waves == list(range(min(waves, default=0), max(waves, default=0) + 1))
    beyond = [column for index, column in found.items() if max(index) > "2"]
    if beyond and (not is_run or len(beyond) < len(found)):
        raise InputError(
            f"{beyond[0].place()} is an element of a matrix with more channels than there are in "
            f"{subject.title}; describe the wells with --layers. A partial wave needs a column l"
        )


def _chosen(found: Sequence[_Found], subject: Subject) -> list[_Found]:
    """With --y the other results are left out, and with --x the other abscissas."""
    flagged = [role.name for column, role, _ in found if column.flag in ("--x", "--y")]
    rivals = [
        names for names in (subject.results, _ABSCISSAS) if not set(flagged).isdisjoint(names)
    ]
    kept = {role for column, role, part in found if column.flag == "--y" and part is not None}
    return [
        (column, role, part)
        for column, role, part in sorted(found, key=lambda one: one[0].position)
        if column.flag in ("--x", "--y")
        or (part is not None and role in kept)
        or not any(role.name in names for names in rivals)
    ]
