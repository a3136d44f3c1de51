"""From a file, or standard input, to the text of its table, whatever the container."""

import gzip
import io
import math
import os
import re
import sys
import zlib

import numpy as np

from jostle.errors import InputError
from jostle.tables.decoding import read_bytes, text_of, too_large_error
from jostle.tables.text import MAX_BYTES, MAX_COLUMNS, Text, joined


def unpacked(path: str | os.PathLike[str], sheet: str | int | None) -> Text:
    """The kind of a file is told by its first bytes, and the limit holds once it is unpacked."""
    source = str(path)
    if source == "-":
        source, data = "standard input", _standard_input()
    else:
        data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\x1f\x8b"):
        data = _gunzipped(data, source)
    if data.startswith(b"PK\x03\x04"):
        from jostle.tables.workbooks import sheet_text

        return sheet_text(data, source, sheet)
    if sheet is not None:
        raise InputError(f"--sheet needs an .xlsx workbook, and {source} is none")
    if data.startswith(b"\x93NUMPY"):
        return _array_text(data, source)
    return Text(source, text_of(re.sub(rb"\x1b\[[0-9;]*m", b"", data), source))  # a log's colours


def _standard_input() -> bytes:
    if sys.stdin is None or sys.stdin.isatty():
        raise InputError("- stands for standard input, but nothing is piped into it")
    data = sys.stdin.buffer.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise too_large_error("standard input", MAX_BYTES)
    return data


def _gunzipped(data: bytes, source: str) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{source} is a damaged gzip file: {error}") from None
    if len(data) > MAX_BYTES:
        raise too_large_error(f"{source}, once unpacked,", MAX_BYTES)
    return data


def _array_text(data: bytes, source: str) -> Text:
    array, notes = _array(data, source), []
    names = array.dtype.names or ()
    kinds = [array.dtype[name] for name in names] or [array.dtype]
    if any(kind.kind not in "iufcbU" for kind in kinds) or array.ndim != (1 if names else 2):
        raise InputError(
            f"{source} holds an array of shape {array.shape} and type {array.dtype!s:.60}; a table "
            "is a matrix of numbers, or one row of records"
        )
    if not names and len(array) < array.shape[1] and len(array) <= 4:
        notes.append(f"The array has the shape {array.shape}, so each of its rows is a column.")
        array = array.T
    if len(names or array.T) > MAX_COLUMNS:
        raise InputError(f"{source} has more than {MAX_COLUMNS:,} columns")
    rows = ([str(entry) for entry in row] for row in array)
    header = joined([names], source) + "\n" if names else ""
    return Text(source, header + joined(rows, source), True, tuple(notes))


def _array(data: bytes, source: str) -> np.ndarray:
    """Its header is read first, since NumPy would allocate whatever size that claims."""
    file, npy = io.BytesIO(data), np.lib.format
    try:
        is_first = npy.read_magic(file) == (1, 0)
        shape, _, kind = (npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0)(
            file
        )
        if kind.hasobject:
            raise ValueError("it holds Python objects, which are never loaded")
        if not 0 < math.prod(shape) * kind.itemsize <= len(data):
            raise ValueError("it is empty, or shorter than its header says")
        return np.asarray(np.load(io.BytesIO(data), allow_pickle=False))
    except Exception as error:  # NumPy passes on whatever its parser of the header raises
        raise InputError(f"cannot read the array in {source}: {error!s:.100}") from None
