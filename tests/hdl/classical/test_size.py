"""DVB's core after synthesis."""

import json

import pytest

from rslist.hdl import verilog
from rslist.model import Parameters, standard_code
from rslist.tools.run import YOSYS

pytestmark = pytest.mark.slow


def test_the_exported_core_is_small(tmp_path):
    (tmp_path / "top.v").write_text(verilog(Parameters(standard_code("dvb")), "top"))
    script = "read_verilog top.v; synth_ecp5 -nowidelut -top top; tee -o cells.json stat -json"
    YOSYS.run(["-q", "-p", script], tmp_path)
    cells = json.loads((tmp_path / "cells.json").read_text())["design"]["num_cells_by_type"]
    # A carry cell takes the place of two LUTs, and a distributed RAM that of six.
    assert cells["LUT4"] + 2 * cells["CCU2C"] + 6 * cells["TRELLIS_DPR16X4"] < 2000
    assert cells["DP16KD"] == 3


def test_it_builds_for_the_icebreaker(rslist, tmp_path):
    done = rslist("build --code dvb --board icebreaker --json -o", tmp_path)
    assert done.status == 0, done.err
    assert done.rows[0]["lanes"] == 3, "it was narrowed, and no longer takes a symbol a cycle"
