"""Moving the flip-flops after an ECP5's RAM block into the block's own output register.

Yosys never uses that register (its issue 5814). By nextpnr's timing data for speed grade 6, a block
gives its data 5.8 ns after the clock without it, and 1.0 ns after with it.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

#: A module or a cell, as Yosys writes it in JSON. A net is a number, and a constant is "0" or "1".
Json = dict[str, Any]
Net = int | str


def absorb_output_registers(module: Json) -> None:
    """Do so for each block whose data goes only to plain flip-flops, which move with its reads."""
    cells = module["cells"]
    readers: dict[Net, list[tuple[str | None, str]]] = defaultdict(list)
    for name, pin, net in _inputs(module):
        readers[net].append((name, pin))
    for block in [cell for cell in cells.values() if cell["type"] == "DP16KD"]:
        pins = block["connections"]
        used = {
            pin: readers[nets[0]] for pin, nets in pins.items() if pin.startswith("DO") and nets
        }
        used = {pin: found for pin, found in used.items() if found}
        if any(len(found) > 1 or found[0][1] != "DI" for found in used.values()):
            continue
        registers = {pin: found[0][0] for pin, found in used.items()}
        if not all(_follows(cells[name], block, pin) for pin, name in registers.items()):
            continue
        for pin, name in registers.items():
            pins[pin] = cells.pop(name)["connections"]["Q"]
        for port in "AB":
            block["parameters"][f"REGMODE_{port}"] = "OUTREG"
            pins[f"OCE{port}"] = pins[f"CE{_reading_port(block, port)}"]


def _inputs(module: Json) -> Iterator[tuple[str | None, str, Net]]:
    """Each (cell, pin, net) that reads a net. The module's own ports have no cell."""
    for port in module["ports"].values():
        yield from ((None, "", net) for net in port["bits"])
    for name, cell in module["cells"].items():
        for pin, nets in cell["connections"].items():
            if cell["port_directions"][pin] != "output":
                yield from ((name, pin, net) for net in nets)


def _reading_port(block: Json, port: str) -> str:
    """The port whose reads come out on this one's pins. At a width of 36, B has all of them."""
    return "B" if int(block["parameters"]["DATA_WIDTH_B"], 2) == 36 else port


def _follows(cell: Json, block: Json, pin: str) -> bool:
    """Whether the cell is a flip-flop with no reset, and with the clock and enable of the read."""
    if cell["type"] != "TRELLIS_FF":
        return False
    own, theirs, port = cell["connections"], block["connections"], _reading_port(block, pin[2])
    modes = {name: value.strip() for name, value in cell["parameters"].items()}
    enable = {"1": ["1"], "CE": own.get("CE")}.get(modes["CEMUX"])
    is_plain = (modes["CLKMUX"], modes["LSRMUX"], modes["REGSET"]) == ("CLK", "LSR", "RESET")
    has_reset = own["LSR"] != ["0"] or theirs[f"RST{port}"] != ["0"]
    moves_with_it = (own["CLK"], enable) == (theirs[f"CLK{port}"], theirs[f"CE{port}"])
    return is_plain and moves_with_it and not has_reset
