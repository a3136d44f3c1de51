"""Find a notation's file, and read it or a manuscript however an editor saved it.

This much needs no SymPy.
"""

import os
import re
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from jostle.errors import InputError, unknown_name
from jostle.tables import decoding

MAX_BYTES = 10_000_000
SHIPPED = {"default": "notation/default.toml", "cop-walser": "paper/cop-walser.toml"}


@dataclass(frozen=True)
class NotationFile:
    name: str
    text: str
    shipped: bool = False


def notation_file(notation: "str | os.PathLike[str]") -> NotationFile:
    """A shipped notation by its name, or any other by its path."""
    if not isinstance(notation, str | os.PathLike):
        raise InputError(f"a notation is a name or a path, not {type(notation).__name__}")
    if isinstance(notation, str) and notation in SHIPPED:
        resource = files("jostle").joinpath(SHIPPED[notation])
        return NotationFile(notation, resource.read_text(encoding="utf-8"), shipped=True)
    if isinstance(notation, str) and re.fullmatch(r"[\w-]{0,60}", notation):
        raise unknown_name("notation", notation, SHIPPED)
    return NotationFile(str(notation), read_text(Path(notation)))


def read_text(path: Path) -> str:
    # No code page is guessed: one with two bytes a letter would swallow the backslash after an é.
    return decoding.read_text(path, MAX_BYTES, "cp1252")
