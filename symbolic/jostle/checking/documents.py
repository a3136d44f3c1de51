"""``jostle.check``: from text or a file to verdicts."""

import os
import re
from pathlib import Path

from jostle.checking.displays import displays_of
from jostle.checking.results import Result
from jostle.checking.supervisor import judged
from jostle.errors import InputError
from jostle.notation.files import MAX_BYTES, notation_file, read_text
from jostle.notation.tex.statements import Equality, equalities_of


def check(
    text: "str | os.PathLike[str]", *, notation: "str | os.PathLike[str]" = "default"
) -> list[Result]:
    r"""A verdict on every equals sign in the displayed equations of ``text``.

    ``text`` is a LaTeX or Markdown document, one bare equation, or a ``pathlib.Path`` to a file.
    ``notation`` is "default", "cop-walser" or the path of a TOML file. The work is done in a
    separate process, so that each equation can be held to 10 s of processor time from any thread.

    >>> [result.verdict for result in check(r"\sin 2x = 2 \sin x \cos x = \sin x")]
    ['proved', 'refuted']
    """
    if not isinstance(text, str | os.PathLike):
        raise InputError(f"check needs text or a path, not {type(text).__name__}")
    if isinstance(text, str) and re.fullmatch(r"[^=\n]{1,4096}\.(tex|md)", text):
        raise InputError(f"check reads a string as LaTeX; for the file, give Path({text!r})")
    equalities = in_text(text, "<text>") if isinstance(text, str) else in_file(Path(text))
    return list(judged(equalities, notation_file(notation)))


def in_file(path: Path) -> list[Equality]:
    return _equalities(read_text(path), str(path), path)


def in_text(text: str, name: str) -> list[Equality]:
    if len(text) > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES // 10**6} MB")
    return _equalities(re.sub(r"\r\n?", "\n", text.lstrip("\ufeff")), name, None)


def _equalities(text: str, name: str, path: Path | None) -> list[Equality]:
    return [e for display in displays_of(text, name, path) for e in equalities_of(display)]
