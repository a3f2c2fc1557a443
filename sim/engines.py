"""Every way to decode words, behind one interface."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable, Iterator
from typing import Self

from ..hdl.formats import SOFT_STATUS, STATUS
from ..model.codes.code import Word
from ..model.codes.soft_word import Reliabilities, paired
from ..model.decoding.decoder import decode
from ..model.decoding.parameters import Parameters
from ..model.decoding.results import Match, Result, ScoredMatch, SoftResult
from ..model.decoding.soft import scored_match
from ..model.errors import ToolError
from ..model.inputs import choice, instance
from ..model.sizing.limits import check_hardware
from ..tools.run import Progress, quiet
from .compiled import CompiledPorts
from .native import AmaranthPorts
from .ports import Ports, Reply, word_packet
from .verilator import compiler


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
        two-dimensional arrays.

        Hardware works on several words at once, so it reads a few ahead of its results. If
        `words` raises, or holds a bad word, the results before that one still come first.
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
        return (decode(self.params, word) for word in paired(words, reliabilities))


class SimulatedEngine(Engine):
    """The hardware in a simulator. The host frames the words and sorts what comes back."""

    def __init__(self, params: Parameters, ports: Ports) -> None:
        super().__init__(params)
        self._ports = ports

    def decode(
        self, words: Iterable[Word], reliabilities: Reliabilities = None
    ) -> Iterator[Result]:
        self._ports.drain()  # what an abandoned call left inside
        inside: deque[Word] = deque()
        previous = 0

        def results(replies: list[Reply]) -> Iterator[Result]:
            nonlocal previous
            for reply in replies:
                cycles, previous = reply.ended + 1 - max(reply.began, previous), reply.ended + 1
                yield hardware_result(
                    self.params, inside.popleft(), reply.packets, reply.status, cycles
                )

        source = CheckedWords(self.params, paired(words, reliabilities))
        for word in source:
            inside.append(word)
            yield from results(self._ports.send(word_packet(self.params, word)))
        yield from results(self._ports.drain())
        source.raise_any_error()

    def close(self) -> None:
        self._ports.close()


class CheckedWords:
    """The words up to the first error, which waits until those before it have their results."""

    def __init__(self, params: Parameters, words: Iterable[Word]) -> None:
        self._words = map(params.check_word, words)
        self._error: Exception | None = None

    def __iter__(self) -> Iterator[list[int | None]]:
        try:
            yield from self._words
        except Exception as error:
            self._error = error

    def raise_any_error(self) -> None:
        if self._error is not None:
            raise self._error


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
        found = None, listed, count, bool(flags["tie"]), cycles
        return SoftResult(*found, threshold=params.threshold, trial=trial)
    matches = sorted(Match(d, c, params.code.message(c)) for d, c in packets[:count])
    return Result(
        radius, matches[:1] if params.best else matches, count, bool(flags["tie"]), cycles
    )


def open_engine(params: Parameters, name: str = "rtl", progress: Progress = quiet) -> Engine:
    """`model`; `amaranth`, the hardware in Amaranth's simulator; or `rtl`, its Verilog compiled.

    Without a C++ compiler, `rtl` tells `progress` so and uses Amaranth's simulator.

    Args:
        params: The decoder.
        name: "rtl", "amaranth" or "model".
        progress: Called with a line of text when long work begins.
    """
    if choice(name, ("rtl", "amaranth", "model"), "engine") == "model":
        return ModelEngine(params)
    check_hardware(params)
    if name == "rtl":
        if compiler():
            return SimulatedEngine(params, CompiledPorts(params, progress))
        progress("no C++ compiler was found: using Amaranth's simulator, which is far slower")
    return SimulatedEngine(params, AmaranthPorts(params))
