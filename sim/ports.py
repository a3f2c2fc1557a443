"""Driving a simulated decoder's three streams. `native` and `compiled` each have a simulator."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import astuple, dataclass

from ..model.errors import ToolError
from ..model.ports.bus import Beat, Transfer
from ..model.ports.format import Answer, OutputPacket, PortFormat


@dataclass(frozen=True)
class Traffic:
    """The percentage of cycles in which each stream's source or sink pauses, at random."""

    input_gaps: int = 0
    codeword_stalls: int = 0
    status_stalls: int = 0
    seed: int = 0


@dataclass(frozen=True)
class Reply:
    """All that the decoder sent for one packet."""

    #: The codewords, in the order in which they came.
    packets: list[OutputPacket]
    status: int
    #: The cycles on which the packet's first beat went in, and its status came out.
    began: int
    ended: int

    @property
    def answer(self) -> Answer:
        """With the codewords sorted, as the model gives them."""
        return Answer(sorted(self.packets), self.status)


class Ports(ABC):
    """A running simulation. A call that runs cycles returns the replies that end in them.

    Every cycle is checked: a stalled output holds still, and each status comes within the
    design's worst-case latency. A breach raises ToolError.
    """

    def __init__(self, port_format: PortFormat) -> None:
        self._format, self._bus = port_format, port_format.bus
        #: A `tdata` goes to and from the simulator as so many numbers of 64 bits, the lowest first.
        self._limbs = -(-self._bus.data_bits // 64)
        #: `m_axis_tkeep` inside a packet; 0 if there is no such port.
        self._all_lanes = (2**self._bus.lanes - 1) * self._bus.has_keep
        self._began: deque[int] = deque()
        self._packets: list[OutputPacket] = []
        self._ended: list[Reply] = []

    def send(self, beats: Sequence[Beat]) -> list[Reply]:
        """Run until these symbols are accepted."""
        self.offer(beats)
        return self._do("send")

    def replies(self, packets: Iterable[Sequence[Beat]]) -> Iterator[Reply]:
        """Send these packets back to back, and run until each has its reply."""
        for beats in packets:
            yield from self.send(beats)
        yield from self.drain()

    def offer(self, beats: Sequence[Beat]) -> None:
        """Line these symbols up at the input, to go in whenever the simulation next runs."""
        self.offer_transfers(self._bus.transfers(beats))

    def offer_transfers(self, transfers: Iterable[Transfer]) -> None:
        """The same for whole beats, whose `tkeep` may be any."""
        numbers = []
        for data, user, last, keep in transfers:
            numbers += [int(user), int(last), keep, *self._in_limbs(data)]
        self._do("offer", *numbers)

    def drain(self) -> list[Reply]:
        """Run until every packet that went in up to its `tlast` has its status."""
        return self._do("drain")

    def wait(self, cycles: int) -> list[Reply]:
        """Run for this many cycles."""
        return self._do("wait", cycles)

    def stall(self, cycles: int) -> None:
        """Take no output for this many cycles from now."""
        self._do("stall", cycles)

    def set_traffic(self, traffic: Traffic) -> None:
        """Pause the streams like this from now on."""
        self._do("traffic", *astuple(traffic))

    def reset(self) -> None:
        """Hold `rst` high for one cycle. Packets still inside, or lined up, are forgotten."""
        self._do("reset")
        self._began.clear()
        self._packets = []

    @abstractmethod
    def close(self) -> None:
        """End the simulation."""

    @abstractmethod
    def _run(self, command: str, numbers: Sequence[int]) -> None:
        """Carry out a command of ports.cpp, and pass its events to `_event`."""

    def _do(self, command: str, *numbers: int) -> list[Reply]:
        self._run(command, numbers)
        replies, self._ended = self._ended, []
        return replies

    def _in_limbs(self, data: int) -> list[int]:
        return [(data >> 64 * i) % 2**64 for i in range(self._limbs)] if self._limbs > 1 else [data]

    def _symbols(self, keep: int, limbs: list[int]) -> list[int]:
        """Those of a packet on `m_axis`, from its last `tkeep` and all its `tdata`."""
        bus = self._bus
        if bus.lanes == 1:
            return limbs
        groups = (limbs[i : i + self._limbs] for i in range(0, len(limbs), self._limbs))
        beats = [sum(limb << 64 * i for i, limb in enumerate(group)) for group in groups]
        used = keep.bit_length() if bus.has_keep else (self._format.sent_length - 1) % bus.lanes + 1
        if beats[-1] >> used * bus.lane_bits or (bus.has_keep and keep != 2**used - 1):
            raise ToolError("the simulated hardware failed: a spare lane was not empty")
        symbols = [symbol for beat in beats for symbol in bus.split(beat, bus.lanes)]
        return symbols[: len(symbols) - bus.lanes + used]

    def _event(self, kind: str, numbers: list[int]) -> None:
        if kind == "began":
            self._began.append(numbers[0])
        elif kind == "codeword":
            self._packets.append((numbers[0], self._symbols(numbers[1], numbers[2:])))
        else:
            status, cycle = numbers
            self._ended.append(Reply(self._packets, status, self._began.popleft(), cycle))
            self._packets = []
