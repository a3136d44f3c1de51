"""Models from saved fits."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jostle.errors import InputError
from jostle.fitting.model import LossModel, Shape
from jostle.tables.decoding import read_text

FORMAT, VERSION = "jostle fit", 1
_MAX_BYTES = 10_000_000


def saved_model(source: str | os.PathLike[str]) -> LossModel:
    """The model in a saved fit or its folder."""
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
