import pytest
from hypothesis import given
from hypothesis import strategies as st

from jostle import InputError
from jostle.tables import MAX_BYTES, Selection, read_tables

CLEAN = "E (µK),beta (cm³/s)\n0.5,4.0105e-3\n1.25,9.31e-102\n20,7\n"
ROWS = CLEAN.partition("\n")[2]
HEADER = CLEAN.partition("\n")[0]
TEXTS = {
    "clean": CLEAN,
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": f'{HEADER}\n"0,5","4,0105e-3"\n"1,25","9,31e-102"\n20,7\n',
    "tabs": CLEAN.replace(",", "\t"),
    "aligned tabs": CLEAN.replace(",", "\t").replace("20\t", "20\t\t"),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "numpy": "# made today\n# " + CLEAN.replace(",", " "),
    "numpy with a title": "Run seven\n# " + CLEAN,
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "title": "Run 5, at 20 mK\ndepth,4\n\n" + CLEAN,
    "comments and gaps": CLEAN.replace("\n20", " # odd\n,\n\n% 3,4\n20"),
    "repeated header": CLEAN.replace("\n20", f"\n{HEADER}\n20"),
    "pandas index": f",{HEADER}\n0,0.5,4.0105e-3\n1,1.25,9.31e-102\n2,20,7\n",
    "R index": f'{HEADER}\n"1",0.5,4.0105e-3\n"2",1.25,9.31e-102\n"3",20,7\n',
    "row of units": "E,beta\nµK,cm³/s\n" + ROWS,
    "break in a header": '"E\n(µK)",beta / cm³/s\n' + ROWS,
    "Fortran": CLEAN.replace("e-3", "D-03").replace("e-102", "-102"),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "footer": CLEAN + "\nTotal,21.75\nFrom A. Author et al., 2019, Table 2, p. 3\n",
    "odd numbers below a gap": CLEAN.replace(",", " ") + "\n0.07\n",
    "long preamble": "step = 1\nstates 1 2 3\n" * 300 + CLEAN,
    "warning between rows": CLEAN.replace("\n20", "\nWARNING: step 3 halved\n20"),
    "remark below the header": f"# {HEADER}\n# first run\n{ROWS}".replace(",", " "),
    "another delimiter in the header": f"# Columns: {HEADER}\n" + ROWS.replace(",", "\t"),
    "touching fields": HEADER.replace(",", " ")
    + "\n 5.000E-014.0105E-03\n 1.250E+00 9.3100-102\n 2.000E+017.0000E+00\n",
    "superscripts": CLEAN.replace("e-3", "×10⁻³").replace("e-102", " x 10^-102"),
    "exponents in brackets": CLEAN.replace("e-3", "[-3]").replace("e-102", "(-102)"),
    "Mathematica": '{{"E (µK)", "beta (cm³/s)"}, {0.5`, 4.0105*^-3},'
    "\n {1.25,\n9.31`15.*^-102}, {20, 7}}",
    "LaTeX": "\\begin{tabular}{cc}\\hline\n$E$ (µK) & $\\beta$ (cm³/s) \\\\ \\hline\n"
    "0.5 & $4.0105\\times10^{-3}$ \\\\\n1.25 & \\num{9.31e-102}\\\\\n20 & 7\n\\end{tabular}",
    "units in the cells": "E,beta (cm³/s)\n0.5 μK,4.0105e-3\n1.25 μK,9.31e-102\n20 μK,7\n",
    "colours": CLEAN.replace("20,7", "\x1b[31m20,7\x1b[0m"),
    "dashes for units": CLEAN.replace("\n", "\n-,cm3/s\n", 1),
    "numbered columns": "# 1:E(µK) 2:beta(cm³/s)\n" + ROWS.replace(",", " "),
    "a line for each column": "# column 1: E (µK)\n# column 2: beta (cm³/s)\n" + ROWS,
    "Markdown": f"```\n{HEADER}\n---,---\n{ROWS}```".replace(",", " | "),
}
ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850", "cp1253")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def read(content, names=None):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        tables = read_tables(path, Selection(names), lambda name: name[:1] in ("E", "b"))
        (columns,), _ = tables.understood(lambda table: table.columns)
        return [(column.name, column.unit, column.numbers().tolist()) for column in columns]

    return read


@pytest.mark.parametrize(
    "content", [*TEXTS.values(), *map(CLEAN.encode, ENCODINGS)], ids=[*TEXTS, *ENCODINGS]
)
def test_a_table_as_people_save_it(read, content):
    assert read(content) == [
        ("E", "μK", [0.5, 1.25, 20]),
        ("beta", "cm3/s", [4.0105e-3, 9.31e-102, 7]),
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("k,y\n1,abc\n2,3\n4,5\n", "line 2, column 2.*'abc' is not a number"),
        ("k,y\n1,2\n#N/A,3\n4,5\n", "line 3, column 1"),
        ("k,y\n1,2\n3,\n4,5\n", "line 3, column 2.*empty"),
        ("k,y\n1,2\n3,1e999\n", "line 3, column 2.*finite"),
        ("k,y\n1,2\n3,1.5-2\n", "line 3, column 2"),
        ("k,y\n1,2\n3,1_0\n", "line 3, column 2"),
        ("k y\n1 2\n3 *****\n", "line 3, column 2"),
        ("k y\n1 2\n***** *****\n", "line 3, column 1"),
        ("k y\n1 2\n3\n4 5\n", "line 3, column 2"),
        ("k,y\n1,2\n3,4,5\n6,7\n", "line 3, column 3.*decimal comma"),
        ("k,y\n1,2\n3,4\nRun two\n1,5\n3,6\n", "line 5: the rows start again.*--lines"),
        ("k;y\n0,5;1.234\n", "line 2, column 2.*1.234 or 1234"),
        ('k,y\n0.5,"1,234"\n', "line 2, column 2.*1.234 or 1234"),
        ('k,y\n1,2\n2,"3\n4,5\n6,7"\n', "line 5, column 2"),
        ("k,y\n100,0.5\n300,0.4\n1.000,0.3\n", "line 4, column 1.*1.000 or 1000"),
        ("E b\n1 2.0E 11\n3 4\n5 6\n", "line 2, column 3.*has 3 cells"),
        ("E,b\n1,2,5\n3,4\n5,6\n", "line 2: no header with 3 names.*'1,2,5'"),
        ("k y\n1.0 2.0\n1.8**********\n2.4 3.0\n", "line 3, column 2"),
        ("k y\n1.0 2.0\n1.8 no convergence\n", "line 3, column 3"),
        ("k,y\n700,2\n1 mK,3\n", "line 3, column 1"),
        ("1,2\n3,4\n", "line 1: no header"),
        ("k,y\n", "no rows"),
        (b"PK\x03\x04", "save the table as CSV"),
        (b"k,y\n1,\x002\n", "line 2: this is not text"),
    ],
)
def test_a_fault_is_named_with_its_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_stray_byte_and_a_percent_sign(read):
    assert read(b"# \xff\n" + CLEAN.encode()) == read(CLEAN)
    assert read("k,err (%)\n1,1.5%\n")[1] == ("err", "%", [1.5])


def test_names_stand_in_for_a_header(read):
    for content in ("1 2\n3 4\n", "a b\n1 2\n3 4\n"):
        assert read(content, ["k", "y"]) == [("k", None, [1, 3]), ("y", None, [2, 4])]


def test_a_skipped_line_is_reported(tmp_path):
    (path := tmp_path / "t.csv").write_text("Neon run\n" + CLEAN, encoding="utf-8")
    found = read_tables(path)
    assert "Neon run" in found.notes[0]
    assert found.tables[0].lines.tolist() == [3, 4, 5]


def test_a_large_file_is_refused(tmp_path):
    with (path := tmp_path / "large.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        read_tables(path)


NUMBERS = st.floats(allow_nan=False, allow_infinity=False)


@given(st.lists(st.tuples(NUMBERS, NUMBERS), min_size=1, max_size=6), st.sampled_from(",;\t "))
def test_any_numbers_come_back(read, rows, delimiter):
    text = "".join(f"{a}{delimiter}{b}\n" for a, b in [("k", "y"), *rows])
    found = read(text.replace(".", ",") if delimiter == ";" else text)
    assert list(zip(found[0][2], found[1][2], strict=True)) == rows
