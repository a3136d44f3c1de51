"""The wells that a figure is drawn for, and their zeros."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from jostle.arguments import partial_wave
from jostle.errors import InputError
from jostle.paper.wells import PAPER_WELLS
from jostle.plotting.arguments import number
from jostle.zeros.balls import Jost, checked_depth
from jostle.zeros.nearest import nearest_zeros

Wells = Mapping[int, Mapping[str, float]]

ONE_CHANNEL, TWO_CHANNELS = ("depth",), ("depth", "depth2", "gap", "coupling")
MAX_WAVES = 6


def checked_wells(wells: Any, needed: tuple[str, ...]) -> dict[int, dict[str, float]]:
    """The ``needed`` parameters of each well, in the order of l."""
    wells = PAPER_WELLS if wells is None else wells
    if not isinstance(wells, Mapping) or not all(isinstance(w, Mapping) for w in wells.values()):
        example = {1: {name: PAPER_WELLS[1][name] for name in needed}}
        raise InputError(f"wells must map each l to its well, as in {example}")
    if not 0 < len(wells) <= MAX_WAVES:
        raise InputError(f"a figure takes from 1 to {MAX_WAVES} wells, not {len(wells)}")
    for l, well in wells.items():
        if unknown := [name for name in well if name not in TWO_CHANNELS]:
            raise InputError(
                f"the well of l = {l} has {unknown[0]!r}; a well has {', '.join(TWO_CHANNELS)}"
            )
        if missing := [name for name in needed if name not in well]:
            raise InputError(f"the well of l = {l} needs {', '.join(missing)}")
    return {
        partial_wave(l): {name: number(f"{name} of l = {l}", wells[l][name]) for name in needed}
        for l in sorted(wells, key=partial_wave)
    }


@lru_cache(maxsize=64)
def nearest(l: int, depth: float, count: int = 1) -> tuple[complex, ...]:
    """The zeros with Re k >= 0 that are nearest to the origin. Depth 0 has none."""
    if not depth:
        return ()
    zeros = nearest_zeros(Jost(l, checked_depth(depth)), count)
    return tuple(complex(zero.centre) for zero in zeros)


def threshold_wave_number(well: Mapping[str, float]) -> float:
    """The k at which channel 2 opens."""
    return math.sqrt(max(0, -well.get("gap", 0)))
