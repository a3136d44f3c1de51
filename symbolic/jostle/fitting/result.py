"""The result of a fit."""

import json
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jostle.files import plain, replacing
from jostle.fitting.data import Data
from jostle.fitting.derived import Derived
from jostle.fitting.estimates import Estimate
from jostle.fitting.forms import Array
from jostle.fitting.latex import parameter_table
from jostle.fitting.model import EQUATIONS, LossModel
from jostle.fitting.quality import Quality, rms_of
from jostle.fitting.saved import model_record

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted model, with what has to be known before they are quoted.

    ``correlation`` is in the order of ``parameters``, and NaN for one that is fixed or on a bound.
    ``chi_squared`` and ``p_value`` are None unless all the data have uncertainties. ``derived`` has
    the rate at threshold and the resonances, in the data's units.
    """

    model: LossModel
    parameters: Mapping[str, Estimate]
    correlation: Array = field(repr=False)
    rms_log_residual: float
    chi_squared: float | None
    degrees_of_freedom: int
    p_value: float | None
    poor: bool
    notes: tuple[str, ...]
    _data: Data = field(repr=False)
    _qualities: tuple[Quality, ...] = field(repr=False)
    derived: Mapping[str, Derived] = field(default_factory=dict, kw_only=True)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.model.caveats

    def plot(self) -> "Figure":
        """The data, the fit and its partial waves above the residuals."""
        from jostle.fitting.plot import plot_fit

        return plot_fit(self.model, self._data, self._qualities)

    def latex(self) -> str:
        """A LaTeX table of the parameters, which needs no package."""
        return parameter_table(self.model, self.parameters, self._qualities)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write fit.json, which ``jostle.loss_model`` reads, and fit.tex, fit.png and fit.pdf."""
        from jostle.fitting.plot import save_plot

        with replacing(Path(folder)) as staging:
            text = json.dumps(self._record(), indent=2, allow_nan=False)
            (staging / "fit.json").write_text(text + "\n", encoding="utf-8")
            (staging / "fit.tex").write_text(self.latex(), encoding="utf-8")
            save_plot(self.plot(), staging)

    def _record(self) -> dict[str, Any]:
        record = self._model_record() | {
            "parameters": {name: asdict(estimate) for name, estimate in self.parameters.items()},
            "derived": {name: asdict(estimate) for name, estimate in self.derived.items()},
            "rate_equation": EQUATIONS[self.model.statistics],
            "correlation": self.correlation,
            "rms_log_residual": self.rms_log_residual,
            "chi_squared": self.chi_squared,
            "degrees_of_freedom": self.degrees_of_freedom,
            "p_value": self.p_value,
            "poor": self.poor,
            "notes": self.notes,
        }
        return {key: plain(value) for key, value in record.items()}

    def _model_record(self) -> dict[str, Any]:
        record = model_record(self.model)
        for wave in record["waves"]:
            wave["rms_log_residual"] = self._rms_of(wave["l"])
        return record

    def _rms_of(self, l: int) -> float | None:
        """Of the residuals of one wave, if it has data of its own."""
        for series, quality in zip(self._data.series, self._qualities, strict=True):
            if series.l == l:
                return rms_of([quality])
        return None
