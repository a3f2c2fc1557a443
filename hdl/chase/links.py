"""What the stages of Chase's decoder say to each other."""

from amaranth import signed
from amaranth.lib import data, stream

from ...model.decoding.chase_rounds import Role
from ...model.ports.chase import ChaseFormat
from ...model.sizing.chase.core import ChaseDesign
from ...model.sizing.chase.rounds import BasisConfig
from ..lib.pipeline import below


def choices_layout(bits: int) -> data.StructLayout:
    """A symbol's two choices, as they were received. With no second choice they are equal."""
    return data.StructLayout({"first": bits, "second": bits})


def soft_layout(bits: int) -> data.StructLayout:
    """A received symbol."""
    return data.StructLayout(
        {"choices": choices_layout(bits), "reliability": ChaseFormat.mark_bits}
    )


def test_layout(design: ChaseDesign) -> data.StructLayout:
    """A test position, with its second choice less its first as `change`.

    It is not `used` if the word has too few symbols that are not erased.
    """
    place = {"used": 1, "position": below(design.params.code.n)}
    return data.StructLayout(place | {"change": design.matrix.field.bits})


def positions_layout(design: ChaseDesign) -> data.ArrayLayout:
    """A word's test positions, from the least sure."""
    return data.ArrayLayout(below(design.params.code.n), design.ring.basis.tests)


def word_link(design: ChaseDesign) -> stream.Signature:
    """All that a word's first basis is made from, but for the positions of its erasures."""
    basis = design.ring.basis
    syndromes = data.ArrayLayout(basis.field.bits, basis.redundancy)
    tests = data.ArrayLayout(test_layout(design), basis.tests)
    fields = {"syndromes": syndromes, "tests": tests, "ticket": ticket_layout(basis)}
    return stream.Signature(data.StructLayout(fields))


def ticket_layout(basis: BasisConfig) -> data.StructLayout:
    """What the judge of a trial has to know. A `faulty` word must fail, whatever its trials find.

    Each word's last trial `closes` it.
    """
    return data.StructLayout({"erasures": below(basis.redundancy + 1), "faulty": 1, "closes": 1})


def values_layout(basis: BasisConfig) -> data.StructLayout:
    """The field elements of an entry."""
    return data.StructLayout(dict.fromkeys(("u", "w", "point"), basis.field.bits))


def entry_layout(basis: BasisConfig) -> data.StructLayout:
    """An `Entry`, with the `gap` of its basis. The entries of a basis come with no pause."""
    entry = {"values": values_layout(basis), "role": below(len(Role)), "shifts": 1}
    return data.StructLayout(entry | {"gap": signed(basis.gap_bits), "first": 1, "last": 1})


def entries_link(basis: BasisConfig) -> stream.Signature:
    return stream.Signature(entry_layout(basis), always_ready=True)


def mask_link(design: ChaseDesign) -> stream.Signature:
    """For each of the search's positions in turn, the lanes where a root does not count."""
    masks = design.masks
    fields = {"position": below(masks.length), "lanes": masks.bits, "last": 1}
    return stream.Signature(data.StructLayout(fields), always_ready=True)


def decision_link(basis: BasisConfig) -> stream.Signature:
    """For each word, the first trial that decodes it; 0 if none does."""
    return stream.Signature(basis.tests, always_ready=True)
