"""The data sheet that `rslist generate` writes."""

from collections import Counter
from importlib.metadata import version
from textwrap import fill, indent

from ...hdl.decoder import Decoder
from ...hdl.export.ports import Port, instantiation, ports_of
from ...hdl.export.verilog import memories, template
from ...model.algebra.field import Field
from ...model.codes.code import Code
from ...model.decoding.parameters import Parameters
from ...model.sizing.architecture import architecture
from ..code_flags import code_flags

_LIST = "Every codeword within the radius leaves as one packet of n beats, in any order."
_BEST = (
    "Exactly one packet leaves for each word of n beats: the nearest codeword (on a tie, the\n"
    "first in sorted order), or with count 0 the word as received and `tuser` 0."
)
#: By a port's name, or else by the last part of it.
_MEANINGS = {
    "clk": "the one clock, on its rising edge",
    "rst": "reset: synchronous, active high; one cycle is enough",
    "s_axis_tdata": "a received symbol, in the low bits",
    "s_axis_tuser": "the symbol is erased, and `tdata` is ignored",
    "m_axis_tdata": "a codeword's symbol",
    "m_axis_tuser": "the codeword's distance from the word",
    "m_axis_stat_tdata": "a status for each input packet, after its codewords",
    "tlast": "the last beat of a packet",
    "tvalid": "a beat is offered",
    "tready": "a beat can be taken",
}


def data_sheet(params: Parameters, name: str) -> str:
    code, arch = params.code, architecture(params)
    decoder = Decoder(params)
    ports = ports_of(decoder)
    bits: Counter[str] = Counter()
    for use in memories(decoder):
        bits[use.name] += use.bits
    flags = f"{code_flags(code)} --radius {params.radius} --multiplicity {params.multiplicity}"
    flags += f" --lanes {params.lanes}" if params.lanes else ""
    flags += (
        f" --cores {params.cores}"
        + " --scan columns" * (params.scan == "columns")
        + " --best" * params.best
    )
    return template(
        "data_sheet.md.in",
        __package__,
        name=name,
        version=version("rslist"),
        flags=flags,
        code=code,
        n=code.n,
        spare=code.n - code.k,
        classical=code.classical_radius,
        radius=params.radius,
        multiplicity=params.multiplicity,
        list_size=params.list_size,
        lanes=arch.lanes,
        cores=params.cores,
        cycles=f"{arch.cycles_per_word:,.0f}",
        latency=f"{arch.worst_latency:,}",
        conventions="\n".join(map(_bullet, conventions(code))),
        ports="\n".join(map(_row, ports)),
        instance=indent(instantiation(name, ports), "    "),
        output=_BEST if params.best else _LIST,
        memories="\n".join(f"| {store} | {size:,} |" for store, size in bits.most_common()),
        memory=f"{bits.total():,}",
    )


def conventions(code: Code) -> list[str]:
    """All that an encoder at the other end must agree on. Beats count from 0."""
    field, n, k, roots = code.field, code.whole.n, code.k, code.roots
    facts = [_symbols(field)]
    if code.basis:
        images = ", ".join(f"{symbol:#04x}" for symbol in code.basis)
        facts.append(
            f"On the ports, symbols are in another basis: there the elements 1, x, x^2 and so on "
            f"are {images}, and any other is the XOR of those for its bits."
        )
    if roots is None:
        scaled = " times v_j" if set(code.multipliers) != {1} else ""
        return [
            *facts,
            f"Beat j of a codeword is f(a_j){scaled}, for a polynomial f of degree below {k}. "
            f"The command above lists the locators a_j{' and multipliers v_j' * bool(scaled)}.",
            "No beats hold the message: it is f's coefficients, the constant first.",
        ]
    power = "i" if roots.step == 1 else f"({roots.step}i)"
    high_first = roots.order == "high-first"
    message, parity = (0, k) if high_first else (n - k, 0)
    if k == n:
        return [*facts, "A codeword is its message: there is no parity."]
    a = "x" if field.poly and roots.generator == field.base else roots.generator
    placing = f"Beat j is its coefficient of z^{f'({n - 1}-j)' if high_first else 'j'}"
    if roots.padding == "middle":
        zeros = field.element_order(field.pow(roots.generator, roots.step)) - n
        placing += f", but the message's powers are {zeros} higher, past zeros that are not sent"
    puncturing = (
        f"Those beats are counted in the whole codeword. Then {len(roots.punctured)} of them, "
        "which the command above lists after `--puncture`, are left out."
    )
    return [
        *facts,
        f"A codeword is a polynomial in z with the roots a^{power} for i = {roots.first} to "
        f"{roots.first + n - k - 1}, where a is {a}.",
        f"{placing}.",
        f"The message is in {_beats(message, k)}, and the parity in {_beats(parity, n - k)}.",
        *[puncturing] * bool(roots.punctured),
    ]


def _symbols(field: Field) -> str:
    if field.poly is None:
        return f"Symbols are the integers modulo {field.order}."
    powers = (i for i in reversed(range(field.degree + 1)) if field.poly >> i & 1)
    modulus = " + ".join({0: "1", 1: "x"}.get(i, f"x^{i}") for i in powers)
    return f"Bit i of an element of {field} is its coefficient of x^i, modulo {modulus}."


def _beats(first: int, count: int) -> str:
    return f"beats {first} to {first + count - 1}" if count > 1 else f"beat {first}"


def _bullet(text: str) -> str:
    return fill(text, 100, initial_indent="- ", subsequent_indent="  ")


def _row(port: Port) -> str:
    meaning = _MEANINGS.get(port.name) or _MEANINGS[port.name.rpartition("_")[2]]
    return f"| `{port.name}` | {port.direction} | {port.width} | {meaning} |"
