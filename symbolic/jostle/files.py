"""Write results so that a failure leaves the earlier ones whole."""

import math
import numbers
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from jostle.errors import InputError


@contextmanager
def replacing(folder: Path, *, outdated: Iterable[str] = ()) -> Iterator[Path]:
    """An empty staging folder. On success each file in it replaces its namesake in ``folder``.

    What matches a glob in ``outdated`` goes too. Whatever else ``folder`` holds is left alone, and
    on failure nothing changes.
    """
    created = [path for path in (folder, *folder.parents) if not _exists(path)]
    # Not mkdtemp: on Windows its owner-only access would stay with the files when they are moved.
    work = folder / f".jostle-{secrets.token_hex(8)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        new, old = work / "new", work / "old"
        new.mkdir(parents=True)
        old.mkdir()
        yield new
        _swap(folder, new, old, outdated)
        created = []
    except BrokenPipeError:  # from the caller's progress, not from the folder
        raise
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write to the folder {folder}: {reason}") from None
    finally:
        shutil.rmtree(work, ignore_errors=True)
        for path in created:
            with suppress(OSError):
                path.rmdir()


def plain(value: Any) -> Any:
    """For JSON. Complex numbers become [re, im]; what is not finite becomes null."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, numbers.Integral) or not isinstance(value, numbers.Complex):
        return value
    if isinstance(value, numbers.Real):
        return float(value) if math.isfinite(value) else None
    return [plain(value.real), plain(value.imag)]


def _exists(path: Path) -> bool:
    with suppress(OSError):
        path.lstat()
        return True
    return False


def _swap(folder: Path, new: Path, old: Path, outdated: Iterable[str]) -> None:
    moves: list[tuple[Path, Path]] = []

    def move(source: Path, destination: Path) -> None:
        moves.append((source, destination))  # first, since a signal may come right after
        source.rename(destination)

    def merge(source: Path, target: Path) -> None:
        if source.is_dir() and target.is_dir():
            for item in sorted(source.iterdir()):
                merge(item, target / item.name)
            return
        if _exists(target):
            if source.is_dir() or target.is_dir():
                kind = "folder" if target.is_dir() else "file"
                raise InputError(f"cannot write {target}: a {kind} of that name is in the way")
            move(target, old / str(len(moves)))
        move(source, target)

    try:
        for path in [path for pattern in outdated for path in folder.glob(pattern)]:
            move(path, old / str(len(moves)))
        merge(new, folder)
    except BaseException:
        for source, destination in reversed(moves):
            if not _exists(source):
                destination.rename(source)
        raise
