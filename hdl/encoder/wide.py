"""Division by the generator polynomial, several symbols in each cycle, in GF(2^m).

A beat's first lane is its highest power, and so is a vector's first symbol.
"""

from typing import Any

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import data, stream

from ...model.algebra import poly
from ...model.sizing.encoder import EncoderConfig
from ..lib.arithmetic import xor_all
from ..lib.networks import constant_sums
from ..lib.pipeline import wire
from ..lib.ports import Block, Platform, Record, port_in, port_out
from ..lib.registers import held


def lanes_layout(lanes: int, bits: int) -> data.StructLayout:
    """A beat of several symbols. Those whose bit of `keep` is not set are 0."""
    return data.StructLayout({"data": lanes * bits, "keep": lanes, "last": 1})


class _Wide(Block):
    """A stage of the encoder, with beats of several symbols at `i` and `o`."""

    def __init__(self, config: EncoderConfig) -> None:
        self._config, self._lanes, self._bits = config, config.bus.lanes, config.code.field.bits
        link = stream.Signature(lanes_layout(self._lanes, self._bits))
        self.i = port_in(link)
        self.o = port_out(link)
        super().__init__()


class Indenter(_Wide):
    """Puts `config.indent` zeros before each message, where low-first parity will come."""

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        beat, out, moved = self.i.payload, self.o.payload, self._config.indent
        staying = self._lanes - moved
        carried = Signal(moved * self._bits)
        carried_keep = Signal(moved, init=2**moved - 1)
        flushing = Signal()  # the message's last symbols have spilt into a beat of their own
        spills = beat.last & beat.keep[staying]
        m.d.comb += [
            self.i.ready.eq(self.o.ready & ~flushing),
            self.o.valid.eq(self.i.valid | flushing),
            out.data.eq(Cat(carried, Mux(flushing, 0, beat.data))),
            out.keep.eq(Cat(carried_keep, Mux(flushing, 0, beat.keep))),
            out.last.eq(flushing | (beat.last & ~spills)),
        ]
        with m.If(self.o.valid & self.o.ready):
            m.d.sync += [
                carried.eq(Mux(out.last, 0, beat.data[staying * self._bits :])),
                carried_keep.eq(Mux(out.last, -1, beat.keep[staying:])),
                flushing.eq(spills & ~flushing),
            ]
        return m


class WideDivider(_Wide):
    """Passes a message on, whatever its length, and follows it with the parity that is sent.

    A beat of P symbols takes the remainder R to R x^P + beat * x^(n-k), which is the `dividend`.
    That is what the register holds, so the loop has nothing in it but the network that reduces
    its top P symbols. In a second register, the parity waits behind the message's last symbols.
    """

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, lanes, bits = self._config, self._lanes, self._bits
        code, given = config.code.whole, self.i.payload
        beat: Any = Signal(given.shape(), reset_less=True)
        holding, fresh = Signal(), Signal(init=1)
        dividend = Signal((code.n - code.k + lanes) * bits, reset_less=True)
        remainder = self._reduced(m, dividend)
        taken, moves = self.i.valid & self.i.ready, Signal()
        following = Mux(fresh, 0, remainder) ^ self._entering(m, self._aligned(m, taken))
        used: Value | int | None = config.final_lanes
        if used is None:  # the spare lanes must not count as zeros of the message
            spare = self._spare(m, given)
            following = _lowered(following, bits, spare)
            used = held(m, (lanes - spare)[: lanes.bit_length()], taken, "used")
        m.d.comb += self.i.ready.eq(~holding | moves)
        with m.If(self.i.ready):
            m.d.sync += holding.eq(self.i.valid)
        with m.If(taken):
            m.d.sync += [beat.eq(given), fresh.eq(given.last), dividend.eq(following)]

        self._send(m, beat, remainder, used, holding, moves)
        return m

    def _send(
        self,
        m: Module,
        beat: Record,
        remainder: Value,
        used: Value | int,
        valid: Value,
        moves: Signal,
    ) -> None:
        """Send each beat when it `moves`, and after a last one's `used` lanes, the parity."""
        config, code, lanes, bits = self._config, self._config.code.whole, self._lanes, self._bits
        places = (i for i in range(code.n - code.k) if code.k + i not in config.punctured)
        parity = Cat(remainder.word_select(i, bits) for i in places)
        sent = Const(2 ** (len(parity) // bits) - 1, len(parity) // bits)
        parity = _lowered(Cat(parity, Const(0, lanes * bits)), bits, used)
        sent = _lowered(Cat(sent, Const(0, lanes)), 1, used)
        symbols, keep = Signal(len(parity), reset_less=True), Signal(len(sent) + 1)
        closing = Signal(reset_less=True)
        m.d.comb += [
            moves.eq(~self.o.valid | (self.o.ready & ~keep[lanes])),
            self.o.payload.data.eq(symbols),
            self.o.payload.keep.eq(keep),
            self.o.payload.last.eq(closing & ~keep[lanes]),
        ]
        with m.If(moves):
            shared, later = parity[: lanes * bits], parity[lanes * bits :]
            m.d.sync += [
                self.o.valid.eq(valid),
                symbols.eq(Cat(beat.data | Mux(beat.last, shared, 0), later)),
                keep.eq(beat.keep | Mux(beat.last, sent, 0)),
                closing.eq(beat.last),
            ]
        with m.Elif(self.o.ready):
            m.d.sync += [symbols.eq(symbols[lanes * bits :]), keep.eq(keep[lanes:])]

    def _reduced(self, m: Module, dividend: Signal) -> Value:
        """The dividend modulo the generator polynomial."""
        code, top = self._config.code.whole, self._lanes * self._bits
        degree, generator = code.n - code.k, code.generator_polynomial
        powers = ([0] * (degree + i) + [1] for i in reversed(range(self._lanes)))
        images = [
            [*poly.divide(code.field, power, generator)[1], *[0] * degree] for power in powers
        ]
        rows = [[image[i] for image in images] for i in reversed(range(degree))]
        folded = constant_sums(m, code.field, dividend[:top], rows, 0, "folded")
        return wire(m, dividend[top:] ^ folded, "remainder")

    def _aligned(self, m: Module, taken: Value) -> Value:
        """The message with zeros before it, so that it ends with a whole beat, if that is known."""
        final, symbols = self._config.final_lanes, self.i.payload.data
        if final in (None, self._lanes):
            return symbols
        earlier = Signal(len(symbols) - final * self._bits)
        with m.If(taken):
            m.d.sync += earlier.eq(symbols[final * self._bits :])  # which are 0 in a last beat
        return Cat(earlier, symbols)[: len(symbols)]

    def _entering(self, m: Module, symbols: Value) -> Value:
        """A beat times `code.message_shift`, which is x^(n-k) if the padding is in front."""
        code, lanes = self._config.code.whole, self._lanes
        shift = [*code.message_shift[::-1], *[0] * lanes]
        rows = [
            [shift[i - lane] if i >= lane else 0 for lane in range(lanes)]
            for i in range(len(shift) - 1)
        ]
        return constant_sums(m, code.field, symbols, rows, 0, "entering")

    def _spare(self, m: Module, beat: Record) -> Value:
        """The lanes of a beat that are not in use."""
        edges = beat.keep & ~beat.keep[1:]
        spare = (Mux(edge, self._lanes - 1 - lane, 0) for lane, edge in enumerate(edges))
        return wire(m, xor_all(list(spare)), "spare")


def _lowered(vector: Value, bits: int, places: Value | int) -> Value:
    """A vector with so many zeros before it, and as many of its last symbols cut off."""
    if isinstance(places, int):
        return vector.shift_left(places * bits)[: len(vector)]
    for i, moves in enumerate(places):
        vector = Mux(moves, _lowered(vector, bits, 1 << i), vector)
    return vector
