"""The diagonal engine: from the syndromes of several words to their polynomials Q."""

from amaranth import Module, Mux, Signal, Value
from amaranth.lib import data, wiring

from ....model.sizing.diagonals.config import DiagonalsConfig
from ...lib.arithmetic import MultiplierArray, add
from ...lib.pipeline import Queue, delay, register, times, wire
from ...lib.ports import Platform, Record
from ...lib.registers import RegisterFile
from ...links import descriptor_queue
from ..engine import Engine
from ..mac import inner_product
from .decider import Decider
from .formats import Aged, Formats
from .planner import Planner
from .readout import Readout
from .sequencer import Sequencer
from .stores import AStore, TStore, Window
from .syndrome_store import SyndromeStore


class DiagonalEngine(Engine):
    """The pointer FSM (sequencer, decider and planner), and the datapath that does its sweeps.

    A sweep makes one chunk of T - (Delta/D) A, and measures that on the next diagonal. Each `step`
    comes on the cycle that `DiagonalsConfig.schedule` gives it, if a word arrives on the cycle
    after its `commit`.
    """

    def __init__(self, config: DiagonalsConfig, descriptor: data.StructLayout) -> None:
        self._config, self._formats = config, Formats(config, descriptor)
        super().__init__(self._formats)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, ages = self._config, self._formats, self._config.ages
        m.submodules.sequencer = sequencer = Sequencer(f)
        m.submodules.decider = decider = Decider(f)
        m.submodules.planner = planner = Planner(f)
        m.submodules.syndrome_store = syndrome_store = SyndromeStore(f)
        m.submodules.window = window = Window(f)
        m.submodules.t_store = t_store = TStore(f)
        m.submodules.a_store = a_store = AStore(f)
        m.submodules.multiplier_array = array = MultiplierArray(config.field, config.lanes)
        m.submodules.readout = readout = Readout(f)
        sweeps = sequencer.sweeps
        for part in decider, planner, syndrome_store, window, t_store, a_store, readout:
            wiring.connect(m, sweeps, part.sweeps)
        wiring.connect(m, wiring.flipped(self.syndromes), syndrome_store.write)
        wiring.connect(m, syndrome_store.divisor, readout.divisor)
        wiring.connect(m, planner.rounds, sequencer.rounds)
        wiring.connect(m, readout.q, wiring.flipped(self.q))

        # A word holds its bank from its syndromes until its Q has left.
        descriptor, commit = self.syndromes.descriptor, self.syndromes.commit
        sent, banks = self.q.valid & self.q.last, config.banks
        descriptors = descriptor_queue(m, descriptor, enters=commit, leaves=sent, words=banks)
        m.submodules.loaded = loaded = Queue(f.word, banks)
        wiring.connect(m, loaded.o, planner.words)
        m.d.comb += [
            syndrome_store.room.eq(descriptors.i.ready),
            readout.descriptor.eq(descriptors.o.payload),
            loaded.i.valid.eq(commit),
        ]
        self._describe(m, loaded.i.payload)

        product = inner_product(m, config.field, array.result, window.syndromes)
        wants_a_word = ~sweeps.valid & ~planner.full & ~loaded.o.valid
        m.d.comb += [
            decider.state.eq(sequencer.state),
            planner.outcome.eq(decider.outcome),
            a_store.stores.eq(decider.stores),
            a_store.t.eq(t_store.old),
            array.factor.eq(delay(m, decider.factor, 1 - array.factor_lead, "factor")),
            array.operand.eq(a_store.operand),
            array.addend.eq(t_store.old),
            t_store.new.eq(array.result),
            window.entering.eq(syndrome_store.entering),
            readout.shifted_out.eq(a_store.shifted_out),
            readout.discrepancy.eq(decider.discrepancy),
            readout.nominal.eq(planner.nominal),
            readout.finished.eq(planner.finished),
            self.step.eq(decider.step),
            self.running.eq(planner.running),
            self.sweeping.eq(sweeps.valid),
            self.starved.eq(wants_a_word & syndrome_store.room),
            self.blocked.eq(wants_a_word & ~syndrome_store.room),
        ]
        self._accumulate(m, Aged(m, f, sweeps, ages.summed), product, decider)
        return m

    def _describe(self, m: Module, word: Record) -> None:
        """Work out what the planner has to know of the word that is being written."""
        config, start = self._config, self._config.phases()[0].rounds[0]
        m.d.comb += word.round.eq(start)
        if config.rows_per_erasure:
            erasures = self.syndromes.descriptor.erasures
            rows = register(m, times(erasures, config.rows_per_erasure), "erased_rows")
            m.d.comb += word.erased_rows.eq(rows)
            earliest = config.phases()[1].powers[0] * config.system.y_degree
            if earliest < start:
                first = Mux(rows < start - earliest, start - rows, earliest)
                m.d.comb += word.round.eq(register(m, first, "first_round"))

    def _accumulate(self, m: Module, at: Aged, product: Value, decider: Decider) -> None:
        """The discrepancy MAC keeps a sum for each T, since they take turns within a chunk."""
        f, age = self._formats, self._config.ages.summed
        sweep, sums = at.sweep[age], RegisterFile(m, "sums", f.symbol, f.t_count)
        earlier, following = Signal(f.symbol, reset_less=True), at.sweep[age - 1]
        total = wire(m, add(self._config.field, earlier, product), "total")
        # The next sweep's sum is fetched meanwhile. If its pass has just one T, that is this total.
        fetched = Mux(following.begins_pass & following.ends_pass, total, sums.read(following.t))
        m.d.sync += earlier.eq(Mux(at.in_chunk(0, age - 1), 0, fetched))
        sums.write(1, sweep.t, total)
        m.d.comb += [
            decider.write_enable.eq(at.valid[age] & sweep.has_t & ~at.phase[age].is_choose),
            decider.write_address.eq(f.address(sweep, "t")),
            decider.write_data.eq(total),
        ]
