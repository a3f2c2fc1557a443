"""The decoder in Amaranth's simulator, where every step of the FIA can be watched."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from random import Random
from typing import Any

from amaranth import ClockDomain, Fragment, Module
from amaranth.sim import Simulator

from ..hdl.decoder import Decoder, first_core
from ..hdl.lib.checks import Target
from ..model.decoding.parameters import Parameters
from ..model.errors import ToolError
from ..model.ports.bus import Transfer
from ..model.sizing.design import design_of
from .ports import Ports


class AmaranthPorts(Ports):
    """The same bench as ports.cpp, for which it needs no compiler.

    `watch` is called on every cycle, with the simulator's context, the cycle and the first core.
    `vcd` is a file for the waveform.
    """

    def __init__(
        self,
        params: Parameters,
        *,
        watch: Callable[[Any, int, Any], None] | None = None,
        vcd: Path | None = None,
    ) -> None:
        super().__init__(params.kind.ports)
        self._watch = watch
        self._limit = design_of(params).worst_latency
        self._decoder = Decoder(params)
        self._random, self._pauses = Random(0), [0, 0, 0]
        self._cycle = self._stalled_until = 0
        self._resetting = False
        self._forget()

        m = Module()
        self._domain: Any = ClockDomain("sync")
        m.domains.sync = self._domain
        m.submodules.decoder = self._decoder
        self._simulator = Simulator(Fragment.get(m, Target(checks=True)))
        self._simulator.add_clock(1e-8)
        self._simulator.add_testbench(self._bench)
        self._open = ExitStack()
        if vcd is not None:
            self._open.enter_context(self._simulator.write_vcd(str(vcd)))

    def close(self) -> None:
        self._open.close()

    def _forget(self) -> None:
        """Set the state that a reset clears. ports.cpp explains it."""
        self._beats: deque[Transfer] = deque()
        self._codeword: list[Transfer] = []
        self._held: list[object] = [None, None]
        self._early: Transfer | None = None
        self._pending = self._waited = 0
        self._offering = self._mid_packet = False

    def offer_transfers(self, transfers: Iterable[Transfer]) -> None:
        self._beats.extend(transfers)

    def _run(self, command: str, numbers: Sequence[int]) -> None:
        if command == "stall":
            self._stalled_until = self._cycle + numbers[0]
        elif command == "traffic":
            *self._pauses, seed = numbers
            self._random.seed(seed)
        elif command == "wait":
            for _ in range(numbers[0]):
                self._tick()
        elif command == "reset":
            self._resetting = True
            self._tick()
            self._forget()
        while (command == "send" and self._beats) or (command == "drain" and self._pending):
            self._tick()

    def _tick(self) -> None:
        """Run `_bench` for one cycle."""
        cycle = self._cycle
        try:
            while self._cycle == cycle:
                self._simulator.advance()
        except AssertionError as error:
            self._fail(str(error).removeprefix("Assertion violated: "))

    async def _bench(self, ctx: Any) -> None:
        while True:
            ctx.set(self._domain.rst, self._resetting)
            if self._resetting:
                ctx.set(self._decoder.s_axis_tvalid, 0)
            else:
                self._drive(ctx)
                if self._watch:
                    self._watch(ctx, self._cycle, first_core(self._decoder))
            await ctx.tick()
            self._cycle, self._resetting = self._cycle + 1, False
            await ctx.delay(0)  # so that `advance` returns before the next cycle is driven

    def _pause(self, stream: int) -> bool:
        return self._random.randrange(100) < self._pauses[stream]

    def _fail(self, what: str) -> None:
        raise ToolError(f"the simulated hardware failed: {what} on cycle {self._cycle}")

    def _signals(self, stream: str) -> list[Any]:
        """A stream's port for each field of a `Transfer`; None where it has no such port."""
        return [getattr(self._decoder, f"{stream}_t{name}", None) for name in Transfer._fields]

    def _drive(self, ctx: Any) -> None:
        """Set the inputs for one cycle, check the outputs, and report the beats that move."""
        d = self._decoder
        self._offering = bool(self._beats) and (self._offering or not self._pause(0))
        ready = [self._cycle >= self._stalled_until and not self._pause(i) for i in (1, 2)]
        inputs = *self._signals("s_axis"), d.s_axis_tvalid, d.m_axis_tready, d.m_axis_stat_tready
        values = *(self._beats[0] if self._offering else [0] * 4), self._offering, *ready
        for port, value in zip(inputs, values):
            # Each `set` makes the simulator settle the whole design.
            if port is not None and ctx.get(port) != value:
                ctx.set(port, value)

        beat = status = None
        if ctx.get(d.m_axis_tvalid):
            beat = Transfer._make(0 if p is None else ctx.get(p) for p in self._signals("m_axis"))
        if ctx.get(d.m_axis_stat_tvalid):
            status = [ctx.get(d.m_axis_stat_tdata)]
        if any(held and held != now for held, now in zip(self._held, (beat, status))):
            self._fail("a stalled output changed")
        self._held = [None if taken else now for taken, now in zip(ready, (beat, status))]
        self._waited += bool(self._pending or self._offering) and not any(self._held)
        if self._waited > self._limit:
            self._fail("the worst-case latency was exceeded")

        if beat and ready[0]:
            if self._early:
                self._fail("a packet went on before the last one's status")
            if status:
                self._early = beat
            else:
                self._take(beat)
        if status and ready[1]:
            if not self._pending or self._codeword:
                self._fail("a status came out of turn")
            self._event("status", [*status, self._cycle])
            self._pending, self._waited = self._pending - 1, 0
            if self._early:
                self._take(self._early)
            self._early = None
        if self._offering and ctx.get(d.s_axis_tready):
            if not self._mid_packet:
                self._event("began", [self._cycle])
            if not self._pending:
                self._waited = 0
            last = self._beats.popleft().last
            self._pending, self._mid_packet, self._offering = self._pending + last, not last, False

    def _take(self, beat: Transfer) -> None:
        self._codeword.append(beat)
        if beat.user != self._codeword[0].user:
            self._fail("tuser changed inside a packet")
        if not beat.last and beat.keep != self._all_lanes:
            self._fail("tkeep had a hole inside a packet")
        if beat.last:
            limbs = [limb for each in self._codeword for limb in self._in_limbs(each.data)]
            self._event("codeword", [beat.user, beat.keep, *limbs])
            self._codeword = []
