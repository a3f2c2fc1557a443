"""Which flip-flops move into a RAM block. The netlist tests show that the result still decodes."""

import pytest

from rslist.boards.families.ecp5_registers import absorb_output_registers

CLOCK, ENABLE, OTHER, READ, HELD = range(2, 7)


def cell(kind, parameters, **pins):
    directions = {pin: "output" if pin.startswith(("DO", "Q")) else "input" for pin in pins}
    connections = {pin: [net] for pin, net in pins.items()}
    return {
        "type": kind,
        "parameters": parameters,
        "connections": connections,
        "port_directions": directions,
    }


def netlist(width=9, port="B", modes=(), **pins):
    """A block that reads on port B when enabled, and a flip-flop on one of its data pins."""
    ports = {"CLKA": CLOCK, "CLKB": CLOCK, "CEA": "1", "CEB": ENABLE, "RSTA": "0", "RSTB": "0"}
    block = cell("DP16KD", {"DATA_WIDTH_B": f"{width:032b}"}, **ports, **{f"DO{port}0": READ})
    modes = {"CEMUX": "CE", "CLKMUX": "CLK", "LSRMUX": "LSR", "REGSET": "RESET"} | dict(modes)
    pins = {"CLK": CLOCK, "CE": ENABLE, "LSR": "0", "DI": READ, "Q": HELD} | pins
    return {"ports": {}, "cells": {"block": block, "held": cell("TRELLIS_FF", modes, **pins)}}


@pytest.mark.parametrize("width, port", [(9, "B"), (36, "A"), (36, "B")])
def test_a_plain_flip_flop_moves(width, port):
    module = netlist(width, port)
    absorb_output_registers(module)
    (block,) = module["cells"].values()
    assert block["parameters"][f"REGMODE_{port}"] == "OUTREG"
    assert block["connections"][f"DO{port}0"] == [HELD]
    assert block["connections"][f"OCE{port}"] == [ENABLE]


@pytest.mark.parametrize(
    "module",
    [
        netlist(port="A"),
        netlist(LSR=OTHER),
        netlist(CE=OTHER),
        netlist(CLK=OTHER),
        netlist(DI=OTHER, CE=READ),
        netlist(modes={"CEMUX": "1 "}),
        netlist(modes={"CEMUX": "INV"}),
        netlist(modes={"REGSET": "SET"}),
        netlist() | {"ports": {"out": {"bits": [READ]}}},
    ],
)
def test_any_other_stays(module):
    before = repr(module)
    absorb_output_registers(module)
    assert repr(module) == before
