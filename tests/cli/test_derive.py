import json

from jostle.theory import ENTRIES


def test_the_catalogue_lists_every_formula(cli):
    assert [line.split()[0] for line in cli("derive").out.splitlines()[1:]] == list(ENTRIES)
    listed = json.loads(cli("derive", "--json").out)["formulas"]
    assert all(entry["arguments"] and entry["domain"] for entry in listed)


def test_a_derivation_shows_steps_result_and_names(cli):
    out = cli("derive", "jost", "-l", 0).out
    assert "The slopes match. [proved]" in out
    assert "jost = (q*cot(q) - I*k)*exp(I*k)*sin(q)/q" in out
    assert "where q = sqrt(depth + k**2)" in out


def test_a_background_to_a_chosen_order(cli):
    run = cli(
        "derive", "background_phase", "-l", 1, "--order", 7, "--factor", "axis_pair", "--json"
    )
    record = json.loads(run.out)
    assert "k**7" in record["result"]
    assert record["arguments"] == ["k", "depth", "binding", "binding2"]


def test_an_unknown_name_gets_a_suggestion(cli):
    assert cli("derive", "phaseshift").refused("did you mean 'phase_shift'")
