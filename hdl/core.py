"""One decoder core: the stages, each at work on a different word."""

from typing import Any

from amaranth import Module
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..model.sizing.architecture import Architecture
from .fia.columns.engine import FiaEngine
from .formats import ACTIVITY, Formats
from .frontend.intake import Intake
from .frontend.syndromes import SyndromeUnit
from .lib.pipeline import StreamRegister
from .roots.checker import Checker
from .roots.finder import RootFinders


class Core(wiring.Component):
    """Packets in; codewords and status out, on one stream and so in order."""

    received: Any
    results: Any
    activity: Any

    def __init__(self, arch: Architecture) -> None:
        self._arch = arch
        self._formats = f = Formats(arch)
        self.fia = FiaEngine(arch)
        super().__init__(
            {
                "received": In(stream.Signature(f.received)),
                "results": Out(stream.Signature(f.result)),
                "activity": Out(ACTIVITY),
            }
        )

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        arch, f = self._arch, self._formats
        m.submodules.input = input_register = StreamRegister(f.received)
        m.submodules.intake = intake = Intake(arch)
        m.submodules.syndrome_unit = syndromes = SyndromeUnit(arch)
        m.submodules.fia = fia = self.fia
        m.submodules.root_finders = roots = RootFinders(arch)
        m.submodules.checker = checker = Checker(arch)
        m.submodules.output = output_register = StreamRegister(f.result)
        for source, sink in (
            (wiring.flipped(self.received), input_register.i),
            (input_register.o, intake.received),
            (intake.points, syndromes.points),
            (syndromes.store, fia.syndromes),
            (fia.q, roots.q),
            (roots.candidates, checker.candidates),
            (intake.verdicts, checker.verdicts),
            (intake.word, checker.word),
            (checker.results, output_register.i),
            (output_register.o, wiring.flipped(self.results)),
        ):
            wiring.connect(m, source, sink)
        m.d.comb += [
            self.activity.syndromes.eq(syndromes.busy),
            self.activity.fia.eq(fia.running),
            self.activity.sweeping.eq(fia.sweeping),
            self.activity.fia_starved.eq(fia.starved),
            self.activity.fia_blocked.eq(fia.blocked),
            self.activity.roots.eq(roots.busy),
            self.activity.check.eq(checker.busy),
        ]
        return m
