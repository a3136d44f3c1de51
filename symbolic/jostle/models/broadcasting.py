"""The front of a written module, which has only NumPy to check and broadcast its arguments."""

from typing import Any

import numpy as np

from jostle.errors import InputError
from jostle.models.quantities import has_complex_values, in_float64
from jostle.notation.options import MAX_DERIVED_L


def at_every_point(formulas: Any, name: str, l: int, k: Any, *parameters: Any) -> Any:
    highest = 0 if formulas.is_smooth or name == "effective_range" else MAX_DERIVED_L
    if l not in range(highest + 1):
        raise InputError(f"{name} needs l in {list(range(highest + 1))}, not {l!r}")
    k, *columns = np.broadcast_arrays(*(np.asarray(x, complex) for x in (k, *parameters)))
    if any(np.isinf(x).any() for x in (k, *columns)) or any(x.imag.any() for x in columns):
        raise InputError(f"{name} needs finite arguments, and real parameters")
    if name not in ("jost", "s_matrix") and (k.imag.any() or (k.real < 0).any()):
        raise InputError(f"{name} needs real k >= 0")
    values = np.empty(k.shape, complex)
    for index in np.ndindex(k.shape):
        point = tuple(float(x[index].real) for x in columns)
        values[index] = in_float64(formulas, name, int(l), complex(k[index]), point)
    return (values if has_complex_values(formulas, name) else values.real)[()]
