"""A self-checking Verilog testbench, with its vectors from the model."""

import textwrap
from collections.abc import Iterable
from itertools import accumulate, islice

from ..hdl.export.verilog import template
from ..hdl.formats import port_bits
from ..model.decoding.assortment import assorted_words
from ..model.decoding.parameters import Parameters
from ..model.sizing.architecture import architecture
from .expected import expected_reply
from .ports import Beat, packet

#: About how many multiplications the words may take, in the model and again under Icarus.
BUDGET = 12_000_000


def verilog_testbench(params: Parameters, name: str) -> str:
    packets = _packets(params)
    replies = [expected_reply(params, beats) for beats in packets]
    codewords = [codeword for found, _ in replies for codeword in found]
    width = port_bits(params.code)
    beats = [b.data | b.erased << width | b.last << width + 1 for each in packets for b in each]
    vectors = [
        _assignments("beat", beats),
        _assignments("status", (status for _, status in replies)),
        _assignments("first", accumulate((len(found) for found, _ in replies), initial=0)),
        _assignments("distance", (distance for distance, _ in codewords)),
        _assignments("symbol", (symbol for _, symbols in codewords for symbol in symbols)),
    ]
    return template(
        "testbench.v.in",
        __package__,
        name=name,
        n=params.code.n,
        width=width,
        packets=len(packets),
        beats=len(beats),
        codewords=len(codewords),
        latency=architecture(params).worst_latency,
        vectors="\n".join(vectors),
    )


def _packets(params: Parameters) -> list[list[Beat]]:
    """Each kind of bad packet, then assorted words, as many as the budget allows."""
    code = params.code
    zeros = [0] * code.n
    bad = [zeros[1:], [*zeros, 0], [None] * code.n]
    if code.field.order < 2 ** port_bits(code):
        bad.append([*zeros[1:], code.field.order])
    count = min(12, BUDGET // (params.list_size * params.rows**2))
    # Even one word at the full radius is beyond the budget of the very largest designs.
    few = [[1, *zeros[1:]]] if params.radius else [zeros]
    words = list(islice(assorted_words(params), count)) or few
    return [packet(word) for word in (words[0], *bad, *words[1:], zeros)]


def _assignments(memory: str, values: Iterable[int]) -> str:
    text = " ".join(f"{memory}[{i}]={value};" for i, value in enumerate(values))
    return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="    ")
