"""One core of Chase's decoder: the trials, and after them a key-equation decoder."""

from typing import Any

from amaranth import Cat, Module, Mux
from amaranth.hdl import Assert
from amaranth.lib import wiring

from ...model.ports.format import UPPER_HALF
from ...model.sizing.chase.core import ChaseDesign
from ...model.sizing.memory import bits_below
from ..classical.sender import Sender
from ..classical.verdicts import Verdicts
from ..classical.word_decoder import WordDecoder
from ..formats import STATUS, gapless_layout
from ..frames.framer import Framer
from ..lib.pipeline import bounded_queue
from ..lib.ports import Stream
from ..shell import CoreShell
from .chain import Chain
from .intake import Intake
from .judge import Judge
from .links import soft_layout
from .recount import Recount
from .replay import TrialReplay
from .ring import Ring


class Core(CoreShell):
    """Intake, ring, chain and judge find a word's trial, while the word waits in the replay.

    That trial's word then goes through a word decoder, as in the key-equation core. Each of these
    works on a different word.
    """

    def __init__(self, design: ChaseDesign) -> None:
        self._design, classical, tests = design, design.classical, design.trials.basis.tests
        distance_bits = bits_below(design.matrix.redundancy + tests + 1)
        ending = design.params.message_only and classical.packets.varies
        layout = gapless_layout(
            classical.packets,
            classical.kept_bits,
            distance_bits,
            UPPER_HALF[0] + tests,
            ending=ending,
        )
        super().__init__(design, layout)

    def add_stages(self, m: Module, received: Stream, results: Stream) -> None:
        design, classical = self._design, self._design.classical
        m.submodules.framer = framer = Framer(
            classical.packets, soft_layout(classical.lane_bits).size
        )
        m.submodules.intake = intake = Intake(design)
        m.submodules.ring = ring = Ring(design)
        m.submodules.chain = chain = Chain(design.trials, design.words.rows)
        m.submodules.judge = judge = Judge(design)
        m.submodules.replay = replay = TrialReplay(design)
        m.submodules.words = words = WordDecoder(classical)
        m.submodules.recount = recount = Recount(design)
        m.submodules.verdicts = verdicts = Verdicts(classical.verdicts)
        sender = Sender(classical, self.results.payload.shape(), flips=design.trials.basis.tests)
        m.submodules.sender = sender
        for source, sink in (
            (intake.word, ring.word),
            (intake.erasures, ring.erasures),
            (intake.masks, judge.masks),
            (intake.positions, replay.positions),
            (intake.verdicts, verdicts.i),
            (ring.shared, chain.shared),
            (chain.locators, judge.locators),
            (judge.decision, replay.decision),
            (replay.chosen, words.symbols),
            (replay.first_choices, recount.first_choices),
            (verdicts.o, sender.verdicts),
        ):
            wiring.connect(m, source, sink)
        self._take(m, received, framer, intake, replay)
        self._add_trial(m, sender.results, results, judge.decision)
        m.d.comb += [
            framer.room.eq(verdicts.room & replay.symbols.ready),
            ring.room.eq(chain.room),
            chain.shared_ticket.eq(ring.ticket),
            chain.found.eq(judge.found),
            chain.decided.eq(judge.decision.valid),
            judge.ticket.eq(chain.ticket),
            words.room.eq(sender.room),
            sender.claim.eq(words.claim),
            recount.i.eq(words.correction),
            sender.correction.eq(recount.o),
            self.activity.syndromes.eq(intake.busy),
            self.activity.fia.eq(ring.running | chain.running),
            self.activity.sweeping.eq(chain.running),
            self.activity.fia_starved.eq(~self.activity.fia),
            self.activity.roots.eq(judge.running),
            self.activity.check.eq(sender.sending),
        ]
        m.d.sync += self.free.eq(framer.room & intake.free)

    def _take(
        self, m: Module, received: Stream, framer: Framer, intake: Intake, replay: TrialReplay
    ) -> None:
        """Each beat goes through the framer to the intake, and its choices also to the replay."""
        given, beat, kept = received.payload, framer.beats.payload, replay.symbols.payload
        symbol = framer.symbols.payload
        wiring.connect(m, framer.symbols, intake.symbols)
        m.d.comb += [
            framer.beats.valid.eq(received.valid),
            received.ready.eq(framer.beats.ready),
            beat.symbol.data.eq(Cat(given.data, given.second, given.reliability)),
            beat.symbol.erased.eq(given.reliability == 0),
            beat.last.eq(given.last),
            replay.symbols.valid.eq(framer.symbols.valid & framer.symbols.ready),
            *(kept[name].eq(symbol[name]) for name in ("position", "marked", "last", "dropped")),
            *(kept.symbol[name].eq(symbol.symbol[name]) for name in ("data", "erased")),
        ]

    def _add_trial(self, m: Module, sent: Stream, results: Stream, decision: Stream) -> None:
        """Pass the sender's beats on, with its trial in the status of each good word."""
        status: Any = STATUS(sent.payload.info[: STATUS.size])
        is_word = sent.payload.is_status & ~status.wrong_length
        leaves, words = sent.valid & sent.ready & is_word, self._design.packet_slots
        trial = bounded_queue(
            m, "trials", decision.payload, enters=decision.valid, leaves=leaves, most=words
        ).o.payload
        wiring.connect(m, sent, results)
        m.d.comb += results.payload.info[UPPER_HALF[0] :].eq(Mux(is_word, trial, 0))
        m.d.sync += Assert(
            ~leaves | (trial == 0) | status.count[0], "a trial's word did not decode"
        )
