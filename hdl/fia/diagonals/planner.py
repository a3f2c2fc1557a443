"""The part of the pointer FSM that chooses each word's next round, and lets new words in."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import stream

from ....model.sizing.diagonals.timing import DECIDED, PLANNED, QUEUED
from ...lib.pipeline import delay, register, wire, wrapped
from ...lib.ports import Operand, Platform, Record, port_in, port_out
from ...lib.registers import RegisterFile
from .formats import Aged, Formats, Part


class Planner(Part):
    """Makes the state of a word's next round from the decider's `outcome`, as `program` does.

    It does so when the sweep that `plans` is of age PLANNED; after a word's last round it raises
    `finished` instead. In any other cycle one of the `words`, whose syndromes are there, may begin.
    `running` says that some context is in use, and `full` that all are.

    The table of phases is that of a word with no erasures. A round's `nominal` number is what it
    would be called there: its own, plus the word's erased rows. That is for the sweep of age
    DECIDED.
    """

    def __init__(self, f: Formats) -> None:
        self.outcome = port_in(f.outcome)
        self.words = port_in(stream.Signature(f.word))
        self.rounds = port_out(stream.Signature(f.state, always_ready=True))
        self.nominal = port_out(f.round.width + 1)
        self.finished = port_out(1)
        self.running = port_out(1)
        self.full = port_out(1)
        super().__init__(f)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, system, outcome = self._config, self._formats, self._config.system, self.outcome
        at, word = Aged(m, f, self.sweeps, PLANNED), self.words.payload
        sweep, phase = at.sweep[DECIDED], at.phase[DECIDED]
        planning = register(m, at.valid[DECIDED] & sweep.plans, "planning", reset=True)
        context, bank, begins = self._admit(m, planning, at.sweep[PLANNED])

        erased_rows: Operand = 0
        if config.rows_per_erasure:
            erased = RegisterFile(m, "erased_rows", f.round.width, config.contexts)
            erased.write(begins, context, word.erased_rows)
            erased_rows = register(m, erased.read(at.sweep[0].context), "erased")
        m.d.comb += self.nominal.eq(register(m, at.sweep[1].round + erased_rows, "nominal"))

        number, unfinished, begun = self._rows_left(m, at)
        is_last = phase.is_start | (self.nominal == phase.last_round)
        at_last = register(m, phase.is_band_0 & is_last, "at_last")
        # A is multiplied by x in every round of a band.
        a_weight = outcome.a_weight + (phase.is_band & (outcome.a_weight != system.degree_bound))
        a_weight, chosen = register(m, a_weight, "a_weight"), register(m, outcome.chosen, "chosen")
        weights = register(m, outcome.weights, "weights")

        sweep, phase = at.sweep[PLANNED], at.phase[PLANNED]
        ends_phase = wire(m, Mux(phase.is_band_0, at_last, ~unfinished.any()), "ends_phase")
        m.d.comb += self.finished.eq(planning & at_last & phase.is_finish)
        state = Signal(f.state, reset_less=True)
        is_alone = config.contexts == 1  # its state then stays here until it is wanted
        with m.If(planning):
            m.d.sync += state.inverse.eq(outcome.inverse)  # any will do while A is still zero
            m.d.sync += [state.context.eq(sweep.context), state.bank.eq(sweep.bank)]
            m.d.sync += [state.phase.eq(sweep.phase + ends_phase), state.round.eq(number)]
            m.d.sync += [state.begins_phase.eq(ends_phase), state.weights.eq(weights)]
            has_chosen = phase.is_choose | phase.is_finish
            m.d.sync += state.powers.eq(Mux(has_chosen, chosen, unfinished & begun))
            m.d.sync += state.a_weight.eq(a_weight)
            with m.If(ends_phase & phase.is_band):
                m.d.sync += state.powers.eq(phase.next_powers)
                m.d.sync += state.a_weight.eq(phase.next_a_weight)
                with m.If(~phase.is_band_0):
                    m.d.sync += state.round.eq(phase.next_round)
        with m.Elif(~self.running if is_alone else 1):
            bound = system.degree_bound
            m.d.sync += [state.context.eq(context), state.bank.eq(bank), state.phase.eq(0)]
            m.d.sync += [state.round.eq(word.round), state.begins_phase.eq(1)]
            m.d.sync += [w.eq(t * system.y_degree) for t, w in enumerate(state.weights, 1)]
            m.d.sync += state.powers.eq(2**f.t_count - 1)
            m.d.sync += state.a_weight.eq(word.round)
            if config.phases()[0].rounds[0] > bound:
                m.d.sync += state.a_weight.eq(Mux(word.round > bound, bound, word.round))

        # The round waits here until its discrepancies will be back in time.
        wait = config.ages.loop - QUEUED - PLANNED
        goes = (planning & ~self.finished) | begins
        m.d.comb += self.rounds.valid.eq(delay(m, goes, wait, "goes", reset=True))
        m.d.comb += self.rounds.payload.eq(delay(m, state, 0 if is_alone else wait - 1, "waiting"))
        return m

    def _rows_left(self, m: Module, at: Aged) -> tuple[Signal, Signal, Signal]:
        """At age PLANNED: the next round, the T's with rows left, and those that have begun."""
        bound, sweep, phase = self._config.system.degree_bound, at.sweep[1], at.phase[1]
        # START and CHOOSE have the number of the round after them.
        number = register(m, sweep.round + (phase.is_band | phase.is_finish), "next_round")
        # A T of this weighted degree, or less, is past the band's last row.
        passed = register(m, sweep.round - phase.height, "passed").as_signed()
        phase, weights = at.phase[DECIDED], self.outcome.weights
        has_rows = Cat(phase.is_band_0 | ((w > passed) & (w != bound)) for w in weights)
        quiet = Signal(len(has_rows))
        m.d.comb += quiet.eq(Mux(self.nominal < phase.wakes_after, phase.quiet, 0))
        return (
            register(m, number, "number"),
            register(m, has_rows & phase.powers, "unfinished"),
            register(m, Cat(w <= number for w in weights) & ~quiet, "begun"),
        )

    def _admit(self, m: Module, planning: Signal, sweep: Record) -> tuple[Signal, Signal, Signal]:
        """The next word's context and bank, which go round in turn, and whether it begins now."""
        config, f, words = self._config, self._formats, self.words
        context, bank, busy = Signal(f.context), Signal(f.bank), Signal(config.contexts)
        begins = wire(m, words.valid & ~planning & ~busy.bit_select(context, 1), "begins")
        m.d.comb += [words.ready.eq(begins), self.running.eq(busy.any()), self.full.eq(busy.all())]
        with m.If(begins):
            m.d.sync += context.eq(wrapped(context, config.contexts))
            m.d.sync += bank.eq(wrapped(bank, config.banks))
        for i in range(config.contexts):
            stays = busy[i] & ~(self.finished & (sweep.context == i))
            m.d.sync += busy[i].eq(stays | (begins & (context == i)))
        return context, bank, begins
