"""Tables and JSON on standard output; progress on standard error."""

import json
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from jostle.files import plain


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]], latex: bool = False) -> None:
    """Plain aligned columns, never wrapped or cut, so that other programs can read them."""
    if latex:
        from jostle.latex.tables import tabular

        words = [re.sub(r"^(re|im)_", lambda part: f"{part[1].title()} ", name) for name in header]
        print(tabular([name.replace("_", " ") for name in words], rows), end="")
        return
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in (header, *rows))
    while block := list(islice(lines, 1000)):  # A write for each of a million lines is slow.
        print("\n".join(block))


def number_text(value: Any, digits: int | None, for_print: bool = False) -> str:
    """All the digits there are, or ``for_print`` the six that fit a page."""
    if digits is None:
        return f"{value:.6g}" if for_print else repr(float(value))
    import mpmath

    return str(mpmath.nstr(value, digits, strip_zeros=False))


def json_text(value: Any) -> str:
    return json.dumps(plain(value), indent=2, allow_nan=False)


def print_json(value: Any) -> None:
    print(json_text(value))


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int, str], None]]:
    """A function (done, total, label). Off a terminal, a stage's label prints once."""
    if not sys.stderr.isatty():
        stages: set[str] = set()

        def announce(done: int, total: int, label: str) -> None:
            stage, colon, _ = label.partition(":")
            if colon and stage not in stages:
                stages.add(stage)
                filled = 20 * done // max(total, 1)
                print(f"[{'#' * filled:<20}] {stage}", file=sys.stderr, flush=True)

        yield announce
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False)
    # Rich prints what it redirects above the bar, and so to stderr, where a pipe would miss it.
    console, redirect = Console(stderr=True, soft_wrap=True), sys.stdout.isatty()
    with Progress(*columns, console=console, transient=True, redirect_stdout=redirect) as bar:
        task = bar.add_task("")
        yield lambda done, total, label: bar.update(
            task, completed=done, total=total, description=label
        )
