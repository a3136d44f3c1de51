"""The wells of Tables I and II of Cop and Walser, by partial wave."""

from collections.abc import Mapping, Sequence
from typing import Any

from jostle.arguments import partial_wave
from jostle.errors import InputError

DEPTHS = {0: 4.0, 1: 9.0, 2: 19.5}
PAPER_WELLS: dict[int, dict[str, Any]] = {
    l: {"depth": depth, "depth2": depth, "gap": 3.0, "coupling": 0.1} for l, depth in DEPTHS.items()
}


def changed_wells(
    waves: Sequence[int] | None, changes: Mapping[str, float | None]
) -> dict[int, dict[str, float]] | None:
    """The wells of ``waves`` with the changes that are not None, or None if nothing is chosen.

    As in the paper, ``depth2`` follows ``depth`` unless it is given.
    """
    given = {name: value for name, value in changes.items() if value is not None}
    if not waves and not given:
        return None
    if "depth" in given:
        given.setdefault("depth2", given["depth"])
    for l in map(partial_wave, waves or ()):
        if l not in PAPER_WELLS and "depth" not in given:
            raise InputError(f"the paper has no well for l = {l}; give --depth")
    return {l: PAPER_WELLS.get(l, PAPER_WELLS[0]) | given for l in waves or PAPER_WELLS}
