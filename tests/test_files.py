import itertools
from pathlib import Path

import pytest

from jostle.errors import InputError
from jostle.files import replacing


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_new_files_replace_their_namesakes_only(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "mine").write_text("kept")
    with replacing(tmp_path) as staging:
        (staging / "a").write_text("new")
    assert contents(tmp_path) == {"a": "new", "mine": "kept"}


def test_a_failure_leaves_no_trace(tmp_path):
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "new" / "folder") as staging:
        (staging / "a").write_text("half")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {}


def test_a_failure_while_swapping_is_rolled_back(tmp_path, monkeypatch):
    rename = Path.rename

    def fail_at_b(source, target):
        if source.name == "b" and source.parent.name == "new":
            raise OSError(28, "No space left on device")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", fail_at_b)
    for name in "ab":
        (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match="No space"), replacing(tmp_path) as staging:
        for name in "ab":
            (staging / name).write_text("new")
    assert contents(tmp_path) == {"a": "old", "b": "old"}


def test_folders_are_merged_and_only_what_is_outdated_goes(tmp_path):
    (tmp_path / "figures").mkdir()
    for name in ("mine.png", "old_1.png"):
        (tmp_path / "figures" / name).write_text("before")
    with replacing(tmp_path, outdated=["figures/old_*"]) as staging:
        (staging / "figures").mkdir()
        (staging / "figures" / "new.png").write_text("new")
    assert contents(tmp_path / "figures") == {"mine.png": "before", "new.png": "new"}


def test_a_folder_in_the_way_of_a_file_is_kept(tmp_path):
    (tmp_path / "a").mkdir()
    with pytest.raises(InputError, match="a folder of that name"), replacing(tmp_path) as staging:
        (staging / "a").write_text("new")
    assert (tmp_path / "a").is_dir()


@pytest.mark.parametrize("moves", [1, 2, 3])
def test_a_signal_right_after_a_move_is_rolled_back(tmp_path, monkeypatch, moves):
    rename, count = Path.rename, itertools.count(1)

    def interrupted(source, target):
        rename(source, target)
        if next(count) == moves:
            raise SystemExit(143)

    monkeypatch.setattr(Path, "rename", interrupted)
    for name in "ab":
        (tmp_path / name).write_text("old")
    with pytest.raises(SystemExit), replacing(tmp_path) as staging:
        for name in "ab":
            (staging / name).write_text("new")
    assert contents(tmp_path) == {"a": "old", "b": "old"}


def test_staging_is_as_accessible_as_any_new_folder(tmp_path):
    """On Windows a file keeps the access of the folder in which it was made."""
    (usual := tmp_path / "usual").mkdir()
    with replacing(tmp_path) as staging:
        assert staging.stat().st_mode == staging.parent.stat().st_mode == usual.stat().st_mode
