"""The catalogue: the ``formula`` decorator, and the record of a derivation."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from inspect import cleandoc, signature
from itertools import product
from typing import Any, ClassVar, Literal

from sympy import Basic, Expr, Piecewise, S, Symbol, pi

from jostle.algebra.assumptions import Assumption
from jostle.algebra.names import Named, substitute, without_names
from jostle.algebra.proof import proves
from jostle.algebra.special_functions import Branch, Derived
from jostle.errors import VerificationError

Returns = Literal["real", "complex", "real or imaginary"]
Status = Literal["derived", "definition", "ansatz", "numerical"]
"""A result is proved, says what a name means, is a chosen form, or is only checked numerically."""

MARKS = {
    "derived": "",
    "definition": "This is a definition, not a derived result.",
    "ansatz": "This is an ansatz: a chosen form, not a derived result.",
    "numerical": "This is not derived. It is only checked numerically, by the independent solver.",
}
"""What a reader is told of each status."""

ANY_L = Symbol("l", integer=True, nonnegative=True)
"""The partial wave in a derivation that holds for all of them."""

KERNEL_NOTE = "A form without cancellation, for computing."

ENTRIES: dict[str, "Entry"] = {}
"""Every formula by name. Importing ``jostle.theory`` fills it."""


@dataclass(frozen=True)
class Step:
    """An equality that has been proved, and why it is there."""

    note: str
    lhs: Expr
    rhs: Expr
    modulo_pi: bool = False
    assumptions: tuple[Assumption, ...] = ()


@dataclass(frozen=True)
class Divisor:
    """A value that a kernel divides by, and that can cancel to less than its rounding error.

    ``noise`` is the square of that error, in units of float64's last bit.
    """

    value: Expr
    noise: Expr


@dataclass(frozen=True)
class Regime:
    """The form in which a quantity is computed where ``condition`` holds."""

    expr: Expr
    condition: Basic
    complex_k: bool
    assumptions: tuple[Assumption, ...] = ()
    divisors: tuple[Divisor, ...] = ()


@dataclass
class Derivation:
    """What a formula's function writes down. Nothing enters it without a proof."""

    proving: ClassVar[bool] = True
    """Off only in the checker's own process, which uses results as it would a generated kernel."""

    title: str
    steps: list[Step] = field(default_factory=list)
    regimes: list[Regime] = field(default_factory=list)
    result: Expr = None
    compact: Expr = None
    compact_assumptions: tuple[Assumption, ...] = ()
    inserted: "Quantity | None" = None
    zero_where: Basic = S.false
    lemmas: dict[Expr, tuple[Expr, tuple[Assumption, ...]]] = field(default_factory=dict)

    def step(
        self,
        note: str,
        lhs: Expr,
        rhs: Expr,
        *,
        modulo_pi: bool = False,
        given: Collection[Named] = (),
        assuming: Collection[Assumption] = (),
        complex: Collection[Symbol] = (),
    ) -> Expr:
        """Prove and record ``lhs == rhs``, and return ``rhs``."""
        lhs, rhs = S(lhs), S(rhs)
        conditions = [assumption.condition for assumption in assuming]
        if self.proving and not proves(
            lhs, rhs, modulo_pi=modulo_pi, given=given, assuming=conditions, complex=complex
        ):
            raise VerificationError(f"{self.title}: this step could not be proved: {note}")
        terms = modulo_pi, tuple(assuming)
        steps = [Step(note, lhs, rhs, *terms)]
        if lhs.is_Matrix:
            suffix = "" if note == KERNEL_NOTE else " Element {}{}."
            steps = [
                Step(note + suffix.format(i + 1, j + 1), lhs[i, j], rhs[i, j], *terms)
                for i, j in product(*map(range, lhs.shape))
            ]
        # Sides that SymPy has already made identical would tell a reader nothing.
        self.steps += [step for step in steps if step.lhs != step.rhs and step not in self.steps]
        return rhs

    def has_reached(self, expr: Expr, *, modulo_pi: bool) -> bool:
        """Whether ``expr``, or each of its elements and cases, is the right side of a step."""
        if any(step.rhs == expr and (modulo_pi or not step.modulo_pi) for step in self.steps):
            return True
        if isinstance(expr, Named):
            parts = [expr.definition]
        elif isinstance(expr, Piecewise):
            parts = [value for value, _ in expr.args]
        else:
            parts = list(expr) if expr.is_Matrix else []
        return bool(parts) and all(self.has_reached(x, modulo_pi=modulo_pi) for x in parts)

    def lemma(self, part: Expr, form: Expr, *, assuming: Collection[Assumption] = ()) -> None:
        """Have ``part == form`` proved, and let the proofs of the kernels start from that."""
        self.lemmas[part] = form, tuple(assuming)

    def closed_form(
        self,
        expr: Expr,
        *,
        inserting: "Quantity | None" = None,
        assuming: Collection[Assumption] = (),
    ) -> None:
        """Show the result as ``expr``, which will be proved equal to it.

        If it follows by ``inserting`` another quantity's closed form, the proof starts there.
        """
        self.compact, self.inserted, self.compact_assumptions = expr, inserting, tuple(assuming)

    def kernel(
        self,
        expr: Expr,
        *,
        where: Basic = S.true,
        complex_k: bool = False,
        assuming: Collection[Assumption] = (),
        divisors: Collection[Divisor] = (),
    ) -> None:
        """Compute the result as ``expr``, which will be proved equal to it.

        Of several kernels, the first whose condition ``where`` holds is used. In float64 it gives
        NaN where one of its ``divisors`` is lost in rounding.
        """
        self.regimes.append(Regime(expr, where, complex_k, tuple(assuming), tuple(divisors)))

    def vanishes(self, *, where: Basic) -> None:
        """Define the quantity to be zero in a region in which its formula has no meaning."""
        self.zero_where = where


class Quantity(Derived):
    """A catalogue formula as a function of l and its arguments, such as f_l(k)."""

    entry: ClassVar["Entry"]

    def meaning(self) -> Expr:
        return self.written_as(self.entry.derive(self.args[0]).result)

    def exact_meaning(self) -> Expr:
        value = self.meaning()
        if self.entry.modulo_pi:
            value += pi * Branch(Symbol(self.entry.name), *self.args)
        zero_where = self.entry.derive(self.args[0]).zero_where
        if zero_where is S.false:
            return value
        return Piecewise((0, self.written_as(zero_where)), (value, True))

    def written_as(self, form: Expr) -> Expr:
        """``form``, which is in the entry's own arguments, at the arguments of this call."""
        values = dict(zip(self.entry.arguments, self.args[1:], strict=True))
        return without_names(form).xreplace(values)


@dataclass(eq=False)
class Entry:
    """One formula. Calling it gives a ``Quantity`` for use in other formulas."""

    function: Callable[..., Expr]
    symbol: str
    arguments: tuple[Symbol, ...]
    domain: str
    returns: Returns
    modulo_pi: bool
    general: bool
    status: Status = "derived"
    computing: Callable[[Derivation, Expr], None] | None = None

    def __post_init__(self) -> None:
        self.name = self.function.__name__
        self.topic = self.function.__module__.rpartition(".")[2]
        self.description = cleandoc(self.function.__doc__ or self.name)
        self.summary = self.description.splitlines()[0]
        parameters = list(signature(self.function).parameters.values())[2:]
        self.options = {option.name: option.default for option in parameters}
        self.quantity = type(self.name, (Quantity,), {"entry": self})
        self._derived: dict[tuple[Any, ...], Derivation] = {}

    def __call__(self, l: Expr, **values: Expr) -> Expr:
        arguments = [values.pop(symbol.name, symbol) for symbol in self.arguments]
        if values:
            raise TypeError(f"{self.name} has no argument {next(iter(values))!r}")
        return self.quantity(l, *arguments)

    def computed_as(self, computing: Callable[[Derivation, Expr], None]) -> None:
        """Decorates ``f(d, l)``, which runs after the formula's function and calls ``d.kernel``."""
        self.computing = computing
        self._derived.clear()

    def derive(self, l: Expr = ANY_L, **options: Any) -> Derivation:
        """Run the derivation, once, for the partial wave ``l``."""
        options = self.options | options
        key = (l, *options.values())
        if key not in self._derived:
            self._derived[key] = self._run(S(l), options)
        return self._derived[key]

    def _run(self, l: Expr, options: dict[str, Any]) -> Derivation:
        d = Derivation(f"{self.name}, l = {l}")
        d.result = S(self.function(d, l, **options))
        if self.status == "derived" and not d.has_reached(d.result, modulo_pi=self.modulo_pi):
            raise VerificationError(
                f"{d.title}: the result could not be proved: it is not the right side of a step, "
                'and is not marked with status="definition" or status="ansatz"'
            )
        if self.computing:
            self.computing(d, l)
        assuming = d.compact_assumptions
        if d.compact is None:
            d.compact = d.result
        elif d.inserted is not None:
            known = d.inserted.entry.derive(l).compact
            d.step(f"Insert {d.inserted.entry.name}.", d.inserted, known)
            inserted = d.result.xreplace({d.inserted: known})
            d.step(
                "Write it out.", inserted, d.compact, given=known.atoms(Named), assuming=assuming
            )
        else:
            d.step(
                "Write it out.", d.result, d.compact, modulo_pi=self.modulo_pi, assuming=assuming
            )
        if l == ANY_L:  # the kernels serve every l, and are proved once for all
            self._prove_kernels(d)
        return d

    def _prove_kernels(self, d: Derivation) -> None:
        known = {
            part: d.step(KERNEL_NOTE, part, form, assuming=assuming)
            for part, (form, assuming) in d.lemmas.items()
        }
        assumed = [assumption for _, assuming in d.lemmas.values() for assumption in assuming]
        wave_numbers = [symbol for symbol in self.arguments if symbol.name == "k"]
        serves_complex_k = "complex k" in self.domain and not any(r.complex_k for r in d.regimes)
        for complex_k in (False, True):
            rest = substitute(d.result, known)
            regimes = [regime for regime in d.regimes if regime.complex_k == complex_k]
            for regime in regimes:
                case = rest
                if regime is not regimes[-1]:  # the last serves all the rest, whatever it says
                    case = substitute(rest, {regime.condition: S.true})
                    rest = substitute(rest, {regime.condition: S.false})
                d.step(
                    KERNEL_NOTE,
                    case,
                    substitute(regime.expr, known),
                    modulo_pi=self.modulo_pi,
                    assuming=list(dict.fromkeys([*regime.assumptions, *assumed])),
                    complex=wave_numbers if complex_k or serves_complex_k else (),
                )


def formula(
    symbol: str,
    *arguments: Symbol,
    domain: str,
    returns: Returns = "complex",
    modulo_pi: bool = False,
    general: bool = True,
    status: Status = "derived",
    catalogue: dict[str, Entry] | None = None,
) -> Callable[[Callable[..., Expr]], Entry]:
    """Enter the decorated function ``f(d: Derivation, l, **options)`` in the catalogue.

    ``symbol`` is the quantity's name in LaTeX, with ``#`` where l goes. The function records its
    steps in ``d`` and returns the result. If it is ``general`` it must also run with l a symbol,
    and then gets NumPy and mpmath kernels, from ``Entry.computed_as`` or else from the result.

    The result must be the right side of a step, unless ``status`` says what else it is. A
    model with formulas of its own gives its ``catalogue``.
    """

    def enter(function: Callable[..., Expr]) -> Entry:
        entry = Entry(function, symbol, arguments, domain, returns, modulo_pi, general, status)
        (ENTRIES if catalogue is None else catalogue)[entry.name] = entry
        return entry

    return enter
