"""Find the tables in a file, and account for every other line."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError
from jostle.tables.assembly import table_from
from jostle.tables.blocks import Block, Divider
from jostle.tables.digitizer import as_csv, datasets
from jostle.tables.header_lines import Vocabulary
from jostle.tables.lines import Line, likely_delimiters, lines_of
from jostle.tables.selection import Selection, left_out, selected
from jostle.tables.table import Column, Table, Tables, shortened
from jostle.tables.unpacking import unpacked

_EVERYTHING = Selection()
_LONG = 5000  # lines, which are not divided again if most are one block


def read_tables(
    path: str | os.PathLike[str],
    selection: Selection = _EVERYTHING,
    knows: Vocabulary = lambda header: False,
) -> Tables:
    """A table for each header in a file, or in standard input for "-"."""
    text = as_csv(unpacked(path, selection.sheet))
    source, chosen = text.source, selection.lines
    lines = list(lines_of(text.content, source))
    inside = [line for line in lines if line.number in chosen] if chosen else lines
    delimiters = ["\t"] if text.has_cells else likely_delimiters(inside)
    vocabulary = lru_cache(4096)(lambda header: knows(header) or selection.names(header))
    divider = Divider(delimiters[0], vocabulary, len(selection.columns or ()) or None, chosen)
    if blocks := list(datasets(lines, delimiters[0])):
        blocks, selection = _named_datasets(blocks, selection, vocabulary, source)
    else:
        divider = _divided(lines, divider, delimiters[1:] * (not chosen))
        blocks = divider.blocks
    waves = {value for block in blocks for name, value in block.labels.items() if name in "lL"}
    blocks = [block for block in (_cut(block, chosen) for block in blocks) if block.rows]
    if not blocks:
        span = " in the lines that --lines names" * bool(chosen)
        raise InputError(f"{source} has no rows of numbers{span}")
    groups, headless = _groups(blocks, selection, divider.skipped, source)
    tables = [
        table_from(
            group,
            _labels(group, selection, len(waves) > 1),
            selection,
            source,
            divider.delimiter,
            text.has_cells,
        )
        for group in groups
    ]
    places = {id(block): n for n, group in enumerate(groups) for block in group}
    for one, other in pairwise(blocks):
        n = places.get(id(one))
        if n is not None and id(other) not in places and other.rows[1:] and _is_alike(one, other):
            tables[n] = replace(
                tables[n], fault=tables[n].fault or str(_several([one, other], source))
            )
    used = np.sort(np.concatenate([[table.header_line, *table.lines] for table in tables]))
    skipped = [line for line in divider.skipped if not chosen or line.number in chosen]
    notes = [
        *_skipped_notes([*skipped, *(line for block in headless for line in block.lines)], used),
        *(
            f"Line {line.number} is taken for a comment, not a header: {line.excerpt}."
            for line in divider.remarks
            if not chosen or line.number in chosen
        ),
    ]
    found = _selected(tables, selection, [*text.notes, *shortened(notes)])
    if (largest := _largest(blocks)).headers or selection.columns or selection.y:
        return found
    return replace(found, refusal=str(_no_header(largest, divider.skipped, source)))


def tables_of(data: Mapping[str, Any], selection: Selection = _EVERYTHING) -> Tables:
    """A table from headers and their arrays, as in a dictionary or a data frame."""
    if selection.lines or selection.sheet is not None:
        raise InputError("--lines and --sheet need a file")
    items = list(data.items())
    headers = selection.columns or [str(header) for header, _ in items]
    if not items or len(headers) != len(items):
        raise InputError(f"the data have {len(items)} columns and {len(headers)} names")
    columns: list[Column] = []
    for position, (header, (_, values)) in enumerate(zip(headers, items, strict=True), 1):
        if hasattr(values, "units") or hasattr(values, "unit"):
            raise InputError(f"{header!r}: give plain numbers, and the unit in the header")
        entries: Any = np.ma.asarray(values, dtype=object)
        if entries.ndim != 1 or not entries.size:
            raise InputError(f"{header!r} must be a one-dimensional array that is not empty")
        if columns and len(entries) != len(columns[0].cells):
            raise InputError(f"{header!r} has {len(entries)} rows, not {len(columns[0].cells)}")
        cells = ["" if entry is None else str(entry).strip() for entry in entries.tolist()]
        rows = np.arange(len(cells))
        columns.append(Column("data", position, header, cells, rows, row_word="index"))
    return _selected([Table("data", tuple(columns))], selection, [])


def _selected(tables: Sequence[Table], selection: Selection, notes: list[str]) -> Tables:
    kept = [table for table in selected(tables, selection) if table]
    before, after = (sum(len(table.lines) for table in some) for some in (tables, kept))
    if after < before:
        notes.append(f"{after:,} of {before:,} rows are selected.{left_out(tables, kept)}")
    return Tables(tuple(kept), tuple(notes))


def _divided(lines: Sequence[Line], first: Divider, others: Sequence[str]) -> Divider:
    """With another delimiter only if that finds a known header, where the likeliest finds none.

    A preamble may have more numbers between spaces than the table below it has between commas.
    """

    def has_header(divider: Divider) -> bool:
        return any(sum(map(divider.knows, x.headers or ())) > 1 for x in divider.blocks)

    first.divide(lines)
    is_most = 2 * max((len(x.rows) for x in first.blocks), default=0) > len(lines) > _LONG
    for delimiter in () if is_most or has_header(first) else others:
        other = Divider(delimiter, first.knows, first.width)
        other.divide(lines)
        if has_header(other):
            return other
    return first


def _named_datasets(
    blocks: list[Block], selection: Selection, knows: Vocabulary, source: str
) -> tuple[list[Block], Selection]:
    """A dataset's name is the header of its Y, where it says what that is or --y asks for it."""
    names = [block.labels["dataset"] for block in blocks]
    own = selection.columns if len(selection.columns or ()) == 2 * len(blocks) > 2 else None
    for n, (block, name) in enumerate(zip(blocks, names, strict=True)):
        block.headers = list(own[2 * n : 2 * n + 2]) if own else ["X", name if knows(name) else "Y"]
    if sum(block.headers == ["X", "Y"] for block in blocks) > 1 and not (
        selection.names("dataset") or any(map(selection.names, names))
    ):
        listed = ", ".join(f"{name!r:.40}" for name in names[:12])
        raise InputError(f"{source} holds the datasets {listed}; choose with --where dataset=NAME")
    if selection.columns and not own:
        blocks = [replace(block, headers=["X", "Y"]) for block in blocks]
    return blocks, replace(selection, columns=None) if own else selection


def _key(block: Block) -> tuple[str, ...]:
    """What blocks under the same header have in common. Capitals matter in a unit: meV, MeV."""
    return tuple("".join(name.split()) for name in block.headers or [""] * block.width)


def _labels(group: Sequence[Block], selection: Selection, has_waves: bool) -> list[str]:
    """The titles that tell these blocks apart, name their partial wave, or are asked for."""
    return [
        name
        for name in group[0].labels
        if None not in (values := {block.labels.get(name) for block in group})
        and (len(values) > 1 or selection.names(name) or (has_waves and name in "lL"))
    ]


def _cut(block: Block, chosen: range | None) -> Block:
    if chosen is None:
        return block
    kept = [n for n, line in enumerate(block.lines) if line.number in chosen]
    return replace(block, lines=[block.lines[n] for n in kept], rows=[block.rows[n] for n in kept])


def _groups(
    blocks: Sequence[Block], selection: Selection, skipped: Sequence[Line], source: str
) -> tuple[list[list[Block]], list[Block]]:
    """The blocks by their headers, and those that are left out for the lack of one."""
    largest = _largest(blocks)
    by_number = selection.y and all(
        text.partition("=")[0].strip().isdigit() for text in selection.y
    )
    if selection.columns or (by_number and not largest.headers):
        width = len(selection.columns or ())
        fitting = [
            x for x in blocks if x.width == width or x.headers == ["", *(x.headers or ())[1:]]
        ]
        largest = _largest(fitting or blocks)
        used = [block for block in blocks if _is_alike(block, largest)]
        for one, other in pairwise(used):
            is_apart = _key(one) != _key(other) or not (other.headers or one.labels != other.labels)
            if is_apart and not (selection.lines and _key(one) == _key(other)):
                raise _several(used, source)
        return [used], [block for block in blocks if not _is_alike(block, largest)]
    if not any(block.headers for block in blocks):
        raise _no_header(largest, skipped, source)
    groups: dict[Any, list[Block]] = {}
    for block in filter(lambda block: block.headers, blocks):
        groups.setdefault(_key(block), []).append(block)
    return list(groups.values()), [block for block in blocks if not block.headers]


def _largest(blocks: Sequence[Block]) -> Block:
    return max(blocks, key=lambda block: len(block.rows) * len(block.numeric))


def _is_alike(one: Block, other: Block) -> bool:
    return one.width == other.width and min(one.numeric, default=0) == min(other.numeric, default=0)


def _several(blocks: Sequence[Block], source: str) -> InputError:
    spans = ", ".join(block.span for block in blocks[:8]) + ", ..." * (len(blocks) > 8)
    return InputError(
        f"{source}, line {blocks[1].lines[0].number}: the rows start again, and may be another "
        f"table. There are {len(blocks):,} blocks, at {spans}; choose with --lines FIRST:LAST"
    )


def _no_header(block: Block, skipped: Sequence[Line], source: str) -> InputError:
    first = block.lines[0]
    above = [line for line in skipped if line.number < first.number][-1:]
    misfit = "".join(f" (line {x.number}, {x.excerpt}, does not fit)" for x in above)
    return InputError(
        f"{source}, line {first.number}: no header with {block.width} names stands above the row "
        f"{first.excerpt}{misfit}; name the columns with --columns, or two of them as "
        "in --x '1=E (mK)' --y 2=sigma"
    )


def _skipped_notes(lines: Iterable[Line], used: NDArray[np.int64]) -> list[str]:
    """One for each stretch between the lines that are ``used``."""
    ordered = sorted(lines)
    gaps = np.searchsorted(used, [line.number for line in ordered])
    pairs = groupby(zip(gaps, ordered, strict=True), key=lambda pair: pair[0])
    stretches = ([line for _, line in group] for _, group in pairs)
    return [
        f"Lines {first.number} to {rest[-1].number} are skipped: {first.excerpt} and so on."
        if rest
        else f"Line {first.number} is skipped: {first.excerpt}."
        for first, *rest in stretches
    ]
