"""Writing a folder loses nothing that was in it."""

import pytest

from rslist.tools.folders import LEDGER, staged, staged_file
from support import TINY_FLAGS


def write(folder, **files):
    notices = []
    with staged(folder, notices.append) as scratch:
        for name, text in files.items():
            (scratch / name).write_text(text)
    return notices


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir() if file.name != LEDGER}


def test_its_own_files_are_replaced_in_silence(tmp_path):
    assert write(tmp_path, a="1") + write(tmp_path, b="2") + write(tmp_path, a="3", b="4") == []
    assert contents(tmp_path) == {"a": "3", "b": "4"}


def test_a_users_file_and_an_edited_one_are_moved_aside(tmp_path):
    (tmp_path / "a").write_text("mine")
    (tmp_path / "a.bak").write_text("mine too")
    (notice,) = write(tmp_path, a="1")
    assert notice == f"{tmp_path / 'a'} is not known to be rslist's: it is now a.bak2"
    (tmp_path / "a").write_text("edited")
    (notice,) = write(tmp_path, a="1")
    assert "was edited since rslist wrote it: it is now a.bak3" in notice
    assert contents(tmp_path) == {
        "a": "1",
        "a.bak": "mine too",
        "a.bak2": "mine",
        "a.bak3": "edited",
    }


def test_a_file_that_would_not_change_needs_no_copy(tmp_path):
    (tmp_path / "a").write_text("1")
    assert write(tmp_path, a="1") == [] and contents(tmp_path) == {"a": "1"}


@pytest.mark.parametrize("target", ["real", "nowhere"])
def test_a_link_is_kept(tmp_path, target):
    write(tmp_path, a="1", real="1")
    (tmp_path / "a").unlink()
    (tmp_path / "a").symlink_to(target)
    assert write(tmp_path, a="2")
    assert (tmp_path / "a.bak").readlink().name == target
    assert (tmp_path / "real").read_text() == "1"


@pytest.mark.parametrize("text", ["", "[]", '{"sha256": 3}'])
def test_a_ledger_that_cannot_be_read_vouches_for_nothing(tmp_path, text):
    write(tmp_path, a="1")
    (tmp_path / LEDGER).write_text(text)
    assert len(write(tmp_path, a="2")) == 2
    assert contents(tmp_path) == {"a": "2", "a.bak": "1", f"{LEDGER}.bak": text}


def test_a_failure_moves_nothing(tmp_path):
    (tmp_path / "a").write_text("mine")
    with pytest.raises(KeyboardInterrupt), staged(tmp_path, print) as scratch:
        (scratch / "a").write_text("1")
        raise KeyboardInterrupt
    assert [file.name for file in tmp_path.iterdir()] == ["a"]


def test_a_file_that_the_user_named_is_just_replaced(tmp_path):
    (tmp_path / "a").write_text("old")
    with staged_file(tmp_path / "a") as scratch:
        scratch.write_text("new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["new"]


def test_generate_keeps_a_users_testbench(rslist, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rslist_decoder_tb.v").write_text("// mine")
    done = rslist(f"generate {TINY_FLAGS} -o .")
    assert done.status == 0 and "it is now rslist_decoder_tb.v.bak" in done.err
    assert (tmp_path / "rslist_decoder_tb.v.bak").read_text() == "// mine"
