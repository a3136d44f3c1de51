"""A table as text, whatever it came from, and the limits of its size."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from jostle.tables.decoding import too_large_error

MAX_BYTES = 50_000_000
MAX_COLUMNS = 1000


@dataclass(frozen=True)
class Text:
    """The rows of a sheet or an array are lines here, with tabs between their cells."""

    source: str
    content: str
    has_cells: bool = False
    notes: tuple[str, ...] = ()


def joined(rows: Iterable[Sequence[str]], source: str) -> str:
    """The lines of these rows, with tabs between the cells."""
    lines, size = [], 0
    for cells in rows:
        lines.append("\t".join(" ".join(cell.replace('"', "'").split()) for cell in cells))
        size += len(lines[-1]) + 1
        if size > MAX_BYTES:
            raise too_large_error(f"{source}, as text,", MAX_BYTES)
    return "\n".join(lines)
