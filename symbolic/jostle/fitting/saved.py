"""Models from saved fits, and the paper's own."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jostle.errors import InputError
from jostle.fitting.model import LossModel, Shape
from jostle.tables.decoding import read_text
from jostle.units import reduced_mass

FORMAT, VERSION = "jostle fit", 1
TABLE_III = "table-iii"
_MAX_BYTES = 10_000_000


def loss_model(source: str | os.PathLike[str]) -> LossModel:
    """The model in a saved fit or its folder, or for "table-iii" the paper's for 20Ne + 21Ne.

    >>> print(f"{loss_model('table-iii').rate(1, 'mK'):.3e}")
    1.903e-11
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a model comes from a saved fit or {TABLE_III!r}, not {source!r:.40}")
    if isinstance(source, str) and source.lower().replace("_", "-") == TABLE_III:
        return _table_iii()
    path = Path(source) / "fit.json" if os.path.isdir(source) else source  # noqa: PTH112
    text = read_text(path, _MAX_BYTES)
    try:
        record = json.loads(text)
    except json.JSONDecodeError as error:
        place = f"{path}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not the JSON of a saved fit: {error.msg}") from None
    except (RecursionError, ValueError):
        record = None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(f"{path} is not a fit saved by jostle")
    try:
        return _model(record)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def model_record(model: LossModel) -> dict[str, Any]:
    """The part of a saved fit that is read again."""
    return {
        "format": FORMAT,
        "version": VERSION,
        "length_unit": model.length_unit,
        "reduced_mass": model.reduced_mass,
        "statistics": model.statistics,
        "k_range": model.k_range,
        "thermal": model.thermal,
        "waves": [
            {
                "l": shape.l,
                "form": shape.form,
                "amplitude": shape.amplitude,
                "pole": [shape.pole.real, shape.pole.imag],
                "background": shape.background,
            }
            for shape in model.shapes
        ],
        "warnings": model.caveats,
    }


def _field(record: Any, key: str, *kinds: type | None) -> Any:
    if not isinstance(record, dict) or key not in record:
        raise InputError(f"{key!r} is missing")
    if (None if record[key] is None else type(record[key])) not in kinds:
        raise InputError(f"{key!r} cannot be {record[key]!r:.40}")
    return record[key]


def _shape(wave: Any) -> Shape:
    pole = _field(wave, "pole", list)
    if len(pole) != 2 or not all(type(x) in (int, float) and abs(x) < 1e300 for x in pole):
        raise InputError(f"'pole' must be [re, im], not {pole!r:.40}")
    return Shape(
        _field(wave, "l", int, float),
        _field(wave, "form", str),
        _field(wave, "amplitude", int, float),
        complex(*pole),
        _field(wave, "background", list),
    )


def _model(record: Mapping[str, Any]) -> LossModel:
    version = _field(record, "version", int, float)
    if version != VERSION:
        advice = "; it needs a newer jostle" * (version > VERSION)
        raise InputError(f"the fit has version {version}, and this jostle reads {VERSION}{advice}")
    k_range = _field(record, "k_range", list, None)
    return LossModel(
        tuple(map(_shape, _field(record, "waves", list))),
        _field(record, "reduced_mass", int, float, None),
        _field(record, "length_unit", str, None),
        _field(record, "statistics", str),
        None if k_range is None else tuple(k_range),
        _field(record, "thermal", bool),
        tuple(map(str, _field(record, "warnings", list))),
    )


def _table_iii() -> LossModel:
    """Table III of C. Cop and R. Walser, arXiv:1801.02947."""
    return LossModel(
        (
            Shape(0, "one_pole", 0.1477, 0.0408j, (57.3641,)),
            Shape(1, "two_pole", 0.1326, 1.5e-10 - 0.0198j, (76.8736,)),
            Shape(2, "two_pole", 2.3141, 0.0304 - 0.0100j, (-64.7843, -642.3825)),
        ),
        reduced_mass(("20Ne", "21Ne")),
        "bohr",
        caveats=(
            "Table III states no length unit. Bohr is an assumption.",
            "Table III states no uncertainties and no fitted range.",
            "The real part of its p-wave pole, 1.5e-10, has no effect on the rate.",
        ),
    )
