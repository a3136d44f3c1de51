"""What is refused, and what is given up so that the rest can go on."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import jostle
from jostle.checking.documents import in_text
from jostle.checking.notation_files import notation_file
from jostle.checking.supervisor import judged


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(" * 201 + "x" + ")" * 201 + " = x", "1:201: brackets are nested deeper"),
        (r"\sqrt{" * 5000 + "x" + "}" * 5000 + " = x", "nested deeper"),
        (r"\def\a{\a} \[ \a = 1 \]", r"macro \\a expands without end"),
        (r"\newcommand{\a}[1]{\a{#1#1}} \[ \a{x} = 1 \]", "expands without end"),
        (r"\def\a{\b x}\def\b{\a} \[ \a = 1 \]", "expands without end"),
        (r"\def\a{\def\b{}\a} \a \[ 1 = 1 \]", "expands without end"),
        ("x" * 10_000_001, "10 MB"),
        ("\n\\begin{equation} x = x", "2:1: this display is never closed"),
    ],
    ids=lambda value: value[:20],
)
def test_refused(text, message):
    with pytest.raises(jostle.InputError, match=message):
        jostle.check(text)


def test_nesting_up_to_the_limit_is_read():
    assert jostle.check("(" * 200 + "x" + ")" * 200 + " = x")[0].verdict == "proved"


def test_files_that_cannot_be_used(tmp_path):
    with (large := tmp_path / "large.tex").open("wb") as file:
        file.truncate(10_000_001)
    (binary := tmp_path / "paper.tex").write_bytes(b"\x7fELF\0\0\1\2\3")
    for path, message in ((large, "10 MB"), (binary, "not text"), (tmp_path, "cannot read")):
        with pytest.raises(jostle.InputError, match=message):
            jostle.check(path)


def test_a_slow_equation_is_given_up_off_the_main_thread_and_definitions_survive():
    slow = r"\sum_{a=1}^{90000} \sum_{b=1}^{90000} \sin(ab) = 1"
    equalities = in_text(rf"\[ A := 2x \] \[ {slow} \] \[ A = x + x \]", "slow")
    with ThreadPoolExecutor(1) as pool:
        results = pool.submit(
            lambda: list(judged(equalities, notation_file("default"), 2))
        ).result()
    assert [result.verdict for result in results] == ["unchecked", "unchecked", "proved"]
    assert "time limit" in results[1].reason
    assert results[1].reading.startswith("sum(sum(sin(a*b)")


def test_threads_do_not_share_a_worker():
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda n: jostle.check(f"x + x = {n}x")[0].verdict, range(4)))
    assert results == ["refuted", "refuted", "proved", "refuted"]
