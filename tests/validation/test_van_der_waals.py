import json
from pathlib import Path

import pytest
from scipy import constants

import jostle
from jostle.models.van_der_waals import scattering

FLAG = ("--model", "van_der_waals")
LINES = (Path(__file__).parents[1] / "data" / "van_der_waals.csv").read_text().splitlines()


def test_a_table_with_its_own_s_and_y(cli, tmp_path):
    table = tmp_path / "table.csv"
    table.write_text("\n".join(LINES[:8]))
    assert ",inf," in table.read_text()
    assert cli("validate", table, *FLAG, "--rtol", 1e-22).status == 0
    table.write_text(table.read_text().replace("0.3185643928652561297", "0.3185643928652561397"))
    assert cli("validate", table, *FLAG, "--rtol", 1e-22).status == 1
    table.write_text("k,loss\n1,0.8\n")
    assert cli("validate", table, *FLAG, "-l", 0, "--set", "s=1").refused("--set y=")
    assert cli("validate", table, *FLAG, "-l", 0, "--set", "s=1", "--set", "y=2").refused("0 and 1")


def test_a_phase_on_another_branch_is_diagnosed(cli, tmp_path):
    phase = jostle.model("van_der_waals").phase_shift(0, 9, s=float("inf"), y=0.1)
    table, flags = tmp_path / "table.csv", (*FLAG, "-l", 0, "--set", "s=inf", "--set", "y=0.1")
    table.write_text(f"k,re_delta,im_delta\n9,{phase.real},{phase.imag}\n")
    assert cli("validate", table, *flags).status == 0
    table.write_text(f"k,re_delta,im_delta\n9,{phase.real % constants.pi},{phase.imag}\n")
    assert "modulo pi" in cli("validate", table, *flags).out


def test_a_missing_imaginary_part_is_not_blamed_on_rounding(cli, tmp_path):
    phase = jostle.model("van_der_waals").phase_shift(1, 0.5, s=3, y=0.001)
    (table := tmp_path / "table.csv").write_text(f"k,phase_shift\n0.5,{phase.real}\n")
    run = cli("validate", table, *FLAG, "-l", 1, "--set", "s=3", "--set", "y=0.001")
    assert run.status == 1
    assert "rounding" not in run.out


def test_laboratory_units(cli, tmp_path):
    rate = jostle.loss_model("van-der-waals", c6=1950, masses=("20Ne", "21Ne")).rate(2, "mK", l=1)
    table = tmp_path / "table.csv"
    table.write_text(f"E (mK),beta_1 (cm^3/s)\n2,{rate}\n")
    flags = (*FLAG, "--set", "s=0", "--set", "y=1", "--masses", "20Ne", "21Ne")
    assert cli("validate", table, *flags, "--set", "c6=1950").status == 0
    assert cli("validate", table, *flags, "--set", "c6=1951").status == 1
    assert cli("validate", table, *flags).refused("C6")


@pytest.mark.external
def test_the_models_own_validation_can_fail(cli, monkeypatch):
    run = cli("validate", *FLAG, "--points", 3, "--json")
    assert run.status == 0
    assert len(json.loads(run.out)["kernels"]) == 6
    right = scattering.direction
    monkeypatch.setattr(scattering, "direction", lambda l, p, q: right(l + 1, p, q))
    assert cli("validate", *FLAG, "--points", 1).status == 1
