"""A decoder's stages, and the cycles that follow from theirs.

The FIA engine sets the pace. Each other stage is made just wide enough to stay ahead of it,
both on words at the full radius and on clean ones, which the FIA is through with sooner.
Sizes follow from the parameters alone: no word is tried.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..decoding.parameters import Parameters
from ..decoding.weights import weights_for
from .checker import CheckerConfig, checker
from .columns.config import ColumnsConfig
from .frontend import IntakeConfig, PowerSumsConfig, TableWriterConfig
from .limits import check_hardware
from .pace import Pace
from .roots import RootFinderConfig

#: Cycles that a word spends in the registers between the ports and the stages, at most.
LINK_CYCLES = 32


@dataclass(frozen=True)
class Architecture:
    """The configuration of each stage of a core. A stage is given only its own."""

    intake: IntakeConfig
    sums: PowerSumsConfig
    writer: TableWriterConfig
    fia: ColumnsConfig
    roots: RootFinderConfig
    checker: CheckerConfig
    pace: Pace
    cores: int

    @property
    def lanes(self) -> int:
        return self.fia.lanes

    @property
    def word_slots(self) -> int:
        """The words that a core holds at once."""
        return self.intake.slots

    @property
    def cycles_per_word(self) -> float:
        """Expected sustained cycles a word at the full radius, from port to port."""
        roots = self.roots.cycles / self.roots.count
        check = self.checker.cycles(self.roots.typical_candidates)
        pace = max(self.sums.cycles(), self.writer.cycles(), self.pace.full, roots, check)
        return max(pace / self.cores, self.intake.cycles)

    @cached_property
    def worst_latency(self) -> int:
        """Cycles to a packet's status, at most, from its last beat or the previous status.

        Cycles in which the sink holds an output up are not counted. The FIA appears twice,
        because Q leaves in the cycles that the next word's sweeps leave free.
        """
        syndromes = self.sums.worst_cycles + self.writer.cycles(erasures=True)
        check = self.checker.cycles(self.roots.degree, self.roots.degree)
        return syndromes + 2 * self.fia.worst_cycles + self.roots.worst_cycles + check + LINK_CYCLES


@lru_cache(maxsize=64)
def architecture(params: Parameters) -> Architecture:
    check_hardware(params)
    code, fia = params.code, ColumnsConfig.of(params)
    pace = fia.pace(params.radius)
    writer = TableWriterConfig(weights_for(code, params.multiplicity, fractional=False), fia.tables)
    sums = writer.sums().within(max(pace.clean, writer.cycles()))
    load = len(fia.readout_order) + 16
    roots = RootFinderConfig(code.field, code.k, fia.degree, fia.q_rows, load)
    roots = roots.keeping(pace, params.multiplicity)
    # A word for each stage, and one waiting for the FIA.
    intake = IntakeConfig(code, 1 << (roots.count + 4).bit_length(), params.best)
    check = checker(params, fia.degree, pace)
    return Architecture(intake, sums, writer, fia, roots, check, pace, params.cores)
