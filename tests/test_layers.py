"""Imports run one way. One inside a function, or only for annotations, counts too."""

import ast
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# From the top down. Each folder or file of jostle imports only from itself and from lower floors.
FLOORS = """
    __main__
    cli
    report
    __init__
    figures loss_models
    paper
    checking
    fitting validation
    models
    codegen
    formulas
    latex
    notation
    precise fast
    zeros solvers
    numerics
    balls
    theory
    algebra
    tables plotting masses
    units arguments exact files signals
    errors
"""
HEIGHT = {name: -n for n, floor in enumerate(FLOORS.splitlines()) for name in floor.split()}

FILES = {
    ".".join(path.relative_to(ROOT / top).with_suffix("").parts).removesuffix(".__init__"): path
    for top in ("symbolic", "generated")
    for path in sorted((ROOT / top).rglob("*.py"))
}


def imports_of(module):
    """The modules outside the standard library that it imports."""
    found = set()
    path = FILES[module]
    package = module if path.name == "__init__.py" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            parent = package.rsplit(".", node.level - 1)[0] if node.level else None
            source = ".".join(filter(None, (parent, node.module)))
            named = (f"{source}.{alias.name}" for alias in node.names)
            found.update(name if name in FILES else source for name in named)
    return {name for name in found if name.partition(".")[0] not in sys.stdlib_module_names}


IMPORTS = {module: imports_of(module) for module in FILES}


def within(module, *packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


def part_of(module):
    return [*module.split("."), "__init__"][1]


def test_every_folder_keeps_to_its_floor():
    upward = [
        f"{module} imports {other}"
        for module, others in IMPORTS.items()
        for other in others
        if within(module, "jostle") and within(other, "jostle")
        if part_of(other) != part_of(module) and HEIGHT[part_of(other)] >= HEIGHT[part_of(module)]
    ]
    assert upward == []
    assert {part_of(module) for module in FILES if within(module, "jostle")} <= set(HEIGHT)


def test_no_files_import_each_other_in_a_circle():
    assert set(TopologicalSorter(IMPORTS).static_order()) >= set(FILES)  # or CycleError


@pytest.mark.parametrize(
    ("package", "allowed"),
    [
        ("jostle.algebra", ("sympy", "jostle.errors")),
        ("jostle.theory", ("sympy", "jostle.algebra", "jostle.errors")),
        ("jostle.validation.solver", ("mpmath", "jostle.errors")),
        ("jostle_kernels", ("numpy",)),
    ],
)
def test_what_stands_alone_imports_only_what_it_may(package, allowed):
    used = {other for module in FILES if within(module, package) for other in IMPORTS[module]}
    assert used
    assert [name for name in used if not within(name, package, *allowed)] == []
