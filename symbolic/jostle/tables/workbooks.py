"""The cells of one sheet of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from decimal import Decimal
from typing import Any

from openpyxl import load_workbook

from jostle.errors import InputError
from jostle.tables.decoding import too_large_error
from jostle.tables.lines import trimmed
from jostle.tables.text import MAX_BYTES, MAX_COLUMNS, Text, joined


def sheet_text(data: bytes, source: str, chosen: str | int | None) -> Text:
    """By default the first visible sheet that holds a number. A formula gives its stored value."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "[Content_Types].xml" not in archive.namelist():
                raise InputError(f"{source} is an archive, not an .xlsx; save the table as CSV")
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise too_large_error(f"{source}, once unpacked,", MAX_BYTES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that openpyxl drops
            with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book:
                return _text(book.worksheets, source, chosen)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes it meet
        raise InputError(
            f"cannot read the workbook {source} ({error!s:.80}); save the table as CSV"
        ) from None


def _text(sheets: list[Any], source: str, chosen: str | int | None) -> Text:
    titles = [sheet.title for sheet in sheets]
    listed = ", ".join(f"{title!r:.40}" for title in titles[:12])
    candidates = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if chosen is not None:
        name = str(chosen).strip().casefold()
        candidates = [sheet for sheet in sheets if sheet.title.strip().casefold() == name]
        candidates += [sheet for n, sheet in enumerate(sheets, 1) if str(n) == name]
        if not candidates:
            raise InputError(f"--sheet: {source} has no sheet {chosen!r:.40}, but {listed}")
    for sheet in candidates:
        content = joined(_rows(sheet), source)
        if chosen is not None or re.search(r"(?m)(?:^|\t)[-+]?\d[^\t\n]*\t+[-+<(]?\d", content):
            note = f"The sheet {sheet.title!r:.40} is read; --sheet chooses among {listed}."
            if len(sheets) == 1:
                return Text(source, content, True)
            return Text(
                f"{source}, sheet {sheet.title!r:.40}", content, True, (note,) * (not chosen)
            )
    raise InputError(f"{source} has no rows of numbers; a formula counts once its value is saved")


def _rows(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some programs store wrong ones, which would cut the table
    rows, size = [], 0
    for row in sheet.iter_rows():
        rows.append(trimmed([_cell_text(cell) for cell in row]))
        if (size := size + len(row) + 1) > MAX_BYTES:
            raise too_large_error(
                f"the sheet {sheet.title!r:.40}, with its empty cells,", MAX_BYTES
            )
    width = min(max(map(len, rows), default=0), MAX_COLUMNS + 1)  # a note may stand beside a row
    return ([*row, *[""] * (width - len(row))] if row else [] for row in rows)


def _cell_text(cell: Any) -> str:
    if cell.value is None:
        return ""
    # 5 % is stored as 0.05. A sign in quotes or behind a backslash is only shown.
    if cell.data_type != "n" or "%" not in (style := cell.number_format or ""):
        return str(cell.value)
    is_stored_as_share = "%" in re.sub(r'"[^"]*"|\\.', "", style)
    return f"{Decimal(str(cell.value)).scaleb(2 * is_stored_as_share):f}%"
