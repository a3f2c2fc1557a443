"""As many solvers as the words' pace needs, each with its own list of erasures."""

from amaranth import Cat, Module, Signal, Value
from amaranth.lib import wiring

from ...model.sizing.classical.check_matrix import CheckMatrix
from ...model.sizing.classical.solver import SolverConfig
from ...model.sizing.memory import Memory
from ..lib.pipeline import below, select, wrapped
from ..lib.ports import Block, Platform, port_in, port_out
from .erasures import ErasureList
from .links import listing_layout, solution_link, syndromes_link
from .solver import Solver


class Solvers(Block):
    """`config.count` solvers that take words in turn, and so look like one that is faster.

    `listing` and `erasure_list` are not used unless the solvers take erasures.
    """

    def __init__(self, config: SolverConfig, matrix: CheckMatrix, erasure_list: Memory) -> None:
        self._config, self._matrix, self._erasure_list = config, matrix, erasure_list
        self.syndromes = port_in(syndromes_link(matrix))
        self.listing = port_in(listing_layout(matrix))
        self.solution = port_out(solution_link(matrix))
        self.running = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, syndromes, solution = self._config, self.syndromes, self.solution
        listed = self._turn(m, self.listing.commit, "listed")
        dealt = self._turn(m, syndromes.valid & syndromes.ready, "dealt")
        gathered = self._turn(m, solution.valid & solution.ready, "gathered")
        solvers = [Solver(config, self._matrix) for _ in range(config.count)]
        for i, solver in enumerate(solvers):
            m.submodules[f"solver{i}"] = solver
            m.d.comb += [
                solver.syndromes.valid.eq(syndromes.valid & (dealt == i)),
                solver.syndromes.payload.eq(syndromes.payload),
                solver.solution.ready.eq(solution.ready & (gathered == i)),
            ]
            if config.erasures:
                erasures = ErasureList(self._matrix, self._erasure_list)
                m.submodules[f"erasures{i}"] = erasures
                m.d.comb += [
                    erasures.listing.eq(self.listing),
                    erasures.listing.add.eq(self.listing.add & (listed == i)),
                ]
                wiring.connect(m, erasures.locators, solver.erasures)
        solutions = [Cat(each.solution.valid, each.solution.payload) for each in solvers]
        m.d.comb += [
            syndromes.ready.eq(select(dealt, [solver.syndromes.ready for solver in solvers])),
            Cat(solution.valid, solution.payload).eq(select(gathered, solutions)),
            self.running.eq(Cat(solver.running for solver in solvers).any()),
        ]
        return m

    def _turn(self, m: Module, moves: Value, name: str) -> Signal:
        """The number of the solver whose turn it is."""
        turn = Signal(below(self._config.count), name=name)
        if self._config.count > 1:
            with m.If(moves):
                m.d.sync += turn.eq(wrapped(turn, self._config.count))
        return turn
