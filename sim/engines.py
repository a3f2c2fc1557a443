"""Every way to decode words, behind one interface."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Self

from ..model.codes.code import Word
from ..model.codes.soft_word import Reliabilities, Seconds, paired
from ..model.decoding.frames import decode_frame, frames_of
from ..model.decoding.parameters import Parameters
from ..model.decoding.results import Result
from ..model.inputs import choice, instance
from ..model.ports.format import Answer, Beat
from ..model.sizing.limits import check_hardware
from ..tools.run import Progress, checked_progress, quiet
from .compiled import CompiledPorts
from .native import AmaranthPorts
from .ports import Ports
from .verilator import lacking

#: What a decoder sent for a packet, and the cycles that the packet took.
TimedAnswer = tuple[Answer, int]


class Engine(ABC):
    """Decodes words with the model, a simulator or a board, all with the same results.

    Get one from `open_engine` or `BoardEngine`. Use it in a `with` block, or `close` it.
    """

    #: The decoder.
    params: Parameters

    def __init__(self, params: Parameters) -> None:
        self.params = instance(params, Parameters, "the decoder")

    @abstractmethod
    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None, seconds: Seconds = None
    ) -> Iterator[Result]:
        """A `Result` for each word, in order. Words are read only as results are asked for.

        A soft decoder takes `SoftWord`s, or a row of `reliabilities` for each word. Both may be
        two-dimensional arrays. With `interleave=d`, every d words in a row are one frame.

        Hardware works on several words at once, so it reads a few ahead of its results. If
        `words` raises, or holds a bad word, the results before that one still come first.

        Args:
            words: Each of n symbols, with None for an erasure.
            reliabilities: For a soft decoder, how sure each symbol is; larger is surer.
            seconds: With those, each symbol's second choice.
        """

    def close(self) -> None:  # noqa: B027
        """End the simulator, or close the serial port."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


class ModelEngine(Engine):
    """The Python model, which counts no cycles."""

    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None, seconds: Seconds = None
    ) -> Iterator[Result]:
        frames = frames_of(self.params, paired(words, reliabilities, seconds))
        return (result for frame in frames for result in decode_frame(self.params, frame))


class HardwareEngine(Engine):
    """Turns words into packets for a decoder's ports, and its answers into results."""

    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None, seconds: Seconds = None
    ) -> Iterator[Result]:
        ports = self.params.kind.ports
        frames = frames_of(self.params, paired(words, reliabilities, seconds))
        unanswered: deque[Sequence[Word]] = deque()
        error = None

        def packets() -> Iterator[list[Beat]]:
            nonlocal error
            try:
                for frame in frames:
                    unanswered.append(frame)
                    yield ports.packet(frame)
            except Exception as raised:  # it waits until the earlier words have their results
                error = raised

        for answer, cycles in self._answers(packets()):
            yield from ports.results(unanswered.popleft(), answer, cycles)
        if error is not None:
            raise error

    @abstractmethod
    def _answers(self, packets: Iterator[list[Beat]]) -> Iterator[TimedAnswer]:
        """The hardware's answer to each packet, in order."""


class SimulatedEngine(HardwareEngine):
    """A packet's cycles run to its status from its first beat, or a later previous status."""

    def __init__(self, params: Parameters, ports: Ports) -> None:
        super().__init__(params)
        self._ports = ports

    def _answers(self, packets: Iterator[list[Beat]]) -> Iterator[TimedAnswer]:
        self._ports.drain()  # what an abandoned call left inside
        previous = 0
        for reply in self._ports.replies(packets):
            yield reply.answer, reply.ended + 1 - max(reply.began, previous)
            previous = reply.ended + 1

    def close(self) -> None:
        self._ports.close()


def open_engine(params: Parameters, name: str = "rtl", progress: Progress | None = quiet) -> Engine:
    """An `Engine` that runs this decoder in a simulator, or in the model.

    Args:
        params: The decoder.
        name: "rtl" for its Verilog, compiled by Verilator and kept for next time; "amaranth" for
            the hardware in Amaranth's simulator; or "model". Without a C++ compiler or Verilator,
            "rtl" tells `progress` so and acts as "amaranth", which is far slower.
        progress: Called with a line of text when long work begins.
    """
    progress = checked_progress(progress)
    if choice(name, ("rtl", "amaranth", "model"), "engine") == "model":
        return ModelEngine(params)
    check_hardware(params)
    built = params.kind.ports.hosted
    built = built.replace(best=built.best or params.best)
    if name == "rtl":
        if (cause := lacking()) is None:
            return SimulatedEngine(params, CompiledPorts(built, progress))
        progress(f"{cause}: using Amaranth's simulator, which is far slower")
    return SimulatedEngine(params, AmaranthPorts(built))
