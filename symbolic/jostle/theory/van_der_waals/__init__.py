"""The potential -1/r**6, with a phase s and a loss y in place of all that happens at short range.

The boundary condition is that of Z. Idziaszek and P. S. Julienne, Phys. Rev. Lett. 104, 113202, and
the series that of B. Gao, Phys. Rev. A 58, 1728. Lengths are in units of beta6.
"""

# Each of these enters its formulas in FORMULAS, in this order.
from jostle.theory.van_der_waals import threshold, rates, series, observables  # noqa: F401, I001
from jostle.theory.van_der_waals.premises import FORMULAS as FORMULAS
