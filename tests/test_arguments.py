import numpy as np
import pint
import pytest
import xarray as xr

import jostle
from jostle import precise


class Column(np.ndarray):
    """As astropy's columns and unyt's arrays: NumPy takes it, and drops the unit."""

    unit = pint.Unit("m")


@pytest.mark.parametrize("module", [jostle, precise])
@pytest.mark.parametrize(
    "k",
    [
        pint.Quantity(2.0, "m/cm"),
        [[1.0, pint.Quantity(2.0, "m/cm")]],
        np.ones(2).view(Column),
        xr.DataArray(pint.Quantity(np.ones(2), "m")),
    ],
    ids=["quantity", "in a list", "column", "wrapped"],
)
def test_a_unit_is_refused(module, k):
    with pytest.raises(jostle.InputError, match="cross_section: k has a unit"):
        module.cross_section(1, k, depth=9)


def test_a_label_is_no_unit():
    k = xr.DataArray([1.0, 2.0], attrs={"units": "1/R"})
    assert (jostle.cross_section(1, k, depth=9) == jostle.cross_section(1, [1, 2], depth=9)).all()


class MaskedColumn(np.ma.MaskedArray):
    pass


MASKED = np.ma.array([1, 2], mask=[False, True])


@pytest.mark.parametrize("k", [MASKED, MASKED.view(MaskedColumn), [MASKED], [1, np.ma.masked]])
def test_a_mask_is_not_dropped(k):
    assert np.isnan(jostle.cross_section(1, k, depth=9)).ravel().tolist() == [False, True]
    with pytest.raises(jostle.InputError, match="k has masked elements"):
        precise.cross_section(1, k, depth=9)
