import pytest

from tools import project
from tools.project import cached_folder, fingerprint, read_files, write_files


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(project, "CACHE", tmp_path)
    return tmp_path


def test_a_fingerprint_follows_names_and_contents_but_not_their_order():
    assert fingerprint({"a": b"1", "b": b"2"}) == fingerprint({"b": b"2", "a": b"1"})
    variants = [{"a": b"1"}, {"a": b"2"}, {"b": b"1"}, {"a1": b""}, {"a": b"1", "b": b""}]
    assert len({fingerprint(files) for files in variants}) == len(variants)


def test_reading_leaves_out_hidden_files_and_caches(tmp_path):
    write_files(tmp_path, {"a/b.py": b"1", "a/__pycache__/b.pyc": b"2", "a/.DS_Store": b"3"})
    assert read_files(tmp_path) == {"a/b.py": b"1"}


def test_a_cached_folder_is_filled_once(cache):
    cached_folder("x", lambda draft: write_files(draft, {"a": b"first"}))
    folder = cached_folder("x", lambda draft: write_files(draft, {"a": b"second"}))
    assert read_files(folder) == {"a": b"first"}


def test_a_failed_fill_leaves_nothing_behind(cache):
    def fill(draft):
        write_files(draft, {"a": b"half"})
        raise OSError("disk full")

    with pytest.raises(OSError, match="disk full"):
        cached_folder("x", fill)
    assert list(cache.iterdir()) == []


def test_the_slower_of_two_builds_takes_the_other_one_s_folder(cache):
    def overtaken(draft):
        write_files(draft, {"a": b"slow"})
        cached_folder("x", lambda other: write_files(other, {"a": b"quick"}))

    assert read_files(cached_folder("x", overtaken)) == {"a": b"quick"}
    assert [path.name for path in cache.iterdir()] == ["x"]
