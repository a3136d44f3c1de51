"""From a file's bytes to its text."""

import codecs
import os
import re
from contextlib import suppress
from pathlib import Path

from jostle.errors import InputError

_MARKS = (  # UTF-32 first: its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTAINERS = {
    b"PK\x03\x04": "a ZIP archive; unpack it first",
    b"\xd0\xcf\x11\xe0": "in Excel's old format; save it as .xlsx or as CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\xfd7zXZ": "compressed; unpack it first",
    b"\x89HDF": "in HDF5; save the table as CSV",
}
_CODE_PAGES = ("cp1252", "cp850", "mac_roman", "cp1253", "cp932", "gbk", "cp949")
_IN_HEADERS = re.compile(r"[µμ](?=K|eV|m\b)|[(\[/]Å|(?<=[mÅr0])[²³]|\b[βσ](?![^\W\d_])")


def read_text(path: str | os.PathLike[str], limit: int, code_page: str | None = None) -> str:
    """The text of a file of at most ``limit`` bytes, with every line end a line feed.

    What is not Unicode is read in ``code_page``, or without one in the likeliest.
    """
    return text_of(read_bytes(path, limit), str(path), code_page)


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            too_large = size > limit
            data = b"" if too_large else file.read(-1 if size else limit + 1)  # a pipe has no size
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if too_large or len(data) > limit:
        raise too_large_error(str(path), limit)
    return data


def too_large_error(what: str, limit: int) -> InputError:
    return InputError(f"{what} is larger than the limit of {limit // 10**6} MB")


def text_of(data: bytes, source: str, code_page: str | None = None) -> str:
    for signature, kind in _CONTAINERS.items():
        if data.startswith(signature):
            raise InputError(f"{source} is {kind}")
    # Files that were joined keep their marks, and DOS ends a file with Ctrl-Z.
    text = (
        _decoded(data, source, code_page)
        .replace("\ufeff", "")
        .replace("\u200b", "")
        .rstrip("\x1a\0")
    )
    text = re.sub(r"\r\r\n|\r\n?|[\x85\u2028\u2029]", "\n", text)
    if control := re.search(r"[\x00-\x08\x0e-\x1f\x7f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{source}, line {line}: this is not text (byte {ord(control[0]):#04x})")
    return text


def _decoded(data: bytes, source: str, code_page: str | None) -> str:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            raise InputError(f"{source}: broken {encoding.upper()} at byte {error.start}") from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        data = data.removeprefix(codecs.BOM_UTF8)
        return data.decode(code_page or _code_page(data[:20_000]), errors="replace")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 > low.count(0):
            return encoding
    return None


def _code_page(sample: bytes) -> str:
    """Numbers read alike in all of them, so the one that makes sense of the units is right.

    A statistical guess needs more letters than a header has. It only serves titles and comments.
    """
    symbols = {
        page: len(_IN_HEADERS.findall(sample.decode(page, "replace")))
        for page in ("utf-8", *_CODE_PAGES)  # UTF-8 with a stray byte is still UTF-8
    }
    if any(symbols.values()):
        return max(symbols, key=symbols.__getitem__)
    with suppress(UnicodeDecodeError):
        if re.search(r"\d\xa0|\xa0\d", sample.decode("cp1252")):
            return "cp1252"

    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=[*_CODE_PAGES, "cp1250", "cp1251"]).best()
    return guess.encoding if guess else "cp1252"
