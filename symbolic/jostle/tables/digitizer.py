"""WebPlotDigitizer's exports of all its datasets: side by side in a CSV, or in a project's JSON."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from jostle.errors import InputError
from jostle.tables.blocks import Block
from jostle.tables.header_lines import Vocabulary
from jostle.tables.lines import Line, split, trimmed
from jostle.tables.selection import Selection
from jostle.tables.text import Text, joined


def as_csv(text: Text) -> Text:
    """A project, laid out as its CSV is. Any other text is left alone."""
    if not re.match(r'\s*\{\s*"[^"]*"\s*:', text.content):
        return text
    try:
        project = json.loads(text.content, parse_float=str, parse_int=str)
        found = project["datasetColl"] if "datasetColl" in project else project["wpd"]["dataSeries"]
        points = [[point["value"][:2] for point in one["data"]] for one in found]
        rows = [
            [cell for one in found for cell in (str(one["name"]), "")],
            ["X", "Y"] * len(found),
            *(
                [str(x) for pair in row for x in pair]
                for row in zip_longest(*points, fillvalue=["", ""])
            ),
        ]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(
            f"{text.source} is JSON, but no project of WebPlotDigitizer; save the table as CSV"
        ) from None
    return replace(text, content=joined(rows, text.source), has_cells=True)


def datasets(lines: Sequence[Line], delimiter: str) -> Iterator[Block]:
    """A block for each dataset, with its name as the label "dataset"; none for another layout."""
    if len(lines) < 3:
        return
    names, axes = (trimmed(split(line.text, delimiter)) for line in lines[:2])
    if not axes or list(axes) != ["X", "Y"] * (len(axes) // 2) or any(names[1::2]):
        return
    rows = [(line, split(line.text, delimiter)) for line in lines[2:] if not line.comment]
    for n, name in enumerate(names[::2]):
        block = Block(["X", "Y"], 2, lines[1].number, {"dataset": name})
        for line, cells in rows:
            if any(pair := cells[2 * n : 2 * n + 2]):
                block.add(line, pair)
        if block.rows:
            yield block


def named(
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
