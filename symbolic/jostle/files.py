"""Write results so that a failure leaves the earlier ones whole."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from jostle.errors import InputError


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """An empty staging folder. On success each thing in it replaces its namesake in ``folder``.

    Whatever else ``folder`` holds is left alone. On failure nothing changes.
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
        _swap(folder, new, old)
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


def _swap(folder: Path, new: Path, old: Path) -> None:
    moves: list[tuple[Path, Path]] = []
    try:
        for item in sorted(new.iterdir()):
            target = folder / item.name
            for source, destination in ((target, old / item.name), (item, target)):
                if _exists(source):
                    source.rename(destination)
                    moves.append((source, destination))
    except BaseException:
        for source, destination in reversed(moves):
            destination.rename(source)
        raise
