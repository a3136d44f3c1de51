"""The largest loss rate that conservation of probability allows."""

import numpy as np

from jostle.fitting.data import Data
from jostle.fitting.model import Shape


def unitarity_warning(shape: Shape, data: Data, low: float, high: float) -> str | None:
    """Where between two wave numbers abs(s12)**2 exceeds 1, if it does."""
    near_pole = abs(shape.pole.real) + shape.pole.imag * np.linspace(-3, 3, 61)
    k = np.clip(np.concatenate([np.geomspace(low, high, 400), near_pole]), low, high)
    probability = shape.rate(k) * k / (2 * np.pi * (2 * shape.l + 1))
    if probability.max() <= 1:
        return None
    where = f"{data.x_of(k)[probability.argmax()]:.3g} {data.x.unit or ''}".strip()
    return (
        f"The curve of l = {shape.l} breaks the unitarity limit, by a factor of "
        f"{probability.max():.3g} at {where}. Check the units, the masses and the statistics."
    )
