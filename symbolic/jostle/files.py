"""Write results so that a failure leaves the earlier ones whole."""

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from jostle.errors import InputError


@contextmanager
def replacing(folder: Path, *, outdated: Iterable[str] = ()) -> Iterator[Path]:
    """An empty staging folder. On success each file in it replaces its namesake in ``folder``.

    What matches a glob in ``outdated`` goes too. Whatever else ``folder`` holds is left alone, and
    on failure nothing changes.
    """
    created = [path for path in (folder, *folder.parents) if not _exists(path)]
    work = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        work = Path(tempfile.mkdtemp(prefix=".jostle-", dir=folder))
        new, old = work / "new", work / "old"
        new.mkdir()
        old.mkdir()
        yield new
        _swap(folder, new, old, outdated)
        created = []
    except OSError as error:
        reason = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write to the folder {folder}: {reason}") from None
    finally:
        if work:
            shutil.rmtree(work, ignore_errors=True)
        for path in created:
            with suppress(OSError):
                path.rmdir()


def _exists(path: Path) -> bool:
    with suppress(OSError):
        path.lstat()
        return True
    return False


def _swap(folder: Path, new: Path, old: Path, outdated: Iterable[str]) -> None:
    moves: list[tuple[Path, Path]] = []

    def move(source: Path, destination: Path) -> None:
        source.rename(destination)
        moves.append((source, destination))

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
            destination.rename(source)
        raise
