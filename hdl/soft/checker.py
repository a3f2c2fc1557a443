"""The soft core's checker: scores the candidates of a word's trials, until one has a list."""

from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value, signed
from amaranth.lib import stream, wiring

from ...model.ports.format import MEASURE_BITS
from ...model.ports.soft import SoftFormat
from ...model.sizing.checker import CheckerConfig
from ..formats import result_layout, status_layout
from ..lib.memory import Ram
from ..lib.pipeline import register
from ..lib.ports import Block, Platform, Record, port_in, port_out
from ..links import WordLink, candidates_link
from ..roots.checker import Checker
from ..roots.reencoder import Reencoder
from .links import DESCRIPTOR


class _Scorer(Checker):
    """The list core's checker, with the score that a codeword loses in place of its distance."""

    def _cost(self, received: Record, differs: Value) -> Value:
        return Mux(received.erased | differs, received.multiplicity, 0)


class _Confirmer(_Scorer):
    """Also sums a codeword's evidence. One that stays below the `bar` loses all of its score."""

    def __init__(self, config: CheckerConfig, dealing: WordLink, bar_bits: int) -> None:
        self.bar = port_in(bar_bits)
        super().__init__(config, dealing, DESCRIPTOR)

    def _measure(
        self, m: Module, reencoder: Reencoder, codeword: Ram, bank: Signal, distance: Signal
    ) -> Signal:
        lost = Signal.like(distance, name="lost")
        sorts_first = super()._measure(m, reencoder, codeword, bank, lost)
        received, symbol = register(m, self.word.symbol, "weighed"), reencoder.symbol
        weight = Signal.like(received.first_weight, name="weight")
        m.d.sync += weight.eq(0)
        with m.If(reencoder.valid & ~received.erased):
            with m.If(received.data[: len(symbol)] == symbol):
                m.d.sync += weight.eq(received.first_weight)
            with m.Elif(received.second == symbol):
                m.d.sync += weight.eq(received.second_weight)
        # The sum begins at minus the bar, so that its sign is the verdict.
        surplus = Signal(signed(len(self.bar) + 1), reset_less=True)
        m.d.sync += surplus.eq(Mux(reencoder.start, -self.bar, surplus + weight))
        m.d.comb += distance.eq(lost | surplus[-1].replicate(len(lost)))
        return sorts_first


SOFT_STATUS = status_layout(SoftFormat.status_fields)


class TrialChecker(Block):
    """For each word: the list of its first trial that has one, then a status beat.

    The scorer does the work. It is given the candidates of trial after trial as if they were
    one word's, with the end mark of only the last. Tickets that are not wanted are dropped,
    with their candidates. `answered` is high with each status.
    """

    def __init__(self, config: CheckerConfig, tickets: stream.Signature, dealing: WordLink) -> None:
        self._config, code = config, config.reencoder.code
        ticket: Any = tickets.members["payload"].shape
        self.tickets = port_in(tickets)
        if bar_bits := ticket["bar"].width:
            self._scorer = _Confirmer(config, dealing, bar_bits)
        else:
            self._scorer = _Scorer(config, dealing, DESCRIPTOR)
        bits = len(self._scorer.results.payload.data)
        self.dealing = port_in(dealing)
        self.candidates = port_in(candidates_link(code.field.bits, DESCRIPTOR))
        self.results = port_out(stream.Signature(result_layout(code, bits, SOFT_STATUS.size)))
        self.answered = port_out(1)
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.scorer = scorer = self._scorer
        wiring.connect(m, wiring.flipped(self.dealing), scorer.word)
        candidates, found = self.candidates, scorer.found
        ticket: Any = Signal(self.tickets.payload.shape(), reset_less=True)
        ended = candidates.valid & candidates.payload.end
        m.d.comb += [
            scorer.verdicts.payload.eq(ticket.verdict),
            scorer.candidates.payload.eq(candidates.payload),
            self.answered.eq(scorer.verdicts.ready),
            self.busy.eq(scorer.busy),
        ]
        if isinstance(scorer, _Confirmer):
            m.d.comb += scorer.bar.eq(ticket.bar)
        with m.If(self.answered):
            m.d.sync += scorer.verdicts.valid.eq(0)

        with m.FSM():
            with m.State("next ticket"):
                m.d.sync += ticket.eq(self.tickets.payload)
                with m.If(self.tickets.valid & self.tickets.payload.wanted):
                    m.d.sync += scorer.verdicts.valid.eq(1)
                    m.next = "check"
                with m.Elif(self.tickets.valid):
                    m.next = "drop"
            with m.State("check"):
                wanted = ~candidates.payload.end & ~Value.cast(ticket.verdict).any()
                m.d.comb += [
                    scorer.candidates.valid.eq(candidates.valid & wanted),
                    candidates.ready.eq(scorer.candidates.ready & wanted),
                ]
                with m.If(self.answered):  # the word was refused
                    m.next = "drop"
                with m.Elif(ended & scorer.waiting):
                    m.next = "drop"
                    with m.If(found | ticket.last):
                        m.next = "answer"
            with m.State("answer"):
                m.d.comb += scorer.candidates.valid.eq(scorer.waiting)  # one end mark
                with m.If(self.answered):
                    m.next = "drop"
            with m.State("drop"):
                m.d.comb += candidates.ready.eq(1)
                with m.If(ended):
                    m.d.comb += self.tickets.ready.eq(1)
                    m.next = "next ticket"

        given, result = scorer.results.payload, self.results.payload
        status = Signal(SOFT_STATUS)
        m.d.comb += status.eq(given.info)
        m.d.comb += [
            status.trial.eq(Mux(found, ticket.trial, 0)),
            self.results.valid.eq(scorer.results.valid),
            scorer.results.ready.eq(self.results.ready),
            Cat(result.data, result.last).eq(Cat(given.data, given.last)),
            result.is_status.eq(given.is_status),
        ]
        with m.If(given.is_status):
            m.d.comb += result.info.eq(status)
        with m.Elif(found):
            m.d.comb += result.info.eq((self._config.farthest - given.info)[:MEASURE_BITS])
        return m
