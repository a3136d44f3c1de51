"""Expand file names as a Unix shell would. Click's way also turns the $$ of LaTeX into $."""

import glob
import os
from itertools import pairwise

_TAKE_TEXT = ("--equation", "--title")


def expanded(arguments: list[str]) -> list[str]:
    words = []
    for before, word in pairwise(["", *arguments]):
        if before in _TAKE_TEXT:
            words.append(word)
        else:
            # pathlib would rewrite words that are no paths, and takes no absolute pattern.
            name = os.path.expanduser(word)  # noqa: PTH111
            words += sorted(glob.glob(name, recursive=True)) or [name]  # noqa: PTH207
    return words
