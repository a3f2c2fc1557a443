"""Today's host against what release 0.1.0's host and simulated board said to each other."""

import json
import os
from pathlib import Path

import pytest
import serial

from rslist.boards import BoardEngine
from rslist.boards.link.protocol import Frame
from rslist.model import Code, Field, InputError, Parameters, ToolError, decode

RECORDED = json.loads((Path(__file__).parent / "released" / "protocol1.json").read_text())
DECODERS = {
    "narrow": Parameters(Code.cyclic(Field(8), 7, 2), radius=3),
    "wide": Parameters(Code.cyclic(Field(512), 6, 2), radius=2),
}


class Replay:
    """Stands in for `serial.Serial`. It knows only the recorded requests, and holds four."""

    def __init__(self, requests, replies):
        # A hello may be of any version.
        requests = [bytes(Frame(2, 1, 0xFFFF)), *map(bytes.fromhex, requests[1:])]
        self.answers = dict(zip(requests, map(bytes.fromhex, replies), strict=True))
        self.waiting, self.in_waiting = [], 0

    def write(self, data):
        self.waiting.append(self.answers[data])
        assert len(self.waiting) <= 4, "the board would have dropped this request"

    def read(self, count):
        return self.waiting.pop(0) if count and self.waiting else b""

    def close(self):
        pass


@pytest.fixture
def replay(monkeypatch):
    def replay(name):
        port = Replay(RECORDED[name]["requests"], RECORDED[name]["replies"])
        monkeypatch.setattr(serial, "Serial", lambda *_, **__: port)
        monkeypatch.setattr(os, "urandom", lambda count: b"\xff" * count)  # the hello's tag
        return port

    return replay


@pytest.mark.parametrize("name", DECODERS)
@pytest.mark.parametrize("is_told", [False, True])
def test_the_host_still_speaks_version_1(replay, name, is_told):
    replay(name)
    params, words = DECODERS[name], RECORDED[name]["words"]
    with BoardEngine(None if is_told else params, "recording") as engine:
        assert engine.params.code == params.code
        assert list(engine.decode(words)) == [decode(params, word) for word in words]


def test_version_1_has_only_whole_words(replay):
    replay("wide")
    with pytest.raises(InputError, match="use --radius 2 --multiplicity 1"):
        BoardEngine(Parameters(DECODERS["wide"].code, variable_length=True), "recording")


@pytest.mark.parametrize("version, payload", [(3, b""), (2, b"\x7f\x01")])
def test_a_later_release_is_refused(replay, version, payload):
    port = replay("narrow")
    port.answers = dict.fromkeys(port.answers, bytes(Frame(version, 0x81, 0xFFFF, payload)))
    with pytest.raises(ToolError, match=f"speaks protocol version {version} .* upgrade rslist"):
        BoardEngine(port="recording")
