"""The part of the pointer FSM that cuts rounds into sweeps."""

from amaranth import Module, Mux, Signal
from amaranth.hdl import Assert
from amaranth.lib import stream

from ...lib.one_hot import lowest_bit, position_of
from ...lib.pipeline import Queue, register
from ...lib.ports import Block, Platform, Stream, port_in, port_out
from .formats import Formats


class Sequencer(Block):
    """Takes the words' `rounds` in turn, and issues a sweep a cycle: for each chunk, each T.

    If no other round is in its way, a round's first sweep comes QUEUED cycles after the round.
    `state` is that of the round which the sweep belongs to.
    """

    def __init__(self, f: Formats) -> None:
        self._formats = f
        self.rounds = port_in(stream.Signature(f.state, always_ready=True))
        self.sweeps = port_out(stream.Signature(f.sweep, always_ready=True))
        self.state = port_out(f.state)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        f, waiting = self._formats, self._waiting(m)
        valid, state = Signal(), Signal(f.state, reset_less=True)
        remaining = Signal(f.t_count, reset_less=True)  # the T's that this pass has yet to sweep
        chunk, chunks_left = Signal(f.chunk, reset_less=True), Signal(f.chunk, reset_less=True)
        begins_pass, begins_round = Signal(reset_less=True), Signal(reset_less=True)
        last_pass = Signal(reset_less=True)

        one_hot = lowest_bit(m, remaining, "one_hot")
        ends_pass = remaining == one_hot
        m.d.sync += remaining.eq(remaining & ~one_hot)
        m.d.sync += [begins_pass.eq(ends_pass), begins_round.eq(0)]
        with m.If(~valid | (ends_pass & last_pass)):
            last_chunk = f.phase(m, "next_phase", waiting.payload.phase).last_chunk
            m.d.comb += waiting.ready.eq(1)
            m.d.sync += [valid.eq(waiting.valid), begins_pass.eq(1), begins_round.eq(1)]
            m.d.sync += [chunk.eq(0), chunks_left.eq(last_chunk), last_pass.eq(last_chunk == 0)]
            m.d.sync += [state.eq(waiting.payload), remaining.eq(waiting.payload.powers)]
        with m.Elif(ends_pass):
            m.d.sync += [remaining.eq(state.powers), chunk.eq(chunk + 1)]
            m.d.sync += [chunks_left.eq(chunks_left - 1), last_pass.eq(chunks_left == 1)]

        sweep, early = Signal(f.sweep), f.phase(m, "phase", state.phase).plans_early
        m.d.comb += [
            *(sweep[name].eq(state[name]) for name in f.sweep.members if name in f.state.members),
            sweep.chunk.eq(chunk),
            sweep.one_hot.eq(one_hot),
            sweep.t.eq(position_of(one_hot)),
            sweep.has_t.eq(remaining.any()),
            sweep.begins_pass.eq(begins_pass),
            sweep.ends_pass.eq(ends_pass),
            sweep.begins_round.eq(begins_round),
            sweep.ends_round.eq(ends_pass & last_pass),
            sweep.plans.eq(Mux(early, begins_pass, ends_pass) & last_pass),
            self.sweeps.payload.eq(register(m, sweep, "issued")),
            self.state.eq(f.next_age(m, state, "issued_state")),
        ]
        m.d.sync += self.sweeps.valid.eq(valid)
        return m

    def _waiting(self, m: Module) -> Stream:
        """The rounds that are ready, the earliest first. A word has one at most."""
        f, rounds = self._formats, self.rounds
        if f.config.contexts == 1:
            waiting = stream.Signature(f.state).create()
            m.d.sync += waiting.valid.eq(rounds.valid | (waiting.valid & ~waiting.ready))
            m.d.comb += waiting.payload.eq(rounds.payload)  # the planner holds it
            return waiting
        m.submodules.waiting = queue = Queue(f.state, f.config.contexts)
        m.d.comb += [queue.i.valid.eq(rounds.valid), queue.i.payload.eq(rounds.payload)]
        m.d.sync += Assert(~queue.i.valid | queue.i.ready, "the queue of rounds refused one")
        return queue.o
