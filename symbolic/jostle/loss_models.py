"""``jostle.loss_model``: a saved fit, the van der Waals model, or the paper's model by its name."""

import os
from collections.abc import Sequence
from dataclasses import replace

from jostle import units
from jostle.errors import InputError
from jostle.fitting.model import LossModel
from jostle.fitting.saved import saved_model
from jostle.fitting.van_der_waals.loss import NAME, VanDerWaalsLoss, checked_masses, is_named
from jostle.masses import reduced_mass
from jostle.paper.neon import table_iii

TABLE_III = "table-iii"


def loss_model(
    source: str | os.PathLike[str],
    *,
    c6: float | str | None = None,
    masses: Sequence[str | float] | None = None,
    s: float | None = None,
    y: float | None = None,
    statistics: str | None = None,
) -> LossModel | VanDerWaalsLoss:
    """The model in a saved fit or its folder, or the one that is named.

    "table-iii" is the paper's for 20Ne + 21Ne. "van-der-waals" takes the other arguments: ``c6`` in
    atomic units or as text with a unit, and ``s`` and ``y`` unless the loss is universal.

    >>> print(f"{loss_model('table-iii').rate(1, 'mK'):.3e}")
    1.903e-11
    >>> pair = loss_model("van-der-waals", c6=1950, masses=("20Ne", "21Ne"))
    >>> print(f"{pair.rate_coefficient(temperature=1, unit='mK'):.3e}")
    1.829e-10
    """
    if is_named(source):
        return _van_der_waals(c6, masses, s, y, statistics)
    if not isinstance(source, str | os.PathLike):
        raise InputError(
            f"a model comes from a saved fit, {NAME!r} or {TABLE_III!r}, not {source!r:.40}"
        )
    given = {"c6": c6, "masses": masses, "s": s, "y": y, "statistics": statistics}
    if surplus := [name for name, value in given.items() if value is not None]:
        raise InputError(f"{surplus[0]} goes only with {NAME}; any other model has its own")
    if isinstance(source, str) and source.lower().replace("_", "-") == TABLE_III:
        return table_iii()
    return saved_model(source)


def _van_der_waals(
    c6: float | str | None,
    masses: Sequence[str | float] | None,
    s: float | None,
    y: float | None,
    statistics: str | None,
) -> VanDerWaalsLoss:
    if c6 is None or masses is None:
        raise InputError(f"{NAME} needs --c6 and --masses, as in --c6 1950 --masses 20Ne 21Ne")
    doubts = checked_masses(masses, statistics or "distinguishable")
    model = VanDerWaalsLoss(
        units.c6_of(c6),
        reduced_mass(masses),
        0.0 if s is None else s,
        1.0 if y is None else y,
        "distinguishable" if statistics is None else statistics,
        caveats=doubts if statistics is None else (),
    )
    if s is None and model.y < 1:
        raise InputError("y < 1 needs s as well, which drops out only at y = 1")
    if y is None and s is not None:
        remark = "s has no effect, since y is not given and so is 1."
        return replace(model, caveats=(*model.caveats, remark))
    return model
