import json
import time
import warnings

import pytest

import jostle
from jostle.cli import evaluate, pieces
from jostle.cli.grids import Grid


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
        ("jost -l 0 --k 1 --depth 4 --digits 0", ["digits", "from 1"]),
        (
            "jost -l 0 --k 1:2:1000000:log --depth 4 --digits 10000",
            ["100,000,000", "10,000 points"],
        ),
        ("jost -l 0 --k 1:2:1000 --depth 1:2:1001", ["1,000,000 combinations"]),
        ("phase_shift -l 0 --k 0:1:9000,-1 --depth 4 --digits 10000", ["k >= 0"]),
    ],
)
def test_bad_input_gets_one_message(cli, line, words):
    assert cli("eval", *line.split()).refused(*words)


@pytest.mark.parametrize("text", ["1/3:0.7+2j:50,4,-1e-320:1:3", "0.1234567890123456:1e9:50:log"])
def test_the_floats_of_a_grid_are_its_exact_points_rounded(text):
    grid = Grid("--k", text)
    points = map(grid.point, range(len(grid)))
    assert grid.floats().tolist() == [complex(x.real, x.imag) for x in points]


@pytest.mark.parametrize("flags", ["", "--json", "--digits 20", "--digits 20 --json"])
@pytest.mark.parametrize(
    "line",
    [
        "jost -l 0 --k 0:2:5,1j --depth 4",
        "jost_matrix -l 1 --k 1,2,3 --depth 4 --depth2 3 --gap 1,-2 --coupling 1",
    ],
)
def test_pieces_do_not_show_in_the_output(cli, monkeypatch, line, flags):
    def output():
        run = cli("eval", *line.split(), *flags.split())
        assert run.status == 0
        if "json" in flags:
            assert run.out == json.dumps(json.loads(run.out), indent=2) + "\n"
        return run.out

    whole = output()
    monkeypatch.setattr(evaluate, "_piece_size", lambda digits: 4)
    assert output() == whole


def test_progress_shows_while_a_piece_is_still_at_work(capsys, monkeypatch):
    monkeypatch.setattr(pieces, "QUIET_SECONDS", 0)
    shown = ""
    with pieces.in_pieces("jost", 5000):
        for _ in range(6000):
            if "\n" in (shown := shown + capsys.readouterr().err):
                break
            time.sleep(0.01)
    assert "Evaluating point 1 of 5,000" in shown


@pytest.mark.filterwarnings("default")
def test_a_warning_of_every_piece_is_given_once(cli, monkeypatch):
    def doubtful(name, l, arguments):
        warnings.warn(f"doubtful at k = {arguments['k'][0]}", RuntimeWarning, stacklevel=1)
        return arguments["k"]

    monkeypatch.setattr("jostle.numerics.dispatch.evaluate", doubtful)
    monkeypatch.setattr(pieces, "QUIET_SECONDS", 1000)
    run = cli("eval", "jost", "-l", 0, "--k", "0:1:9000", "--depth", 4)
    assert (run.status, run.err) == (0, "Warning: doubtful at k = 0.0\n")
