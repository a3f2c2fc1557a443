"""The real host client, through a pseudo-terminal, against the simulated board's UART pins."""

import os
import select
import signal
import subprocess
import threading
import tty
from contextlib import contextmanager

import pytest
import serial

from rslist.boards import BoardEngine, VirtualBoard
from rslist.boards.link import protocol
from rslist.model import Code, Field, InputError, Parameters, ToolError, decode, standard_code
from rslist.sim import open_engine
from support import TINY, TINY_FLAGS, as_text, command, needs_compiler, words_for

pytestmark = needs_compiler


@pytest.fixture(scope="module")
def board():
    with VirtualBoard(TINY) as board:
        yield board


@contextmanager
def cable(port, to_board=lambda at, byte: [byte], to_host=lambda at, byte: [byte]):
    """A port that leads to `port`. Each function says what its byte number `at` becomes."""
    near, host_end = os.openpty()
    tty.setraw(host_end)
    far, stop = os.open(port, os.O_RDWR | os.O_NOCTTY), threading.Event()

    def carry():
        counts = {near: 0, far: 0}
        while not stop.is_set():
            for source in select.select([near, far], [], [], 0.01)[0]:
                change, sink = (to_board, far) if source == near else (to_host, near)
                for byte in os.read(source, 4096):
                    os.write(sink, bytes(change(counts[source], byte)))
                    counts[source] += 1

    thread = threading.Thread(target=carry)
    thread.start()
    try:
        yield os.ttyname(host_end)
    finally:
        stop.set()
        thread.join()
        for descriptor in near, host_end, far:
            os.close(descriptor)


def check(params, port, count, **options):
    words = words_for(params, count)
    with BoardEngine(params, port, **options) as engine:
        results = list(engine.decode(words))
    assert results == [decode(params, word) for word in words]
    return results


def test_lists_and_cycles(board):
    notices = []
    results = check(TINY, board.port, 48, timeout=20, progress=notices.append)
    assert not notices, "flow control lost a request"
    with open_engine(TINY) as engine:
        (alone,) = engine.decode(words_for(TINY, 1))
    # The decoder works on while a codeword is on the wire, and that time is not counted.
    assert 0.85 * alone.cycles < results[0].cycles <= alone.cycles + 10
    check(TINY.replace(best=True), board.port, 12)


def test_wide_symbols_and_bytes_that_need_escaping():
    params = Parameters(Code.cyclic(Field(512), 6, 2), radius=2)
    words = [params.code.encode([0x7E, 0x17D]), [0x7D, 0x7E, None, 0x5E, 0x5D, 0x17E]]
    with VirtualBoard(params) as board:
        check(params, board.port, 24)
        with BoardEngine(params, board.port) as engine:
            assert list(engine.decode(words)) == [decode(params, word) for word in words]


FAULTS = {
    "lost": lambda byte: [],
    "garbled": lambda byte: [byte ^ 0x10],
    "doubled": lambda byte: [byte, byte],
    "a flag": lambda byte: [protocol.FLAG],
    "an escape": lambda byte: [protocol.ESCAPE],
}


@pytest.mark.parametrize("way", ["to_board", "to_host"])
@pytest.mark.parametrize("fault", FAULTS)
def test_recovery_from_damaged_bytes(board, way, fault):
    """Every 101st byte, which over the words falls on every part of a frame."""
    notices = []

    def damage(at, byte):
        return FAULTS[fault](byte) if at % 101 == 100 else [byte]

    with cable(board.port, **{way: damage}) as port:
        check(TINY, port, 100, timeout=0.3, progress=notices.append)
    assert any("sending it again" in notice for notice in notices)


def test_the_first_greeting_may_be_lost(board):
    with cable(board.port, to_board=lambda at, byte: [byte] * (at != 3)) as port:
        check(TINY, port, 1, timeout=0.3)


def test_time_outs(board):
    with cable(board.port, to_host=lambda at, byte: []) as port:
        with pytest.raises(ToolError, match="timed out with no answer"):
            BoardEngine(TINY, port, timeout=0.05)
    results = []
    with cable(board.port, to_host=lambda at, byte: [byte] * (at < 400)) as port:
        with BoardEngine(TINY, port, timeout=0.2) as engine, pytest.raises(ToolError) as error:
            for result in engine.decode(words_for(TINY, 48)):
                results.append(result)
    assert results and f"no good answer for word {len(results)} " in str(error.value)


@pytest.mark.parametrize(
    "params, message",
    [
        (Parameters(standard_code("jt65")), r"another code, \(7,2\) over GF\(8\)"),
        (
            Parameters(Code.cyclic(Field(8), 7, 2, first_root=0), radius=3),
            "another polynomial, roots",
        ),
        (Parameters(TINY.code, radius=2), "use --radius 3 --multiplicity 1"),
    ],
)
def test_a_bitstream_for_something_else_is_refused(board, params, message):
    with pytest.raises(InputError, match=message):
        BoardEngine(params, board.port)


def test_another_protocol_version_is_refused(board, monkeypatch):
    monkeypatch.setattr(protocol, "VERSION", 2)
    with pytest.raises(ToolError, match="speaks protocol version 1"):
        BoardEngine(TINY, board.port)


def test_version_1_on_the_wire(board):
    """A board that an earlier release built speaks these very bytes, so they never change."""
    hello, word = "0101 0700", "0102 0800 000080000100 00"
    identity = "0181 0700 04 08000000 0700 0200 0300 01 02 0200 01 001bb700 6c37bea5622d949c"
    listed = "0182 0800 01 0100 00000000000000 00 0100"
    assert protocol.frame(protocol.HELLO, 7).hex() == "7e0101070089447bd77e"
    ignored = ["0202 0900 00000000000000", "0103 0900 00000000000000", "0102 0900 0000"]
    with serial.Serial(board.port, timeout=10) as link:
        link.reset_input_buffer()
        for text in hello, *ignored, word:
            version, kind, tag, _, *payload = bytes.fromhex(text)
            link.write(protocol.frame(kind, tag, bytes(payload), version))
        deframer, frames = protocol.Deframer(), []
        while len(frames) < 2:
            data = link.read(1)
            assert data, "no answer"
            frames += [frame for frame in deframer.feed(data) if frame.tag in (7, 8, 9)]
    bodies = [bytes([f.version, f.kind, f.tag, 0]) + f.payload for f in frames]
    assert bodies[0] == bytes.fromhex(identity)
    assert bodies[1][:-4] == bytes.fromhex(listed)


def test_a_user_starts_the_virtual_board(rslist, board):
    arguments = command("virtual-board", *TINY_FLAGS.split())
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        port = process.stdout.readline().strip()
        done = rslist(
            f"decode {TINY_FLAGS} --engine board --json --port",
            port,
            stdin=as_text([[0] * 6 + [1]]),
        )
        process.send_signal(signal.SIGINT)
    assert done.rows[0]["list"][0]["codeword"] == [0] * 7 and done.rows[0]["cycles"] > 0
    assert process.returncode == 130
    gone = rslist(f"decode {TINY_FLAGS} --engine board --port /no/such/port")
    assert gone.status == 2 and "cannot open /no/such/port" in gone.err
