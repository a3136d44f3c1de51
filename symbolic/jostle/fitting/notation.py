"""An estimate in digits that its uncertainty supports."""

import math

from jostle.fitting.estimates import Estimate


def rounded(estimate: Estimate) -> tuple[str, str | None, int]:
    """The value, its uncertainty to two digits if it has one, and their common power of ten."""
    value, sigma = estimate.value, estimate.uncertainty
    measured = estimate.status == "determined" and sigma > 0
    size = max(abs(value), sigma if measured else 0)
    power = math.floor(math.log10(size)) if size else 0
    power = 0 if -3 <= power <= 3 else power
    if not measured:
        return f"{value / 10.0**power:.{10 if estimate.status == 'fixed' else 4}g}", None, power
    decimals = max(0, 1 - math.floor(math.log10(sigma)) + power)
    return f"{value / 10.0**power:.{decimals}f}", f"{sigma / 10.0**power:.{decimals}f}", power
