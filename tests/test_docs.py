"""The examples in the manual and in docstrings are run."""

import doctest
import importlib
import re
import shlex
from pathlib import Path

import pytest

import jostle

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SOURCE = Path(jostle.__file__).parent
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    for target in re.findall(r"\]\((?!https?:|#)([^)#\s]+\.\w+)", text):
        assert (page.parent / target).exists(), target
    examples = "\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


def commands(page):
    """The lines of a page that start with ``$ jostle``."""
    return re.findall(r"^\$ jostle (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)


@pytest.mark.parametrize(
    "line",
    [
        line
        for page in ("derive", "models", "van_der_waals")
        for line in commands(ROOT / "docs" / f"{page}.md")
    ],
)
def test_a_command_in_the_manual(cli, line):
    run = cli(*shlex.split(line))
    assert run.status == 0
    assert run.out


@pytest.mark.parametrize(
    "path",
    [path for path in sorted(SOURCE.rglob("*.py")) if ">>> " in path.read_text(encoding="utf-8")],
    ids=lambda path: str(path.relative_to(SOURCE)),
)
def test_docstrings(path):
    name = ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts)
    module = importlib.import_module(name.removesuffix(".__init__"))
    results = doctest.testmod(module, optionflags=FLAGS)
    assert results.attempted > 0
    assert results.failed == 0


def test_the_api_page_names_everything_public():
    named = set(re.findall(r"\w+", (ROOT / "docs" / "api.md").read_text(encoding="utf-8")))
    assert set(dir(jostle)) - named == {"__version__"}
