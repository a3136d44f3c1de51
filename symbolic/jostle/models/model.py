"""``jostle.Model``: what every model offers."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike
from sympy import Expr

from jostle.algebra.catalogue import Entry
from jostle.balls.digits import checked_digits
from jostle.formulas import Formula
from jostle.latex.export import Style
from jostle.precise.digit_twins import DEFAULT_DIGITS
from jostle.zeros.pole import Pole
from jostle_kernels import Signature


class _Quantities(ABC):
    """The functions of a model. They broadcast over k and the parameters."""

    @abstractmethod
    def _evaluate(self, name: str, l: int, arguments: dict[str, Any]) -> Any: ...

    def jost(self, l: int, k: ArrayLike, **parameters: Any) -> Any:
        """The Jost function f(k). k may be complex."""
        return self._evaluate("jost", l, {"k": k, **parameters})

    def s_matrix(self, l: int, k: ArrayLike, **parameters: Any) -> Any:
        """S = f(-k)/f(k). k may be complex."""
        return self._evaluate("s_matrix", l, {"k": k, **parameters})

    def phase_shift(self, l: int, k: ArrayLike, **parameters: Any) -> Any:
        """eta in S = exp(2i eta), continuous in k, and complex with absorption.

        It is 0 at infinite k, or at threshold if there is a hard core or a van der Waals tail.
        """
        return self._evaluate("phase_shift", l, {"k": k, **parameters})

    def cross_section(self, l: int, k: ArrayLike, **parameters: Any) -> Any:
        """The partial elastic cross section, pi (2l + 1) abs(1 - S)**2 / k**2."""
        return self._evaluate("cross_section", l, {"k": k, **parameters})

    def loss_rate(self, l: int, k: ArrayLike, **parameters: Any) -> Any:
        """The partial loss rate, 2 pi (2l + 1) (1 - abs(S)**2) / k."""
        return self._evaluate("loss_rate", l, {"k": k, **parameters})

    def scattering_length(self, l: int, **parameters: Any) -> Any:
        """The limit of -tan(eta) / k**(2l + 1) at threshold. It is complex with absorption."""
        return self._evaluate("scattering_length", l, parameters)

    def effective_range(self, l: int, **parameters: Any) -> Any:
        """r in k cot(eta) = -1/a + r k**2 / 2 + ..., for l = 0."""
        return self._evaluate("effective_range", l, parameters)


class Model(_Quantities):
    """A potential in -u'' + (l(l + 1)/r**2 + V) u = k**2 u. ``jostle.model`` makes one."""

    _title: str
    """Of its formula sheet."""
    _unbounded: tuple[str, ...] = ()
    """The parameters that may be infinite."""

    def __init__(self, name: str | None, potential: Expr, parameters: tuple[str, ...]) -> None:
        self.name = name
        """For a named model."""
        self.potential = potential
        self.parameters = parameters
        """The keywords that its functions take."""
        self.precise = _Precise(self)
        """The same functions and ``poles``, proved to ``digits=50`` or as many as you ask for."""

    def __repr__(self) -> str:
        return f"model({self.name!r})" if self.name else f"model({self.potential})"

    def _repr_latex_(self) -> str:
        return f"$${self._potential_in_latex}$$"

    def formula(self, name: str, l: int | None = None, **parameters: Any) -> Formula:
        """Derive one of the quantities for the partial wave ``l``, or if it can be for any l.

        If the potential leaves the order of its radii open, values of the ``parameters`` choose it.
        They are not put into the formula.
        """
        return self._formula(name, l, parameters)

    @abstractmethod
    def poles(
        self,
        l: int,
        *,
        re: tuple[Any, Any] | None = None,
        im: tuple[Any, Any] | None = None,
        digits: int | None = None,
        **parameters: Any,
    ) -> list[Pole]:
        """The zeros of the Jost function in the box ``re`` by ``im``, the nearest to 0 first.

        For steps that is every zero, and for a smooth potential the bound states. The list is
        proved complete. By default the box holds every bound state of a real potential.
        """

    @property
    @abstractmethod
    def _highest_l(self) -> int: ...

    @property
    @abstractmethod
    def _potential_in_latex(self) -> str: ...

    @property
    @abstractmethod
    def _introduction(self) -> str:
        """The opening of its formula sheet."""

    @property
    @abstractmethod
    def _entries(self) -> Mapping[str, Entry]: ...

    @abstractmethod
    def _style(self, **options: Any) -> Style: ...

    @abstractmethod
    def _formula(self, name: str, l: int | None, parameters: Mapping[str, Any]) -> Formula: ...

    @abstractmethod
    def _catalogue(
        self, names: Sequence[str] | None, waves: Sequence[int] | None, values: Mapping[str, Any]
    ) -> list[Formula]: ...

    @abstractmethod
    def _signature(self, name: str) -> Signature: ...

    @abstractmethod
    def _precisely(self, name: str, l: int, arguments: dict[str, Any], digits: int) -> Any: ...


class _Precise(_Quantities):
    def __init__(self, model: Model) -> None:
        self._model = model

    def poles(self, l: int, *, digits: int = DEFAULT_DIGITS, **arguments: Any) -> list[Pole]:
        return self._model.poles(l, digits=digits, **arguments)

    def _evaluate(self, name: str, l: int, arguments: dict[str, Any]) -> Any:
        digits = checked_digits(arguments.pop("digits", DEFAULT_DIGITS))
        return self._model._precisely(name, l, arguments, digits)
