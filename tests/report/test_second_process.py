import multiprocessing
import time
import warnings
from contextlib import closing
from functools import partial

import pytest

from jostle import VerificationError
from jostle.report.second_process import SecondProcess


def test_results_errors_and_warnings_come_back_and_closing_does_not_wait():
    with closing(SecondProcess()) as beside:
        assert beside.submit(partial(pow, 2, 5)).result() == 32
        with pytest.raises(ValueError, match="invalid literal"):
            beside.submit(partial(int, "x")).result()
        with pytest.warns(UserWarning, match="mind"):
            beside.submit(partial(warnings.warn, "mind")).result()
        endless = beside.submit(partial(time.sleep, 1e6))
        while not endless.running():
            time.sleep(0.01)
    assert isinstance(endless.exception(), VerificationError)
    assert not multiprocessing.active_children()
