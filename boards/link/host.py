"""The host's side of the serial link: the `board` engine."""

import os
import time
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import serial

from ...model.codes.code import Word
from ...model.codes.soft_word import Reliabilities, paired
from ...model.decoding.parameters import Parameters
from ...model.decoding.results import Result
from ...model.errors import InputError, ToolError
from ...model.sizing.limits import check_hardware
from ...sim.engines import CheckedWords, Engine, hardware_result
from ...tools.run import Progress, quiet
from . import protocol
from .protocol import Frame, Identity

DEFAULT_TIMEOUT = 2.0
#: How often a request is sent with no good answer before the host gives up.
ATTEMPTS = 5


@dataclass
class _Request:
    number: int
    word: Word
    tag: int = 0
    attempts: int = 0
    result: Result | None = None


class BoardEngine(Engine):
    """A board on a serial port, running a bitstream that `build` made for the same parameters.

    Decoding keeps no state on the board, so recovery is simple: a request whose answer does not
    come whole is sent again under a new tag, and answers to old tags are ignored.

    Args:
        params: The decoder that the bitstream was built for; any other is refused.
        port: The serial port, such as "/dev/ttyUSB0".
        baud: The rate that the bitstream was built for.
        timeout: The seconds to wait for an answer, on top of its time on the wire.
        progress: Called with a line of text when a request has to be sent again.
    """

    def __init__(
        self,
        params: Parameters,
        port: str,
        *,
        baud: int = protocol.DEFAULT_BAUD,
        timeout: float = DEFAULT_TIMEOUT,
        progress: Progress = quiet,
    ) -> None:
        super().__init__(params)
        check_hardware(params)
        protocol.check_carried(params)
        if baud <= 0 or not 0 < timeout <= 3600:
            raise InputError("the baud rate must be positive, and the timeout up to 3600 seconds")
        self._port, self._progress = port, progress
        self._patience = timeout + 10 * protocol.longest_reply(params) / baud
        self._deframer = protocol.Deframer()
        self._frames: deque[Frame] = deque()
        self._tag = int.from_bytes(os.urandom(2))  # unlike any that an earlier run left unanswered
        try:
            self._link = serial.Serial(port, baud, timeout=0.02, write_timeout=self._patience)
        except (OSError, ValueError, OverflowError) as error:
            code = getattr(error, "errno", None)
            raise ToolError(f"cannot open {port}: {os.strerror(code) if code else error}") from None
        try:
            self._window = self._greet().window
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._link.close()

    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None
    ) -> Iterator[Result]:
        source = CheckedWords(self.params, paired(words, reliabilities))
        waiting: deque[_Request] = deque()
        for number, (word,) in enumerate(source):
            waiting.append(_Request(number, word))
            self._send(waiting[-1])
            if len(waiting) == self._window:
                yield self._oldest_result(waiting)
        while waiting:
            yield self._oldest_result(waiting)
        source.raise_any_error()

    def _greet(self) -> Identity:
        for _ in range(ATTEMPTS - 2):
            tag = self._write(protocol.HELLO, b"")
            deadline = time.monotonic() + self._patience
            while reply := self._read(deadline):
                if (reply.kind, reply.tag) == (protocol.HELLO | protocol.REPLY, tag):
                    return self._accept(reply)
        raise ToolError(
            f"timed out with no answer from a board on {self._port}: check that it is programmed "
            f"(rslist program), that this is its port, and that it was built for "
            f"{self._link.baudrate} baud"
        )

    def _accept(self, hello: Frame) -> Identity:
        if hello.version != protocol.VERSION:
            raise ToolError(
                f"the board on {self._port} speaks protocol version {hello.version}, and this "
                f"rslist version {protocol.VERSION}: upgrade rslist, or build the bitstream again"
            )
        board, params = Identity.unpack(hello.payload), self.params
        reach = params.radius, params.multiplicity, params.list_size
        if board.fingerprint != protocol.fingerprint(params.code):
            same_size = (board.field, board.n, board.k) == (
                params.code.field.order,
                params.code.n,
                params.code.k,
            )
            other = " with another polynomial, roots or symbol order" if same_size else ""
            raise InputError(
                f"the bitstream on {self._port} is for another code, {board}{other}; "
                f"not for {params}"
            )
        if (board.radius, board.multiplicity, board.list_size) != reach:
            raise InputError(
                f"the bitstream on {self._port} is for {board}, not for {params}: "
                f"use --radius {board.radius} --multiplicity {board.multiplicity}"
            )
        return board

    def _oldest_result(self, waiting: deque[_Request]) -> Result:
        oldest = waiting[0]
        deadline = time.monotonic() + self._patience
        while oldest.result is None:
            reply = self._read(deadline)
            asked = next((r for r in waiting if reply and r.tag == reply.tag), None)
            if reply and not (asked and self._take(asked, reply)):
                continue
            # The board answers in order, so an answer to a later request shows this one lost.
            if asked is None or 0 < (asked.tag - oldest.tag) % 2**16 < 2**15:
                self._resend(oldest)
            deadline = time.monotonic() + self._patience
        waiting.popleft()
        return oldest.result

    def _take(self, request: _Request, reply: Frame) -> bool:
        if (reply.version, reply.kind) != (protocol.VERSION, protocol.DECODE | protocol.REPLY):
            return False
        try:
            found = protocol.unpack_list(self.params.code, reply.payload)
        except ValueError:
            return False
        request.result = hardware_result(self.params, request.word, *found)
        return True

    def _resend(self, request: _Request) -> None:
        if request.attempts == ATTEMPTS:
            raise ToolError(
                f"timed out: the board on {self._port} gave no good answer for word "
                f"{request.number} in {ATTEMPTS} tries. Check the cable, or raise --timeout"
            )
        self._progress(f"no good answer for word {request.number}: sending it again")
        self._send(request)

    def _send(self, request: _Request) -> None:
        request.attempts += 1
        request.tag = self._write(
            protocol.DECODE, protocol.pack_word(self.params.code, request.word)
        )

    def _write(self, kind: int, payload: bytes) -> int:
        self._tag = (self._tag + 1) % 2**16
        try:
            self._link.write(protocol.frame(kind, self._tag, payload))
        except OSError as error:
            raise ToolError(f"lost the board on {self._port}: {error}") from None
        return self._tag

    def _read(self, deadline: float) -> Frame | None:
        """The next undamaged frame, or None at the deadline."""
        while not self._frames and time.monotonic() < deadline:
            try:
                data = self._link.read(max(1, self._link.in_waiting))
            except OSError as error:
                raise ToolError(f"lost the board on {self._port}: {error}") from None
            self._frames.extend(self._deframer.feed(data))
        return self._frames.popleft() if self._frames else None
