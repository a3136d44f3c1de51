"""A model as one Python module that needs only NumPy and python-flint."""

from collections.abc import Mapping
from inspect import getdoc
from pathlib import Path
from textwrap import fill, indent

from jostle.codegen.bundling import bundled
from jostle.errors import InputError
from jostle.files import replacing
from jostle.models.solutions import Solution
from jostle.models.solvable import Solvable
from jostle.theory.potentials.observables import OBSERVABLES

HEADER = "# Written by `jostle generate --model`. To change it, change the potential.\n"

_ABOUT = """Scattering by this potential, in -u'' + (l(l + 1)/r**2 + V) u = k**2 u:

{potential}

The functions broadcast over k and the parameters. Each value is computed in ball arithmetic, at a
precision that rises until it is right to the last bit of its modulus. The class ``Formulas`` holds
what was derived for this potential, and the rest is the same for every potential.
"""


def module_text(model: Solvable, solution: Solution) -> str:
    """Nothing of the user's enters it but the parameters' names, which are identifiers."""
    inner = [f"_{name}" if name == "ball" else name for name in model.parameters]
    attributes = "".join(f"    {name} = {x!r}\n" for name, x in solution.attributes().items())
    formulas = (
        'class Formulas:\n    """``ball`` is the arithmetic: the namespace ``operations``."""\n\n'
        f"{attributes}\n{solution.source(inner)}"
    )
    imports, support = bundled("jostle.models.broadcasting", ["at_every_point"], formulas)
    potential = indent(fill(f"V(r) = {model._typed.expr}", 96), "    ")
    parts = [
        f'{HEADER}"""{_ABOUT.format(potential=potential)}"""\n\n{imports}',
        f"__all__ = {list(OBSERVABLES)}",
        *(_function(model, name) for name in OBSERVABLES),
        "def _evaluate(*arguments):\n    return at_every_point(Formulas, *arguments)",
        formulas.rstrip(),
        support,
    ]
    return "\n\n\n".join(parts) + "\n"


def _function(model: Solvable, name: str) -> str:
    takes_k = bool(OBSERVABLES[name].domain)
    keywords = ["*", *model.parameters] if model.parameters else []
    passed = [repr(name), "l", "k" if takes_k else "0", *model.parameters]
    doc = str(getdoc(getattr(model, name)))
    doc = f'"""{doc}\n"""' if "\n" in doc else f'"""{doc}"""'
    body = indent(f"{doc}\nreturn _evaluate({', '.join(passed)})", "    ")
    return f"def {name}({', '.join(['l', *['k'] * takes_k, *keywords])}):\n{body}"


def file_name(model: Solvable) -> str:
    return f"{model.name or 'potential'}.py"


def refuse_to_replace(path: Path) -> None:
    """Unless jostle wrote the file."""
    if path.is_file():
        with path.open("rb") as file:
            if not file.readline().startswith(HEADER.rstrip().encode()):
                raise InputError(f"{path} was not written by jostle; move it, or give --out")


def write_module(model: Solvable, folder: Path, values: Mapping[str, str] | None = None) -> Path:
    """The ``values`` choose the order of the radii."""
    text, path = module_text(model, model._solution(values or {})), folder / file_name(model)
    with replacing(folder) as staging:
        refuse_to_replace(path)
        (staging / path.name).write_bytes(text.encode())
    return path
