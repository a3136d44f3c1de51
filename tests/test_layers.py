"""Imports run one way."""

import ast
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def imported(folder):
    """The modules outside the standard library that the files in ``folder`` import by full name."""
    modules = set()
    for path in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module)
    return {name for name in modules if name.partition(".")[0] not in sys.stdlib_module_names}


@pytest.mark.parametrize(
    ("folder", "allowed"),
    [
        ("symbolic/jostle/theory", ("sympy", "jostle.algebra", "jostle.theory")),
        (
            "symbolic/jostle/validation/solver",
            ("mpmath", "jostle.validation.solver", "jostle.errors"),
        ),
        ("generated/jostle_kernels", ("numpy", "numba", "llvmlite")),
    ],
)
def test_a_layer_imports_only_what_it_may(folder, allowed):
    modules = imported(folder)
    assert modules
    assert [name for name in modules if not name.startswith(allowed)] == []
