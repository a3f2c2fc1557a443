"""A cocotb test as a new user would write it, for the TINY decoder. test_generate.py runs it."""

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource

from support import TINY, exhaustive, words_for


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def lists_are_those_of_an_exhaustive_search(dut):
    cocotb.start_soon(Clock(dut.clk, 10, unit="ns").start())
    source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), dut.clk, dut.rst)
    sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, dut.rst)
    statuses = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis_stat"), dut.clk, dut.rst)
    dut.rst.value = 1
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    await ClockCycles(dut.clk, 20)  # in which the idle source drives X

    words = words_for(TINY, 12)
    for word in words:
        erased = [int(symbol is None) for symbol in word]
        await source.send(AxiStreamFrame([symbol or 0 for symbol in word], tuser=erased))
    for word in words:
        count = (await statuses.recv()).tdata[0]
        frames = [await sink.recv() for _ in range(count)]
        assert sorted((f.tuser, list(f.tdata)) for f in frames) == exhaustive(TINY, word)[1]
    assert sink.empty()
