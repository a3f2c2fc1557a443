"""What the stages of the soft core say to each other, where it differs from the hard one."""

from typing import Any

from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...model.algebra.field import Field
from ...model.decoding.profile import Profile, heights
from ...model.sizing.soft.dealing import DealerConfig
from ..lib.pipeline import below
from ..links import VERDICT

#: The engine and the root finders treat every trial as a word without erasures.
DESCRIPTOR = data.StructLayout({"erasures": 1})


def writes(addresses: int, shape: Any) -> stream.Signature:
    """Writes to a RAM of the next stage."""
    payload = data.StructLayout({"address": below(addresses), "data": shape})
    return stream.Signature(payload, always_ready=True)


def bank_link(**members: Any) -> wiring.Signature:
    """While `ready`, the next stage has a bank free for these. `commit` hands it over."""
    outputs = {name: Out(member) for name, member in members.items()}
    return wiring.Signature({"ready": In(1), **outputs, "commit": Out(1)})


def symbol_layout(n: int, kept_bits: int) -> data.StructLayout:
    return data.StructLayout({"position": below(n), "data": kept_bits, "erased": 1})


def ranking_link(n: int, kept_bits: int) -> wiring.Signature:
    """A word's symbols, each at the address of its rank; and with `commit`, its verdict."""
    return bank_link(symbols=writes(n, symbol_layout(n, kept_bits)), verdict=VERDICT)


def point_layout(field: Field) -> data.StructLayout:
    return data.StructLayout({"alpha": field.bits, "y": field.bits})


def dealt_link(field: Field, profile: Profile) -> wiring.Signature:
    """A trial's points, those of the highest multiplicity first."""
    return bank_link(points=writes(sum(profile), point_layout(field)))


def terms_link(field: Field, profile: Profile) -> wiring.Signature:
    """For each of a trial's terms, its point and its partial fraction."""
    terms = heights(profile)[0]
    return bank_link(points=writes(terms, point_layout(field)), fractions=writes(terms, field.bits))


def ticket_link(trials: int) -> stream.Signature:
    """One for each trial that was dealt. A word that is answered may have no `last`."""
    fields = {"verdict": VERDICT, "trial": below(trials), "first": 1, "last": 1}
    return stream.Signature(data.StructLayout(fields))


def dealing_link(config: DealerConfig) -> wiring.Signature:
    """The oldest ticket's word, as `word_link` has it, and the multiplicities of that trial."""
    multiplicity = below(len(config.profile) + 1)
    kept = data.StructLayout({"data": config.kept_bits, "erased": 1, "multiplicity": multiplicity})
    position = below(config.code.n)
    return wiring.Signature({"enable": In(1), "position": In(position), "symbol": Out(kept)})
