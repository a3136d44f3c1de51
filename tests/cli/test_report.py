import json

import pytest


def test_the_main_job(cli, tmp_path):
    run = cli("report", "--out", tmp_path, "--json")
    result = json.loads(run.out)
    assert run.status == 0
    assert "Validating" in run.err
    assert all(kernel["passed"] for kernel in result["kernels"])
    table_1 = [[0, 0.638], [0.539, -0.100], [0.628, -0.009]]
    for wave, printed in zip(result["waves"], table_1, strict=True):
        assert wave["pole"] == pytest.approx(printed, abs=5e-4)
    assert r"q \cot q - i k" in (tmp_path / "formulas.tex").read_text()
    assert (tmp_path / "generated" / "jostle_kernels" / "dwba.py").exists()


@pytest.mark.parametrize("below", ["", "folder"])
def test_an_unwritable_folder_is_refused_before_the_work(cli, tmp_path, below):
    (tmp_path / "file").touch()
    run = cli("report", "--out", tmp_path / "file" / below)
    assert run.refused("cannot write", "file")
    assert "Deriving" not in run.err
