"""`rslist generate`: the Verilog, its testbench, its FuseSoC core file and its data sheet."""

from argparse import Namespace
from importlib.metadata import version

from ...hdl.export.verilog import check_name, template, verilog
from ...model.sizing.architecture import architecture
from ...sim.testbench import verilog_testbench
from ...tools.folders import staged
from ..code_flags import parameters_from
from ..console import notice, print_files
from .data_sheet import data_sheet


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
