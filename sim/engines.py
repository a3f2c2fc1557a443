"""Every way to decode words, behind one interface."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Self

from ..hdl.formats import FRAME_STATUS, SOFT_STATUS, STATUS
from ..model.codes.code import Word
from ..model.codes.soft_word import Reliabilities, paired
from ..model.decoding.frames import decode_frame, frame_results, frames_of, join_frame, split_frame
from ..model.decoding.parameters import Parameters
from ..model.decoding.results import Match, Result, ScoredMatch, SoftResult
from ..model.decoding.soft import scored_match
from ..model.errors import ToolError
from ..model.inputs import choice, instance
from ..model.sizing.limits import check_hardware
from ..tools.run import Progress, quiet
from .compiled import CompiledPorts
from .native import AmaranthPorts
from .ports import Beat, Ports, Reply, word_packet
from .verilator import lacking


class Engine(ABC):
    """Decodes words. Use it in a `with` block, or `close` it."""

    def __init__(self, params: Parameters) -> None:
        self.params = instance(params, Parameters, "the decoder")

    @abstractmethod
    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None
    ) -> Iterator[Result]:
        """A result for each word, in order.

        A soft decoder takes `SoftWord`s, or a row of `reliabilities` for each word. Both may be
        two-dimensional arrays. With `interleave`, each so many words in a row are a frame.

        Hardware works on several words at once, so it reads a few ahead of its results. If
        `words` raises, or holds a bad word, the results before that one still come first.

        Args:
            words: Each of n symbols, with None for an erasure.
            reliabilities: For a soft decoder, how sure each symbol is; larger is surer.
        """

    def close(self) -> None:  # noqa: B027
        """Let go of the simulator or the port."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


class ModelEngine(Engine):
    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None
    ) -> Iterator[Result]:
        frames = frames_of(self.params, paired(words, reliabilities))
        return (result for frame in frames for result in decode_frame(self.params, frame))


class SimulatedEngine(Engine):
    """The hardware in a simulator. The host frames the words and sorts what comes back."""

    def __init__(self, params: Parameters, ports: Ports) -> None:
        super().__init__(params)
        self._ports = ports

    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None
    ) -> Iterator[Result]:
        self._ports.drain()  # what an abandoned call left inside
        inside: deque[Sequence[Word]] = deque()
        previous = 0

        def results(replies: list[Reply]) -> Iterator[Result]:
            nonlocal previous
            for reply in replies:
                cycles, previous = reply.ended + 1 - max(reply.began, previous), reply.ended + 1
                yield from hardware_results(
                    self.params, inside.popleft(), reply.packets, reply.status, cycles
                )

        source = CheckedWords(self.params, paired(words, reliabilities))
        for block in source:
            inside.append(block)
            yield from results(self._ports.send(block_packet(self.params, block)))
        yield from results(self._ports.drain())
        source.raise_any_error()

    def close(self) -> None:
        self._ports.close()


class CheckedWords:
    """The words of each packet, up to the first error.

    That waits until those before it have their results.
    """

    def __init__(self, params: Parameters, words: Iterable[Word]) -> None:
        self._words = frames_of(params, words)
        self._error: Exception | None = None

    def __iter__(self) -> Iterator[list[list[int | None]]]:
        try:
            yield from self._words
        except Exception as error:
            self._error = error

    def raise_any_error(self) -> None:
        if self._error is not None:
            raise self._error


def block_packet(params: Parameters, block: Sequence[Word]) -> list[Beat]:
    """The beats of a frame's words, or of a lone word."""
    return word_packet(params, join_frame(block) if params.interleave else block[0])


def hardware_results(
    params: Parameters,
    block: Sequence[Word],
    packets: list[tuple[int, list[int]]],
    status: int,
    cycles: int,
) -> list[Result]:
    """The results for one packet's words, which share its cycles. A frame needs a `best` core."""
    if params.interleave is None:
        return [hardware_result(params, block[0], packets, status, cycles)]
    flags, depth = FRAME_STATUS.from_bits(status), params.depth
    if flags["wrong_length"] or flags["outside_field"] or len(packets) != 1:
        raise ToolError(f"the hardware refused a good frame, with status {status:#x}")
    ((corrected, frame),) = packets
    words = enumerate(split_frame(frame, depth))
    results = frame_results(
        params, block, [None if flags["failed"] >> i & 1 else w for i, w in words]
    )
    changed = sum(match.distance for result in results for match in result.matches)
    if corrected != changed:
        raise ToolError(f"the hardware counted {corrected} corrections and made {changed}")
    return [replace(result, cycles=(cycles + i) // depth) for i, result in enumerate(results)]


def hardware_result(
    params: Parameters, word: Word, packets: list[tuple[int, list[int]]], status: int, cycles: int
) -> Result:
    """A word's result from what the hardware sent, all of it or (with `best`) the nearest."""
    flags = STATUS.from_bits(status % 2**STATUS.size)
    count = flags["count"]
    radius = params.radius_with(sum(symbol is None for symbol in word))
    refused = flags["wrong_length"] or flags["outside_field"]
    if refused or flags["too_many_erasures"] != (radius is None):
        raise ToolError(f"the hardware refused a good word, with status {status:#x}")
    if len(packets) != count and not (params.best and len(packets) == 1):
        raise ToolError(f"the hardware counted {count} codewords and sent {len(packets)}")
    if params.soft:
        scored = (scored_match(params.code, word, c, score) for score, c in packets[:count])
        listed = sorted(scored, key=ScoredMatch.place)
        trial = SOFT_STATUS.from_bits(status)["trial"] if count else None
        found = None, listed[:1] if params.best else listed, count, bool(flags["tie"]), cycles
        return SoftResult(*found, threshold=params.threshold, trial=trial)
    matches = sorted(Match(d, c, params.code_for(word).message(c)) for d, c in packets[:count])
    return Result(
        radius, matches[:1] if params.best else matches, count, bool(flags["tie"]), cycles
    )


def open_engine(params: Parameters, name: str = "rtl", progress: Progress = quiet) -> Engine:
    """`model`; `amaranth`, the hardware in Amaranth's simulator; or `rtl`, its Verilog compiled.

    Without a C++ compiler or Verilator, `rtl` tells `progress` so and uses Amaranth's simulator.

    Args:
        params: The decoder.
        name: "rtl", "amaranth" or "model".
        progress: Called with a line of text when long work begins.
    """
    if choice(name, ("rtl", "amaranth", "model"), "engine") == "model":
        return ModelEngine(params)
    check_hardware(params)
    # Only with `best` does a frame leave when some of its words fail.
    design = params.replace(best=True) if params.interleave else params
    if name == "rtl":
        if (cause := lacking()) is None:
            return SimulatedEngine(params, CompiledPorts(design, progress))
        progress(f"{cause}: using Amaranth's simulator, which is far slower")
    return SimulatedEngine(params, AmaranthPorts(design))
