"""Which blocks of a file belong to one table."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from jostle.errors import InputError
from jostle.tables.blocks import Block
from jostle.tables.lines import Line
from jostle.tables.selection import Selection


def _key(block: Block) -> tuple[str, ...]:
    """What blocks under the same header have in common. Capitals matter in a unit: meV, MeV."""
    return tuple("".join(name.split()) for name in block.headers or [""] * block.width)


def labels_of(group: Sequence[Block], selection: Selection, has_waves: bool) -> list[str]:
    """The titles that tell these blocks apart, name their partial wave, or are asked for."""
    return [
        name
        for name in group[0].labels
        if None not in (values := {block.labels.get(name) for block in group})
        and (len(values) > 1 or selection.names(name) or (has_waves and name in "lL"))
    ]


def cut(block: Block, chosen: range | None) -> Block:
    if chosen is None:
        return block
    kept = [n for n, line in enumerate(block.lines) if line.number in chosen]
    return replace(block, lines=[block.lines[n] for n in kept], rows=[block.rows[n] for n in kept])


def grouped(
    blocks: Sequence[Block], selection: Selection, skipped: Sequence[Line], source: str
) -> tuple[list[list[Block]], list[Block]]:
    """The blocks by their headers, and those that are left out for the lack of one."""
    largest = largest_of(blocks)
    by_number = selection.y and all(
        text.partition("=")[0].strip().isdigit() for text in selection.y
    )
    if selection.columns or (by_number and not largest.headers):
        width = len(selection.columns or ())
        fitting = [
            x for x in blocks if x.width == width or x.headers == ["", *(x.headers or ())[1:]]
        ]
        largest = largest_of(fitting or blocks)
        used = [block for block in blocks if _is_alike(block, largest)]
        for one, other in pairwise(used):
            is_apart = _key(one) != _key(other) or not (other.headers or one.labels != other.labels)
            if is_apart and not (selection.lines and _key(one) == _key(other)):
                raise _several(used, source)
        return [used], [block for block in blocks if not _is_alike(block, largest)]
    if not any(block.headers for block in blocks):
        raise no_header(largest, skipped, source)
    groups: dict[Any, list[Block]] = {}
    for block in filter(lambda block: block.headers, blocks):
        groups.setdefault(_key(block), []).append(block)
    return list(groups.values()), [block for block in blocks if not block.headers]


def restarts(
    blocks: Sequence[Block], groups: Sequence[Sequence[Block]], source: str
) -> dict[int, str]:
    """For each group below which rows of its shape start again without a header, the refusal."""
    places = {id(block): n for n, group in enumerate(groups) for block in group}
    return {
        places[id(one)]: str(_several([one, other], source))
        for one, other in pairwise(blocks)
        if id(one) in places and id(other) not in places
        if other.rows[1:] and _is_alike(one, other)
    }


def largest_of(blocks: Sequence[Block]) -> Block:
    return max(blocks, key=lambda block: len(block.rows) * len(block.numeric))


def _is_alike(one: Block, other: Block) -> bool:
    return one.width == other.width and min(one.numeric, default=0) == min(other.numeric, default=0)


def _several(blocks: Sequence[Block], source: str) -> InputError:
    spans = ", ".join(block.span for block in blocks[:8]) + ", ..." * (len(blocks) > 8)
    return InputError(
        f"{source}, line {blocks[1].lines[0].number}: the rows start again, and may be another "
        f"table. There are {len(blocks):,} blocks, at {spans}; choose with --lines FIRST:LAST"
    )


def no_header(block: Block, skipped: Sequence[Line], source: str) -> InputError:
    first = block.lines[0]
    above = [line for line in skipped if line.number < first.number][-1:]
    misfit = "".join(f" (line {x.number}, {x.excerpt}, does not fit)" for x in above)
    return InputError(
        f"{source}, line {first.number}: no header with {block.width} names stands above the row "
        f"{first.excerpt}{misfit}; name the columns with --columns, or two of them as "
        "in --x '1=E (mK)' --y 2=sigma"
    )
