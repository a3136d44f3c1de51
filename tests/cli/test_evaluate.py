import json

import pytest

import jostle


def test_lists_and_ranges_make_a_table(cli):
    run = cli("eval", "jost", "-l", 1, "--k", "0.5,1:2:3", "--depth", "4,9")
    header, *rows = (line.split() for line in run.out.splitlines())
    assert header == ["k", "depth", "re_jost", "im_jost"]
    assert [row[0] for row in rows[::2]] == ["0.5", "1.0", "1.5", "2.0"]
    expected = jostle.jost(1, 2, depth=9)
    assert complex(*map(float, rows[-1][2:])) == pytest.approx(expected, rel=1e-14)


def test_json_holds_complex_numbers_as_pairs(cli):
    run = cli("eval", "jost", "-l", 0, "--k", "2i", "--depth", 4, "--json")
    (row,) = json.loads(run.out)["results"]
    assert row["k"] == [0, 2]
    assert row["value"] == pytest.approx([0.406005849709838, 0])


def test_a_logarithmic_range_and_other_arguments(cli):
    run = cli("eval", "one_pole_factor", "-l", 0, "--k", "1e-2:1:3:log", "--set", "binding=1/4")
    assert run.out.splitlines()[2].split() == ["0.1", "0.25", "0.25", "0.1"]


def test_digits_read_decimals_exactly(cli):
    run = cli("eval", "one_pole_factor", "-l", 0, "--k", 1, "--set", "binding=0.1", "--digits", 30)
    assert run.out.split()[-2] == "0.1" + "0" * 29


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("jots -l 0 --k 1 --depth 4", ["did you mean 'jost'"]),
        ("coefficient_a -l 0 --depth 4", ["without a numerical function", "pole_expansion"]),
        ("jost -l -1 --k 1 --depth 4", ["l must be"]),
        ("jost -l 0.5 --k 1 --depth 4", ["-l", "integer"]),
        ("jost -l 0 --k 1", ["needs depth"]),
        ("jost -l 0 --k 1 --depth 4 --gap 1", ["does not depend on gap"]),
        ("phase_shift -l 0 --k 1j --depth 4", ["real k"]),
        ("jost -l 0 --k __import__('os') --depth 4", ["--k", "not a number"]),
        ("jost -l 0 --k 0:1 --depth 4", ["--k", "START:STOP:COUNT"]),
        ("jost -l 0 --k 0:1:99999999999 --depth 4", ["--k", "points"]),
        ("jost -l 0 --k 0:1:5:log --depth 4", ["--k", "positive"]),
        ("jost -l 0 --k 1e999 --depth 4", ["--k", "float64"]),
        ("jost -l 0 --k 1 --depth 4 --digits 10001", ["digits", "10,000"]),
    ],
)
def test_bad_input_gets_one_message(cli, line, words):
    assert cli("eval", *line.split()).refused(*words)
