"""Copy definitions out of jostle's own source, with all that they need, into one module's text."""

import ast
import re
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from inspect import getsource, ismodule

_OURS = ("jostle", "jostle_kernels")


@cache
def _statements(module: str) -> tuple[list[str], dict[str, ast.stmt]]:
    """The lines of a module, and the statement that binds each of its names."""
    source = getsource(import_module(module))
    found: dict[str, ast.stmt] = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.Import | ast.ImportFrom):
            found |= {alias.asname or alias.name: node for alias in node.names}
        elif isinstance(node, ast.FunctionDef | ast.ClassDef):
            found[node.name] = node
        else:
            stored = (x for x in ast.walk(node) if isinstance(x, ast.Name))
            found |= {x.id: node for x in stored if isinstance(x.ctx, ast.Store)}
    return source.splitlines(), found


class _Bundle:
    def __init__(self) -> None:
        self.imports: dict[str, set[str]] = {"types": {"SimpleNamespace"}}
        self.texts: dict[ast.stmt, str] = {}
        self.modules: dict[str, str] = {}
        self._origins: dict[str, str] = {}

    def add(self, module: str, name: str) -> None:
        lines, statements = _statements(module)
        node = statements[name]
        if isinstance(node, ast.Import):
            self.imports.setdefault("", set()).add(ast.unparse(node))
        elif isinstance(node, ast.ImportFrom):
            self._add_imported(str(node.module), name)
        elif name not in self._origins:
            self._origins[name] = module
            for used in dict.fromkeys(x.id for x in ast.walk(node) if isinstance(x, ast.Name)):
                if used in statements and statements[used] is not node:
                    self.add(module, used)
            first = min(x.lineno for x in (node, *getattr(node, "decorator_list", ())))
            self.texts[node] = "\n".join(lines[first - 1 : node.end_lineno])
        elif self._origins[name] != module:
            raise NameError(f"both {self._origins[name]} and {module} define {name}")

    def _add_imported(self, source: str, name: str) -> None:
        if source.partition(".")[0] not in _OURS:
            self.imports.setdefault(source, set()).add(name)
        elif ismodule(getattr(import_module(source), name)):
            self.modules[name] = f"{source}.{name}"
        else:
            self.add(source, name)

    def members(self, module: str, users: str) -> list[str]:
        """The names of ``module`` that are used as an attribute, here or in ``users``."""
        used = set(re.findall(r"\.([a-z]\w*)", "\n".join([users, *self.texts.values()])))
        return sorted(used & set(_statements(module)[1]))


def bundled(module: str, names: Iterable[str], users: str) -> tuple[str, str]:
    """The imports and the code for these ``names``, on behalf of the code ``users``.

    A module of ours that is used as a whole becomes a namespace of the members that are used.
    """
    bundle, size = _Bundle(), -1
    for name in names:
        bundle.add(module, name)
    while size < (size := len(bundle.texts)):
        for whole in list(bundle.modules.values()):
            for member in bundle.members(whole, users):
                bundle.add(whole, member)
    namespaces = []
    for name, whole in bundle.modules.items():
        members = "".join(f"    {x}={x},\n" for x in bundle.members(whole, users))
        namespaces.append(f"{name} = SimpleNamespace(\n{members})")
    imports = sorted(bundle.imports.pop("", ()))
    imports += [
        f"from {x} import {', '.join(sorted(bundle.imports[x]))}" for x in sorted(bundle.imports)
    ]
    return "\n".join(imports), "\n\n\n".join([*bundle.texts.values(), *namespaces])
