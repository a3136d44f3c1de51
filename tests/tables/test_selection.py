"""Blocks, containers, and the flags that choose among them."""

import gzip
import io
import json
import sys

import numpy as np
import openpyxl
import pytest

from jostle import InputError
from jostle.tables import MAX_BYTES, Selection, read_tables

LONG = "isotope,B (G),E,y\nRb,1,1,10\nRb,2.0,1,20\nCs,2,1,30\nRb,2,2,40\n"


@pytest.fixture
def read(tmp_path):
    def read(content, columns=None, where=None, x=None, y=None, lines=None, sheet=None):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        selection = Selection.of(columns, where, x, y, lines, sheet)
        found, read.notes = read_tables(path, selection, lambda name: name in "kE").understood(
            lambda table: {x.name or x.position: list(x.cells) for x in table.columns}
        )
        return found

    return read


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def test_each_block_has_its_own_header(read):
    first, second = read("# k a\n1 2\n\n# k b\n3 4\n# more rows\n5 6\n# k a\n7 8\n")
    assert (first, second) == (
        {"k": ["1", "7"], "a": ["2", "8"]},
        {"k": ["3", "5"], "b": ["4", "6"]},
    )
    assert "Line 6 is taken for a comment" in read.notes[0]


@pytest.mark.parametrize("line", ["mK,,", "# E (mK), k", "# E in mK"])
def test_a_line_that_only_changes_a_unit(tmp_path, line):
    (path := tmp_path / "table").write_text(f"E (uK),k,a\n300,1,1\n{line}\n1,2,2\n2,3,3\n")
    tables = read_tables(path, knows=lambda name: name[:1] in ("k", "E")).tables
    assert [(x.columns[0].unit, len(x.lines)) for x in tables] == [("uK", 1), ("mK", 2)]


def test_titles_that_tell_blocks_apart_become_columns(read):
    text = "mass = 3\nk a\nl = 0, B = 5 G\n1 2\n2 3\nl = 1\n1 4\n2 5\n"
    assert read(text) == [{"k": list("1212"), "a": list("2345"), "l": list("0011")}]
    assert read(text, lines="7:")[0] == {"k": list("12"), "a": list("45"), "l": list("11")}
    assert read(text, where={"B": 5, "l": 0})[0]["a"] == list("23")


def test_where(read):
    assert read(LONG, where={"isotope": "rb", "B": "2 G"})[0]["y"] == ["20", "40"]
    assert "Those with 'Cs' are not" in read.notes[0]
    assert read(LONG, where={"4": [10, 3e1]})[0]["isotope"] == ["Rb", "Cs"]
    assert "2 of 4 rows" in read.notes[0]


def test_lines_choose_among_blocks_without_headers(read):
    text = "first\n1 2\n2 3\nsecond one\nof two\n1 4\n2 5 6\n"
    with pytest.raises(InputError, match=r"2:3, 6:7; choose with --lines"):
        read(text, columns="k,y")
    assert read(text, columns="k,y", lines=(6, 6)) == [{"k": ["1"], "y": ["4"]}]
    assert read(text, x="1=k", y="2=a", lines="1:3") == [{"k": ["1", "2"], "a": ["2", "3"]}]


def test_blanks_in_columns_that_are_lined_up(read):
    assert read("k    a    b\n1  2.0\n2       3.0\n3  4.0  5.0\n") == [
        {"k": list("123"), "a": ["2.0", "", "4.0"], "b": ["", "3.0", "5.0"]}
    ]


def test_a_plus_minus_sign_between_spaces(read):
    assert read("k a\n1 2.0 ± 0.1\n")[0]["a"] == ["2.0±0.1"]
    assert read("k a b\n1 2.0 +/- 0.1\n")[0]["b"] == ["0.1"]


def test_thousands_marks(read):
    assert read("k;a\n300;1,5\n1.000;2\n")[0]["k"] == ["300", "1000"]
    assert "'1.000' is read as 1000" in read.notes[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"where": {"B": 3}}, "leaves no rows; it has '1', '2.0', '2'"),
        ({"where": {"field": 3}}, "line 1 has no column 'field', but 'isotope'"),
        ({"x": "E", "y": "3"}, "once more"),
        ({"lines": "9:3"}, "FIRST:LAST"),
        ({"lines": "20:30"}, "no rows of numbers in the lines that --lines"),
        ({"sheet": "a"}, "needs an .xlsx"),
    ],
)
def test_a_selection_that_fails(read, options, message):
    with pytest.raises(InputError, match=message):
        read(LONG, **options)


def test_a_workbook(read):
    book = openpyxl.Workbook()
    book.active.append(["Only notes"])
    for title, rows in {"A": [[1.234, 0.05]], "B": [[7, 0.125]]}.items():
        sheet = book.create_sheet(title)
        for row in (["Run 5"], [], ["k", "error"], *rows):
            sheet.append(row)
        sheet["B4"].number_format = "0%"
    assert read(saved(book.save)) == [{"k": ["1.234"], "error": ["5"]}]
    assert "'A' is read" in read.notes[0]
    assert read(saved(book.save), sheet="b") == [{"k": ["7"], "error": ["12.5"]}]
    with pytest.raises(InputError, match="no sheet 'C', but 'Sheet', 'A', 'B'"):
        read(saved(book.save), sheet="C")


def test_arrays(read):
    expected = [{"k": ["0.0", "1.0", "2.0"], "a": ["0.1", "0.2", "0.3"]}]
    array = np.array([[0, 1, 2], [0.1, 0.2, 0.3]], "f4")
    for one in (array, array.T):
        assert read(saved(lambda file, one=one: np.save(file, one)), columns="k,a") == expected
    records = np.rec.fromarrays(array, names="k,a")
    assert read(gzip.compress(saved(lambda file: np.save(file, records)))) == expected
    with pytest.raises(InputError, match="Python objects"):
        read(saved(lambda file: np.save(file, np.array([{}, {}]))))
    with pytest.raises(InputError, match="shorter than its header"):
        read(saved(lambda file: np.save(file, np.zeros((100, 2))))[:200])


def test_the_limit_holds_for_the_unpacked_data(read):
    with pytest.raises(InputError, match="once unpacked, is larger"):
        read(gzip.compress(bytes(MAX_BYTES + 1), 1))
    with pytest.raises(InputError, match="damaged gzip"):
        read(gzip.compress(LONG.encode())[:-9])


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(LONG.encode()))))
    (table,) = read_tables("-").tables
    assert (table.source, table.lines.tolist()) == ("standard input", [2, 3, 4, 5])


def test_web_plot_digitizer(read):
    points = {"one": [[1, 2], [3, 4]], "two": [[5, 6]]}
    project = {
        "datasetColl": [{"name": n, "data": [{"value": x} for x in p]} for n, p in points.items()]
    }
    for text in ("one,,two,\nX,Y,X,Y\n1,2,5,6\n3,4,,\n", json.dumps(project)):
        with pytest.raises(InputError, match="'one', 'two'; choose with --where"):
            read(text)
        assert read(text, "k,a", {"dataset": "two"}) == [
            {"k": ["5"], "a": ["6"], "dataset": ["two"]}
        ]
        assert read(text, y="one") == [{"X": ["1", "3"], "one": ["2", "4"]}]
