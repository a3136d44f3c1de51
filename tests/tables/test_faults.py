"""The synthetic tables in ../shared/faults/tables, with the results that their README gives."""

import json
import shlex
from pathlib import Path

import pytest

pytestmark = pytest.mark.external

FOLDER = Path(__file__).parents[3] / "shared" / "faults" / "tables"
FIT = "--masses", "20Ne", "21Ne", "--orders", 0
NP = "--depth '36.5 MeV' --radius '2.02 fm' --masses n p"
RB = "-l 0 --depth '30 mK' --radius '80 a0' --masses 87Rb 87Rb"
CLEAN = (
    "clean block_units K2 ragged E_cm muK molecule x10sup comment_after_header mma_brace thou_de"
)
WEIGHTED = "noisy asym xerr_yerr err_sigma_beta zero limit concise"


@pytest.mark.parametrize("name", [*CLEAN.split(), *WEIGHTED.split()])
def test_fit(cli, name):
    record = json.loads(cli("fit", FOLDER / f"{name}.csv", *FIT, "--json").out)
    is_weighted = name in WEIGHTED.split()
    amplitude = pytest.approx(0.09576, rel=1e-2 if is_weighted else 1e-4)
    assert record["parameters"]["amplitude_0"]["value"] == amplitude
    assert (record["chi_squared"] is not None) == is_weighted


def test_a_total_cross_section_and_two_messages(cli):
    assert "0.1754" in cli("fit", FOLDER / "total_sigma.csv", *FIT, "--waves", 0, "--off-axis").out
    assert cli("fit", FOLDER / "B.csv", *FIT).refused("field cannot be fitted")
    assert "l = 2, and fits badly" in cli("fit", FOLDER / "beta_2body.csv", *FIT).out


@pytest.mark.parametrize(
    "command",
    [
        "block_validate.dat --depth 9",
        *(f"{name} {NP} --allow modulo-pi" for name in ("np.csv", "np_mb.csv", "np_total.csv")),
        f"np_savetxt.txt -l 0 {NP}",
        "np_mb.csv --depth '36.5 MeV' --radius '2.02 fm' --mass '469.459 MeV/c^2'",
        f"optical.csv {NP} -l 0 --model absorbing_well --set 'absorption=5 MeV'",
        *(f"{name} -l 0 --depth 4 --radius 2.5" for name in ("f_comma.csv", "f_fmt.dat")),
        *(f"{name} -l 1 --depth 9" for name in ("footer.dat", "preamble.dat")),
        f"rb3s.csv {RB} --depth2 '20 mK' --gap '-5 mK' --coupling '2 mK'",
        f"rba.dat {RB}",
        "psi.csv -l 0 --depth 9 --k 1",
        "R.csv -l 0 --depth 4 --allow modulo-pi --x R=radius",
    ],
)
def test_validate(cli, command):
    name, *flags = shlex.split(command)
    assert cli("validate", FOLDER / name, *flags).status == 0
