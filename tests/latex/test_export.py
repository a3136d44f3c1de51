import re
import subprocess

import pytest

import jostle
from jostle.formulas import catalogue
from jostle.latex.export import Style, can_export, macros, sheet
from jostle.latex.prose import typeset
from jostle.latex.tables import tabular
from jostle.latex.text import escaped
from jostle.theory import ENTRIES

HOSTILE = r"<b>R&D_1 100% #2 {$x^2$} ~\input{secret} κ é"


@pytest.mark.parametrize(
    ("name", "l", "expected"),
    [
        ("jost", 0, r"f_0(k) = \frac{e^{i k} \sin q}{q} (q \cot q - i k)"),
        ("s_matrix", 0, r"S_0(k) = e^{-2 i k} \, \frac{q \cot q + i k}{q \cot q - i k}"),
        ("phase_shift", 0, r"\eta_0(k) = -k + \arctan\left( \frac{k}{q \cot q} \right) \pmod{\pi}"),
        ("scattering_length", 0, r"a_0 = 1 - \frac{\tan \kappa}{\kappa}"),
    ],
)
def test_formulas_read_as_a_physicist_sets_them(name, l, expected):
    assert jostle.formula(name, l).latex() == expected


def test_narrow_columns_break_a_formula_into_more_lines():
    formula = jostle.formula("jost", 5)
    assert formula.latex(columns=2).count(r"\\") > formula.latex().count(r"\\") > 2


def test_text_stays_text():
    assert escaped("a_b & 5% <c>") == r"a\_b \& 5\% \textless{}c\textgreater{}"
    document = sheet([jostle.formula("jost", 0)], Style.of(), HOSTILE)
    assert r"\input" not in document
    assert r"R\&D\_1 100\%" in document


def test_the_catalogues_sentences_get_their_mathematics():
    sentence = "It is k**(2l + 1) for gap > 0; a coupling has abs(k2) <= 1."
    expected = r"It is $k^{2l + 1}$ for $\Delta > 0$; a coupling has $|k_2| \le  1$."
    assert typeset(sentence, Style.of().spelling) == expected


def test_tables_set_numbers_as_mathematics():
    lines = tabular(["re_k", "kind"], [["-1.5e-08+2i", "bound"]]).splitlines()
    assert lines[2] == r"re\_k & kind \\"
    assert lines[4] == r"$-1.5 \times 10^{-8}+2i$ & bound \\"


def test_the_command(cli):
    assert cli("latex", "jost", "-l", 1).out.count(r"\begin{equation}") == 1
    assert "The slopes match." in cli("latex", "jost", "-l", 1, "--steps").out
    assert cli("latex", "jost", "--document").out.endswith("\\end{document}\n")
    assert r"\csname jostle:jost:2\endcsname" in cli("latex", "jost", "--macros").out
    assert r"\toprule" in cli("eval", "jost", "-l", 0, "--k", 1, "--depth", 4, "--latex").out
    assert r"$0$ & $0.638045$ & $1$ & bound" in cli("poles", "-l", 0, "--depth", 4, "--latex").out
    assert cli("poles", "-l", 0, "--depth", 4, "--latex", "--json").refused("--latex")
    assert cli("latex", "jost", "--title", "Notes").refused("--document")
    assert cli("latex", "jots").refused("did you mean 'jost'")
    assert cli("latex", "jost", "--columns", 3).refused("columns")
    assert cli("latex", "--macros", "--document").refused("--macros")


def compiled(folder, text):
    """The problems that pdfLaTeX has with a document."""
    (folder / "main.tex").write_text(text, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "main.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True).stdout.decode(errors="replace")
    assert "Output written" in log, log[-2000:]
    return re.findall(r"^(?:! .*|Overfull.*)", log, re.MULTILINE)


@pytest.mark.external
@pytest.mark.parametrize("columns", [1, 2])
@pytest.mark.parametrize("steps", [False, True])
def test_the_sheet_compiles_cleanly(tmp_path, columns, steps):
    text = sheet(catalogue(), Style.of(columns=columns, steps=steps), HOSTILE)
    assert compiled(tmp_path, text) == []


@pytest.mark.external
def test_a_two_column_manuscript_uses_every_macro(tmp_path, cli):
    formulas = [*catalogue(list(ENTRIES)), jostle.formula("jost", 4)]
    (tmp_path / "macros.tex").write_text(macros(formulas, Style.of(columns=2)))
    calls = ""
    for formula in formulas:
        name = f"{{{formula.name}}}{{{'l' if formula.l is None else formula.l}}}"
        calls += f"Text. \\jostledisplay{name}\n\n"
        if formula.latex(columns=2).count("\n") < 16:  # a taller block is too much for a column
            calls += f"Text.\n\\begin{{equation}}\\jostle{name}\\end{{equation}}\n\n"
    table = cli("eval", "jost", "-l", 0, "--k", "1,2", "--depth", 4, "--latex").out
    start = r"\documentclass[twocolumn]{article}\usepackage{amsmath,booktabs}\input{macros}"
    start += "\\raggedbottom\\begin{document}\n"
    assert compiled(tmp_path, f"{start}{calls}\n{table}\\end{{document}}") == []
    (problem,) = compiled(tmp_path, start + r"Text $\jostle{no_such}{0}$\end{document}")
    assert "No formula no_such" in problem


@pytest.mark.external
def test_that_compiling_would_notice_a_long_line(tmp_path):
    text = sheet([jostle.formula("jost", 4)], Style.of()).replace("a4paper", "twocolumn")
    assert any("Overfull" in problem for problem in compiled(tmp_path, text))


def undecided(formulas, notation="default", **options):
    """The scalar equations of an exported sheet that ``jostle.check`` does not pass."""
    style = Style.of(notation=notation, **options)
    text = sheet([formula for formula in formulas if can_export(formula, style)], style)
    results = jostle.check(text, notation=notation)
    assert any(result.verdict == "proved" for result in results)
    scalars = [r for r in results if not r.definition and "pmatrix" not in r.reason]
    return [str(result) for result in scalars if result.verdict not in ("proved", "agrees")]


@pytest.mark.parametrize("notation", ["default", "cop-walser"])
def test_some_exports_pass_the_checker(notation):
    assert undecided(catalogue(["jost", "s12_dwba", "scattering_length"], [2]), notation) == []


@pytest.mark.external
@pytest.mark.parametrize(
    ("notation", "columns", "steps"),
    [("default", 1, False), ("default", 2, True), ("cop-walser", 2, False)],
)
def test_every_exported_scalar_equation_passes_the_checker(notation, columns, steps):
    assert undecided(catalogue(), notation, columns=columns, steps=steps) == []


def test_a_notation_without_a_variable_is_told_so(cli):
    run = cli("latex", "two_pole_loss_rate", "--notation", "cop-walser")
    assert run.refused("cannot export two_pole_loss_rate", "no symbol for")
