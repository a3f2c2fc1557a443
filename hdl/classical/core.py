"""One key-equation core: the stages, each at work on a different word."""

from amaranth import Module
from amaranth.lib import wiring

from ...model.ports.format import UPPER_HALF
from ...model.sizing.classical.core import ClassicalDesign
from ...model.sizing.memory import bits_below
from ..band.collaborator import Collaborator
from ..formats import gapless_layout
from ..frames.framer import Framer
from ..lib.pipeline import delay
from ..lib.ports import Stream
from ..shell import CoreShell
from .links import FAULTS
from .no_parity import NoParityDecoder
from .sender import Sender
from .verdicts import Verdicts
from .word_decoder import WordDecoder


class Core(CoreShell):
    """The framer, the word decoder and the sender. For frames, the band comes after the framer.

    A packet of the wrong length goes no further than the first store, and only its verdict
    reaches the sender. The core is `free` while it could take a whole packet at once.
    """

    def __init__(self, design: ClassicalDesign) -> None:
        self._design, packets = design, design.packets
        status_bits = UPPER_HALF[0] + design.packets.depth if design.framed else 0
        distance_bits = bits_below(packets.depth * design.matrix.redundancy + 1)
        ending = design.params.message_only and (packets.varies or packets.has_keep)
        layout = gapless_layout(
            packets, design.kept_bits, distance_bits, status_bits, ending=ending
        )
        super().__init__(design, layout)

    def add_stages(self, m: Module, received: Stream, results: Stream) -> None:
        design = self._design
        m.submodules.framer = framer = Framer(design.packets, design.lane_bits)
        decoder = WordDecoder if design.matrix.redundancy else NoParityDecoder
        m.submodules.words = words = decoder(design)
        m.submodules.verdicts = verdicts = Verdicts(design.verdicts)
        m.submodules.sender = sender = Sender(design, self.results.payload.shape())
        wiring.connect(m, received, framer.beats)
        symbols = framer.symbols
        if design.band:
            m.submodules.collaborator = collaborator = Collaborator(design)
            wiring.connect(m, symbols, collaborator.columns)
            symbols = collaborator.words
        wiring.connect(m, symbols, words.symbols)
        wiring.connect(m, verdicts.o, sender.verdicts)
        wiring.connect(m, sender.results, results)

        beat = framer.symbols.payload
        ends = framer.symbols.valid & framer.symbols.ready & beat.last
        # A frame's faults reach the sender with its words' corrections.
        faults = [] if design.framed else FAULTS.members
        late = design.matrix.count_latency + 1
        m.d.comb += [
            framer.room.eq(verdicts.room),
            verdicts.i.valid.eq(delay(m, ends, late, "ended", reset=True)),
            verdicts.i.payload.wrong_length.eq(delay(m, beat.dropped, late, "dropped")),
            *(verdicts.i.payload[name].eq(words.faults[name]) for name in faults),
            words.room.eq(sender.room),
            sender.claim.eq(words.claim),
            sender.correction.eq(words.correction),
            self.activity.eq(words.activity),
            self.activity.check.eq(sender.sending),
        ]
        m.d.sync += self.free.eq(
            framer.room & (framer.symbols.ready if design.band else words.free)
        )
