"""`program`, on folders as release 0.1.0 wrote them, with scripts in place of the programmers."""

import shutil
from pathlib import Path

import pytest

RELEASED = Path(__file__).parent / "released"
LOADERS = {
    "ulx3s-85f": ("top.bit", "openFPGALoader", ["--board", "ulx3s"], 0x6015),
    "icebreaker": ("top.bin", "iceprog", [], 0x6010),
}


@pytest.fixture(params=LOADERS)
def board(request):
    return request.param


@pytest.fixture
def folder(board, tmp_path):
    """Its bitstream is a stand-in."""
    folder = tmp_path / "-my build; $HOME"
    folder.mkdir()
    shutil.copy(RELEASED / f"{board}.json", folder / "build.json")
    (folder / LOADERS[board][0]).write_bytes(b"bits")
    return folder


@pytest.fixture
def called(board, tmp_path, monkeypatch):
    """Gives the arguments that the programmer had."""
    script = tmp_path / LOADERS[board][1]
    script.write_text('#!/bin/sh\nprintf "%s\\n" "$@" > "$0.called"\nexit ${STATUS:-0}\n')
    script.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    return lambda: Path(f"{script}.called").read_text().splitlines()


def test_program(rslist, board, folder, called, tmp_path, monkeypatch):
    file, tool, options, _ = LOADERS[board]
    assert rslist("program", folder).status == 0
    assert called() == [*options, str(folder / file)]
    monkeypatch.setenv("STATUS", "3")
    assert "failed with status 3" in rslist("program", folder).err
    (tmp_path / tool).unlink()
    missing = rslist("program", folder)
    assert missing.status == 2 and f"{tool} is not installed: apt install" in missing.err
    (folder / file).write_bytes(b"bit")
    assert "not the bitstream that was built" in rslist("program", folder).err


def test_one_of_several_devices_is_chosen(rslist, board, folder, called, plug_in):
    *_, product = LOADERS[board]
    plug_in("/dev/example1", product, "K001", "1-1:1.1")
    assert rslist("program", folder).status == 0
    plug_in("/dev/example3", product, "K002", "1-2:1.1")
    refused = rslist("program", folder)
    assert refused.status == 2
    assert "--device from /dev/example1 (K001), /dev/example3 (K002)" in refused.err

    by_number, by_address = {
        "ulx3s-85f": (["--ftdi-serial", "K002"], ["--busdev-num", "1:5"]),
        "icebreaker": (["-d", "s:0x0403:0x6010:K002"], ["-d", "d:001/005"]),
    }[board]
    for device in "K002", "/dev/example3", by_address[1]:
        assert rslist("program --device", device, folder).status == 0
        assert called()[-3:-1] == (by_address if ":" in device else by_number)
    for device in "/dev/example9", "-f":
        assert "Plugged in: /dev/example1" in rslist(f"program --device={device}", folder).err
