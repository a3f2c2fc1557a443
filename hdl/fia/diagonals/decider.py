"""The part of the pointer FSM that decides each step, and the D store that it reads."""

from amaranth import Module, Mux, Signal, Value

from ....model.sizing.diagonals.timing import DECIDED
from ...lib.arithmetic import multiply_add, negated_inverses
from ...lib.pipeline import delay, register, select, wire
from ...lib.ports import Platform, port_in, port_out
from ...lib.registers import RegisterFile, held
from ..engine import StepAction
from .formats import Aged, Formats, Part


class Decider(Part):
    """Acts on each T's discrepancy in a round's first pass, and repeats that in the later ones.

    The discrepancy is a true one if A's weighted degree is above T's: the two then change places.
    For the sweep of age `operands` - 1, `stores` says so, and `factor` is -Delta/D.

    `outcome` is the round's `state` after the sweep of age DECIDED, but its `inverse` comes a cycle
    later. The MAC puts each new discrepancy into the D store through the `write_` ports, and
    `discrepancy` is what the sweep of age 1 found there.
    """

    def __init__(self, f: Formats) -> None:
        self.state = port_in(f.state)
        self.write_enable = port_in(1)
        self.write_address = port_in(f.config.context_bits + f.t.width)
        self.write_data = port_in(f.symbol)
        self.discrepancy = port_out(f.symbol)
        self.stores = port_out(1)
        self.factor = port_out(f.symbol)
        self.outcome = port_out(f.outcome)
        self.step = port_out(f.step)
        super().__init__(f)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        config, f, field, outcome = self._config, self._formats, self._config.field, self.outcome
        factored, bound = config.ages.operands - 1, config.system.degree_bound
        at = Aged(m, f, self.sweeps, factored)

        # Age 0: look up the T's discrepancy and weighted degree, and begin to invert the former.
        sweep, phase = at.sweep[0], at.phase[0]
        store = RegisterFile(m, "discrepancies", f.symbol, f.t_count << config.context_bits)
        store.write(self.write_enable, self.write_address, self.write_data)
        found = wire(m, store.read(f.address(sweep, "t")), "found")
        m.submodules.inverses = inverses = negated_inverses(field)
        m.d.comb += inverses.address.eq(found)
        deciding = (sweep.chunk == 0) & sweep.has_t
        in_band = register(m, deciding & phase.is_band & ~sweep.begins_phase, "in_band")
        choosing = register(m, deciding & phase.is_choose, "choosing")
        discrepancy, nonzero = register(m, found, "discrepancy"), register(m, found != 0, "nonzero")
        weight = register(m, select(sweep.t, list(self.state.weights)), "weight")
        state = f.next_age(m, self.state, "state")

        # Age 1: compare. A T that only begins in this round has nothing to act on yet.
        sweep, phase = at.sweep[1], at.phase[1]
        steps = wire(m, in_band & (weight != sweep.round) & (weight != bound), "steps")
        a_weight = Signal.like(state.a_weight, name="a_weight", reset_less=True)
        # In a band, A's weight is at most the round and the bound, so a T that swaps also steps.
        swaps = wire(m, (choosing | (in_band & nonzero)) & (a_weight > weight), "swaps")
        lower = Mux(swaps, weight, a_weight)
        m.d.sync += a_weight.eq(Mux(at.sweep[0].begins_round, self.state.a_weight, lower))
        m.d.comb += outcome.a_weight.eq(register(m, lower, "new_a_weight"))
        m.d.comb += outcome.chosen.eq(held(m, sweep.one_hot, swaps | phase.is_finish, "chosen"))
        for v, new in enumerate(outcome.weights):
            changes = swaps & sweep.one_hot[v]
            value = Mux(changes, a_weight, state.weights[v])
            m.d.comb += new.eq(held(m, value, changes | sweep.begins_round, f"weight{v}"))
        swapped = register(m, swaps, "swapped")
        cancelled = register(m, Mux(steps, discrepancy, 0), "cancelled")

        # Age 2: divide by the D that is stored, before this discrepancy takes its place.
        step, sweep = self.step, at.sweep[DECIDED]
        inverse = Signal(f.symbol, name="inverse", reset_less=True)
        latest = Mux(swapped, inverses.data, inverse)
        m.d.sync += inverse.eq(Mux(at.sweep[1].begins_round, state.inverse, latest))
        factor = multiply_add(m, field, cancelled, inverse, 0, "factor")
        stores = self._repeated(m, "true", swapped, at, DECIDED)
        m.d.comb += [
            outcome.inverse.eq(register(m, latest, "new_inverse")),
            self.stores.eq(delay(m, stores, factored - DECIDED, "stores")),
            self.factor.eq(self._repeated(m, "factors", factor, at, factored)),
            *(step[name].eq(sweep[name]) for name in ("bank", "round")),
            step.power.eq(sweep.t + 1),
            self.discrepancy.eq(discrepancy),
            step.band.eq(at.phase[DECIDED].band),
            step.weight.eq(register(m, weight, "old_weight")),
            step.discrepancy.eq(cancelled),
        ]
        with m.If(at.valid[DECIDED] & register(m, steps, "stepped")):
            action = Mux(cancelled != 0, StepAction.UPDATE, StepAction.PASS)
            m.d.comb += step.action.eq(Mux(swapped, StepAction.STORE, action))
        return m

    def _repeated(self, m: Module, name: str, value: Signal, at: Aged, age: int) -> Value:
        """`value` in a round's first pass, and in each later one what it was for the same T."""
        kept = RegisterFile(m, name, len(value), self._formats.t_count)
        first, t = at.in_chunk(0, age), at.sweep[age].t
        kept.write(first, t, value)
        return Mux(first, value, kept.read(t))
