"""The cycles that the basic blocks take. Every stage's timing is made of these."""

from math import ceil

from ..algebra.field import Field

#: Cycles from the address of a RAM or ROM to its data, which is registered before any logic.
READ = 2
#: Cycles that a word spends in the registers between the ports and the stages, at most.
LINK_CYCLES = 32
#: Products that the first stage of a GF(2^m) sum takes in, and terms that each later one does.
BINARY_FAN_IN = (4, 16)
#: The widest datapath, in bits, whose RAM blocks all lie near it.
WIDE_BITS = 144


def multiply_latency(field: Field) -> int:
    """Cycles for a * b + c. A small GF(p) goes by logarithms; a large one has to reduce."""
    if field.characteristic == 2:
        return 1
    return 2 if field.bits <= 5 else 4


def vector_latency(field: Field, lanes: int) -> int:
    """READ, for a whole datapath. The RAM blocks of a wide one are a cycle further away."""
    return READ + (lanes * field.bits > WIDE_BITS)


def sum_stages(field: Field, lanes: int) -> int:
    """Register stages between the lanes' products and the accumulator."""
    if field.characteristic != 2:
        return (lanes - 1).bit_length()
    first, later = BINARY_FAN_IN
    terms, stages = ceil(lanes / first), 0
    while terms > first:
        terms, stages = ceil(terms / later), stages + 1
    return stages


def sum_latency(field: Field, lanes: int) -> int:
    """Cycles from the operands of an inner product to its value, which is not yet registered."""
    return multiply_latency(field) + sum_stages(field, lanes)
