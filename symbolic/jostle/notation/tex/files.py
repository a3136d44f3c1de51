"""Read a manuscript or a notation, however an editor saved it."""

import re
from pathlib import Path

from jostle.errors import InputError
from jostle.tables import decoding

MAX_BYTES = 10_000_000


def read_text(path: Path) -> str:
    # No code page is guessed: one with two bytes a letter would swallow the backslash after an é.
    return decoding.read_text(path, MAX_BYTES, "cp1252")


def with_plain_lines(text: str, name: str) -> str:
    if len(text) > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES // 10**6} MB")
    return re.sub(r"\r\n?", "\n", text.lstrip("\ufeff"))
