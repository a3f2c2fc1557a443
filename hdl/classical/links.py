"""What the stages of the key-equation decoder say to each other."""

from amaranth.lib import data, stream

from ...model.sizing.classical.check_matrix import CheckMatrix
from ..frames.symbols import place_layout
from ..lib.pipeline import below

#: What can be wrong with a word of the right length. It then fails, whatever the solver finds.
FAULTS = data.StructLayout({"outside_field": 1, "too_many_erasures": 1})


def word_descriptor(matrix: CheckMatrix) -> data.StructLayout:
    """What is known of a word, beside its syndromes. `end` is its last place.

    Its syndromes are as if every locator had been divided by `anchor`. The erasures' locators
    come undivided, so the solver makes up for that.
    """
    sizes = {"erasures": below(matrix.redundancy + 1), "end": place_layout(matrix.packets)}
    return data.StructLayout({**sizes, "anchor": matrix.field.bits, "faults": FAULTS})


def syndromes_link(matrix: CheckMatrix) -> stream.Signature:
    """A word's n-k syndromes, the first lowest."""
    fields = {"sums": matrix.redundancy * matrix.field.bits, "descriptor": word_descriptor(matrix)}
    return stream.Signature(data.StructLayout(fields))


def listing_layout(matrix: CheckMatrix) -> data.StructLayout:
    """Writes the list of erasures. `commit` ends a good word, and `forget` a dropped one."""
    entry = matrix.erasure_list(1).width
    return data.StructLayout({"add": 1, "commit": 1, "forget": 1, "entry": entry})


def solution_link(matrix: CheckMatrix) -> stream.Signature:
    """The `locator` Lambda, whose `length` is the number of errors and erasures that it stands for.

    It is `plausible` if no other is as short, and it is within the radius. The `evaluator` is
    Lambda * S from x^(n-k) up, which serves Forney's formula as well as the usual part below it.
    `first_syndrome` is S_0, which gives the error at a zero locator.
    """
    degree, bits = matrix.degree, matrix.field.bits
    polynomials = {"evaluator": degree * bits, "locator": (degree + 1) * bits}
    facts = {"length": below(matrix.redundancy + 1), "plausible": 1, "first_syndrome": bits}
    word = {"end": place_layout(matrix.packets), "faults": FAULTS}
    return stream.Signature(data.StructLayout(polynomials | facts | word))


def visit_layout(matrix: CheckMatrix) -> data.StructLayout:
    """What the search finds for each symbol of a place: whether it is a `root`, and two values.

    The `derivative` is x Lambda'(x), and `value` is the evaluator's. `matrix.count_latency` cycles
    after the `last` visit, `solved` says whether the word can be corrected.
    """
    bits, lanes = matrix.field.bits, matrix.symbols
    place = {"valid": 1, "place": place_layout(matrix.packets), "last": 1}
    values = {"root": lanes, "derivative": lanes * bits, "value": lanes * bits}
    word = {"first_syndrome": bits, "solved": 1, "faults": FAULTS}
    return data.StructLayout(place | values | word)


def correction_layout(matrix: CheckMatrix, kept_bits: int) -> data.StructLayout:
    """A place's symbols, before and after. One is `wrong` if they differ and it was not erased."""
    lanes = matrix.symbols
    place = {"valid": 1, "place": place_layout(matrix.packets), "last": 1}
    symbols = {"received": lanes * kept_bits, "corrected": lanes * matrix.field.bits}
    return data.StructLayout(place | symbols | {"wrong": lanes, "solved": 1, "faults": FAULTS})
