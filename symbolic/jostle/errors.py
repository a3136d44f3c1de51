"""The two ways in which jostle refuses to give an answer."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place."""


class Singular(InputError):
    """The quantity is infinite or undefined at these arguments."""


class VerificationError(ArithmeticError):
    """jostle could not confirm one of its own results, and gives none rather than a wrong one."""


def unknown_name(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among ``known``, suggesting the nearest."""
    names = sorted(known)
    nearest = difflib.get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(names)}"
    return InputError(f"unknown {kind} {name!r}; {hint}")
