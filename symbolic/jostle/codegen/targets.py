"""What differs between the kernels for float64, for mpmath and for balls, besides spelling."""

import re
from collections.abc import Iterator, Sequence

from sympy import Basic, Function, Symbol

from jostle.algebra.catalogue import Regime
from jostle.algebra.special_functions import AbsSquared
from jostle.codegen.domain import Domain
from jostle.codegen.lowering import Body
from jostle.codegen.python_printer import BALLS, FLOAT64, GUARD, MPMATH
from jostle.codegen.real_lowering import float_body


class Target:
    """Plain code for one point at a time, which is all that mpmath needs."""

    dialect = MPMATH
    modules: tuple[str, ...] = ("entire_mp",)
    """The files in ``routines/`` that its kernels import from."""

    def body(self, form: Basic, domain: Domain, taken: set[str]) -> Body:
        return Body(self.dialect, taken)

    def result(self, regime: Regime, body: Body) -> Basic:
        return regime.expr

    def finished(self, lines: Sequence[str]) -> Iterator[str]:
        return iter(lines)

    def condition(self, regime: Regime) -> Basic:
        return regime.condition

    def branch(self, condition: str, then: str, otherwise: str, arguments: Sequence[str]) -> str:
        return self.dialect.call(f"({then} if {condition} else {otherwise})", *arguments)


class BallTarget(Target):
    dialect, modules = BALLS, ()

    def condition(self, regime: Regime) -> Basic:
        """On a border in the complex plane, where no ball decides, both regimes hold."""
        test = regime.condition
        return test.func(Function("midpoint")(test.lhs - test.rhs), 0) if regime.complex_k else test


class FloatTarget(Target):
    dialect, modules = FLOAT64, ("arrays", "divided", "entire")

    def body(self, form: Basic, domain: Domain, taken: set[str]) -> Body:
        return float_body(form, domain, taken)

    def result(self, regime: Regime, body: Body) -> Basic:
        """The form, times a factor that is NaN where a divisor is lost, and otherwise 1."""
        body.assign_names(regime.expr)  # first: compiled, this order holds fewer values at a time
        factors = [
            f"resolved({body.text(AbsSquared(divisor.value))}, {body.text(divisor.noise)})"
            for divisor in regime.divisors
        ]
        if not factors:
            return regime.expr
        body.lines.append(f"{GUARD} = {'*'.join(factors)}")
        return regime.expr * Symbol(GUARD)

    def finished(self, lines: Sequence[str]) -> Iterator[str]:
        """With each array deleted after its last use.

        The next one then gets memory that is still in the processor's cache: up to 10 % quicker.
        """
        *assignments, result = lines
        alive: list[str] = []
        for index, line in enumerate(assignments):
            needed = set(re.findall(r"\w+", " ".join(lines[index + 1 :])))
            alive += line.partition(" = ")[0].split(", ")
            done = [variable for variable in alive if variable not in needed]
            alive = [variable for variable in alive if variable in needed]
            yield f"{line}; del {', '.join(done)}" if done else line
        yield result

    def branch(self, condition: str, then: str, otherwise: str, arguments: Sequence[str]) -> str:
        return self.dialect.call("piecewise", condition, then, otherwise, *arguments)
