"""Several root finders behind the links of one."""

from amaranth import Cat, Module, Signal
from amaranth.lib import wiring

from ..lib.pipeline import StreamRegister, below, wrapped
from ..lib.ports import Platform
from .finder import FinderPorts, RootFinder


class RootFinders(FinderPorts):
    """As many root finders as keep up with the FIA, taking words in turn."""

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        q, candidates, count = self.q, wiring.flipped(self.candidates), self._config.count
        if count > 1:  # the finders lie far apart, so choosing among them takes a cycle
            m.submodules.chosen = chosen = StreamRegister(candidates.payload.shape())
            wiring.connect(m, chosen.o, candidates)
            candidates = chosen.i
        loading = Signal(below(count))
        sending = Signal(below(count))
        with m.If(q.valid & q.last):
            m.d.sync += loading.eq(wrapped(loading, count))
        with m.If(candidates.valid & candidates.ready & candidates.payload.end):
            m.d.sync += sending.eq(wrapped(sending, count))
        finders = [RootFinder(self._config, self._descriptor) for _ in range(count)]
        for i, finder in enumerate(finders):
            m.submodules[f"finder{i}"] = finder
            m.d.comb += [
                finder.q.row.eq(q.row),
                finder.q.last.eq(q.last),
                finder.q.descriptor.eq(q.descriptor),
            ]
            with m.If(loading == i if count > 1 else 1):
                m.d.comb += [finder.q.valid.eq(q.valid), q.ready.eq(finder.q.ready)]
            with m.If(sending == i if count > 1 else 1):
                wiring.connect(m, finder.candidates, candidates)
        m.d.comb += self.busy.eq(Cat(finder.busy for finder in finders).any())
        return m
