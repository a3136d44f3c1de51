"""The result of a fit of s and y."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from jostle.fitting.latex import van_der_waals_table
from jostle.fitting.result import Fit
from jostle.fitting.saved import van_der_waals_record
from jostle.fitting.van_der_waals.inference import Solution
from jostle.fitting.van_der_waals.loss import VanDerWaalsLoss
from jostle.fitting.van_der_waals.problem import s_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class VanDerWaalsFit(Fit):
    model: VanDerWaalsLoss  # type: ignore[assignment]
    _solutions: tuple[Solution, ...] = field(repr=False)

    @property
    def scattering_length(self) -> complex:
        """The complex one of the s-wave, in the model's ``length_unit``."""
        return self.model.scattering_length

    @property
    def scattering_length_uncertainty(self) -> complex | None:
        """Of each of its parts, or None if the data do not determine it."""
        solution = next((x for x in self._solutions if x.names[0] in ("s", "s_0")), None)
        if solution is None or solution.is_open:
            return None

        def length(theta: float, log_y: float) -> complex:
            pair = VanDerWaalsLoss(None, None, s_of(theta), math.exp(log_y), length_unit=None)
            return pair.scattering_length * self.model.beta6

        best, step = solution.minima[0].variables, 1e-7
        slopes = np.array([length(*best) - length(*(best - step * e)) for e in np.eye(2)]) / step
        return complex(
            *(math.sqrt(x @ solution.minima[0].covariance @ x) for x in (slopes.real, slopes.imag))
        )

    @property
    def minima(self) -> list[dict[str, float]]:
        """The best minimum and its rivals, each with its own errors and ``delta_chi_squared``."""
        return [
            {name: x.value for name, x in zip(one.names, minimum.estimates, strict=True)}
            | {f"{n}_err": x.uncertainty for n, x in zip(one.names, minimum.estimates, strict=True)}
            | {"delta_chi_squared": minimum.rise}
            for one in self._solutions
            for minimum in one.minima
        ]

    @property
    def band(self) -> list[dict[str, Any]]:
        """If a parameter is undetermined: values of s, each with a range of y within one sigma."""
        return [
            {one.names[0]: stripe.s, one.names[1]: (stripe.low, stripe.high)}
            for one in self._solutions
            for stripe in one.band
        ]

    def plot(self) -> "Figure":
        """The data, the fit and the residuals, beside the map of chi-squared over s and y."""
        from jostle.fitting.van_der_waals.plot import plot_fit

        return plot_fit(self.model, self._data, self._solutions)

    def latex(self) -> str:
        length = self.scattering_length, self.scattering_length_uncertainty
        return van_der_waals_table(self.model, self.parameters, *length, self._qualities)

    def _model_record(self) -> dict[str, Any]:
        return van_der_waals_record(self.model) | {
            "mean_scattering_length": self.model.mean_scattering_length,
            "scattering_length": self.scattering_length,
            "scattering_length_uncertainty": self.scattering_length_uncertainty,
            "minima": self.minima,
            "band": self.band,
        }
