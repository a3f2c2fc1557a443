"""One soft-decision core: the stages, each at work on a different trial."""

from amaranth import Module
from amaranth.lib import wiring

from ...model.sizing.soft.core import SoftDesign
from ..fia.diagonals.engine import DiagonalEngine
from ..fia.engine import show_activity
from ..formats import input_layout
from ..lib.ports import Stream
from ..roots.pool import RootFinders
from ..shell import CoreShell
from .checker import TrialChecker
from .dealer import Dealer
from .fractions import Fractions
from .links import DESCRIPTOR, dealing_link, ticket_link
from .ranker import Ranker
from .syndromes import TrialSyndromes


class Core(CoreShell):
    """A ranker and a dealer of trials, and then a list decoder's stages for each trial."""

    def __init__(self, design: SoftDesign) -> None:
        self._design = design
        self.fia = DiagonalEngine(design.fia, DESCRIPTOR)
        self._ranker = Ranker(design.ranker, input_layout(design.params.kind.ports))
        links = ticket_link(design.dealer), dealing_link(design.dealer)
        self._checker = TrialChecker(design.checker, *links)
        super().__init__(design, self._checker.results.payload.shape())

    def add_stages(self, m: Module, received: Stream, results: Stream) -> None:
        design = self._design
        m.submodules.ranker = ranker = self._ranker
        m.submodules.dealer = dealer = Dealer(design.dealer)
        m.submodules.fractions = fractions = Fractions(design.fractions)
        m.submodules.syndrome_unit = syndromes = TrialSyndromes(design.syndromes)
        m.submodules.fia = fia = self.fia
        m.submodules.root_finders = roots = RootFinders(design.roots, DESCRIPTOR)
        m.submodules.checker = checker = self._checker
        for source, sink in (
            (received, ranker.received),
            (ranker.ranking, dealer.ranking),
            (dealer.dealt, fractions.dealt),
            (fractions.terms, syndromes.terms),
            (syndromes.store, fia.syndromes),
            (fia.q, roots.q),
            (roots.candidates, checker.candidates),
            (dealer.tickets, checker.tickets),
            (dealer.dealing, checker.dealing),
            (checker.results, results),
        ):
            wiring.connect(m, source, sink)
        m.d.sync += [self.free.eq(ranker.free), dealer.answered.eq(checker.answered)]
        m.d.comb += show_activity(self.activity, syndromes.busy, fia, roots.busy, checker.busy)
