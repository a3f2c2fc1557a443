"""Q's way out of the diagonal engine."""

from amaranth import Cat, Module, Mux, Signal, Value

from ....model.sizing.diagonals.timing import DECIDED, PLANNED
from ....model.sizing.latency import READ
from ...lib.arithmetic import negated
from ...lib.memory import Ram
from ...lib.pipeline import below, delay, register, wrapped
from ...lib.ports import Platform, port_in, port_out
from ...lib.registers import held
from .divider import Divider
from .formats import Aged, Formats, Part
from .syndrome_store import DivisorLink


class Readout(Part):
    """Gathers each word's Q in its last phase, and sends the Q's on in the order of the words.

    Each of those rounds has a row of Q `shifted_out` of A, from the lowest power of x up, and a
    `discrepancy` that Q has for lack of Q0. As power series, minus those discrepancies are Q0 times
    block 0's syndromes, with Q0's highest term first. So Q0 is their quotient by that `divisor`.

    `nominal` and `finished` are the planner's, and `descriptor` is that of the oldest word.
    """

    def __init__(self, f: Formats) -> None:
        self.shifted_out = port_in(f.t_count * f.symbol)
        self.discrepancy = port_in(f.symbol)
        self.nominal = port_in(f.round)
        self.finished = port_in(1)
        self.divisor = port_in(DivisorLink(f))
        self.descriptor = port_in(f.descriptor)
        self.q = port_out(f.q)
        super().__init__(f)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, q, rows = self._config, self._formats, self.q, self._config.q_rows
        m.submodules.store = store = Ram(config.q_store)
        m.submodules.divider = divider = Divider(config.divider)
        row, bank = Signal(below(rows), reset_less=True), Signal(f.bank)
        sent = q.valid & q.last
        complete = self._gather(m, store, bank, sent)

        m.d.sync += [row.eq(0), divider.index.eq(rows - 1)]
        with m.FSM() as fsm:
            with m.State("idle"), m.If(complete):
                m.d.comb += divider.start.eq(1)
                m.next = "divide"
            with m.State("divide"), m.If(divider.done):
                m.next = "wait"
            with m.State("wait"), m.If(q.ready):
                m.next = "read"
            with m.State("read"):
                m.d.sync += [row.eq(row + 1), divider.index.eq(divider.index - 1)]
                with m.If(row == rows - 1):
                    m.next = "drain"
            with m.State("drain"), m.If(sent):
                m.d.sync += bank.eq(wrapped(bank, config.banks))
                m.next = "idle"
        reading = fsm.ongoing("read")
        m.d.comb += [
            store.read_address.eq(Cat(Mux(reading, row, divider.dividend_index), bank)),
            self.divisor.bank.eq(bank),
            self.divisor.index.eq(divider.divisor_index),
            divider.divisor.eq(self.divisor.value),
            divider.dividend.eq(store.read_data[: f.symbol]),
            q.valid.eq(delay(m, reading, READ, "sending", reset=True)),
            q.last.eq(delay(m, row == rows - 1, READ, "last")),
            q.row.eq(Cat(divider.quotient, store.read_data[f.symbol :])),
            q.descriptor.eq(self.descriptor),
        ]
        return m

    def _gather(self, m: Module, store: Ram, oldest: Signal, sent: Value) -> Value:
        """Write the rows into the store. Returns whether the bank of the oldest word has all."""
        config, f, age = self._config, self._formats, self._config.ages.operands
        at, bits = Aged(m, f, self.sweeps, age), below(config.q_rows).width
        row = delay(m, (self.nominal - config.system.heights[0])[:bits], age - DECIDED, "row")
        minus = delay(m, negated(config.field, self.discrepancy), age - 2, "minus")
        minus = held(m, minus, at.sweep[age - 1].begins_round, "dividend")
        sweep = at.sweep[age]
        gathered = at.valid[age] & sweep.ends_round & at.phase[age].is_finish
        m.d.comb += store.write(gathered, Cat(row, sweep.bank), Cat(minus, self.shifted_out))

        complete = Signal(config.banks)
        finished = delay(m, self.finished, age - PLANNED, "finished", reset=True)
        for i in range(config.banks):
            stays = complete[i] & ~(sent & (oldest == i))
            m.d.sync += complete[i].eq(stays | (finished & (sweep.bank == i)))
        return register(m, complete.bit_select(oldest, 1) & ~sent, "oldest_complete", reset=True)
