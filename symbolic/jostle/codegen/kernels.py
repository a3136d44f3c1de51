"""Write the package ``jostle_kernels`` from the catalogue."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from itertools import groupby
from symtable import symtable
from textwrap import indent

from sympy import Basic, S

from jostle.algebra.catalogue import Entry, Regime
from jostle.codegen.domain import Domain
from jostle.codegen.python_printer import GUARD
from jostle.codegen.rules import rule_sources
from jostle.codegen.targets import BallTarget, FloatTarget, Target
from jostle.codegen.van_der_waals import van_der_waals_source
from jostle.theory import ENTRIES

HEADER = "# Written by `jostle generate`. Do not edit: change the derivation or the generator.\n"
_ROUTINES = (*FloatTarget.modules, *Target.modules)


def kernel_entries() -> list[Entry]:
    """The formulas that have kernels, by topic."""
    return sorted((e for e in ENTRIES.values() if e.general), key=lambda entry: entry.topic)


def kernel_sources() -> dict[str, str]:
    """The text of every file of the package, by its path in the package."""
    entries = kernel_entries()
    sources = rule_sources() | {f"{module}.py": _routines(module) for module in _ROUTINES}
    for topic, group in groupby(entries, key=lambda entry: entry.topic):
        title = f"NumPy kernels: {topic.replace('_', ' ')}."
        sources[f"{topic}.py"] = _module(title, list(group), FloatTarget())
    title = "The kernels for an mpmath context ``mp`` and its numbers, at its precision."
    sources["multiprecision.py"] = _module(title, entries, Target())
    title = "The kernels in ball arithmetic, whose operations the module ``ball`` provides."
    sources["enclosures.py"] = _module(title, entries, BallTarget())
    sources["van_der_waals.py"] = van_der_waals_source()
    sources["__init__.py"] = _index(entries)
    return {path: HEADER + text for path, text in sources.items()} | {"py.typed": ""}


def _routines(module: str) -> str:
    """Read and not imported, since the rules that it needs may not have been written yet."""
    text = (files("jostle.codegen.routines") / f"{module}.py").read_text(encoding="utf-8")
    return text.replace("from jostle_kernels import", "from . import")


@cache
def _defined_in(module: str) -> list[str]:
    names = symtable(_routines(module), module, "exec").get_symbols()
    return sorted(name.get_name() for name in names if name.is_assigned())


def _imports(module: str, names: Iterable[str], code: str) -> list[str]:
    words = set(re.findall(r"(?<![\w.])\w+", re.sub(r'(?s)""".*?"""', "", code)))
    used = [name for name in names if name in words]
    return [f"from .{module} import {', '.join(used)}"] if used else []


def _module(title: str, entries: Sequence[Entry], target: Target) -> str:
    code = "\n\n".join(text for entry in entries for text in _functions(entry, target))
    imports = [line for m in target.modules for line in _imports(m, _defined_in(m), code)]
    elsewhere = (entry for entry in kernel_entries() if entry not in entries)
    for topic, group in groupby(elsewhere, key=lambda entry: entry.topic):
        imports += _imports(topic, (entry.name for entry in group), code)
    return "\n\n".join(filter(None, [f'"""{title}"""', "\n".join(imports)])) + "\n\n\n" + code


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
        "It gives NaN or inf where an intermediate value overflows, and NaN where a resonance is\n"
        "narrower than rounding. It does not notice underflow, or the rounding of a huge phase:\n"
        "jostle's own functions do, and its accuracy page gives the range that is free of them.\n"
        '"""\n\nfrom typing import NamedTuple\n\n'
        f"{''.join(imports)}\n\n"
        "class Signature(NamedTuple):\n"
        "    arguments: tuple[str, ...]\n    complex_k: bool\n    returns: str\n"
        "    shape: tuple[int, ...]\n    summary: str\n\n\n"
        f"SIGNATURES: dict[str, Signature] = {{\n{''.join(signatures)}}}\n"
    )


def _functions(entry: Entry, target: Target) -> list[str]:
    """The kernel of ``entry``, and a private function for each of its regimes."""
    derivation, dialect = entry.derive(), target.dialect
    arguments = ["l", *map(str, entry.arguments)]
    taken = {*arguments, *ENTRIES, GUARD, *(name for m in _ROUTINES for name in _defined_in(m))}
    functions: list[str] = []

    def define(name: str, doc: str, lines: Sequence[str]) -> None:
        body = indent("\n".join([f'"""{doc}"""', *lines]), "    ")
        functions.append(f"def {dialect.call(name, *arguments)}:\n{body}\n")

    def choose(
        name: str,
        doc: str,
        regimes: Sequence[Regime],
        start: Sequence[str] = (),
        excluded: Sequence[Basic] = (),
    ) -> None:
        first, *rest = regimes
        complex_k = first.complex_k or (_takes_complex_k(entry) and not for_complex_k)
        domain = Domain(complex_k, signed_k=_takes_complex_k(entry), excluded=tuple(excluded))
        body = target.body(first.condition if rest else first.expr, domain, set(taken))
        if not rest:
            expr = target.result(first, body)
            # Multiplying by the arguments lets their NaN and their shape through.
            value = body.text(expr) if expr != 0 else f"0*({' + '.join(arguments[1:])})"
            doc += f"\n\n{body.operations} operations, besides the routines that it calls.\n"
            return define(name, doc, [*start, *target.finished([*body.lines, f"return {value}"])])
        then, otherwise = (f"_{name.lstrip('_')}_{case}" for case in ("if", "else"))
        call = target.branch(body.text(target.condition(first)), then, otherwise, arguments)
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
        test = dialect.spellings["is_complex"].format("k")
        start = [f"if {test}:", f"    return {dialect.call(name, *arguments)}"]
        choose(entry.name, entry.summary, real, start)
        choose(name, "For complex k.", for_complex_k)
    else:
        choose(entry.name, entry.summary, real)
    return functions
