"""From the decoder's results to the bits of replies."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, stream

from ...hdl.lib.memory import Rom
from ...hdl.lib.pipeline import delays, register, select
from ...hdl.lib.ports import Block, Platform, port_in, port_out
from ...model.sizing.latency import READ
from ...model.sizing.memory import Memory
from .framing import SENT_BIT
from .protocol import DECODE, HEADER, HELLO, REFUSAL, REPLY, VERSION
from .records import CODEWORD_HEAD, SEQUENCE_BITS, TRAILER
from .requests import STRAY, record_of

#: The narrowest word that the RAM blocks of every family have.
ROM_WIDTH = 2


def identity_memory(identity: bytes) -> Memory:
    return Memory("hello", ROM_WIDTH, 8 * len(identity) // ROM_WIDTH, writable=False)


class ReplyWriter(Block):
    """Answers each accepted request in order, and a stray once no request is owed an answer.

    The cycles that it reports for a packet are those in which it waited for the decoder, and one
    for each beat. `beat_ends` says whether a symbol that is taken is its beat's last.

    A reply is a row of records, of which `sending` has the current one set; between replies, the
    header. Each bit goes from `waiting` through the ROM's delay to `picking`, is on offer until it
    is taken, and is in `passed` for a cycle. `accepted` and `strays` are the `RequestReader`'s.

    Args:
        symbol_bits: The width of a codeword's symbols.
        identity: The payload of the reply to a hello.
        most_cycles: The most cycles that a packet can take.
    """

    def __init__(self, symbol_bits: int, identity: bytes, most_cycles: int) -> None:
        self._identity, self._most_cycles = identity, most_cycles
        beat = data.StructLayout({"data": symbol_bits, **CODEWORD_HEAD, "last": 1})
        self.accepted = port_in(SEQUENCE_BITS)
        self.strays = port_in(stream.Signature(STRAY))
        self.codewords = port_in(stream.Signature(beat))
        self.beat_ends = port_in(1, init=1)
        self.status = port_in(stream.Signature(TRAILER["status"]))
        self.bits = port_out(stream.Signature(SENT_BIT))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        strays, codewords, status, out = self.strays, self.codewords, self.status, self.bits
        answered = Signal(SEQUENCE_BITS)
        with m.If(strays.ready):
            m.d.sync += answered.eq(0)
        with m.Elif(status.ready):
            m.d.sync += answered.eq(answered + 1)
        owed = register(m, answered != self.accepted, "owed", reset=True)
        offered = codewords.valid | status.valid

        hello, beat = strays.payload.hello, codewords.payload
        kind = Mux(owed, DECODE | REPLY, Mux(hello, HELLO | REPLY, REFUSAL))
        tag = Mux(owed, answered, strays.payload.tag)
        cycles = self._cycles(m, owed & ~offered)
        records = {
            "header": record_of(m, "header", HEADER, version=VERSION, kind=kind, tag=tag),
            "marker": codewords.valid,
            "head": record_of(m, "head", CODEWORD_HEAD, user=beat.user),
            "symbol": beat.data,
            "trailer": record_of(m, "trailer", TRAILER, status=status.payload, cycles=cycles),
        }
        sizes = {name: len(bits) for name, bits in records.items()}
        sizes["identity"] = 8 * len(self._identity)
        place = Signal(range(max(sizes.values())))
        choices: dict[str, Value] = {
            name: register(m, select(place, list(bits)), f"{name}_bit")
            for name, bits in records.items()
        }
        choices["identity"] = self._identity_bit(m, place)
        sending = {name: Signal(init=name == "header", name=f"in_{name}") for name in sizes}
        # `place` only counts up to a record's last, so that is the first to have these bits set.
        ends = (sending[n] & (place & size - 1 == size - 1) for n, size in sizes.items())
        final = register(m, Cat(ends).any(), "final")

        waiting = Signal(init=1)
        passed = register(m, out.valid & out.ready, "passed", reset=True)
        rested = register(m, waiting, "rested", reset=True)  # by then `owed` is up to date
        begins = waiting & rested & Mux(owed, offered, strays.valid)
        picking = delays(m, begins, READ - 1, "picking", reset=True)[-1]
        m.d.sync += [
            waiting.eq(passed | (waiting & ~begins)),
            out.valid.eq(picking | (out.valid & ~out.ready)),
        ]
        ends_stray = sending["identity"] | (sending["header"] & ~owed & ~hello)
        with m.If(picking):
            m.d.sync += out.payload.value.eq(Cat(sending[n] & choices[n] for n in sizes).any())
            m.d.sync += out.payload.last.eq(final & (sending["trailer"] | ends_stray))

        finishes = out.valid & out.ready & final
        finished = register(m, finishes, "finished", reset=True)
        m.d.sync += [
            codewords.ready.eq(finishes & sending["symbol"]),
            status.ready.eq(finishes & sending["trailer"]),
            strays.ready.eq(finishes & ends_stray),
        ]
        with m.If(finished):
            follows = {
                "header": out.payload.last,
                "identity": sending["header"] & ~owed & hello,
                "marker": (sending["header"] & owed) | (sending["symbol"] & beat.last),
                "head": sending["marker"] & out.payload.value,
                "symbol": sending["head"] | (sending["symbol"] & ~beat.last),
                "trailer": sending["marker"] & ~out.payload.value,
            }
            m.d.sync += [place.eq(0), *(sending[name].eq(now) for name, now in follows.items())]
        with m.Elif(passed):
            m.d.sync += place.eq(place + 1)
        return m

    def _cycles(self, m: Module, waits: Value) -> Signal:
        """A packet's cycles, from 1 for its status beat. They stand still while that is offered."""
        bits = min(self._most_cycles.bit_length(), TRAILER["cycles"])
        cycles = Signal(bits, init=1)
        counts = register(m, waits | (self.codewords.ready & self.beat_ends), "counts", reset=True)
        with m.If(self.status.ready):
            m.d.sync += cycles.eq(cycles.init)
        with m.Elif(counts):
            m.d.sync += cycles.eq(cycles + 1)
        return cycles

    def _identity_bit(self, m: Module, place: Signal) -> Value:
        memory, bits = identity_memory(self._identity), int.from_bytes(self._identity, "little")
        words = [(bits >> ROM_WIDTH * i) % 2**ROM_WIDTH for i in range(memory.depth)]
        m.submodules.identity = rom = Rom(memory, words)
        m.d.comb += rom.address.eq(place >> (ROM_WIDTH - 1).bit_length())
        return select(place, list(rom.data))
