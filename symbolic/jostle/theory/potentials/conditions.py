"""What a potential asks of its parameters, and how jostle refuses one."""

from dataclasses import dataclass

from sympy import Basic, Dummy, Expr, S, sign

from jostle.errors import InputError


@dataclass(frozen=True)
class Condition:
    """``low`` < ``high``, or ``low`` <= ``high`` if it is not ``strict``. Both are real."""

    low: Expr
    high: Expr
    reason: str
    strict: bool = True

    def __str__(self) -> str:
        return f"{self.low} {'<' if self.strict else '<='} {self.high}"


def positive(length: Expr, reason: str) -> Condition:
    """That ``length`` is positive, said of a where it is 1/(2a)."""
    number, rest = length.as_coeff_Mul()
    base, exponent = rest.as_base_exp()
    return Condition(S.Zero, (base if exponent == -1 else rest) * sign(number), reason)


def sign_for_lengths(expr: Expr) -> int:
    """The sign that ``expr`` has if its symbols are positive, or 0 if that does not settle it."""
    value = expr.xreplace({symbol: Dummy(positive=True) for symbol in expr.free_symbols})
    return 1 if value.is_positive else -1 if value.is_negative else 0


def no_closed_form(reason: str) -> InputError:
    return InputError(
        f"jostle has no closed form for this potential: {reason}. "
        "jostle.numerical_s_matrix solves the radial equation numerically"
    )


def does_not_vanish(limit: Basic | None) -> InputError:
    """``limit`` is its value far out, if that is finite."""
    how = (
        "with positive lengths, it grows"
        if limit is None
        else f"it tends to {limit!s:.60}; subtract that"
    )
    return InputError(f"the potential does not vanish far out: {how}")
