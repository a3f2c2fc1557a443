"""What the stages of the soft core say to each other, where it differs from the list core."""

from amaranth import Cat, Module, Value
from amaranth.lib import data, stream

from ...model.algebra.field import Field
from ...model.decoding.profile import Profile, heights
from ...model.sizing.memory import Memory
from ...model.sizing.soft.dealing import DealerConfig
from ..lib.memory import Ram
from ..lib.pipeline import below
from ..lib.ports import AnyShape, Link, Stream, port_in, port_out
from ..links import VERDICT, WordLink

#: The engine and the root finders treat every trial as a word without erasures.
DESCRIPTOR = data.StructLayout({"erasures": 1})


class BankLink(Link):
    """While `ready`, the next stage has a bank of its RAMs free. `commit` hands it over, full."""

    def __init__(self) -> None:
        self.ready = port_in(1)
        self.commit = port_out(1)


def _writes(addresses: int, shape: AnyShape) -> Stream:
    """A bank link's writes to one of those RAMs."""
    payload = data.StructLayout({"address": below(addresses), "data": shape})
    return port_out(stream.Signature(payload, always_ready=True))


def banked_ram(
    m: Module, memory: Memory, writes: Stream, writing: Value, address: Value, reading: Value
) -> Ram:
    """The RAM that takes these `writes` in bank `writing`. It reads `address` of bank `reading`."""
    write = writes.payload
    ram = Ram(memory, write.shape()["data"].shape)
    m.d.comb += ram.write(writes.valid, Cat(write.address, writing), write.data)
    m.d.comb += ram.read_address.eq(Cat(address, reading))
    return ram


def ranked_layout(n: int, kept_bits: int) -> data.StructLayout:
    """A symbol that has left its place in the word, and so carries its `position`."""
    return data.StructLayout({"position": below(n), "data": kept_bits, "erased": 1})


class RankingLink(BankLink):
    """A word's symbols, each at the address of its rank; and with `commit`, its verdict.

    `coming` is high from the word's first symbol to its `commit`.
    """

    def __init__(self, n: int, kept_bits: int) -> None:
        super().__init__()
        self.symbols = _writes(n, ranked_layout(n, kept_bits))
        self.verdict = port_out(VERDICT)
        self.coming = port_out(1)


def point_layout(field: Field) -> data.StructLayout:
    """A point to interpolate: a position's locator, and its symbol over its column multiplier."""
    return data.StructLayout({"alpha": field.bits, "y": field.bits})


class DealtLink(BankLink):
    """The points that a trial dealt a multiplicity to, those of the highest first."""

    def __init__(self, field: Field, profile: Profile) -> None:
        super().__init__()
        self.points = _writes(sum(profile), point_layout(field))


class TermsLink(BankLink):
    """For each of a trial's terms, its point and its partial fraction."""

    def __init__(self, field: Field, profile: Profile) -> None:
        super().__init__()
        self.points = _writes(heights(profile)[0], point_layout(field))
        self.fractions = _writes(heights(profile)[0], field.bits)


def ticket_link(trials: int) -> stream.Signature:
    """Tickets. Each tells the checker of one trial that is on its way through the stages between.

    It has the trial's number, whether that is the word's `last`, and the word's verdict. A trial
    that is not `wanted` is of a word that is already answered, or that has yet to have its turn.
    """
    fields = {"verdict": VERDICT, "trial": below(trials), "wanted": 1, "last": 1}
    return stream.Signature(data.StructLayout(fields))


def dealing_link(config: DealerConfig) -> WordLink:
    """The oldest ticket's word, with the multiplicity that its trial dealt to each position."""
    return WordLink(config.code.n, config.kept_bits, multiplicity=below(len(config.profile) + 1))
