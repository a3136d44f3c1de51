"""Every displayed equation in derivations/ is right."""

from pathlib import Path

import pytest

PAGES = sorted(Path(__file__).parents[1].glob("derivations/[a-z]*.md"))


@pytest.mark.external
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_passes_the_strict_check(cli, page):
    run = cli("check", "--strict", page)
    assert run.status == 0, run.out
    assert f"({page.name})" in (page.parent / "README.md").read_text(encoding="utf-8")
