"""The chain of stages, which makes each trial's own rounds."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ...model.sizing.chase.rounds import TrialsConfig
from ...model.sizing.latency import READ
from ...model.sizing.memory import bits_below
from ..lib.memory import Ram
from ..lib.pipeline import Banks, below, delay, register
from ..lib.ports import Block, Platform, Record, Stream, port_in, port_out
from ..lib.registers import RegisterFile
from .links import entries_link, ticket_layout, values_layout
from .stage import Stage, in_series


class Chain(Block):
    """Keeps two words' `shared` bases, and sends the older through its stages for each trial.

    A trial begins every `config.cycles`, and nothing after this can hold it up. Each comes out as
    the `locators` of both rows, with a `ticket`. Once the judge has `found` a trial of this word
    that decodes, the next one closes the word. `decided` says that the judge is done with a word.
    """

    def __init__(self, config: TrialsConfig, most_words: int) -> None:
        self._config, self._most_words, basis = config, most_words, config.basis
        self.room = port_out(1)
        self.shared = port_in(entries_link(basis))
        self.shared_ticket = port_in(ticket_layout(basis))
        self.found = port_in(1)
        self.decided = port_in(1)
        self.locators = port_out(entries_link(basis))
        self.ticket = port_out(ticket_layout(basis))
        self.running = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, basis, release = self._config, self._config.basis, Signal()
        banks = Banks(m, release=release)
        m.submodules.store = store = Ram(config.store, values_layout(basis))
        heads, word = self._keep(m, banks, store)
        begins, trial, closes = self._sequence(m, banks, word.ticket.faulty)

        # A trial's head is its choice at test position 0. That comes from `heads`, as the store is
        # still busy with the trial before. Entry i after it is the choice at test position i+1, or
        # else a coefficient of Lambda. The store has the two choices at i in words 2i and 2i+1.
        index, choices = Signal(below(config.entries), reset_less=True), basis.tests - 1
        last, flips = index == config.entries - 1, trial ^ (trial >> 1)
        m.d.sync += [
            index.eq(Mux(begins, 0, index + 1)),
            self.running.eq(begins | (self.running & ~last)),
        ]
        address = Mux(
            index < choices, Cat(flips[1:].bit_select(index, 1), index + 1), index + choices + 2
        )
        ticket: Any = Signal(ticket_layout(basis))
        m.d.comb += [
            store.read_address.eq(Cat(address[: bits_below(basis.shared_entries)], banks.reading)),
            release.eq(self.running & last & closes),
            ticket.eq(word.ticket),
            ticket.closes.eq(closes),
        ]
        head, rest = (entries_link(basis).create() for _ in range(2))
        m.d.comb += [
            head.valid.eq(delay(m, begins, READ + 1, "begun", reset=True)),
            head.payload.first.eq(1),
            head.payload.gap.eq(delay(m, word.gap, READ, "gap")),
            head.payload.values.eq(
                delay(m, heads.read(Cat(flips[0], banks.reading)), READ, "head")
            ),
            rest.valid.eq(delay(m, self.running, READ + 1, "issued", reset=True)),
            rest.payload.values.eq(register(m, store.read_data, "values")),
            rest.payload.shifts.eq(delay(m, index > choices, READ + 1, "shifts")),
            rest.payload.last.eq(delay(m, last, READ + 1, "last")),
        ]
        stages = [Stage(basis, takes_factors=False) for _ in range(basis.tests)]
        out: Stream = in_series(m, stages, head, rest)
        late = READ + 1 + basis.tests * basis.stage_latency
        m.d.comb += [
            self.locators.valid.eq(out.valid),
            self.locators.payload.eq(out.payload),
            self.ticket.eq(delay(m, ticket, late, "ticket")),
        ]
        return m

    def _keep(self, m: Module, banks: Banks, store: Ram) -> tuple[RegisterFile, Record]:
        """Fill the banks. Gives the choices at test position 0, and the older word's facts."""
        basis, entry, valid = self._config.basis, self.shared.payload, self.shared.valid
        index = Signal(below(basis.shared_entries))
        with m.If(valid):
            m.d.sync += index.eq(Mux(entry.last, 0, index + 1))
        m.d.comb += store.write(valid, Cat(index, banks.writing), entry.values)
        m.d.comb += [banks.commit.eq(valid & entry.last), self.room.eq(banks.any_free)]
        heads = RegisterFile(m, "heads", store.memory.width, 4)
        heads.write(valid & (index < 2), Cat(index[0], banks.writing), entry.values)
        layout = data.StructLayout({"gap": entry.gap.shape(), "ticket": ticket_layout(basis)})
        words = RegisterFile(m, "words", layout.size, 2)
        words.write(valid, banks.writing, Cat(entry.gap, self.shared_ticket))
        word: Any = layout(words.read(banks.reading))
        return heads, word

    def _sequence(self, m: Module, banks: Banks, faulty: Value) -> tuple[Signal, Signal, Signal]:
        """Whether a trial begins; and from the next cycle on, its number and whether it closes.

        While `closes` is high, the next trial is a new word's trial 0.
        """
        config = self._config
        begins, closes = Signal(name="begins"), Signal(name="closes", init=1)
        wait, due = Signal(below(config.cycles)), Signal(init=1)
        m.d.comb += begins.eq(due & (~closes | (banks.any_full & ~self.running)))
        m.d.sync += [
            wait.eq(Mux(due, config.cycles - 2, wait - 1)),
            due.eq(Mux(due, ~begins, wait == 0)),
        ]

        # The judge's word is this one if no other has begun that it has not decided.
        undecided = Signal(below(self._most_words + 1))
        m.d.sync += undecided.eq(undecided + (begins & closes) - self.decided)
        answered = register(m, self.found & (undecided == 1), "answered")
        trial = Signal(config.basis.tests, reset_less=True)
        with m.If(begins):
            m.d.sync += trial.eq(Mux(closes, 0, trial + 1))
            m.d.sync += closes.eq(Mux(closes, faulty, answered | (trial == config.count - 2)))
        return begins, trial, closes
