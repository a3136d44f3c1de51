"""What a table is about: the square wells, a model, or layered wells."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from jostle.errors import InputError
from jostle.tables import Column
from jostle.units import Dimension
from jostle.validation.solver.precision import Number
from jostle.validation.table.numbers import Numbers
from jostle.validation.table.results import SYNONYMS, Result, Role, with_derived

COMMON = ("l", "k", "energy", "radius", "mass", "l_max")
"""The parameters of every subject."""
_SYNONYMS = {
    "e": "energy",
    "ell": "l",
    "wave_number": "k",
    "mu": "mass",
    "reduced_mass": "mass",
    "sigma": "cross_section",
    "s": "s_matrix",
    **dict.fromkeys(("phase", "delta", "eta"), "phase_shift"),
}


@dataclass(frozen=True)
class Scales:
    """The dimensions of a subject's own parameters, and the values that it supplies itself."""

    dimensions: Mapping[str, Dimension]
    implied: Mapping[str, Numbers] = field(default_factory=dict)
    notes: Sequence[str] = ()
    used: Sequence[str] = ()
    """The parameters from which those values were made."""


class Subject(ABC):
    """``solve`` and ``estimate`` work in units with hbar = 2 mu = radius = 1."""

    title: str
    example_columns = "cross_section, phase_shift or re_s_matrix"
    has_negative_energies = False
    has_units = False
    has_long_range = False
    has_elements = False
    """Whether each index in a header is a channel, and none a partial wave."""
    unbounded: tuple[str, ...] = ()
    """The parameters that may be infinite."""

    def __init__(
        self, parameters: Iterable[str], results: Mapping[str, Result], **synonyms: str
    ) -> None:
        self.parameters = tuple(dict.fromkeys((*parameters, *COMMON)))
        self.results = results = with_derived(results)
        spellings = {name: name for name in (*self.parameters, *results)}
        spellings = SYNONYMS | spellings | _SYNONYMS | synonyms
        self.names = {
            spelling.replace("_", ""): name
            for spelling, name in spellings.items()
            if name in self.parameters or name in results
        }
        """By their spellings, in lower case and without underscores."""

    def role(self, words: Sequence[str], column: Column) -> Role | None:
        """What these lower-case words of the column's header name."""
        text = "".join(words)
        if text in self.names:
            return Role(self.names[text])
        match = re.fullmatch(r"(.+?)(\d{1,2})", text, re.ASCII)
        if match and (name := self.names.get(match[1], "")) in self.results:
            return Role(name, l=int(match[2]))
        return None

    def readings(self, role: Role, given: Collection[str], is_alone: bool) -> list[Role]:
        """What else the parameters that are ``given`` make of a result, the likeliest first."""
        return [role]

    def claimed(self, column: Column) -> str | None:
        """The parameter that takes this column, whatever else its header could mean."""
        return None

    def parameter_of(self, flag: str) -> str:
        """The parameter that a flag such as --depth or --set g gives."""
        name = "mass" if flag == "--masses" else flag.lstrip("-")
        if name not in self.parameters:
            raise InputError(f"{flag} does not go with {self.title}")
        return name

    def how_to_give(self, parameter: str) -> str:
        flag = "-l" if parameter == "l" else f"--{parameter}"
        return f"add such a column, or give {flag}"

    @abstractmethod
    def scales(self, given: Mapping[str, Numbers], laboratory: bool) -> Scales:
        """For these parameters, whose units have not been read yet."""

    @abstractmethod
    def solve(self, role: Role, l: int, arguments: Mapping[str, Fraction], digits: int) -> Number:
        """The true value. The arguments hold k, perhaps with im_k, or else the energy."""

    def open_block(
        self, l: int, arguments: Mapping[str, Fraction], digits: int
    ) -> tuple[Number, list[int]]:
        """The S-matrix of the open channels, and which those are."""
        raise InputError(f"{self.title} has one channel")

    def potential(self, arguments: Mapping[str, Fraction]) -> tuple[Any, dict[str, Any]]:
        """For one channel: V as a SymPy expression, and the values of its parameters."""
        raise InputError(f"the bound states of {self.title} are not known")

    def promises(self, role: Role, l: int, arguments: Mapping[str, Any]) -> NDArray[np.bool_]:
        """Where ``estimate`` is right to 1e-12 times the condition number."""
        return np.zeros(1, bool)

    def estimate(self, role: Role, l: int, arguments: Mapping[str, Any]) -> Any:
        """The values in float64, for arrays of real arguments."""
        return np.nan
