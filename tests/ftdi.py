"""A simulated board behind a model of an FTDI chip and its Linux driver, in simulated time.

Time passes in USB frames of 1 ms, and only while the host waits. What the host writes leaves in
the next frame, and what the driver receives reaches the host a frame later.
"""

import subprocess

from rslist.boards.link.virtual import DIVISOR, STARTUP_CYCLES, board_simulator

#: The chip sends full packets at once, and a short one when its latency timer runs out. The driver
#: hands over a read only when that is full, or ends with a short packet.
PACKET_BYTES, PACKETS_A_READ = 62, 8
#: What the driver takes from a program before it makes that wait.
WRITE_BYTES = 4096


class FtdiPort:
    """Stands in for `serial.Serial`. `clock` is the board's, as a share of what it should be."""

    def __init__(self, params, baud, *, low_latency=True, clock=1.0):
        self._bytes_a_frame, self._can_hurry = baud // 10_000, low_latency
        period = DIVISOR * clock
        self.cycles_a_frame = round(10 * period * self._bytes_a_frame)
        arguments = map(str, (period, STARTUP_CYCLES, 0, self.cycles_a_frame))
        self._board = subprocess.Popen(
            [board_simulator(params), *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self._board.stdout.readline()
        self._latency, self._timer = 16, 0
        self._written = self._leaving = self._in_chip = self._arriving = self._readable = b""
        self.milliseconds = self.sent = self.received = 0

    def set_low_latency_mode(self, on):
        if not self._can_hurry:
            raise NotImplementedError
        self._latency = 1 if on else 16

    @property
    def in_waiting(self):
        return len(self._readable)

    def write(self, data):
        self._written += data
        while len(self._written) + len(self._leaving) > WRITE_BYTES:
            self._frame()

    def read(self, count):
        if count and not self._readable:
            self._frame()
        data, self._readable = self._readable[:count], self._readable[count:]
        return data

    def close(self):
        self._board.communicate()

    def _frame(self):
        wire, rest = self._leaving[: self._bytes_a_frame], self._leaving[self._bytes_a_frame :]
        self._leaving, self._written = rest + self._written, b""
        print(len(wire), *wire, file=self._board.stdin, flush=True)
        count, *answer = map(int, self._board.stdout.readline().split())
        self.milliseconds, self._timer = self.milliseconds + 1, self._timer + 1
        self.sent, self.received = self.sent + len(wire), self.received + count

        before = len(self._in_chip) // PACKET_BYTES
        self._in_chip += bytes(answer)
        if len(self._in_chip) // PACKET_BYTES > before:
            self._timer = 0
        ready = len(self._in_chip)
        if self._timer < self._latency:
            ready -= ready % (PACKET_BYTES * PACKETS_A_READ)
        else:
            self._timer = 0
        self._readable += self._arriving
        self._arriving, self._in_chip = self._in_chip[:ready], self._in_chip[ready:]
