"""Find the displayed equations of a LaTeX or Markdown document."""

import re
from collections.abc import Iterator
from pathlib import Path

from jostle.checking.macros import DEFINERS, Macro, Stream, standard_macros
from jostle.notation.files import read_text
from jostle.notation.tex.statements import Display
from jostle.notation.tex.tokens import MAX_NESTING, Token, printable

MAX_TOKENS = 200_000  # in one display
MAX_FILES = 200  # that one document may include

_DISPLAYS = {
    *("equation", "align", "gather", "multline", "eqnarray", "flalign", "alignat"),
    *("displaymath", "dmath", "IEEEeqnarray", "empheq"),
}
_VERBATIM = {"verbatim", "Verbatim", "comment", "lstlisting", "minted", "filecontents"}
_OPENERS = {r"\[": r"\]", "$$": "$$"}
_INCLUDES = (r"\input", r"\include")
_STRUCTURE = {r"\begin", r"\end", r"\[", "$$", *_INCLUDES, *DEFINERS}
_MARKDOWN = re.compile(
    r"^[ \t>]*(?P<fence>`{3,}|~{3,})(?P<language>[^\n`]*)\n(?P<code>.*?)(?:^[ \t>]*(?P=fence)|\Z)"
    r"|<!--.*?(?:-->|\Z)|``[^\n]{1,2000}?``|`[^`\n]{1,2000}`|\\[$\\]"
    r"|\$\$(?P<math>.*?)(?P<end>\$\$|\Z)|[$%]",
    re.DOTALL | re.MULTILINE,
)


def displays_of(text: str, name: str, path: Path | None = None) -> list[Display]:
    """The displays in ``text``. Text that is not a document is one equation."""
    if _is_markdown(text, path):
        return list(_Scanner(None).scan(_only_mathematics(text), name))
    found = list(_Scanner(path).scan(text, name))
    if found or re.search(r"\\documentclass|\\begin\{document\}|\\(sub)?section", text):
        return found
    if inline := re.fullmatch(r"(\s*)(?:\$([^$]+)\$|\\\((.+)\\\))\s*", text, re.DOTALL):
        text = inline[1] + (f" {inline[2]}" if inline[2] else f"  {inline[3]}")
    elif path and "$" in text:
        return []
    whole = _display(Stream(text, name, standard_macros()), Token("", 1, 1), "", None)
    return [whole]


def _is_markdown(text: str, path: Path | None) -> bool:
    if path and path.suffix.lower() in (".md", ".markdown", ".qmd", ".rmd", ".tex"):
        return path.suffix.lower() != ".tex"
    is_tex = re.search(r"^[ \t]*%|\\documentclass|\\begin\{document\}", text, re.MULTILINE)
    return not is_tex and ("$$" in text or "```" in text)


def _only_mathematics(text: str) -> str:
    """Markdown with its code and comments blanked, so that it can be scanned as LaTeX."""

    def blank(part: str) -> str:
        return re.sub(r"[^\n]", " ", part)

    def replace(match: re.Match[str]) -> str:
        if match["math"] is not None:
            start = text.rfind("\n", max(0, match.start() - 200), match.start()) + 1
            if not text[start : match.start()].lstrip().startswith(">"):
                return match[0]
            return re.sub(r"(?m)^[ \t]*>[ \t>]*", lambda quote: blank(quote[0]), match[0])
        if match["fence"] and match["language"].strip() in ("math", "{math}"):
            return f"$$\n{match['code']}$$"
        return match[0] if match[0] == "\\\\" else blank(match[0])

    return _MARKDOWN.sub(replace, text)


class _Scanner:
    def __init__(self, path: Path | None) -> None:
        self._folder = path.parent if path else None
        self._read = {path.resolve()} if path else set()
        self._macros: dict[str, Macro] = standard_macros()

    def scan(self, text: str, name: str) -> Iterator[Display]:
        stream = Stream(text, name, self._macros)
        inline = False
        while token := stream.raw(prose=True):
            if token.text in DEFINERS:
                stream.define(token)
            elif token.text == "$" or (inline and token.text == "$$"):
                inline = not inline or token.text == "$$"
            elif token.text in self._macros:
                if self._is_structural(token.text):
                    stream.expand(token)
                    continue
            elif token.text in _OPENERS:
                inline = False
                yield _display(stream, token, token.text, _OPENERS[token.text])
            elif token.text == r"\begin":
                environment = stream.word()
                if environment.rstrip("*") in _DISPLAYS:
                    inline = False
                    yield _environment(stream, token, environment)
                elif environment.rstrip("*") in _VERBATIM:
                    stream.skip_past(re.escape(rf"\end{{{environment}}}") + r"|\Z")
                elif (begin := rf"\begin{{{environment}}}") in self._macros:
                    stream.expand(token.spelled(begin))
                    continue
            elif token.text == r"\end" and stream.word() == "document":
                return
            elif token.text == r"\verb":
                stream.accept("*")
                stream.skip_past(re.escape((stream.raw() or token).text) + r"|\n")
            elif token.text == r"\iffalse":
                _skip_false_branch(stream)
            elif token.text in _INCLUDES:
                yield from self._included(stream, token)
            stream.reset_budget()

    def _is_structural(self, name: str) -> bool:
        """Whether a macro in the prose could open a display or define another macro."""
        seen, waiting = {name}, [name]
        while waiting:
            for token in self._macros[waiting.pop()].body or ():
                if token.text in _STRUCTURE:
                    return True
                if token.text in self._macros and token.text not in seen:
                    seen.add(token.text)
                    waiting.append(token.text)
        return False

    def _included(self, stream: Stream, token: Token) -> Iterator[Display]:
        if stream.accept("{"):
            name = "".join(part.text for part in stream.until("}")).strip()
        else:
            name = "".join(part.text for part in stream.until(" "))
        path = self._beside(name)
        if path is None:
            reason = f"{printable(name)} is not in the document's folder, so it was not read"
            yield Display(stream.name, token.line, "", (), reason)
        elif path.resolve() not in self._read:
            if len(self._read) >= MAX_FILES:
                raise stream.error(token, f"more than {MAX_FILES} files are included")
            self._read.add(path.resolve())
            yield from self.scan(read_text(path), str(path))

    def _beside(self, name: str) -> Path | None:
        """Only files in the document's own folder are opened: a manuscript may be a stranger's."""
        if self._folder is None:
            return None
        for path in (self._folder / f"{name}.tex", self._folder / name):
            try:
                if path.is_file() and path.resolve().is_relative_to(self._folder.resolve()):
                    return path
            except (OSError, ValueError):
                continue
        return None


def _skip_false_branch(stream: Stream) -> None:
    depth = 1
    while depth and (token := stream.raw(prose=True)):
        opens = token.text.startswith(r"\if") and token.text not in (r"\iff", r"\ifthenelse")
        depth += opens - (token.text == r"\fi" or (token.text == r"\else" and depth == 1))


def _environment(stream: Stream, token: Token, environment: str) -> Display:
    if environment.rstrip("*") in ("alignat", "IEEEeqnarray", "empheq"):
        stream.optional()
        stream.argument()
    return _display(stream, token, environment.rstrip("*"), rf"\end{{{environment}}}")


def _display(stream: Stream, opener: Token, environment: str, end: str | None) -> Display:
    tokens: list[Token] = []
    braces = brackets = 0
    while token := stream.expanded():
        if token.text in (r"\begin", r"\end"):
            token = token.spelled(f"{token.text}{{{stream.word()}}}")
            if token.text in stream.macros and stream.expand(token):
                continue
        if token.text == end:
            break
        braces = max(0, braces + (token.text == "{") - (token.text == "}"))
        opens = token.text in ("(", "[", r"\{") or token.text.startswith(r"\begin{")
        closes = token.text in (")", "]", r"\}") or token.text.startswith(r"\end{")
        brackets = max(0, brackets + opens - closes)
        if max(braces, brackets) > MAX_NESTING:
            raise stream.error(token, f"brackets are nested deeper than the limit of {MAX_NESTING}")
        if len(tokens) >= MAX_TOKENS:
            raise stream.error(opener, f"this display is longer than {MAX_TOKENS:,} tokens")
        tokens.append(token)
    if end and not token:
        raise stream.error(opener, f"this display is never closed by {printable(end)}")
    return Display(stream.name, opener.line, environment, tuple(tokens))
