"""Cycle counts of the simulated hardware."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import cycle, islice
from math import ceil
from statistics import mean
from typing import NamedTuple

from ..model.codes.code import Word
from ..model.codes.sample_words import noisy_blocks
from ..model.decoding.frames import join_frame
from ..model.decoding.parameters import Parameters
from ..model.errors import ToolError
from ..model.sizing.design import design_of
from ..tools.run import Progress, quiet
from .compiled import CompiledPorts
from .ports import Reply

#: The packets that are sent alone, to average their latencies. It is a choice: more would only
#: steady a figure that varies with where the errors lie.
LONE_PACKETS = 5


@dataclass(frozen=True)
class Cycles:
    """Measured cycles, on words with as many errors as the radius unless said otherwise."""

    #: Cycles a word, with the pipeline full.
    sustained: float
    #: Sustained cycles a word, for several numbers of errors.
    by_errors: dict[int, float]
    #: Of those, the cycles in which the FIA waits for another stage.
    waiting: dict[int, float]
    #: Sustained cycles a word, for one erasure and some more, each with the errors that it leaves
    #: room for. Empty if the decoder takes no erasures.
    by_erasures: dict[int, float]
    #: Sustained cycles a trial, on noise that never decodes. None if all the noise decoded.
    per_trial: float | None
    #: From a lone packet's first symbol to its status.
    latency: float
    #: Of the cycles that a core spends on a word, those in which each part is at work.
    stages: dict[str, float]
    #: The share of the FIA's multiplier-cycles that the algorithm needs, where that is counted.
    useful: float | None


def measure_cycles(params: Parameters, words: int, progress: Progress = quiet) -> Cycles:
    """Each sustained figure is over this many words, or on noise over this many trials."""
    radius, beats = params.radius, params.kind.ports.beats
    sample = _noisy_packets(params, radius, LONE_PACKETS)
    with closing(CompiledPorts(params, progress)) as ports:
        progress("counting cycles")
        lone = [reply for packet in sample for reply in ports.replies([beats(packet)])]
        errors = sorted({0, radius // 4, radius // 2, 3 * radius // 4, radius, radius + 1})
        meter = _Meter(ports, params, words)
        runs = {count: meter.on_errors(count) for count in errors}
        spare = params.code.n - params.code.k
        counts = {max(1, spare * quarters // 4) for quarters in range(4)}
        erasures = () if params.no_erasures else sorted(counts)
        erased = {e: meter.on_errors(params.radius_with(e) or 0, e).cycles for e in erasures}
        noise = _Meter(ports, params, words, params.trials).on_noise()
    sustained = runs[radius].cycles
    needed = [params.kind.useful_multiplications(packet) for packet in sample]
    available = 2 * design_of(params).lanes * params.cores * sustained  # two multipliers a lane
    return Cycles(
        sustained=sustained,
        by_errors={count: run.cycles for count, run in runs.items()},
        waiting={e: run.busy["fia_starved"] + run.busy["fia_blocked"] for e, run in runs.items()},
        by_erasures=erased,
        per_trial=noise and noise.cycles / params.trials,
        latency=mean(reply.ended + 1 - reply.began for reply in lone),
        stages=runs[radius].busy,
        useful=None if None in needed else mean(count or 0 for count in needed) / available,
    )


def _noisy_packets(params: Parameters, errors: int, count: int) -> list[list[int]]:
    return list(map(join_frame, noisy_blocks(params.code, params.depth, errors, count)))


class _Run(NamedTuple):
    replies: list[Reply]
    #: Cycles a word, from port to port.
    cycles: float
    #: The cycles in which each part of a core is at work on a word.
    busy: dict[str, float]


class _Meter:
    """Times a stream of packets, leaving out a margin at each end, of what the cores can hold.

    It times enough packets for `count` trials, if each word takes `trials` of them.
    """

    def __init__(
        self, ports: CompiledPorts, params: Parameters, count: int, trials: int = 1
    ) -> None:
        self._ports, self._params, cores = ports, params, params.cores
        self._timed = ceil(count / (trials * cores * params.depth)) * cores
        self._margin = ceil(design_of(params).packet_slots / trials) * cores
        self._total = self._timed + 2 * self._margin + cores

    def on_errors(self, errors: int, erasures: int = 0) -> _Run:
        packets = _noisy_packets(self._params, errors, self._total)
        run = self._run([[*[None] * erasures, *packet[erasures:]] for packet in packets])
        certain = self._params.radius_with(0) or 0  # past it, a frame may fail
        if not erasures and errors <= certain and not all(map(self._decoded, run.replies)):
            raise ToolError(f"the hardware missed a codeword at {errors} errors")
        return run

    def on_noise(self) -> _Run | None:
        """Noise that happens to decode is left out, and the rest is sent again."""
        packets = _noisy_packets(self._params, self._params.code.n, self._total)
        run = self._run(packets)
        failing = [each for each, reply in zip(packets, run.replies) if not self._decoded(reply)]
        if len(failing) == len(packets):
            return run
        return self._run(list(islice(cycle(failing), self._total))) if failing else None

    def _decoded(self, reply: Reply) -> bool:
        return self._params.kind.ports.unpack_status(reply.status)["count"] > 0

    def _run(self, packets: Sequence[Word]) -> _Run:
        params, margin, timed = self._params, self._margin, self._timed
        replies: list[Reply] = []
        samples = []  # of the activity counts, as the timed packets begin and end
        for number, packet in enumerate(packets):
            replies += self._ports.send(params.kind.ports.beats(packet))
            if number in (2 * margin, 2 * margin + timed):
                samples.append(self._ports.activity())
        replies += self._ports.drain()
        words = timed * params.depth
        cycles = (replies[margin + timed].ended - replies[margin].ended) / words
        before, after = samples
        busy = {name: (after[name] - before[name]) * params.cores / words for name in before}
        return _Run(replies, cycles, busy)
