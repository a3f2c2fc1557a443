"""What the stages of the soft core say to each other, where it differs from the list core."""

from amaranth import Cat, Module, Value, unsigned
from amaranth.lib import data, stream

from ...model.algebra.field import Field
from ...model.codes.code import Code
from ...model.decoding.profile import Profile, heights
from ...model.sizing.memory import Memory
from ...model.sizing.soft.dealing import DealerConfig, RankerConfig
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


def symbol_fields(config: RankerConfig | DealerConfig) -> dict[str, int]:
    """What is kept of a received symbol. Where it has no second choice, that is the symbol."""
    return {"data": config.kept_bits, "erased": 1, "second": config.second_bits}


def tally_layout(code: Code) -> data.StructLayout:
    """What decides a word's bar, and is the address of that in the table of bars."""
    return data.StructLayout({"has_seconds": 1, "erasures": below(code.n - code.k + 1)})


class RankingLink(BankLink):
    """A word's symbols, each at the address of its rank; and with `commit`, its verdict and tally.

    Each symbol carries its `position`. `coming` is high from the word's first to its `commit`.
    """

    def __init__(self, config: RankerConfig | DealerConfig) -> None:
        super().__init__()
        n = config.code.n
        self.symbols = _writes(n, data.StructLayout({"position": below(n)} | symbol_fields(config)))
        self.verdict = port_out(VERDICT)
        self.tally = port_out(tally_layout(config.code))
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


def ticket_link(config: DealerConfig) -> stream.Signature:
    """Tickets. Each tells the checker of one trial that is on its way through the stages between.

    It has the trial's number, whether that is the word's `last`, and the word's verdict and bar.
    A trial that is not `wanted` is of a word that has its answer, or has yet to have its turn.
    """
    word = {"verdict": VERDICT, "bar": config.bar_bits}
    fields = word | {"trial": below(config.trials), "wanted": 1, "last": 1}
    return stream.Signature(data.StructLayout(fields))


def dealing_link(config: DealerConfig) -> WordLink:
    """The oldest ticket's word, with the multiplicity that its trial dealt to each position.

    For evidence, a position also has its second choice, and the weights of its rank.
    """
    widths = {"second": config.second_bits} | config.weight_bits
    fields = {name: unsigned(bits) for name, bits in widths.items()}
    multiplicity = below(len(config.profile) + 1)
    return WordLink(config.code.n, config.kept_bits, multiplicity=multiplicity, **fields)
