"""The FIA on one Hankel matrix, which solves a word's key equation."""

from typing import NamedTuple

from amaranth import Cat, Const, Module, Mux, Signal, Value, signed
from amaranth.hdl import Assert
from amaranth.lib import stream

from ...model.sizing.classical.check_matrix import CheckMatrix
from ...model.sizing.classical.solver import SolverConfig, update_latency
from ..lib.arithmetic import split
from ..lib.pipeline import below, delay, register, select, wire
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import held
from .links import solution_link, syndromes_link
from .update import Update


class SolverPorts(Block):
    """What a word's solver and a frame's share. Both take `syndromes`, and give a `solution`.

    Each of the first rounds takes in one of the `erasures`, which must be there in time.
    `deciding` marks the cycle before each sweep, in which `discrepancy` is used.
    """

    def __init__(self, matrix: CheckMatrix) -> None:
        self.syndromes = port_in(syndromes_link(matrix))
        self.erasures = port_in(stream.Signature(matrix.field.bits))
        self.solution = port_out(solution_link(matrix))
        self.deciding = port_out(1)
        self.discrepancy = port_out(matrix.field.bits)
        super().__init__()

    def _give_factors(
        self, m: Module, update: Update, erasure: Value, scale: Value, discrepancy: Value
    ) -> None:
        """For an `erasure`, its locator takes the discrepancy's place."""
        m.d.comb += [
            self.discrepancy.eq(Mux(erasure, self.erasures.payload, discrepancy)),
            self.erasures.ready.eq(self.deciding & erasure),
            update.decide.eq(self.deciding),
            update.scale.eq(scale),
            update.discrepancy.eq(self.discrepancy),
        ]
        m.d.sync += Assert(~self.erasures.ready | self.erasures.valid, "an erasure came too late")


class _Clock(NamedTuple):
    """Where a solver is in its work."""

    #: A word begins, if there is one.
    free: Value
    #: The word's first sweep is under way.
    opening: Value
    #: The cycle of the round, and whether it is that of the last chunk, and the last of all.
    phase: Value
    last_chunk: Value
    round_ends: Value


class Solver(SolverPorts):
    """The rounds of `shortest_locator` for one word, whatever it holds, in `config.latency`.

    It needs no inner product, because Lambda carries all its later discrepancies with it: after r
    rounds the array is Lambda * (S + x^(n-k+d)) from x^r up, where d is `config.degree`. So its
    lowest symbol is the next discrepancy, and at the end it is the evaluator and then Lambda. The
    stored polynomial is kept in the same form, in which multiplying it by x moves nothing.

    A round's factors are taken as the round before it ends, so no cycle lies between two sweeps.
    The next word begins in the cycle in which a solution leaves, unless the solver `rests`.
    """

    def __init__(self, config: SolverConfig, matrix: CheckMatrix) -> None:
        self._config = config
        self.running = port_out(1)
        super().__init__(matrix)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, bits = self._config, self._config.field.bits
        given, solution, clock = self.syndromes.payload, self.solution.payload, self._sequence(m)
        width = config.lanes * bits
        current = Signal(config.chunks * width, reset_less=True)
        stored = Signal.like(current)
        m.submodules.update = update = Update(config.field, config.lanes)
        array = Cat(given.sums, Const(0, config.degree * bits), 1)
        start = array[bits:] if config.start == "ahead" else array
        swept = Cat(current[width:], update.result)
        following = wire(m, Mux(self.running, swept, start), "following")
        erasing, swapping = self._decide(m, clock, following[:bits], update)

        # The array moves down a symbol in each round. A 0 comes in on top, or at first the 1 of
        # `start` if the register had no room for it.
        top = clock.opening if len(start) > len(current) else 0
        above = Mux(clock.last_chunk, top, current[width:][:bits]) if config.chunks > 1 else top
        lowered = Cat(current[bits:width], Const(0, bits) | above)
        if config.start == "serial":
            first, *later = split(array[bits:] | Const(0, len(current)), width)
            chunk = register(m, Mux(self.running, select(clock.phase, later), first), "chunk")
            lowered, following = Mux(clock.opening, chunk, lowered), swept
        kept = Mux(swapping, lowered, stored[:width])
        kept = delay(m, kept, update_latency(config.field), "kept")
        m.d.comb += [
            update.current.eq(lowered),
            update.stored.eq(Mux(erasing, current[:width], stored[:width])),
        ]
        with m.If(~self.solution.valid if config.rests else self.running | clock.free):
            m.d.sync += current.eq(following)
        # Nothing reads the stored polynomial once the rounds are over.
        m.d.sync += stored.eq(Mux(self.running, Cat(stored[width:], kept), start))
        with m.If(~self.running & ~self._stores_ahead()):
            m.d.sync += stored.eq(0)
        word = Cat(given.sums[:bits], given.descriptor.end, given.descriptor.faults)
        word = held(m, word, clock.free, "word")
        m.d.comb += [
            Cat(solution.evaluator, solution.locator).eq(current),
            Cat(solution.first_syndrome, solution.end, solution.faults).eq(word),
        ]
        return m

    def _stores_ahead(self) -> Value:
        """Whether a first round that is made ahead stores Lambda, as it does unless S_0 is 0."""
        first = self.syndromes.payload.sums[: self._config.field.bits]
        return first != 0 if self._config.start == "ahead" else Const(0)

    def _sequence(self, m: Module) -> _Clock:
        """Count cycles and rounds, and drive the handshakes."""
        config, cycles, solution = self._config, self._config.round_cycles, self.solution
        opening = Signal(reset_less=True)
        rounds = Signal(below(config.rounds), reset_less=True)
        phase = Signal(below(cycles))
        last_chunk = round_ends = self.running
        if cycles > 1:
            last_chunk, round_ends = Signal(name="last_chunk"), Signal(name="round_ends")
            with m.If(self.running):
                m.d.sync += phase.eq(Mux(round_ends, 0, phase + 1))
            m.d.sync += round_ends.eq(self.running & (phase == cycles - 2))
            m.d.sync += last_chunk.eq(self.running & (phase == max(0, config.chunks - 2)))
        free = Signal(init=config.rests)
        if config.rests:
            m.d.sync += free.eq(Mux(free, ~self.syndromes.valid, solution.valid & solution.ready))
        else:
            m.d.comb += free.eq(~self.running & (~solution.valid | solution.ready))
        begins, finishes = self.syndromes.valid & free, round_ends & (rounds == config.rounds - 1)
        m.d.comb += [
            self.syndromes.ready.eq(opening & round_ends if config.start == "serial" else free),
            self.deciding.eq(begins | (round_ends & ~finishes)),
        ]
        m.d.sync += [
            self.running.eq(begins | (self.running & ~finishes)),
            solution.valid.eq(finishes | (solution.valid & ~solution.ready)),
        ]
        with m.If(~self.running):
            m.d.sync += [rounds.eq(0), opening.eq(1)]
        with m.Elif(round_ends):
            m.d.sync += [rounds.eq(rounds + 1), opening.eq(0)]
        return _Clock(free, opening, phase, last_chunk, round_ends)

    def _decide(
        self, m: Module, clock: _Clock, lowest: Value, update: Update
    ) -> tuple[Value, Value]:
        """Choose each round's factors, given the array's `lowest` symbol as it is about to be.

        Gives whether the round takes in an erasure, and whether it stores Lambda.
        """
        config, given, solution = self._config, self.syndromes.payload, self.solution.payload
        moves_on = ~self.running | clock.round_ends
        length = Signal(below(config.redundancy + 1), reset_less=True)
        # By how much x times the stored polynomial is longer than Lambda, less one.
        gap = Signal(signed(len(length) + 1), reset_less=True)
        erasing = next_erases = Const(0)
        longest = config.radius
        if config.erasures:
            left = Signal.like(length, name="erasures_left")
            due = Mux(self.running, left, given.descriptor.erasures)
            next_erases = due != 0
            erasing = held(m, next_erases, moves_on, "erasing")
            with m.If(moves_on):
                m.d.sync += left.eq(due - next_erases)
            longest += held(m, given.descriptor.erasures, clock.free, "erasures")
        swap = wire(m, ~erasing & held(m, lowest != 0, moves_on, "nonzero") & ~gap[-1], "swap")

        scale, first = given.descriptor.anchor, given.sums[: config.field.bits]
        stores = self._stores_ahead()
        self._give_factors(m, update, next_erases, Mux(stores, first, scale), lowest)
        # Taking factors that no round uses does no harm, and this is known earlier in the cycle.
        m.d.comb += [
            update.decide.eq(moves_on),
            update.continues.eq(self.running),
            update.swap.eq(swap),
        ]
        with m.If(clock.free):
            m.d.sync += [length.eq(stores), gap.eq(Mux(stores, -1, config.start == "ahead"))]
        with m.Elif(clock.round_ends):
            with m.If(erasing | swap):
                m.d.sync += length.eq(length + gap + 1)
            with m.If(~erasing):
                m.d.sync += gap.eq(Mux(swap, ~gap, gap + 1))
        within = length <= longest if config.radius < config.redundancy // 2 else 1
        m.d.comb += [solution.length.eq(length), solution.plausible.eq(~gap[-1] & within)]
        return erasing, swap
