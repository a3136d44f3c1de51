"""Numbers as programs and spreadsheets write them."""

import re
from collections.abc import Iterable

from jostle.units import without_latex

MANTISSA = r"(?:\d+(?:[.,]\d+|\.)?|[.,]\d+)"
_UNSIGNED = rf"{MANTISSA}(?:[edq][-+]?\d{{1,4}})?"
POWER = (
    r"(?:(?:[edq]| ?[x×*·] ?10(?:\^|\*\*|(?=[-+]))\(?| ?\[| ?\((?=[-+]\d+\)))"
    r"(?P<exponent>[-+]?\d{1,4})[)\]]?)"
)
"""Of ten. Atomic physicists also write 2.5[-3] and 2.5(-3)."""
_REAL = re.compile(
    rf"(?P<mantissa>[-+]?{MANTISSA})"
    rf"(?:{POWER}|(?P<bare>[-+]\d{{3}}))?",  # Fortran drops the letter for a third digit
    re.ASCII,
)
_GROUPED = re.compile(
    r"[-+]?[1-9]\d{0,2}(?P<group>[,.' \xa0\u202f’])\d{3}(?:(?P=group)\d{3})*"
    r"(?P<fraction>(?!(?P=group))[.,]\d+)?",
    re.ASCII,
)
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)")
_COMPLEX = re.compile(
    rf"\(?(?:(?P<re>[-+]?{_UNSIGNED})(?=[-+]))?\+?(?P<im>[-+]?{_UNSIGNED})\*?(?:[ij]|im)\)?"
    rf"|\((?P<first>[-+]?{_UNSIGNED}),(?P<second>[-+]?{_UNSIGNED})\)",
    re.ASCII,
)
MAX_LENGTH = 1100
_TYPESET = str.maketrans("−–‐‑－＋．⋅∙✕０１２３４５６７８９", "-----+.··×0123456789")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_MARKED_UP = re.compile(r"[\\${`^]|[^ -~]")
_MISSING = re.compile(r"[-–—−?]{0,3}|\.{3}|…|#?n/?a|[-+]?nan|none|null|<na>|\$-+\$", re.IGNORECASE)


def plain(cell: str) -> str:
    """In small letters, and without the markup of LaTeX, of Mathematica or of a typesetter."""
    if _MARKED_UP.search(cell):
        cell = re.sub(r"[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda x: "^" + x[0].translate(_RAISED), cell)
        cell = re.sub(r"`[`\d.]*|\\num(?![a-z])", "", cell.translate(_TYPESET)).replace("*^", "e")
        cell = re.sub(r"\\(?:leq?|lesssim|lt)(?![a-z])|[≤≲⩽]", "<", cell)
        cell = re.sub(r"\\(?:geq?|gtrsim|gt)(?![a-z])|[≥≳⩾]", ">", cell)
        cell = re.sub(r"\s+", " ", without_latex(cell.replace("~", "\0"))).strip()
        cell = re.sub(r"^([-+<>]? ?)10\^", r"\g<1>1*10^", cell)
    return cell.lower().removeprefix("'")


def is_missing(cell: str) -> bool:
    """Whether this is one of the ways to say that there is no value."""
    return bool(_MISSING.fullmatch(cell))


def decimal_text(cell: str) -> str | None:
    """The cell as Python writes a number, with all its digits. A lone comma is a decimal mark."""
    if len(cell) > MAX_LENGTH:
        return None
    text = plain(cell)
    if match := _REAL.fullmatch(text):
        mantissa = match["mantissa"].replace(",", ".")
        if match["bare"] and "." not in mantissa:
            return None
        exponent = match["exponent"] or match["bare"]
        return f"{mantissa}e{exponent}" if exponent else mantissa
    if match := _GROUPED.fullmatch(text):
        return text.replace(match["group"], "").replace(",", ".")
    return text if _NOT_FINITE.fullmatch(text) else None


def complex_parts(cell: str) -> tuple[str, str] | None:
    """The two parts of ``1+2j``, ``(1+2i)``, Fortran's ``(1.0,2.0)`` or a real number."""
    if real := decimal_text(cell):
        return real, "0"
    match = _COMPLEX.fullmatch(plain(cell).replace(" ", "")) if len(cell) < MAX_LENGTH else None
    if not match:
        return None
    real = decimal_text(match["re"] or match["first"] or "0")
    imaginary = decimal_text(match["im"] or match["second"])
    return (real, imaginary) if real and imaginary else None


def may_be_thousands(cell: str) -> bool:
    """Whether this is like 1,234 or 1.234, of which the mark may group digits."""
    return bool(_EITHER.fullmatch(plain(cell)))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that some of ``cells`` use beyond doubt."""
    marks: set[str] = set()
    for cell in cells:
        mark = max(",.", key=cell.rfind)
        if mark not in marks and cell.count(mark) == 1 and not may_be_thousands(cell):
            marks.update(mark if decimal_text(cell) else "")
    return marks
