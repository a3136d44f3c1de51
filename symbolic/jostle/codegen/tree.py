"""The whole of ``generated/``: its text, how a folder differs from it, and writing it."""

import difflib
from collections.abc import Callable
from pathlib import Path

from jostle.codegen.kernels import kernel_sources
from jostle.files import replacing
from jostle.formulas import catalogue
from jostle.latex.export import Style, formula_block, key
from jostle.theory import ENTRIES

FOLDERS = ("jostle_kernels", "latex")
_LATEX_HEADER = "% Written by `jostle generate`. Do not edit. For math mode, with amsmath.\n"


def generated_files(progress: Callable[[int, int, str], None] | None = None) -> dict[str, str]:
    """The text of each file by its path, derived afresh."""
    files = {}
    style = Style.of()
    for done, name in enumerate(ENTRIES):
        if progress:
            progress(done, len(ENTRIES), name)
        for formula in catalogue([name]):
            files[f"latex/{key(formula)}.tex"] = f"{_LATEX_HEADER}{formula_block(formula, style)}\n"
    return files | {f"jostle_kernels/{path}": text for path, text in kernel_sources().items()}


def _present(root: Path) -> list[str]:
    paths = (path.relative_to(root) for path in root.rglob("*") if not path.is_dir())
    return sorted(path.as_posix() for path in paths if "__pycache__" not in path.parts)


def differences(root: Path, files: dict[str, str]) -> dict[str, tuple[str, str]]:
    """For each path that is "missing", "stale" or "stray" under ``root``: that word, and a diff."""
    present = _present(root)
    found = {path: ("stray", "") for path in present if path not in files}
    for path, text in files.items():
        if path not in present:
            found[path] = ("missing", "")
        elif (old := (root / path).read_bytes()) != text.encode():
            before = old.decode(errors="replace").splitlines(keepends=True)
            diff = difflib.unified_diff(before, text.splitlines(keepends=True), path, "derived")
            found[path] = ("stale", "".join(diff))
    return dict(sorted(found.items()))


def write_files(folder: Path, files: dict[str, str]) -> None:
    for path, text in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(text.encode())


def rewrite(root: Path, files: dict[str, str]) -> None:
    """Replace jostle's own ``FOLDERS`` under ``root``. Anything else there is left alone."""
    with replacing(root, outdated=FOLDERS) as staging:
        write_files(staging, files)
