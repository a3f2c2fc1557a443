"""Words wait here while their trials run, and then go on with the second choices that won."""

from typing import Any

from amaranth import Cat, Module, Mux, Value
from amaranth.lib import data, stream, wiring

from ...model.algebra.field import Field
from ...model.sizing.chase.core import ChaseDesign
from ...model.sizing.latency import READ
from ..frames.stores import Replay, stalled_delay
from ..frames.symbols import symbols_link
from ..lib.pipeline import StreamRegister, below, bounded_queue
from ..lib.ports import Block, Platform, Record, port_in, port_out
from .links import choices_layout, decision_link, positions_layout


def chosen_symbol(choices: Record, field: Field, *, flipped: Value | int) -> Value:
    """The choice to decode with. A second one outside the field is taken, to be reported."""
    is_outside = choices.second >= field.order if field.order < 2 ** len(choices.second) else 0
    return Mux(flipped | is_outside, choices.second, choices.first)


def first_choices_link(design: ChaseDesign) -> stream.Signature:
    """Each symbol's first choice, and whether the second was taken in its place."""
    symbol = data.StructLayout({"first": design.classical.kept_bits, "flipped": 1})
    place = {"position": below(design.params.code.n), "last": 1}
    return stream.Signature(data.StructLayout({"symbol": symbol, **place}))


class TrialReplay(Block):
    """Keeps good words' `symbols`, and for each `decision` gives that trial's word as `chosen`.

    A word's test `positions` come before its decision. `first_choices` moves with the word, but
    its `ready` may fall only after a `last`.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._design, packets, bits = design, design.classical.packets, design.classical.lane_bits
        self.symbols = port_in(symbols_link(2 * bits, packets))
        self.positions = port_in(stream.Signature(positions_layout(design), always_ready=True))
        self.decision = port_in(decision_link(design.trials.basis))
        self.chosen = port_out(symbols_link(bits, packets))
        self.first_choices = port_out(first_choices_link(design))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        design, packets, bits = (
            self._design,
            self._design.classical.packets,
            self._design.classical.lane_bits,
        )
        m.submodules.replay = replay = Replay(design.words, 2 * bits, packets)
        m.submodules.output = output = StreamRegister(self.chosen.payload.shape())
        given, beat, kept = self.symbols.payload, replay.o.payload, self.first_choices.payload
        advance = output.i.ready & self.first_choices.ready
        choices: Any = choices_layout(bits)(beat.symbol.data)
        flipped = stalled_delay(m, self._is_flipped(m, replay), READ, advance, "flipped")
        chosen = output.i.payload
        m.d.comb += [
            replay.i.valid.eq(self.symbols.valid),
            replay.i.payload.eq(given),
            self.symbols.ready.eq(replay.i.ready),
            replay.releases.valid.eq(self.decision.valid),
            replay.o.ready.eq(advance),
            output.i.valid.eq(replay.o.valid & advance),
            *(chosen[name].eq(beat[name]) for name in ("position", "marked", "last")),
            chosen.symbol.erased.eq(beat.symbol.erased),
            chosen.symbol.data.eq(chosen_symbol(choices, design.matrix.field, flipped=flipped)),
            self.first_choices.valid.eq(output.i.valid),
            *(kept[name].eq(beat[name]) for name in ("position", "last")),
            kept.symbol.first.eq(choices.first),
            kept.symbol.flipped.eq(flipped),
        ]
        wiring.connect(m, output.o, wiring.flipped(self.chosen))
        if packets.varies:
            ends = self.symbols.valid & self.symbols.ready & given.last & ~given.dropped
            leaves, words = self.decision.valid, design.words.rows
            queue = bounded_queue(m, "ends", given.position, enters=ends, leaves=leaves, most=words)
            m.d.comb += replay.releases.payload.eq(queue.o.payload)
        return m

    def _is_flipped(self, m: Module, replay: Replay) -> Value:
        """Whether the symbol that is being read takes its second choice."""
        leaves, words = replay.o.ready & replay.reading & replay.place.last, self._design.words.rows
        tests, trial = (
            bounded_queue(m, name, s.payload, enters=s.valid, leaves=leaves, most=words).o.payload
            for name, s in (("tests", self.positions), ("trials", self.decision))
        )
        return (Cat(test == replay.place.position for test in tests) & (trial ^ (trial >> 1))).any()
