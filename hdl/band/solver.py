"""The FIA on a vertical band of Hankel matrices: one locator for all the words of a frame."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data

from ...model.sizing.band import BandConfig
from ...model.sizing.classical.check_matrix import CheckMatrix
from ...model.sizing.classical.solver import update_latency
from ...model.sizing.latency import READ
from ..classical.links import word_descriptor
from ..classical.solver import SolverPorts
from ..classical.update import Update
from ..fia.mac import DiscrepancyMac
from ..frames.stores import WordStore
from ..lib.memory import Ram
from ..lib.pipeline import Queue, below, delay, delays, register, wrapped
from ..lib.ports import Platform, Record, Stream


class BandSolver(SolverPorts):
    """The steps of `shortest_locator` for a frame, whatever it holds, in `config.latency`.

    It takes each word's `syndromes` in turn; the last word's erasures are those of the frame.
    A step updates Lambda for one word, and in the same sweep measures it against the next. A RAM
    holds, for each word, its stored polynomial and the next word's syndromes so far, reversed.
    Both move up a symbol in each round. The solution has no evaluator.

    A step's cycles, counted from its first read of that RAM, with U for `update_latency`:

        READ - 1      decide, from the discrepancy that the step before it measured
        READ          the first chunk goes into the update, and the others follow
        READ + 1      it is written back to the RAM
        READ + 1 + U  the new Lambda's first chunk goes into the inner product
    """

    def __init__(self, config: BandConfig, matrix: CheckMatrix) -> None:
        self._config, self._descriptor = config, word_descriptor(matrix)
        super().__init__(matrix)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, field = self._config, self._config.field
        depth, chunks, width = config.depth, config.chunks, config.lanes * field.bits
        sums, frames = self._collect(m)
        idle = Signal(init=1)
        running = Signal()
        phase = Signal(below(config.step_cycles))
        # The word and the round that this step measures.
        word, rounds = Signal(below(depth)), Signal(below(config.redundancy + 1))
        address = Signal(below(depth * chunks))
        reading = running & (phase < chunks)
        step_ends = phase == config.step_cycles - 1
        finished = step_ends & (rounds == config.redundancy)
        with m.If(idle & frames.valid):
            m.d.sync += [idle.eq(0), running.eq(1), word.eq(0), rounds.eq(0), address.eq(0)]
        with m.If(running):
            m.d.sync += phase.eq(wrapped(phase, config.step_cycles))
        with m.If(reading):
            m.d.sync += address.eq(wrapped(address, depth * chunks))
        with m.If(finished):
            m.d.sync += [running.eq(0), self.solution.valid.eq(1)]
        with m.Elif(step_ends):
            m.d.sync += [word.eq(wrapped(word, depth)), rounds.eq(rounds + (word == depth - 1))]
        with m.If(self.solution.valid & self.solution.ready):
            m.d.sync += [self.solution.valid.eq(0), idle.eq(1)]

        entry = data.StructLayout({"stored": width, "window": width})
        m.submodules.polynomials = ram = Ram(config.polynomials, entry)
        m.submodules.update = update = Update(field, config.lanes)
        m.submodules.mac = mac = DiscrepancyMac(field, config.lanes)
        latency = update_latency(field)
        begins = delays(m, running & (phase == 0), READ + latency + 1, "begins", reset=True)
        sweeping = delays(m, reading, READ + latency + 1, "sweeping", reset=True)
        m.d.comb += [
            frames.ready.eq(idle),
            sums.read_word.eq(word),
            sums.read_position.eq(rounds),
            sums.emptied.eq(finished),
            ram.read_address.eq(address),
            ram.read_keep.eq(rounds != 0),
            self.deciding.eq(begins[READ - 1]),
        ]
        opens = word == 1  # a step measures for the word after the one that it updates
        erasing, swapping = self._decide(m, idle, frames.payload, opens, mac.discrepancy, update)

        def raised(chunk: Value, lowest: Value | int, name: str) -> Value:
            """A chunk of x times a polynomial, plus a constant."""
            carried = register(m, chunk[-field.bits :], name)
            return Cat(Mux(begins[READ], lowest, carried), chunk[: -field.bits])

        locator = Signal(chunks * width, reset_less=True)
        stored = raised(Mux(erasing, locator[:width], ram.read_data.stored), 0, "stored_carry")
        window = raised(ram.read_data.window, sums.read_data, "window_carry")
        kept = Mux(erasing, 0, Mux(swapping, locator[:width], stored))
        written = register(m, Cat(kept, window), "written")
        shifting = register(m, Cat(sweeping[READ - 1 : READ + latency]).any(), "shifting")
        with m.If(idle):
            m.d.sync += locator.eq(field.neg(1))  # which the first step negates
        with m.Elif(shifting):
            m.d.sync += locator.eq(Cat(locator[width:], update.result))
        m.d.comb += [
            update.current.eq(locator[:width]),
            update.stored.eq(stored),
            *ram.write(sweeping[READ + 1], delay(m, address, READ + 1, "address"), written),
            mac.coefficients.eq(locator[-width:]),
            mac.syndromes.eq(delay(m, written[width:], latency, "window")),
            mac.first.eq(begins[-1]),
            self.solution.payload.locator.eq(locator),
        ]
        return m

    def _collect(self, m: Module) -> tuple[WordStore, Stream]:
        """Store each word's syndromes. Gives the store, and each stored frame's descriptor."""
        config, bits, given = self._config, self._config.field.bits, self.syndromes.payload
        m.submodules.sums = store = WordStore(config.syndromes, bits, read=config.depth)
        m.submodules.frames = frames = Queue(self._descriptor)
        sums = Signal.like(given.sums, reset_less=True)
        descriptor = Signal(self._descriptor, reset_less=True)
        writing = Signal()
        word, place = Signal(below(config.depth)), Signal(below(config.redundancy))
        m.d.comb += [
            self.syndromes.ready.eq(~writing & store.room & frames.i.ready),
            store.claim.eq(self.syndromes.valid & self.syndromes.ready),
            *store.write(writing, place, sums),
            store.filled.eq(writing & (place == config.redundancy - 1)),
            frames.i.valid.eq(store.filled & (word == config.depth - 1)),
            frames.i.payload.eq(descriptor),
        ]
        m.d.sync += sums.eq(Mux(writing, sums[bits:], given.sums))
        with m.If(store.claim):
            faults = Mux(word == 0, 0, descriptor.faults.as_value())
            m.d.sync += [writing.eq(1), descriptor.eq(given.descriptor)]
            m.d.sync += descriptor.faults.eq(faults | given.descriptor.faults.as_value())
        with m.If(writing):
            m.d.sync += place.eq(wrapped(place, config.redundancy))
        with m.If(store.filled):
            m.d.sync += [writing.eq(0), word.eq(wrapped(word, config.depth))]
        return store, frames.o

    def _decide(
        self,
        m: Module,
        idle: Signal,
        given: Record,
        first_word: Value,
        measured: Signal,
        update: Update,
    ) -> list[Signal]:
        """Choose each step's factors. Gives whether it takes in an erasure, and stores Lambda."""
        config, solution = self._config, self.solution.payload
        length = Signal(below(config.redundancy + 2), reset_less=True)
        descriptor = Signal(self._descriptor, reset_less=True)
        # For each word, in the order of their next steps: its stored polynomial's discrepancy,
        # and the length of x times that polynomial.
        entry = data.StructLayout({"scale": config.field.bits, "reach": length.shape()})
        ring = Signal(data.ArrayLayout(entry, config.depth), reset_less=True)
        head = ring[0]
        # These are ready well before each decision.
        round_opens = register(m, first_word, "round_opens")
        erasure = register(m, first_word & (length < descriptor.erasures), "erasure")
        longer = register(m, head.reach > length, "longer")
        measuring = Signal(reset_less=True)
        # In a round that takes in an erasure, no word's discrepancy counts.
        counts = Mux(round_opens, ~erasure, measuring)
        swap = counts & longer & (measured != 0)
        scale = Mux(erasure, descriptor.anchor, head.scale)
        self._give_factors(m, update, erasure, scale, Mux(counts, measured, 0))
        choices = [Signal(name=name, reset_less=True) for name in ("erasing", "swapping")]
        with m.If(idle):
            m.d.sync += [descriptor.eq(given), length.eq(0), measuring.eq(0)]
            m.d.sync += [word.eq(entry.const({"scale": 1, "reach": 1})) for word in ring]
            m.d.sync += head.reach.eq(0)  # the first step counts for the last word, a round early
        with m.Elif(self.deciding):
            scale, reach = Mux(swap, measured, head.scale), Mux(swap, length, head.reach) + 1
            m.d.sync += [
                Cat(choices).eq(Cat(erasure, swap)),
                measuring.eq(counts),
                ring.eq(Cat(ring.as_value()[entry.size :], scale, reach[: len(length)])),
            ]
            with m.If(erasure | swap):
                m.d.sync += length.eq(head.reach)

        unique = register(m, Cat(word.reach > length for word in ring), "unique")
        within = register(m, length <= descriptor.erasures + config.radius, "within")
        m.d.comb += [
            solution.length.eq(length),
            solution.plausible.eq(unique.all() & within),
            solution.end.eq(descriptor.end),
            solution.faults.eq(descriptor.faults),
        ]
        return choices
