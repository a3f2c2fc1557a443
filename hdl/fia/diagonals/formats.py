"""What the parts of the diagonal engine say to each other, and the table of its phases."""

from collections.abc import Iterable

from amaranth import Cat, Module, Value
from amaranth.lib import data, stream

from ....model.sizing.diagonals.config import DiagonalsConfig
from ....model.sizing.diagonals.program import Task
from ...lib.memory import layout_for, lookup
from ...lib.pipeline import below, delay, delays, register
from ...lib.ports import Block, Operand, Record, Stream, port_in
from ..engine import EngineFormats, StepAction


class Formats(EngineFormats):
    """The shapes and tables that follow from `config`. An engine's parts share one."""

    def __init__(self, config: DiagonalsConfig, descriptor: data.StructLayout) -> None:
        super().__init__(config, descriptor)
        self.config, system = config, config.system
        self.phases = _phase_table(config)
        #: The number of T's, and so the width of a set of them. T number t began as y^(t+1).
        self.t_count = config.degree
        self.t = below(self.t_count)
        self.chunk = below(config.layout.chunks(0))
        self.context = below(config.contexts)
        self.bank = below(config.banks)
        self.round = below(system.heights[0] + system.degree_bound)
        #: A weighted degree. A T whose degree reaches the bound takes no more steps.
        weight = below(system.degree_bound + 2)

        place = {"context": self.context, "bank": self.bank, "phase": below(len(self.phases))}
        place |= {"round": self.round, "begins_phase": 1}
        weights = data.ArrayLayout(weight, self.t_count)
        progress = {"weights": weights, "a_weight": weight, "inverse": self.symbol}
        #: A word that waits to begin: the rows that erasures take from band 0, and its first round.
        self.word = data.StructLayout({"erased_rows": self.round, "round": self.round})
        #: The weighted degrees of the T's and of A, -1/D, and the T that was stored last, one-hot.
        self.outcome = data.StructLayout(progress | {"chosen": self.t_count})
        #: All that is known of a word as a round begins. `powers` is the set of T's to sweep.
        self.state = data.StructLayout(place | {"powers": self.t_count} | progress)
        #: One chunk of T number `t`, which `one_hot` gives again as a set. In a round with no
        #: T, `has_t` is low, and the sweep only shifts A and the syndromes. At the sweep that
        #: `plans`, the word's next round is chosen.
        flags = "has_t", "begins_pass", "ends_pass", "begins_round", "ends_round", "plans"
        operand = {"chunk": self.chunk, "t": self.t, "one_hot": self.t_count}
        self.sweep = data.StructLayout(place | operand | dict.fromkeys(flags, 1))
        #: A step of the FIA, on the diagonal before `round`.
        step = {"action": StepAction, "bank": self.bank, "band": below(len(system.heights))}
        step |= {"round": self.round, "power": self.power, "weight": weight}
        self.step = data.StructLayout(step | {"discrepancy": self.symbol})

    def address(self, sweep: Record, *fields: str) -> Value:
        """The address that these fields of a sweep make, in its context's part of a memory."""
        return Cat(sweep.context[: self.config.context_bits], *(sweep[name] for name in fields))

    def next_age(self, m: Module, state: data.View, name: str) -> data.View:
        """A round's state a cycle later. With one context it stays that long by itself."""
        return register(m, state, name) if self.config.contexts > 1 else state

    def phase(self, m: Module, name: str, index: Operand) -> Record:
        """A phase's entry in the table, within the cycle."""
        return lookup(m, name, layout_for(self.phases), self.phases, index)


def _phase_table(config: DiagonalsConfig) -> list[dict[str, int]]:
    """The phases of a word with no erasures. Each entry also tells how the next phase begins."""
    system, phases, entries = config.system, config.phases(), []
    for phase, following in zip(phases, [*phases[1:], phases[0]]):
        # START plans the top band's first round as that band plans its later ones.
        planned = following if phase.task == Task.START else phase
        is_quiet = planned.quiet_until > planned.rounds[0]
        entries.append(
            {f"is_{task.name.lower()}": int(phase.task == task) for task in Task}
            | {
                "band": phase.band,
                "is_band_0": phase.band == 0,
                "last_chunk": config.chunks(phase) - 1,
                "last_round": phase.rounds[-1] * (phase.band == 0),
                "plans_early": config.plans_early(phase),
                "height": system.heights[phase.band] * (phase.band > 0),
                "powers": power_set(planned.powers),
                "quiet": power_set(planned.powers[:is_quiet]),
                "wakes_after": is_quiet and planned.quiet_until - (planned is phase),
                "next_round": following.rounds[0] * (phase.band > 0),
                "next_powers": power_set(following.first_powers(system)),
                "next_a_weight": following.first_a_weight(system),
            }
        )
    return entries


def power_set(powers: Iterable[int]) -> int:
    """The set of the T's that began as these powers of y."""
    return sum(1 << power - 1 for power in powers)


class Part(Block):
    """A part of the engine. It sees the `sweeps` as they are issued, and acts at its own ages."""

    def __init__(self, f: Formats) -> None:
        self._formats, self._config = f, f.config
        self.sweeps = port_in(stream.Signature(f.sweep, always_ready=True))
        super().__init__()


class Aged:
    """The sweep of each age up to `oldest`: whether it is `valid`, and its `phase`'s entry."""

    def __init__(self, m: Module, f: Formats, sweeps: Stream, oldest: int) -> None:
        self.valid = delays(m, sweeps.valid, oldest, "valid", reset=True)
        self.sweep = delays(m, sweeps.payload, oldest, "sweep")
        self.phase = delays(m, f.phase(m, "phase", sweeps.payload.phase), oldest, "phase")
        self._m = m

    def in_chunk(self, chunk: int, age: int) -> Value:
        """Whether the sweep of this age is in this chunk, from a register."""
        return delay(self._m, self.sweep[age - 1].chunk == chunk, 1, f"in_chunk{chunk}")
