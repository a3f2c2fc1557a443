"""The dealer's schedule: which word gets the next trial, and which trials the checker judges."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

from amaranth import Module, Signal, Value
from amaranth.hdl import Assert
from amaranth.lib import data

from ...model.decoding.evidence import bars
from ...model.sizing.soft.dealing import DealerConfig
from ..lib.memory import Rom
from ..lib.pipeline import Queue, below, register
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import RegisterFile
from ..links import VERDICT
from .links import tally_layout, ticket_link


class Schedule(Block):
    """Keeps the words that are not yet answered in a ring of banks, and gives each trial a ticket.

    A trial's outcome is known only several trials later, so the schedule guesses that a word will
    fare as the one before did. After a word that needed more than trial 0, it stays with a word
    until that is answered or has had its last trial. After one that trial 0 answered, it *leaves*
    a word after trial 0, if another is there or `coming`. Should that trial fail, it goes back and
    begins this word and all after it again. So a wrong guess costs time, and never a result.

    Attributes:
        commit: In. Bank `writing` has a word with this `verdict` and `tally`. Only while `free`.
        coming: In. Another word is on its way to that bank.
        pending: Out. Bank `reading` has a word, and its `trial` is the next to be dealt.
        refused: Out. That word's verdict is not clean. It is a cycle late.
        begin: In. The dealer begins that trial. Only while it is `pending`.
        dealt: In. The dealer has ended it. There must be `room` for its ticket.
        tickets: Out. Only the trials of the oldest word that has no answer are `wanted`.
        answered: In. The oldest ticket gave its word's answer. At the latest as it is taken.
    """

    def __init__(self, config: DealerConfig) -> None:
        self._config = config
        self.commit = port_in(1)
        self.verdict = port_in(VERDICT)
        self.tally = port_in(tally_layout(config.code))
        self.coming = port_in(1)
        self.free = port_out(1)
        self.writing = port_out(below(config.banks))
        self.reading = port_out(below(config.banks))
        self.pending = port_out(1)
        self.trial = port_out(below(config.trials))
        self.refused = port_out(1)
        self.begin = port_in(1)
        self.dealt = port_in(1)
        self.room = port_out(1)
        self.tickets = port_out(ticket_link(config))
        self.answered = port_in(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, trial = self._config, self.trial
        # These count words round the ring twice, which tells a full ring from an empty one.
        written, current, oldest = (
            Signal(below(2 * config.banks), name=name) for name in ("written", "current", "oldest")
        )
        m.d.sync += [written.eq(written + self.commit), oldest.eq(oldest + self.answered)]
        m.d.sync += Assert(~self.commit | self.free, "a word was ranked with no bank free")
        in_use = [current, oldest] if config.trials > 1 else [current]
        m.d.comb += [self.writing.eq(written), self.reading.eq(current), self.free.eq(1)]
        for word in in_use:
            with m.If(written ^ word == config.banks):
                m.d.comb += self.free.eq(0)
        verdicts = RegisterFile(m, "verdicts", VERDICT.size, config.banks)
        verdicts.write(self.commit, self.writing, self.verdict)
        verdict = register(m, verdicts.read(self.reading), "verdict")
        m.d.comb += self.refused.eq(verdict.any())

        hopeful = Signal(init=1)  # no trial has failed since a trial 0 answered
        missed = Signal()  # a word that was left has failed
        following = (current + 1)[: len(current)]
        last = register(m, trial == config.trials - 1, "last")
        is_followed = register(m, self.coming | (written != following), "is_followed")
        leaves = register(m, hopeful & is_followed & (trial == 0), "leaves")
        ends = register(m, self.refused | (oldest == following), "ends")
        dealing = Signal()
        m.d.comb += self.pending.eq((written != current) & ~missed)
        m.d.sync += dealing.eq((dealing | self.begin) & ~self.dealt)
        with m.If(self.dealt):
            m.d.sync += trial.eq(trial + 1)
            with m.If(last | leaves | ends):
                m.d.sync += [current.eq(following), trial.eq(0)]
        with m.Elif(missed & ~dealing):
            m.d.sync += [current.eq(oldest), trial.eq(0), missed.eq(0)]

        fields = {"verdict": verdict, "trial": trial, "last": last, "left": leaves}
        fields |= {"bar": self._bar(m, config.confirm)} if config.confirm else {}
        ticket = self._queue(m, fields | {"bank": self.reading})
        given, wanted = self.tickets.payload, self.tickets.payload.wanted
        m.d.comb += [given[name].eq(ticket[name]) for name in fields if name != "left"]
        m.d.comb += wanted.eq(ticket.bank == oldest[:-1])
        first = register(m, ticket.trial == 0, "first")
        with m.If(self.answered):
            m.d.sync += hopeful.eq(first)
        with m.Elif(self.tickets.valid & self.tickets.ready & wanted):  # the trial has failed
            m.d.sync += [hopeful.eq(0), missed.eq(ticket.left)]
        return m

    def _bar(self, m: Module, confirm: float) -> Value:
        """That of the word in bank `reading`, two cycles late."""
        config = self._config
        tallies = RegisterFile(m, "tallies", tally_layout(config.code).size, config.banks)
        tallies.write(self.commit, self.writing, self.tally)
        pairs = zip(*(bars(config.code, confirm, has_seconds) for has_seconds in (False, True)))
        m.submodules.bars = table = Rom(config.named_memories["bars"], [*chain(*pairs)])
        m.d.comb += table.address.eq(tallies.read(self.reading))
        return table.data

    def _queue(self, m: Module, fields: Mapping[str, Value]) -> Any:
        """Keep these for each trial that is dealt. Returns those of the oldest ticket."""
        shape = data.StructLayout({name: len(value) for name, value in fields.items()})
        m.submodules.tickets = queue = Queue(shape, self._config.slots)
        m.d.comb += [
            *(queue.i.payload[name].eq(value) for name, value in fields.items()),
            queue.i.valid.eq(self.dealt),
            self.room.eq(queue.i.ready),
            self.tickets.valid.eq(queue.o.valid),
            queue.o.ready.eq(self.tickets.ready),
        ]
        return queue.o.payload
