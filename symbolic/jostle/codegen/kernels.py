"""Write the package ``jostle_kernels`` from the catalogue."""

import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from itertools import groupby
from textwrap import indent

from sympy import Basic, Function, S, Symbol

from jostle.algebra.catalogue import Entry, Regime
from jostle.algebra.special_functions import AbsSquared
from jostle.codegen.domain import Domain
from jostle.codegen.lowering import Body
from jostle.codegen.python_printer import BALLS, FLOAT64, GUARD, MPMATH, Dialect
from jostle.codegen.real_lowering import float_body
from jostle.codegen.rules import rule_sources
from jostle.theory import ENTRIES

HEADER = "# Written by `jostle generate`. Do not edit: change the derivation or the generator.\n"
_ROUTINES = {
    "arrays": """abs2 arctan arctan2 cos cosh double_factorial exp exp_i int_power is_complex joined
        log matrix maximum pi piecewise ratio resolved rint root sin sinh sqrt tan tanh where""",
    "divided": "differences overlap_integral",
    "entire": "hankel_parts hankel_polynomials u_pair u_pair_at w_pair w_pair_at",
}
_MPMATH_ROUTINES = (
    "differences hankel_polynomials overlap_integral u_pair w_pair double_factorial ratio"
)
_ROUTINE_MODULES = (*_ROUTINES, "entire_mp")
_RESERVED = {name for names in _ROUTINES.values() for name in names.split()}


def kernel_entries() -> list[Entry]:
    """The formulas that have kernels, by topic."""
    return sorted((e for e in ENTRIES.values() if e.general), key=lambda entry: entry.topic)


def kernel_sources() -> dict[str, str]:
    """The text of every file of the package, by its path in the package."""
    entries = kernel_entries()
    sources = rule_sources() | {f"{module}.py": _routines(module) for module in _ROUTINE_MODULES}
    for topic, group in groupby(entries, key=lambda entry: entry.topic):
        sources[f"{topic}.py"] = _numpy_module(topic, list(group))
    sources["multiprecision.py"] = _mpmath_module(entries)
    sources["enclosures.py"] = _ball_module(entries)
    sources["__init__.py"] = _index(entries)
    return {path: HEADER + text for path, text in sources.items()} | {"py.typed": ""}


def _routines(module: str) -> str:
    """Read and not imported, since the rules that it needs may not have been written yet."""
    text = (files("jostle.codegen.routines") / f"{module}.py").read_text(encoding="utf-8")
    return text.replace("from jostle_kernels import", "from . import")


def _imports(module: str, names: Iterable[str], code: str) -> list[str]:
    words = set(re.findall(r"(?<![\w.])\w+", re.sub(r'(?s)""".*?"""', "", code)))
    used = [name for name in names if name in words]
    return [f"from .{module} import {', '.join(used)}"] if used else []


def _numpy_module(topic: str, entries: Sequence[Entry]) -> str:
    code = "\n\n".join(text for entry in entries for text in _functions(entry, FLOAT64))
    imports = [line for m, names in _ROUTINES.items() for line in _imports(m, names.split(), code)]
    for other, group in groupby(kernel_entries(), key=lambda entry: entry.topic):
        if other != topic:
            imports += _imports(other, (entry.name for entry in group), code)
    title = f'"""NumPy kernels: {topic.replace("_", " ")}."""'
    return "\n\n".join(filter(None, [title, "\n".join(imports)])) + "\n\n\n" + code


def _mpmath_module(entries: Sequence[Entry]) -> str:
    code = "\n\n".join(text for entry in entries for text in _functions(entry, MPMATH))
    (imports,) = _imports("entire_mp", _MPMATH_ROUTINES.split(), code)
    title = '"""The kernels for an mpmath context ``mp`` and its numbers, at its precision."""'
    return f"{title}\n\n{imports}\n\n\n{code}"


def _ball_module(entries: Sequence[Entry]) -> str:
    code = "\n\n".join(text for entry in entries for text in _functions(entry, BALLS))
    title = '"""The kernels in ball arithmetic, whose operations the module ``ball`` provides."""'
    return f"{title}\n\n\n{code}"


def _takes_complex_k(entry: Entry) -> bool:
    return any(regime.complex_k for regime in entry.derive().regimes) or "complex k" in entry.domain


def _index(entries: Sequence[Entry]) -> str:
    imports, signatures = [], []
    for entry in entries:
        derivation = entry.derive()
        fields = (
            tuple(map(str, entry.arguments)),
            _takes_complex_k(entry),
            entry.returns,
            tuple(derivation.result.shape) if derivation.result.is_Matrix else (),
            entry.summary,
        )
        imports.append(f"from .{entry.topic} import {entry.name} as {entry.name}\n")
        signatures.append(f"    {entry.name!r}: Signature{fields!r},\n")
    return (
        '"""Square-well scattering in NumPy. This package stands alone and may be copied.\n\n'
        "Each kernel takes l and float64 arrays that broadcast, and works in plain float64.\n"
        "It gives NaN where an intermediate value overflows, or a resonance is narrower than\n"
        "rounding. It does not notice an underflow, or the rounding of a very large phase:\n"
        "jostle's own functions do, and its accuracy page gives the range that is free of them.\n"
        '"""\n\nfrom typing import NamedTuple\n\n'
        f"{''.join(imports)}\n\n"
        "class Signature(NamedTuple):\n"
        "    arguments: tuple[str, ...]\n    complex_k: bool\n    returns: str\n"
        "    shape: tuple[int, ...]\n    summary: str\n\n\n"
        f"SIGNATURES: dict[str, Signature] = {{\n{''.join(signatures)}}}\n"
    )


def _guarded(regime: Regime, body: Body) -> Basic:
    """The regime's form, times a factor that is NaN where a divisor is lost, and otherwise 1."""
    body.assign_names(regime.expr)  # first: compiled, this order holds fewer values at a time
    factors = [
        f"resolved({body.text(AbsSquared(divisor.value))}, {body.text(divisor.noise)})"
        for divisor in regime.divisors
    ]
    if not factors:
        return regime.expr
    body.lines.append(f"{GUARD} = {'*'.join(factors)}")
    return regime.expr * Symbol(GUARD)


def _freeing(lines: Sequence[str]) -> Iterator[str]:
    """With each array deleted after its last use.

    The next one then gets memory that is still in the processor's cache, which saves up to 10 %.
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


def _functions(entry: Entry, dialect: Dialect) -> list[str]:
    """The kernel of ``entry``, and a private function for each of its regimes."""
    derivation = entry.derive()
    arguments = ["l", *map(str, entry.arguments)]
    functions: list[str] = []

    def define(name: str, doc: str, lines: Sequence[str]) -> None:
        body = indent("\n".join([f'"""{doc}"""', *lines]), "    ")
        functions.append(f"def {dialect.call(name, *arguments)}:\n{body}\n")

    def body_for(expr: Basic, complex_k: bool, excluded: Sequence[Basic]) -> Body:
        taken = {*arguments, *ENTRIES, *_RESERVED, GUARD}
        if dialect is not FLOAT64:
            return Body(dialect, taken)
        domain = Domain(complex_k, signed_k=_takes_complex_k(entry), excluded=tuple(excluded))
        return float_body(expr, domain, taken)

    def choose(
        name: str,
        doc: str,
        regimes: Sequence[Regime],
        start: Sequence[str] = (),
        excluded: Sequence[Basic] = (),
    ) -> None:
        first, *rest = regimes
        complex_k = first.complex_k or (_takes_complex_k(entry) and not for_complex_k)
        body = body_for(first.condition if rest else first.expr, complex_k, excluded)
        if not rest:
            # Multiplying by the arguments lets their NaN and their shape through.
            expr = _guarded(first, body) if dialect is FLOAT64 else first.expr
            value = body.text(expr) if expr != 0 else f"0*({' + '.join(arguments[1:])})"
            count = f"\n\n{body.operations} operations, besides the routines that it calls.\n"
            lines = [*body.lines, f"return {value}"]
            return define(
                name, doc + count, [*start, *(_freeing(lines) if dialect is FLOAT64 else lines)]
            )
        test = first.condition
        if dialect is BALLS and first.complex_k:  # on the border, where no ball decides, both hold
            test = test.func(Function("midpoint")(test.lhs - test.rhs), 0)
        condition = body.text(test)
        then, otherwise = (f"_{name.lstrip('_')}_{case}" for case in ("if", "else"))
        if dialect is FLOAT64:
            call = f"piecewise({condition}, {then}, {otherwise}, {', '.join(arguments)})"
        else:
            call = dialect.call(f"({then} if {condition} else {otherwise})", *arguments)
        define(name, doc, [*start, *body.lines, f"return {call}"])
        choose(then, f"Where {first.condition}.", [first], (), excluded)
        excluded = [*excluded, first.condition]
        return choose(otherwise, f"Except where {first.condition}.", rest, (), excluded)

    real = [regime for regime in derivation.regimes if not regime.complex_k]
    real = real or [Regime(derivation.result, S.true, False)]
    if derivation.zero_where is not S.false:
        real.insert(0, Regime(S.Zero, derivation.zero_where, False))
    if for_complex_k := [regime for regime in derivation.regimes if regime.complex_k]:
        name = f"_{entry.name}_complex"
        test = "k.imag" if dialect is MPMATH else dialect.routine("is_complex", "k")
        start = [f"if {test}:", f"    return {dialect.call(name, *arguments)}"]
        choose(entry.name, entry.summary, real, start)
        choose(name, "For complex k.", for_complex_k)
    else:
        choose(entry.name, entry.summary, real)
    return functions
