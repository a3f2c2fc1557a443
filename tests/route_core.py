"""Measures an exported core alone, between registers, on an ECP5-85F. It takes minutes.

    python tests/route_core.py --code g709 --symbols 16 --no-erasures --clock 125

The other flags are those of `rslist generate`. Without --clock it only synthesises.
"""

import json
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from amaranth import Fragment

from rslist.boards.families import ECP5
from rslist.cli.arguments import parser
from rslist.cli.code_flags import encoder_parameters, parameters_from
from rslist.hdl import Decoder, Encoder, encoder_verilog, verilog
from rslist.hdl.export.ports import ports_of
from rslist.tools.run import YOSYS

#: A wide core has more ports than the chip has pins, so they are reached by shift registers.
WRAPPER = """
module top(input clk, input serial_in, output serial_out);
  reg [{inputs}:0] chain, driven;
  reg [{outputs}:0] seen, folded;
  wire [{outputs}:0] given;
  always @(posedge clk) begin
    chain <= {{chain, serial_in}};
    driven <= driven ^ chain;
    seen <= given;
    folded <= folded << 1 ^ seen;
  end
  assign serial_out = folded[{outputs}];
  core core(.clk(clk), {connections});
endmodule
"""


def synthesise(text, folder):
    """The cells of module `core`. Its netlist stays in the folder."""
    (folder / "core.v").write_text(text)
    script = "read_verilog core.v; synth_ecp5 -nowidelut -top core; tee -o cells.json stat -json"
    YOSYS.run(["-q", "-p", f"{script}; write_rtlil core.il"], folder)
    cells = json.loads((folder / "cells.json").read_text())["design"]["num_cells_by_type"]
    # A carry cell takes the place of two LUTs, and a distributed RAM that of six.
    luts = cells["LUT4"] + 2 * cells.get("CCU2C", 0) + 6 * cells.get("TRELLIS_DPR16X4", 0)
    return {"lut4": luts, "ff": cells["TRELLIS_FF"], "bram": cells.get("DP16KD", 0)}


def route(component, folder, mhz, seed):
    """The Fmax of the netlist that `synthesise` left, with a register on every port."""
    Fragment.get(component, None)  # else Amaranth warns that it was never used
    ends, connections = {True: 0, False: 0}, []
    for port in ports_of(component)[1:]:
        vector = "driven" if port.is_input else "given"
        connections.append(f".{port.name}({vector}[{ends[port.is_input]}+:{port.width}])")
        ends[port.is_input] += port.width
    sizes = {"inputs": ends[True] - 1, "outputs": ends[False] - 1}
    (folder / "top.v").write_text(WRAPPER.format(**sizes, connections=", ".join(connections)))
    script = "read_rtlil core.il; design -stash core; read_verilog top.v; "
    script += "design -copy-from core -as core core; design -save both; blackbox core; "
    script += "synth_ecp5 -top top; delete =core; design -copy-from both -as core core; "
    YOSYS.run(["-q", "-p", script + "hierarchy -top top; flatten; write_json top.json"], folder)
    options = ["--85k", "--package", "CABGA381", "--json", "top.json", "--placer", ECP5.placer]
    options += ["--freq", str(mhz), "--seed", str(seed), "--timing-allow-fail"]
    ECP5.router.run([*options, "--report", "report.json", "--log", "routing.log"], folder)
    (clock,) = json.loads((folder / "report.json").read_text())["fmax"].values()
    return round(clock["achieved"], 1)


if __name__ == "__main__":
    own = ArgumentParser(description=__doc__, allow_abbrev=False)
    own.add_argument("--clock", type=float, help="in MHz")
    own.add_argument("--seed", type=int, default=1)
    own.add_argument("--keep", type=Path, help="a folder for the netlist and the logs")
    options, flags = own.parse_known_args()
    args = parser().parse_args(["generate", "-o", ".", *flags])
    params = (encoder_parameters if args.encoder else parameters_from)(args)
    export, component = (encoder_verilog, Encoder) if args.encoder else (verilog, Decoder)
    with TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        print(synthesise(export(params, "core"), folder), flush=True)
        if options.clock:
            print({"fmax_mhz": route(component(params), folder, options.clock, options.seed)})
