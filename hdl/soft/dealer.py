"""The dealer: deals a ranked word's multiplicities for each trial, as the model's `trials` does."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.hdl import Assert
from amaranth.lib import wiring
from amaranth.lib.data import StructLayout

from ...model.decoding import trials
from ...model.decoding.evidence import rank_weights
from ...model.sizing.latency import READ
from ...model.sizing.soft.dealing import DealerConfig, PickerConfig
from ..lib.arithmetic import from_symbol, linear_map, multiply_add, split
from ..lib.memory import Ram, Rom
from ..lib.pipeline import below, delay, register, wrapped
from ..lib.ports import Block, Platform, Record, Stream, port_in, port_out
from . import links
from .picker import Picker
from .schedule import Schedule
from .sorter import Sorter


class Dealer(Block):
    """Deals trials one after another, to the words that its `Schedule` names.

    For each trial it feeds every rank's key to a sorter. The points in the first places are
    `dealt` to the next stage. The trial gets a ticket, and the checker can read its `dealing`
    until it takes that ticket. A trial takes `DealerConfig.cycles`. A refused word gets one trial,
    of zeros.
    """

    def __init__(self, config: DealerConfig) -> None:
        self._config, self._memories = config, config.named_memories
        self.ranking = port_in(links.RankingLink(config))
        self.dealt = port_out(links.DealtLink(config.code.field, config.profile))
        self.tickets = port_out(links.ticket_link(config))
        self.dealing = port_out(links.dealing_link(config))
        self.answered = port_in(1)
        super().__init__()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, n, ranking = self._config, self._config.code.n, self.ranking
        memories, rank = self._memories, Signal(below(n))
        m.submodules.schedule = schedule = Schedule(config)
        wiring.connect(m, schedule.tickets, wiring.flipped(self.tickets))
        at = schedule.writing, rank, schedule.reading
        m.submodules.words = words = links.banked_ram(m, memories["words"], ranking.symbols, *at)
        dealt = schedule.dealt
        m.d.comb += [
            ranking.ready.eq(schedule.free),
            schedule.commit.eq(ranking.commit),
            schedule.verdict.eq(ranking.verdict),
            schedule.tally.eq(ranking.tally),
            schedule.coming.eq(ranking.coming),
            schedule.answered.eq(self.answered),
        ]

        room, sort = self.dealt.ready & schedule.room, config.sorter
        picks = isinstance(sort, PickerConfig)
        with m.FSM() as fsm:
            with m.State("next trial"), m.If(schedule.pending & (room if picks else 1)):
                m.d.comb += schedule.begin.eq(1)
                m.next = "feed"
            with m.State("feed"):
                m.d.sync += rank.eq(wrapped(rank, n))
                with m.If(rank == n - 1):
                    m.next = "sort"
            with m.State("sort"), m.If(dealt):
                m.next = "next trial"

        feeding, trial = fsm.ongoing("feed"), schedule.trial
        key = self._key(m, rank, trial, fsm.ongoing("next trial") & (trial == 0), feeding)
        sizes = memories["sorter"], len(key) + 1, words.read_data.shape()
        sorter = Picker(sort, *sizes) if picks else Sorter(sort, *sizes)
        m.submodules.sorter = sorter
        ranked = delay(m, words.read_data, config.key_latency - READ, "ranked")
        m.d.comb += [
            sorter.i.valid.eq(delay(m, feeding, config.key_latency, "keyed", reset=True)),
            sorter.i.payload.key.eq(Cat(key, ranked.erased)),
            sorter.i.payload.item.eq(ranked),
            sorter.room.eq(room),
            dealt.eq(delay(m, sorter.done, config.point_latency, "sorted", reset=True)),
            self.dealt.commit.eq(dealt),
        ]
        m.d.sync += Assert(~sorter.i.valid | sorter.i.ready, "a trial's keys came too early")
        self._send_points(m, sorter.o, schedule.refused)
        self._keep_dealing(m, sorter.o, dealt)
        return m

    def _key(self, m: Module, rank: Signal, trial: Signal, reseed: Value, step: Value) -> Signal:
        """The rank's log-odds of being wrong, plus noise, after `key_latency` cycles."""
        state = Signal(trials.NOISE_BITS, name="noise_state", reset_less=True)
        with m.If(reseed):
            m.d.sync += state.eq(trials.NOISE_SEED)
        with m.Elif(step):
            m.d.sync += state.eq(linear_map(state, trials.next_noise, len(state)))
        digits = split(state, trials.DIGIT_BITS)[: self._config.digits]
        used = register(m, Cat(trial[d:].any() for d in range(len(digits))), "used")
        digits = [Mux(used[d], digit, 0) for d, digit in enumerate(digits)]
        pairs = [register(m, _sum(digits[d : d + 2]), f"pair{d}") for d in range(0, len(digits), 2)]
        noise = register(m, _sum(pairs), "noise")
        if self._config.trials > trials.WIDE_TRIAL:
            noise = Mux(register(m, trial >= trials.WIDE_TRIAL, "wide"), Cat(0, noise), noise)

        log_odds = Rom(self._memories["log_odds"], trials.rank_log_odds(self._config.code))
        m.submodules.log_odds = log_odds
        key = Signal(below(self._config.keys), reset_less=True)
        m.d.comb += log_odds.address.eq(rank)
        m.d.sync += key.eq(log_odds.data + noise)
        return key

    def _send_points(self, m: Module, placed: Stream, refused: Signal) -> None:
        """Send the points that get a multiplicity, as (alpha_j, y_j). An erasure has y_j = 0."""
        config, code, field = self._config, self._config.code, self._config.code.field
        item, points, late = placed.payload.item, self.dealt.points, config.point_latency
        entries = [{"alpha": a, "y": field.inv(v)} for a, v in zip(code.locators, code.multipliers)]
        # Each position's point if its symbol were 1.
        ones = Rom(self._memories["ones"], entries, links.point_layout(field))
        m.submodules.ones = ones
        symbol = register(m, Mux(item.erased | refused, 0, item.data[: field.bits]), "symbol")
        symbol = from_symbol(code, symbol)
        y = multiply_add(m, field, register(m, symbol, "value"), ones.data.y, 0, "y")
        used = placed.valid & (placed.payload.place < sum(config.profile))
        m.d.comb += [
            ones.address.eq(item.position),
            points.valid.eq(delay(m, used, late, "sending", reset=True)),
            points.payload.address.eq(delay(m, placed.payload.place, late, "place")),
            points.payload.data.alpha.eq(delay(m, ones.data.alpha, late - READ, "alpha")),
            points.payload.data.y.eq(y),
        ]

    def _keep_dealing(self, m: Module, placed: Stream, dealt: Signal) -> None:
        """Keep each position's symbol and multiplicity, in a slot for each ticket."""
        config, link, item = self._config, self.dealing, placed.payload.item
        newest = Signal(below(config.slots))
        oldest = Signal(below(config.slots))
        with m.If(dealt):
            m.d.sync += newest.eq(wrapped(newest, config.slots))
        with m.If(self.tickets.valid & self.tickets.ready):
            m.d.sync += oldest.eq(wrapped(oldest, config.slots))
        kept: Any = Signal(link.symbol.shape(), reset_less=True)
        m.d.sync += [kept[name].eq(item[name]) for name in links.symbol_fields(config)]
        m.d.sync += kept.multiplicity.eq(0)
        for multiplicity, end in enumerate(reversed([*accumulate(config.profile)]), 1):
            with m.If(placed.payload.place < end):
                m.d.sync += kept.multiplicity.eq(multiplicity)
        m.submodules.dealings = ram = Ram(self._memories["dealings"], link.symbol.shape())
        late = 1
        if config.confirm:
            late, kept = READ, self._with_weights(m, kept, placed.payload.index)
        address = Cat(delay(m, item.position, late, "position"), newest)
        m.d.comb += [
            *ram.write(delay(m, placed.valid, late, "keeping", reset=True), address, kept),
            ram.read_enable.eq(link.enable),
            ram.read_address.eq(Cat(link.position, oldest)),
            link.symbol.eq(ram.read_data),
        ]

    def _with_weights(self, m: Module, kept: Record, rank: Value) -> Record:
        """What is `kept` a cycle after its `rank`, one cycle later still and with its weights."""
        widths = self._config.weight_bits
        entries = [dict(zip(widths, weight)) for weight in rank_weights(self._config.code)]
        m.submodules.weights = table = Rom(self._memories["weights"], entries, StructLayout(widths))
        weighed: Any = Signal(kept.shape())
        m.d.comb += [table.address.eq(rank), weighed.eq(delay(m, kept, READ - 1, "kept"))]
        m.d.comb += [weighed[name].eq(table.data[name]) for name in widths]
        return weighed


def _sum(terms: Sequence[Value]) -> Value:
    """The sum, as a balanced tree."""
    half = len(terms) // 2
    return _sum(terms[:half]) + _sum(terms[half:]) if half else terms[0]
