"""Models from saved fits."""

import json
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from jostle.errors import InputError
from jostle.fitting.model import LossModel, Shape
from jostle.fitting.van_der_waals.loss import NAME, VanDerWaalsLoss
from jostle.tables.decoding import read_text

FORMAT = "jostle fit"
SHAPES, VAN_DER_WAALS = 1, 2
"""The versions. Each model is saved in the first that could hold it."""
_MAX_BYTES = 10_000_000


def saved_model(source: str | os.PathLike[str]) -> LossModel | VanDerWaalsLoss:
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
        "version": SHAPES,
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


def van_der_waals_record(model: VanDerWaalsLoss) -> dict[str, Any]:
    """The part of a saved fit that is read again. An infinite s is written as null."""
    return {
        "format": FORMAT,
        "version": VAN_DER_WAALS,
        "model": NAME,
        "length_unit": model.length_unit,
        "reduced_mass": model.reduced_mass,
        "statistics": model.statistics,
        "c6": model.c6,
        "s": model.s,
        "y": model.y,
        "own": [{"l": l, "s": s, "y": y} for l, s, y in model.own],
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


def _short_range(record: Any) -> tuple[float, float]:
    s = _field(record, "s", int, float, None)
    return math.inf if s is None else s, _field(record, "y", int, float)


def _van_der_waals(record: Mapping[str, Any]) -> VanDerWaalsLoss:
    if (name := _field(record, "model", str)) != NAME:
        raise InputError(f"'model' cannot be {name!r:.40}")
    return VanDerWaalsLoss(
        _field(record, "c6", int, float, None),
        _field(record, "reduced_mass", int, float, None),
        *_short_range(record),
        _field(record, "statistics", str),
        _field(record, "length_unit", str, None),
        tuple((_field(x, "l", int, float), *_short_range(x)) for x in _field(record, "own", list)),
        tuple(map(str, _field(record, "warnings", list))),
    )


def _model(record: Mapping[str, Any]) -> LossModel | VanDerWaalsLoss:
    version = _field(record, "version", int, float)
    if version == VAN_DER_WAALS:
        return _van_der_waals(record)
    if version != SHAPES:
        advice = "; it needs a newer jostle" * (version > VAN_DER_WAALS)
        raise InputError(f"the fit has version {version}, and this jostle reads 1 and 2{advice}")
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
