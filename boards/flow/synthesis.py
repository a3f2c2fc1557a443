"""From parameters to a board's netlist."""

import re
from pathlib import Path

from ...hdl.export.verilog import LUT4_MACRO, convert
from ...model.decoding.parameters import Parameters
from ...tools.run import YOSYS, Progress, watcher
from ..catalogue import Board
from ..link.serial_decoder import SerialDecoder
from .fit import block_bits
from .rates import Clock
from .top import DESIGN, BoardTop

TOP, NETLIST = "top.il", "top.json"


def top_files(board: Board, clock: Clock) -> dict[str, str]:
    """The top level and its pins, by the names of their files."""
    files = board.new_platform().prepare(BoardTop(board, clock), "top", emit_src=False).files
    return {name: files[name] for name in (TOP, board.family.constraints)}


def synthesise(
    params: Parameters, board: Board, clock: Clock, divisor: int, work: Path, progress: Progress
) -> None:
    """Write the board's design into `work`, and make NETLIST of it."""
    progress("generating the hardware")
    design = SerialDecoder(params, clock.hz, divisor, board.family.link_bytes)
    verilog = convert(design, DESIGN, progress, block_bits=block_bits(params, board))
    files = {"design.v": verilog, **top_files(board, clock)}
    for name, text in files.items():
        (work / name).write_text(text, encoding="utf-8")

    progress("synthesising")
    synthesis = f"{board.family.synthesis} -json {NETLIST}"
    if params.cores > 1:  # their one module is synthesised once, and only then copied
        synthesis = (
            f"setattr -mod -set keep_hierarchy 1 {DESIGN}.core; {board.family.synthesis}; "
            f"setattr -mod -unset keep_hierarchy; flatten; hierarchy -top top; write_json {NETLIST}"
        )
    script = f"read_verilog -D{LUT4_MACRO} design.v; read_rtlil {TOP}; {synthesis}"
    watch = watcher(progress, synthesis_stage)
    YOSYS.run(["-l", "synthesis.log", "-p", script], work, progress, watch)
    board.family.refine(work / NETLIST)


def synthesis_stage(log: str) -> str:
    """How far Yosys has got."""
    steps = re.findall(r"^(\d+\.\d+)\. Executing (\w+) pass", log, re.M)
    return "synthesising, step {} ({})".format(*steps[-1]) if steps else "synthesising"
