"""The judge, which counts the roots of each trial's locator, to find the first that decodes."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.hdl import Assert

from ...model.sizing.chase.core import ChaseDesign
from ...model.sizing.chase.rounds import MASK_LATENCY
from ...model.sizing.latency import READ
from ..classical.search import Search
from ..frames.stores import WordStore
from ..lib.arithmetic import split, times_constant
from ..lib.pipeline import delay, register
from ..lib.ports import Block, Platform, port_in, port_out
from ..lib.registers import held
from .links import decision_link, entries_link, mask_link, ticket_layout


class Judge(Block):
    """Takes the trials' `locators`, and gives a `decision` after the one that closes a word.

    A trial decodes if its Lambda is unique, stands for no more errors than the radius, and has a
    root for each, of which the word's `masks` exclude none. `found` is high from then until the
    word is closed.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._design, basis = design, design.trials.basis
        self.masks = port_in(mask_link(design))
        self.locators = port_in(entries_link(basis))
        self.ticket = port_in(ticket_layout(basis))
        self.found = port_out(1)
        self.decision = port_out(decision_link(basis))
        self.running = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        matrix = self._design.trials.search
        m.submodules.search = search = Search(matrix, evaluates=False)
        m.d.comb += [search.room.eq(1), self.running.eq(search.running)]
        self._collect(m, search)
        visit, closes = search.visit, register(m, self.ticket.closes, "closes")
        closes = delay(
            m, held(m, closes, search.solution.valid, "closing"), matrix.search_latency, "visited"
        )
        searched = visit.valid & visit.last
        excluded = self._excluded(m, search, searched & closes)

        ends = delay(m, searched, MASK_LATENCY, "ends", reset=True)
        closes = delay(m, closes, MASK_LATENCY, "judged")
        spoilt = Signal()
        m.d.sync += spoilt.eq((spoilt | excluded) & ~ends)
        solved = delay(m, visit.solved, MASK_LATENCY - matrix.count_latency, "solved")
        decodes = self.found | (solved & ~spoilt & ~excluded)
        trial = Signal.like(self.decision.payload)
        with m.If(ends):
            m.d.sync += [
                self.found.eq(decodes & ~closes),
                trial.eq(Mux(closes, 0, trial + ~decodes)),
            ]
        m.d.sync += [
            self.decision.valid.eq(ends & closes),
            self.decision.payload.eq(Mux(decodes, trial, 0)),
        ]
        return m

    def _collect(self, m: Module, search: Search) -> None:
        """Give the search `trial_locator`, on the cycle after its last coefficient."""
        config, basis = self._design.trials, self._design.trials.basis
        entry, solution, bits = self.locators.payload, search.solution.payload, basis.field.bits
        locator = Signal.like(solution.locator, reset_less=True)
        m.d.sync += locator.eq(
            Cat(locator[bits:], Mux(entry.gap < 0, entry.values.u, entry.values.w))
        )
        terms = zip(split(locator, bits), config.locator_scales)
        scaled = (c if scale == 1 else times_constant(basis.field, c, scale) for c, scale in terms)

        # The gap and the ticket come with every coefficient. A locator has two at least, so
        # `length` is ready by the last.
        degrees = basis.redundancy + 1 - self.ticket.erasures
        length = register(m, (degrees - abs(entry.gap))[1 : 1 + len(solution.length)], "length")
        plausible = (entry.gap != 0) & ~self.ticket.faulty & (length <= config.radius)
        complete = self.locators.valid & entry.last
        m.d.comb += [
            search.solution.valid.eq(register(m, complete, "complete", reset=True)),
            solution.locator.eq(Cat(scaled)),
            solution.length.eq(length),
            solution.plausible.eq(register(m, plausible, "plausible")),
        ]
        m.d.sync += Assert(~search.solution.valid | search.solution.ready, "a trial came too soon")

    def _excluded(self, m: Module, search: Search, closed: Value) -> Value:
        """Whether the visit of `MASK_LATENCY` cycles ago found a root that its mask excludes."""
        config, mask, visit = self._design.masks, self.masks.payload, search.visit
        m.submodules.masks = store = WordStore(config, config.bits)
        m.d.comb += [
            *store.write(self.masks.valid, mask.position, mask.lanes),
            store.claim.eq(self.masks.valid & mask.last),
            store.filled.eq(store.claim),
            store.read_position.eq(visit.place.position),
            store.emptied.eq(closed),
        ]
        visited = delay(m, visit.valid, READ, "masked", reset=True)
        roots = delay(m, visit.root, READ, "roots") & store.read_data
        return register(m, visited & roots.any(), "excluded", reset=True)
