"""Fit shape functions, or the van der Waals model, to a table of loss rates or cross sections."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from jostle import arguments, units
from jostle.arguments import partial_wave, whole_number
from jostle.errors import InputError, unknown_name
from jostle.fitting.columns import Roles, is_known, roles_of
from jostle.fitting.constraints import Constraints
from jostle.fitting.data import DataReader
from jostle.fitting.model import definitions, weight
from jostle.fitting.result import Fit
from jostle.fitting.scales import Scales
from jostle.fitting.shapes import MAX_L, fit_shapes
from jostle.fitting.van_der_waals.fit import fit_van_der_waals, universal_model
from jostle.fitting.van_der_waals.loss import NAME, is_named
from jostle.masses import lab_share, masses_used, reduced_mass
from jostle.tables import Selection, Tables, read_tables, tables_of
from jostle.tables.table import advice_on_units

SHAPES = "shapes"


def fit(
    data: str | os.PathLike[str] | Mapping[str, Any],
    *,
    masses: Sequence[str | float] | None = None,
    statistics: str = "distinguishable",
    columns: Sequence[str] | None = None,
    abscissa: str | None = None,
    x_unit: str | None = None,
    y_unit: str | None = None,
    length_unit: str | None = None,
    x_range: Sequence[float | str] | None = None,
    waves: Iterable[int] | None = None,
    orders: int | Sequence[int] | None = None,
    off_axis: bool = False,
    fix: Mapping[str, float] | None = None,
    bounds: Mapping[str, Sequence[float | None]] | None = None,
    seed: int = 0,
    model: str = SHAPES,
    c6: float | str | None = None,
    per_wave: bool = False,
    where: Mapping[str, Any] | None = None,
    x: str | int | None = None,
    y: str | int | Sequence[str | int] | None = None,
    lines: tuple[int | None, int | None] | str | None = None,
    sheet: str | int | None = None,
) -> Fit:
    """Fit a file, or a mapping from headers such as "E (mK)" and "beta_0 (cm^3/s)" to arrays.

    The arguments are the flags of ``jostle fit``. No starting values are needed.

    >>> import numpy as np
    >>> k = np.linspace(0.01, 0.2, 20)
    >>> result = fit({"k": k, "beta_0": 3e-14 / (k**2 + 0.04**2)})
    >>> print(f"{result.parameters['binding_0'].value:.6f}")
    0.040000
    """
    weight(statistics, 0)
    seed = whole_number("--seed", seed, 0, 2**63)
    is_van_der_waals = is_named(model)
    if not is_van_der_waals and model != SHAPES:
        raise unknown_name("--model", model, [SHAPES, NAME])
    unused = {"--c6": c6 is not None, "--per-wave": per_wave}
    if is_van_der_waals:
        unused = {"--orders": orders is not None, "--off-axis": off_axis}
    if flag := next(filter(unused.get, unused), None):
        raise InputError(f"{flag} needs --model {SHAPES if is_van_der_waals else NAME}")
    most = arguments.MAX_L if is_van_der_waals else MAX_L
    chosen = None if waves is None else _waves(waves, most)
    tables = _tables(data, Selection.of(columns, where, x, y, lines, sheet))
    found, notes = tables.understood(lambda table: roles_of(table, abscissa, y_unit))
    curves = [roles for some in found for roles in some]
    scales = _scales(curves, masses, length_unit, has_units=bool(x_unit or y_unit))
    share = None if masses is None else lab_share(masses)
    with advice_on_units():
        known = DataReader(scales, x_unit, y_unit, chosen, x_range, share).read(curves)
    notes += [*known.notes, *([] if masses is None else [masses_used(masses)])]
    known = replace(known, notes=(*notes, definitions(statistics)))
    constraints = Constraints(fix or {}, bounds or {})
    if is_van_der_waals:
        if chosen and known.series[0].l is None:
            raise InputError("--waves does not go with a total, for which this model has them all")
        pair = universal_model(known, c6, masses, statistics)
        return fit_van_der_waals(known, pair, constraints, per_wave)
    return fit_shapes(known, chosen, statistics, orders, off_axis, constraints, seed)


def _tables(data: Any, selection: Selection) -> Tables:
    if isinstance(data, str | os.PathLike):
        return read_tables(data, selection, is_known)
    if not hasattr(data, "items"):
        raise InputError(f"data must be a file, or headers with their arrays, not {data!r:.40}")
    return tables_of(data, selection)


def _waves(waves: Any, most: int) -> list[int]:
    chosen = [partial_wave(l, most) for l in (waves if isinstance(waves, Iterable) else [waves])]
    if not chosen or chosen != sorted(set(chosen)):
        raise InputError(f"--waves takes partial waves in rising order, each once, not {chosen}")
    return chosen


def _scales(
    tables: Sequence[Roles], masses: Any, length_unit: str | None, has_units: bool
) -> Scales:
    for roles in tables:
        has_units |= any([roles.abscissa.unit, *(x.datum.unit for x in roles.data.values())])
    if tables[0].abscissa.kind == "k" and not has_units and masses is None and length_unit is None:
        return Scales(None, None)
    length = units.unit(length_unit or "bohr", units.LENGTH, "--length-unit")
    return Scales(length.name, None if masses is None else reduced_mass(masses))
