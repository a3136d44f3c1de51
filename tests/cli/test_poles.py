import json
from decimal import Decimal

import pytest


def test_the_table(cli):
    run = cli("poles", "-l", 2, "--depth", 19.5)
    header, *rows = map(str.split, run.out.splitlines())
    assert header == ["re_k", "im_k", "multiplicity", "kind", "energy", "width"]
    assert (run.status, len(rows), rows[2][3]) == (0, 13, "virtual")
    assert "-20 <= Re k <= 20, -6 <= Im k <= 6: 13" in run.err


def test_the_default_box_holds_every_bound_state(cli):
    poles = json.loads(cli("poles", "-l", 0, "--depth", 400, "--json").out)["poles"]
    assert sum(pole["kind"] == "bound" for pole in poles) == 6


def test_digits_are_text_within_their_radius(cli):
    options = "--re", "0:0", "--im", "0:1", "--digits", 20, "--json"
    (pole,) = json.loads(cli("poles", "-l", 0, "--depth", 4, *options).out)["poles"]
    error = abs(Decimal(pole["k"][1]) - Decimal("0.638045048285237717196408058574"))
    assert error < Decimal(pole["radius"]) <= Decimal("1e-19")


def test_an_empty_box(cli):
    run = cli("poles", "-l", 0, "--depth", 4, "--re", "1:2")
    assert (run.status, len(run.out.splitlines())) == (0, 1)


@pytest.mark.parametrize(
    ("options", "word"),
    [
        (["--depth", "x"], "--depth"),
        (["--depth", 4, "--re", "1"], "--re"),
        (["--depth", 4, "--re", "0:1e5", "--im", "-20:0"], "10,000"),
        (["--depth", 4, "--digits", 0], "digits"),
    ],
)
def test_refusals(cli, options, word):
    assert cli("poles", "-l", 0, *options).refused(word)
