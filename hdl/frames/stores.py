"""Where words wait while they are decoded, and how they are read out in another order."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.hdl import Assert, EnableInserter
from amaranth.hdl._ast import Assign
from amaranth.lib import data, stream, wiring

from ...model.sizing.frames import Packets, StoreConfig
from ...model.sizing.latency import READ
from ..lib.memory import Ram, lookup
from ..lib.pipeline import Queue, StreamRegister, below, delay, wire, wrapped
from ..lib.ports import AnyShape, Block, Operand, Platform, Stream, port_in, port_out
from .symbols import symbol_layout, symbols_link


def credit(
    m: Module, total: int, take: Value, give: Value, taken: int = 1, given: int = 1
) -> Value:
    """Counts the free places out of `total`. Gives whether another `take` would find enough.

    Each `take` occupies `taken` places, and each `give` frees `given`.
    """
    layout = data.StructLayout({"left": below(total + 1), "enough": 1})
    state = Signal(layout, init={"left": total, "enough": 1}, name="credit")
    left = state.left
    # As a table, because `take` comes late in the cycle, and an adder would follow it.
    changes = 0, -taken, given, given - taken
    counts = (
        min(max(0, count + change), total) for count in range(total + 1) for change in changes
    )
    table = [{"left": count, "enough": count >= taken} for count in counts]
    m.d.sync += state.eq(lookup(m, "credit", layout, table, Cat(take, give, left)))
    m.d.sync += [
        Assert(~take | (left >= taken), "room was taken where there was none"),
        Assert(~give | (left <= total - given), "room was given back that had not been taken"),
    ]
    return state.enough


def stalled_delay(m: Module, value: Value, cycles: int, advance: Value, name: str) -> Value:
    """`value` after so many cycles in which `advance` is high. A reset clears it."""
    inner = Module()
    late = delay(inner, value, cycles, name, reset=True)
    m.submodules[name] = EnableInserter(advance)(inner)
    return late


def read_in_order(m: Module, ram: Ram, end: Value) -> Stream:
    """The words of a RAM that is used as a ring, up to the address `end`."""
    words = stream.Signature(ram.read_data.shape()).create()
    advance, waiting = ~words.valid | words.ready, ram.read_address != end
    with m.If(advance & waiting):
        m.d.sync += ram.read_address.eq(wrapped(ram.read_address, ram.memory.depth))
    m.d.comb += [
        ram.read_enable.eq(advance),
        words.valid.eq(stalled_delay(m, waiting, READ, advance, "waiting")),
        words.payload.eq(ram.read_data),
    ]
    return words


class WordStore(Block):
    """A ring of rows in a `Ram`, with a word in each. The other ports are the `Ram`'s.

    Rows are written in groups of `written`, and read in groups of `read`. `write_word` and
    `read_word` count within a group. While there is `room` for a group, `claim` takes it.
    `filled` moves the writer on to the next group, and `emptied` frees the one that was read.
    """

    def __init__(
        self, config: StoreConfig, shape: AnyShape, *, written: int = 1, read: int = 1
    ) -> None:
        self._rows, self._groups = config.rows, (written, read)
        self._ram = Ram(config.memory, shape)
        self.room = port_out(1)
        self.claim = port_in(1)
        self.filled = port_in(1)
        self.emptied = port_in(1)
        self.write_enable = port_in(1)
        self.write_word = port_in(below(written))
        self.write_position = port_in(below(config.length))
        self.write_data = port_in(shape)
        self.read_enable = port_in(1, init=1)
        self.read_keep = port_in(1, init=1)
        self.read_word = port_in(below(read))
        self.read_position = port_in(below(config.length))
        self.read_data = port_out(shape)
        super().__init__()

    def write(self, enable: Value, position: Value, value: Operand) -> list[Assign]:
        """The assignments that write a symbol."""
        return [
            self.write_enable.eq(enable),
            self.write_position.eq(position),
            self.write_data.eq(value),
        ]

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.ram = ram = self._ram
        writing = self._row(m, "writing", self._groups[0], self.write_word, self.filled)
        reading = self._row(m, "reading", self._groups[1], self.read_word, self.emptied)
        m.d.comb += [
            self.room.eq(credit(m, self._rows, self.claim, self.emptied, *self._groups)),
            *ram.write(self.write_enable, Cat(self.write_position, writing), self.write_data),
            ram.read_enable.eq(self.read_enable),
            ram.read_keep.eq(self.read_keep),
            ram.read_address.eq(Cat(self.read_position, reading)),
            self.read_data.eq(ram.read_data),
        ]
        return m

    def _row(self, m: Module, name: str, words: int, word: Signal, moves: Signal) -> Value:
        """The row of `word` in the current group of so many `words`, which `moves` to the next."""
        base = Signal(below(self._rows), name=name)

        def ahead(offset: Value | int) -> Value:
            row = wire(m, base + offset, f"{name}_ahead")
            return Mux(row >= self._rows, row - self._rows, row)[: len(base)]

        with m.If(moves):
            m.d.sync += base.eq(ahead(words) if words > 1 else wrapped(base, self._rows))
        return ahead(word) if words > 1 else base


class Replay(Block):
    """Keeps frames, and sends each on in another order once it is released, with no gap.

    Frames come column by column, or with `by_words` word by word. They leave word by word, or
    with `backwards` column by column from the last.

    Attributes:
        releases: In. Lets the oldest frame go, and gives the last position of its words.
        o: Out. It moves only while its sink is ready, so the sink must be a `StreamRegister`.
        reading, place: Out. What `o` will have as its `valid` and its place, `READ` moves later.
    """

    def __init__(
        self,
        config: StoreConfig,
        bits: int,
        packets: Packets,
        *,
        by_words: bool = False,
        backwards: bool = False,
    ) -> None:
        link, depth = symbols_link(bits, packets), packets.depth
        self._packets, self._frames, self._backwards = packets, config.rows // depth, backwards
        # Only the band's syndrome unit reads the marks, and it follows a plain replay.
        marked = int(not by_words and not backwards)
        kept = data.StructLayout({"symbol": symbol_layout(bits), "marked": marked})
        written, read = 1 if by_words else depth, depth if backwards else 1
        self._store = WordStore(config, kept, written=written, read=read)
        self.i = port_in(link)
        self.releases = port_in(stream.Signature(below(packets.longest), always_ready=True))
        self.o = port_out(link)
        self.reading = port_out(1)
        self.place = port_out(link.members["payload"].shape)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.store = store = self._store
        symbol, writing = self.i.payload, self.i.valid & self.i.ready
        complete = writing & symbol.last & ~symbol.dropped
        m.d.comb += [
            self.i.ready.eq(store.room),
            *store.write(writing, symbol.position, Cat(symbol.symbol, symbol.marked)),
            store.write_word.eq(symbol.word),
            store.claim.eq(complete),
            store.filled.eq(complete),
        ]

        advance, place = self.o.ready, self.place
        self._count(m, advance)
        late = stalled_delay(m, Cat(self.reading, place), READ, advance, "place")
        m.d.comb += [
            store.read_enable.eq(advance),
            store.read_keep.eq(self.reading),
            store.read_word.eq(place.word),
            store.read_position.eq(place.position),
            store.emptied.eq(advance & self.reading & place.last),
            Cat(self.o.valid, self.o.payload).eq(late),
            Cat(self.o.payload.symbol, self.o.payload.marked).eq(store.read_data),
        ]
        return m

    def _count(self, m: Module, advance: Value) -> None:
        """Drive `reading` and `place` through each released frame."""
        packets, place = self._packets, self.place
        m.submodules.released = released = Queue(self.releases.payload.shape(), self._frames)
        m.d.comb += [
            released.i.valid.eq(self.releases.valid),
            released.i.payload.eq(self.releases.payload),
        ]
        m.d.sync += Assert(~released.i.valid | released.i.ready, "too many frames were released")
        word, position = Signal.like(place.word), Signal.like(place.position)
        last_position = Signal.like(position, reset_less=True)
        word_ends = word == packets.depth - 1
        end = 0 if self._backwards else last_position if packets.varies else packets.longest - 1
        frame_ends = word_ends & (position == end)
        m.d.comb += [
            place.word.eq(word),
            place.position.eq(position),
            place.last.eq(frame_ends if self._backwards else position == end),
        ]
        with m.If(advance & (~self.reading | frame_ends)):
            start = released.o.payload if packets.varies else packets.longest - 1
            m.d.comb += released.o.ready.eq(1)
            m.d.sync += [self.reading.eq(released.o.valid), word.eq(0), position.eq(0)]
            with m.If(released.o.valid):
                m.d.sync += (position if self._backwards else last_position).eq(start)
        with m.Elif(advance):
            if self._backwards:
                m.d.sync += [
                    word.eq(wrapped(word, packets.depth)),
                    position.eq(position - word_ends),
                ]
            else:
                m.d.sync += [
                    position.eq(Mux(place.last, 0, position + 1)),
                    word.eq(word + place.last),
                ]


def reordered(m: Module, name: str, replay: Replay) -> Stream:
    """Add `replay`, and release each good packet as soon as it is all in. Gives what leaves."""
    m.submodules[name] = replay
    m.submodules[f"{name}_output"] = output = StreamRegister(replay.o.payload.shape())
    wiring.connect(m, replay.o, output.i)
    source, symbol = replay.i, replay.i.payload
    m.d.comb += [
        replay.releases.valid.eq(source.valid & source.ready & symbol.last & ~symbol.dropped),
        replay.releases.payload.eq(symbol.position),
    ]
    return output.o
