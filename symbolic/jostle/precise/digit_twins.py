"""The functions of ``jostle`` with a further argument, ``digits``."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from types import FunctionType
from typing import Any

from jostle.precise.quantities import evaluate
from jostle_kernels import SIGNATURES

DEFAULT_DIGITS = 50


def with_digits(function: Callable[..., Any]) -> Callable[..., Any]:
    """The arbitrary-precision twin of a float64 function, for export by ``jostle.precise``."""
    name, plain = function.__name__, signature(function)
    digits = Parameter("digits", Parameter.KEYWORD_ONLY, default=DEFAULT_DIGITS, annotation=int)
    extended = plain.replace(parameters=[*plain.parameters.values(), digits])
    arguments = SIGNATURES[name].arguments
    # Python binds arguments many times sooner than ``inspect`` does.
    bound = FunctionType(function.__code__, {"call": lambda *values: values})

    @wraps(function)
    def twin(*args: Any, digits: int = DEFAULT_DIGITS, **kwargs: Any) -> Any:
        _, l, *values = bound(*args, **kwargs)
        return evaluate(name, l, dict(zip(arguments, values, strict=True)), digits)

    twin.__module__ = "jostle.precise"
    twin.__signature__ = extended  # type: ignore[attr-defined]
    twin.__doc__ = f"{SIGNATURES[name].summary}\n\nAs ``jostle.{name}``, to ``digits`` digits."
    return twin
