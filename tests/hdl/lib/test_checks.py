"""Assertions stop every simulation, and reach nothing that is built."""

import re
from contextlib import closing

import pytest
from amaranth import Module, Signal
from amaranth.back import rtlil
from amaranth.hdl import Assert
from amaranth_boards.icebreaker import ICEBreakerPlatform

from rslist.boards import VirtualBoard
from rslist.hdl import Decoder, verilog
from rslist.hdl.lib.pipeline import StreamRegister
from rslist.model import Code, Field, Parameters, ToolError
from rslist.sim.native import AmaranthPorts
from support import compiled, needs_compiler

LEAST = Parameters(Code.generalized(Field(2), 1, [1, 0]))
FAILURE = r"^the simulated hardware failed: the fuse \(100%\) blew on cycle (39|40)$"


@pytest.fixture(autouse=True)
def fuse(monkeypatch):
    """Puts an assertion deep into every design, which fails on its 40th cycle."""
    elaborate = StreamRegister.elaborate

    def with_fuse(self, platform):
        m, age = Module(), Signal(8, reset_less=True)
        m.submodules.register = elaborate(self, platform)
        m.d.sync += age.eq(age + 1)
        with m.If(age[5]):
            m.d.sync += Assert(age < 40, "the fuse (100%) blew")
        return m

    monkeypatch.setattr(StreamRegister, "elaborate", with_fuse)
    for module in "sim.compiled", "boards.link.virtual":  # keep these apart in the cache
        monkeypatch.setattr(f"rslist.{module}.design_key", lambda params: "a blown fuse")


@pytest.mark.parametrize(
    "simulation",
    [lambda params: closing(AmaranthPorts(params)), pytest.param(compiled, marks=needs_compiler)],
    ids=["amaranth", "rtl"],
)
def test_a_failed_assertion_stops_a_simulation(simulation):
    with simulation(LEAST) as ports:
        ports.wait(30)
        with pytest.raises(ToolError, match=FAILURE):
            ports.wait(30)


@pytest.mark.slow
@needs_compiler
def test_a_failed_assertion_stops_the_virtual_board():
    with VirtualBoard(LEAST) as board, pytest.raises(ToolError, match=FAILURE):
        board.wait()


def test_nothing_that_is_built_has_checks():
    built = [rtlil.convert(Decoder(LEAST), platform=p) for p in (None, ICEBreakerPlatform())]
    assert all(re.search(r"\bage\b", text) for text in built), "the fuse was never put in"
    for text in [*built, verilog(LEAST)]:
        assert not re.search(r"\$check|assert|blew|\$random|\\noise", text)
