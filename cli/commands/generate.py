"""`rslist generate`: the Verilog, its testbench, its FuseSoC core file and its data sheet."""

from argparse import Namespace
from collections import Counter
from importlib.metadata import version

from ...hdl.export.verilog import check_name, decoder_memories, template, verilog
from ...hdl.formats import port_bits
from ...model.decoding.parameters import Parameters
from ...model.sizing.architecture import architecture
from ...sim.testbench import verilog_testbench
from ...tools.folders import staged
from ..code_flags import code_flags, parameters_from
from ..console import notice, print_files

_LIST = "Every codeword within the radius leaves as one packet of n beats, in any order."
_BEST = (
    "Exactly one packet leaves for each word of n beats: the nearest codeword (on a tie, the\n"
    "first in sorted order), or with count 0 the word as received and `tuser` 0."
)


def generate(args: Namespace) -> int:
    params, name = parameters_from(args), args.name
    check_name(name)
    architecture(params)  # which refuses what the hardware cannot do
    with staged(args.output) as scratch:
        notice(f"generating {params}")
        files = {
            f"{name}.v": verilog(params, name, notice),
            f"{name}_tb.v": verilog_testbench(params, name),
            f"{name}.core": template(
                "fusesoc.core.in", __package__, name=name, version=version("rslist"), params=params
            ),
            f"{name}.md": data_sheet(params, name),
        }
        for file, text in files.items():
            (scratch / file).write_text(text, encoding="utf-8", newline="\n")
    print_files(args.output, files, as_json=args.json)
    return 0


def data_sheet(params: Parameters, name: str) -> str:
    code, arch = params.code, architecture(params)
    bits: Counter[str] = Counter()
    for use in decoder_memories(params):
        bits[use.name] += use.bits
    flags = f"{code_flags(code)} --radius {params.radius} --multiplicity {params.multiplicity}"
    flags += f" --lanes {params.lanes}" if params.lanes else ""
    flags += f" --cores {params.cores}" + " --best" * params.best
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
        width=port_bits(code),
        output=_BEST if params.best else _LIST,
        memories="\n".join(f"| {store} | {size:,} |" for store, size in bits.most_common()),
        memory=f"{bits.total():,}",
    )
