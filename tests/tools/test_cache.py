"""The cache heals itself, or says what to do."""

import errno
import os

import filelock
import pytest

from rslist.model import ToolError
from rslist.tools.cache import cached


@pytest.fixture
def builds(tmp_path, monkeypatch):
    monkeypatch.setenv("RSLIST_CACHE", str(tmp_path / "cache"))
    return []


@pytest.fixture
def fetch(builds):
    def build(folder):
        builds.append(folder)
        (folder / "made").write_text("a whole program")
        (folder / "made").chmod(0o755)
        return folder / "made"

    return lambda name="simulator": cached(name, build, program=True)


DAMAGE = {
    "empty": lambda file: file.write_text(""),
    "truncated": lambda file: file.write_text("a whole"),
    "zeroed": lambda file: file.write_bytes(bytes(15)),
    "not executable": lambda file: file.chmod(0o644),
    "gone": lambda file: file.unlink(),
    "without its digest": lambda file: file.with_suffix(".sha256").write_text(""),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_built_again(fetch, builds, damage):
    assert fetch() == fetch() and len(builds) == 1
    DAMAGE[damage](fetch())
    assert fetch().read_text() == "a whole program" and len(builds) == 2


def test_a_read_only_cache_serves_what_it_has_and_advises_on_the_rest(fetch, monkeypatch):
    """The refusal is simulated, since permissions would not stop a test that runs as root."""

    def refuse(*_, **__):
        raise OSError(errno.EROFS, os.strerror(errno.EROFS))

    kept = fetch()
    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    assert fetch() == kept
    with pytest.raises(ToolError, match=r"Read-only file system\): set RSLIST_CACHE"):
        fetch("another")


def test_a_cache_that_cannot_be_made(fetch, tmp_path):
    (tmp_path / "cache").touch()
    with pytest.raises(ToolError, match="set RSLIST_CACHE"):
        fetch()
