"""One list core: the stages, each at work on a different word."""

from amaranth import Module
from amaranth.lib import wiring

from ...model.sizing.columns.config import ColumnsConfig
from ...model.sizing.list.core import ListDesign
from ..fia.columns.engine import ColumnEngine
from ..fia.diagonals.engine import DiagonalEngine
from ..fia.engine import show_activity
from ..formats import result_layout
from ..frontend.intake import Intake
from ..frontend.syndromes import SyndromeUnit
from ..lib.ports import Stream
from ..links import WordLink, descriptor_layout
from ..roots.checker import Checker
from ..roots.pool import RootFinders
from ..shell import CoreShell


class Core(CoreShell):
    """Intake, syndromes, the FIA, the roots of Q, and a check of each root's distance."""

    def __init__(self, design: ListDesign) -> None:
        self._design = design
        code = design.intake.code
        self._descriptor = descriptor_layout(code)
        if isinstance(design.fia, ColumnsConfig):
            self.fia = ColumnEngine(design.fia, self._descriptor)
        else:
            self.fia = DiagonalEngine(design.fia, self._descriptor)
        super().__init__(design, result_layout(code, design.intake.kept_bits))

    def add_stages(self, m: Module, received: Stream, results: Stream) -> None:
        design, descriptor = self._design, self._descriptor
        m.submodules.intake = intake = Intake(design.intake, descriptor)
        m.submodules.syndrome_unit = syndromes = SyndromeUnit(design.syndromes, descriptor)
        m.submodules.fia = fia = self.fia
        m.submodules.root_finders = roots = RootFinders(design.roots, descriptor)
        word = WordLink(design.params.code.n, design.intake.kept_bits)
        m.submodules.checker = checker = Checker(design.checker, word, descriptor)
        for source, sink in (
            (received, intake.received),
            (intake.points, syndromes.points),
            (syndromes.store, fia.syndromes),
            (fia.q, roots.q),
            (roots.candidates, checker.candidates),
            (intake.verdicts, checker.verdicts),
            (intake.word, checker.word),
            (checker.results, results),
        ):
            wiring.connect(m, source, sink)
        m.d.sync += self.free.eq(intake.free)
        m.d.comb += show_activity(self.activity, syndromes.busy, fia, roots.busy, checker.busy)
