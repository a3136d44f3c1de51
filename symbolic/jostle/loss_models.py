"""``jostle.loss_model``: a saved fit, or the paper's model by its name."""

import os

from jostle.errors import InputError
from jostle.fitting.model import LossModel
from jostle.fitting.saved import saved_model
from jostle.paper.neon import table_iii

TABLE_III = "table-iii"


def loss_model(source: str | os.PathLike[str]) -> LossModel:
    """The model in a saved fit or its folder, or for "table-iii" the paper's for 20Ne + 21Ne.

    >>> print(f"{loss_model('table-iii').rate(1, 'mK'):.3e}")
    1.903e-11
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a model comes from a saved fit or {TABLE_III!r}, not {source!r:.40}")
    if isinstance(source, str) and source.lower().replace("_", "-") == TABLE_III:
        return table_iii()
    return saved_model(source)
