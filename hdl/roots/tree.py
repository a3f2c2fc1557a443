"""The roots that a root finder has found, and their way out as candidates."""

from typing import Any

from amaranth import Cat, Module, Signal
from amaranth.lib import data, stream

from ...model.sizing.roots import RootFinderConfig
from ..lib.memory import Ram
from ..lib.pipeline import below
from ..lib.ports import Block, Platform, port_in, port_out
from ..links import candidates_link


class RootTree(Block):
    """Keeps one word's roots as they are found, while it sends the word before.

    Each of `roots` is a coefficient of f, with `left` more to come after it. It is the `number`th
    at its depth, and follows from the `parent`th at the depth before. A beat of `words` ends a
    word, and says how many of its roots are `leaves`, with none left.

    Going from a leaf to its parent, and so on, gives a candidate with its highest coefficient
    first. Each step waits for the RAM, so it takes three cycles.
    """

    def __init__(self, config: RootFinderConfig, descriptor: data.StructLayout) -> None:
        self._config, bits, number = config, config.field.bits, below(config.degree)
        root = {"root": bits, "parent": number, "number": number, "left": below(config.k)}
        word = {"leaves": below(config.degree + 1), "descriptor": descriptor}
        self.roots = port_in(stream.Signature(data.StructLayout(root), always_ready=True))
        self.words = port_in(stream.Signature(data.StructLayout(word)))
        self.candidates = port_out(candidates_link(bits, descriptor))
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        found, candidates = self.roots.payload, self.candidates
        entry = data.StructLayout({"root": len(found.root), "parent": len(found.parent)})
        m.submodules.entries = entries = Ram(self._config.tree, entry)
        bank = Signal()
        word: Any = Signal(self.words.payload.shape(), reset_less=True)
        number, left = (Signal.like(s, reset_less=True) for s in (found.number, found.left))
        place = Cat(found.number, found.left, bank)
        m.d.comb += [
            *entries.write(self.roots.valid, place, Cat(found.root, found.parent)),
            entries.read_address.eq(Cat(number, left, ~bank)),
            candidates.payload.value.eq(entries.read_data.root),
            candidates.payload.descriptor.eq(word.descriptor),
        ]

        with m.FSM() as fsm:
            with m.State("idle"):
                m.d.comb += self.words.ready.eq(1)
                m.d.sync += word.eq(self.words.payload)
                with m.If(self.words.valid):
                    m.d.sync += bank.eq(~bank)
                    m.next = "next leaf"
            with m.State("next leaf"):
                m.d.sync += [word.leaves.eq(word.leaves - 1), number.eq(word.leaves - 1)]
                m.d.sync += left.eq(0)
                m.next = "ask"
                with m.If(word.leaves == 0):
                    m.next = "end"
            with m.State("ask"):
                m.next = "fetch"
            with m.State("fetch"):
                m.next = "offer"
            with m.State("offer"), m.If(candidates.ready):
                m.d.sync += [number.eq(entries.read_data.parent), left.eq(left + 1)]
                m.next = "ask"
                with m.If(left == self._config.k - 1):
                    m.next = "next leaf"
            with m.State("end"), m.If(candidates.ready):
                m.next = "idle"
        m.d.comb += [
            candidates.valid.eq(fsm.ongoing("offer") | fsm.ongoing("end")),
            candidates.payload.end.eq(fsm.ongoing("end")),
        ]
        return m
