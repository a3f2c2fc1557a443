"""The checker: measures each candidate against the word, and sends the list and its status."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import data, stream

from ...model.sizing.checker import FETCH, CheckerConfig
from ..formats import STATUS, result_layout
from ..lib.memory import Ram, Rom
from ..lib.pipeline import below, delay, register, wrapped
from ..lib.ports import Block, Platform, Record, port_in, port_out
from ..lib.registers import held
from ..links import VERDICT, WordLink, candidates_link
from .reencoder import Reencoder


class Checker(Block):
    """For each verdict: the codewords within the radius, then a status beat.

    A codeword is kept until its distance is known, because that goes with its first beat. With
    `best`, the nearest so far stays in one bank while the next candidate fills the other.

    `word` reads the received word. `waiting` is high when all of its candidates so far have been
    judged, and `found` once one of them was within the radius.
    """

    def __init__(
        self, config: CheckerConfig, word: WordLink, descriptor: data.StructLayout
    ) -> None:
        self._config, self._code = config, config.reencoder.code
        result = result_layout(self._code, word.kept_bits, config.farthest.bit_length())
        self.verdicts = port_in(stream.Signature(VERDICT))
        self.word = port_in(word)
        self.candidates = port_in(candidates_link(self._code.field.bits, descriptor))
        self.results = port_out(stream.Signature(result))
        self.waiting = port_out(1)
        self.found = port_out(1)
        self.busy = port_out(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, best = self._config, self._config.best
        candidate, result = self.candidates.payload, self.results.payload
        m.submodules.reencoder = reencoder = Reencoder(config.reencoder)
        m.submodules.codeword = codeword = Ram(config.named_memories["codeword"])
        # The end mark is taken as soon as the last candidate is under way, so that the next word's
        # first can be loaded meanwhile.
        ended = Signal()
        m.d.comb += [
            reencoder.coefficients.valid.eq(self.candidates.valid & ~candidate.end),
            reencoder.coefficients.payload.eq(candidate.value),
            self.candidates.ready.eq(reencoder.coefficients.ready & ~(candidate.end & ended)),
        ]
        with m.If(self.candidates.valid & self.candidates.ready & candidate.end):
            m.d.sync += ended.eq(1)

        verdict = register(m, self.verdicts.payload, "verdict")
        m.submodules.radii = radius = Rom(config.named_memories["radii"], config.radii)
        erasures = held(m, candidate.descriptor.erasures, ~reencoder.loaded, "next_erasures")
        m.d.comb += radius.address.eq(held(m, erasures, reencoder.start, "erasures"))

        status = Signal(STATUS)
        bank = Signal()
        sending = Signal()
        distance = Signal(below(config.farthest + 1))
        nearest = Signal(below(config.farthest + 1))
        sorts_first = self._measure(m, reencoder, codeword, bank, distance)
        within = register(m, distance <= radius.data, "within")
        nearer = register(m, (status.count == 0) | (distance < nearest), "nearer")
        tied = register(m, distance == nearest, "tied")
        encoded = register(m, reencoder.done, "encoded", reset=True)
        sent = self._send(m, reencoder.position, codeword, bank, sending, status.count == 0)
        m.d.comb += result.info.eq(nearest if best else distance)

        with m.FSM() as fsm:
            with m.State("idle"):
                m.d.sync += [status.eq(0), nearest.eq(0)]
                with m.If(self.verdicts.valid):
                    m.next = "read verdict"
            with m.State("read verdict"):
                m.d.sync += [status[flag].eq(verdict[flag]) for flag in VERDICT.members]
                with m.If(verdict.wrong_length):
                    m.next = "status"
                with m.Elif(verdict.outside_field | verdict.too_many_erasures):
                    m.next = "send" if best else "status"
                with m.Else():
                    m.next = "next candidate"
            with m.State("next candidate"):
                with m.If(ended):
                    m.d.sync += ended.eq(0)
                    m.next = "send" if best else "status"
                with m.Elif(reencoder.loaded):
                    m.d.comb += reencoder.start.eq(1)
                    m.next = "encode"
            with m.State("encode"):
                with m.If(encoded):
                    m.next = "judge"
            with m.State("judge"):
                m.next = "next candidate"
                with m.If(within):
                    m.d.sync += status.count.eq(status.count + 1)
                    with m.If(nearer):
                        m.d.sync += [nearest.eq(distance), status.tie.eq(0)]
                    with m.Elif(tied):
                        m.d.sync += status.tie.eq(1)
                    if best:
                        m.d.sync += bank.eq(bank ^ (nearer | (tied & sorts_first)))
                    else:
                        m.next = "send"
            with m.State("send"):
                m.d.comb += sending.eq(1)
                with m.If(sent):
                    m.next = "status" if best else "next candidate"
            with m.State("status"):
                m.d.comb += [
                    self.results.valid.eq(1),
                    result.is_status.eq(1),
                    result.info.eq(status),
                ]
                with m.If(self.results.ready):
                    m.d.comb += self.verdicts.ready.eq(1)
                    m.next = "idle"
        m.d.comb += [
            self.waiting.eq(fsm.ongoing("next candidate") & ~ended & ~reencoder.loaded),
            self.found.eq(status.count != 0),
            self.busy.eq(~fsm.ongoing("idle") & ~self.waiting),
        ]
        return m

    def _cost(self, received: Record, differs: Value) -> Value:
        """What a position adds to the distance."""
        return differs & ~received.erased

    def _measure(
        self, m: Module, reencoder: Reencoder, codeword: Ram, bank: Signal, distance: Signal
    ) -> Signal:
        """Store the codeword and count its distance. Returns whether it sorts before the best."""
        # What the RAMs give is registered, since comparing it takes most of a cycle.
        received, symbol = register(m, self.word.symbol, "received"), reencoder.symbol
        position = delay(m, reencoder.position, FETCH, "position")
        m.d.comb += codeword.write(reencoder.valid, Cat(position, bank), symbol)
        wrong = Mux(
            reencoder.valid, self._cost(received, received.data[: len(symbol)] != symbol), 0
        )
        m.d.sync += distance.eq(distance + register(m, wrong, "wrong", reset=True))
        settled = Signal()
        sorts_first = Signal()
        if self._config.best:
            rival = register(m, codeword.read_data, "rival")
            with m.If(reencoder.valid & ~settled & (symbol != rival)):
                m.d.sync += sorts_first.eq(symbol < rival)
                # The lowest position that differs decides, and a backward pass comes to it last.
                m.d.sync += settled.eq(not self._config.reencoder.backwards)
        with m.If(reencoder.start):
            m.d.sync += [distance.eq(0), settled.eq(0)]
        return sorts_first

    def _send(
        self, m: Module, measured: Value, codeword: Ram, bank: Value, sending: Value, echo: Value
    ) -> Value:
        """While `sending`, send one packet. Returns a bit that is high as its last beat leaves.

        With `best` and `echo`, the packet is the received word. While none is being sent, the word
        and the codeword are read at position `measured`.
        """
        n, results = self._code.n, self.results
        position = Signal(below(n))
        asked_all = Signal()
        valid = Signal(2)
        last = Signal(2)
        advance = ~valid[1] | results.ready
        ask = sending & ~asked_all
        with m.If(advance):
            m.d.sync += [valid.eq(Cat(ask, valid[0])), last.eq(Cat(position == n - 1, last[0]))]
            with m.If(ask):
                m.d.sync += [position.eq(wrapped(position, n)), asked_all.eq(position == n - 1)]
        with m.If(~sending):
            m.d.sync += asked_all.eq(0)

        address = Mux(sending, position, measured)
        symbol = codeword.read_data
        if self._config.best:
            symbol = Mux(register(m, echo, "echo"), self.word.symbol.data, symbol)
        m.d.comb += [
            self.word.enable.eq(advance),
            self.word.position.eq(address),
            codeword.read_enable.eq(advance),
            codeword.read_address.eq(Cat(address, ~bank)),
            results.valid.eq(valid[1]),
            results.payload.data.eq(Mux(valid[1], symbol, 0)),
            results.payload.last.eq(last[1]),
        ]
        return valid[1] & last[1] & results.ready
