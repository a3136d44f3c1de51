"""Plain text made safe for LaTeX."""

import re

_SPECIAL = {
    **{character: "\\" + character for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
}


def escaped(text: str) -> str:
    """``text`` as LaTeX that prints it and does nothing else.

    A character that pdfLaTeX may not know is spelled as its code point.
    """

    def character(c: str) -> str:
        known = " " <= c <= "~" or ("À" <= c <= "ÿ" and c not in "ÐðÞþ")
        return _SPECIAL.get(c, c if known else f"(U+{ord(c):04X})")

    return "".join(map(character, re.sub(r"\s+", " ", text)))
