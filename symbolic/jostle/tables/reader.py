"""Find the tables in a file, and account for every other line."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import Any

import numpy as np

from jostle.errors import InputError
from jostle.tables import digitizer, grouping
from jostle.tables.assembly import table_from
from jostle.tables.blocks import Block, Divider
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
    text = digitizer.as_csv(unpacked(path, selection.sheet))
    source, chosen = text.source, selection.lines
    lines = list(lines_of(text.content, source))
    inside = [line for line in lines if line.number in chosen] if chosen else lines
    delimiters = ["\t"] if text.has_cells else likely_delimiters(inside)
    vocabulary = lru_cache(4096)(lambda header: knows(header) or selection.names(header))
    divider = Divider(delimiters[0], vocabulary, len(selection.columns or ()) or None, chosen)
    if blocks := list(digitizer.datasets(lines, delimiters[0])):
        blocks, selection = digitizer.named(blocks, selection, vocabulary, source)
    else:
        divider = _divided(lines, divider, delimiters[1:] * (not chosen))
        blocks = divider.blocks
    has_waves = len({x.labels.get("l") or x.labels.get("L") for x in blocks} - {None}) > 1
    blocks = [block for block in (grouping.cut(block, chosen) for block in blocks) if block.rows]
    if not blocks:
        span = " in the lines that --lines names" * bool(chosen)
        raise InputError(f"{source} has no rows of numbers{span}")
    groups, others = grouping.grouped(blocks, selection, divider.skipped, source)
    faults, tables = grouping.restarts(blocks, groups, source), []
    for n, group in enumerate(groups):
        labels = grouping.labels_of(group, selection, has_waves)
        table = table_from(group, labels, selection, source, divider.delimiter, text.has_cells)
        tables.append(replace(table, fault=table.fault or faults.get(n)))
    found = _selected(tables, selection, [*text.notes, *_notes(divider, others, tables)])
    if (largest := grouping.largest_of(blocks)).headers or selection.columns or selection.y:
        return found
    return replace(found, refusal=str(grouping.no_header(largest, divider.skipped, source)))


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


def _notes(divider: Divider, others: Sequence[Block], tables: Sequence[Table]) -> list[str]:
    """One for each stretch of skipped lines, and for each comment that looks like a header."""
    skipped, remarks = (
        sorted(line for line in lines if not divider.chosen or line.number in divider.chosen)
        for lines in (
            [*divider.skipped, *(x for one in others for x in one.lines)],
            divider.remarks,
        )
    )
    used = np.sort(np.concatenate([[table.header_line, *table.lines] for table in tables]))
    gaps = np.searchsorted(used, [line.number for line in skipped])
    notes = []
    for _, stretch in groupby(zip(gaps, skipped, strict=True), key=lambda pair: pair[0]):
        first, *rest = (line for _, line in stretch)
        notes.append(
            f"Lines {first.number} to {rest[-1].number} are skipped: {first.excerpt} and so on."
            if rest
            else f"Line {first.number} is skipped: {first.excerpt}."
        )
    notes += [
        f"Line {x.number} is taken for a comment, not a header: {x.excerpt}." for x in remarks
    ]
    return shortened(notes)
