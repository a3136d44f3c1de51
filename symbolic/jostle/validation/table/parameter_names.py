"""Which parameter of a model a header or a --set names."""

import re
import unicodedata
from collections.abc import Sequence

from jostle.tables.headers import split_header

_GREEK = {
    chr(code): unicodedata.name(chr(code)).split()[-1].lower().replace("lamda", "lambda")
    for code in range(ord("α"), ord("ω") + 1)
}
_GREEK |= {letter.upper(): name.capitalize() for letter, name in _GREEK.items()}
_BEFORE_UNIT = re.compile(r"[^(\[/,]*")


def parameter_named(text: str, parameters: Sequence[str]) -> str | None:
    """V_0 may be written V0, and lambda_ as lambda or λ. Only a word may change its case."""
    name = _plain(text)
    if name in parameters:
        return name
    alike = [parameter for parameter in parameters if _loose(parameter) == _loose(name)]
    return alike[0] if len(alike) == 1 else None


def parameter_in_header(header: str, parameters: Sequence[str]) -> str | None:
    """A bare k or l is never the parameter k_ or l_."""
    plain = _plain(header)
    name = split_header(plain)[0]
    written = _BEFORE_UNIT.findall(plain)[0].strip()
    if written == f"{name}_":
        name = written
    return None if name in ("k", "l") else parameter_named(name, parameters)


def _plain(text: str) -> str:
    text = re.sub(r"[$\\{}]", "", unicodedata.normalize("NFKC", text[:200]))
    return "".join(_GREEK.get(character, character) for character in text).strip()


def _loose(name: str) -> str:
    letters = re.sub(r"[_\d].*", "", name)
    is_word = len(letters) > 2 and letters.lower() not in _GREEK.values()
    return (name.lower() if is_word else name).replace("_", "")
