"""The decoder's Verilog in a compiled simulator."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import astuple
from subprocess import PIPE, Popen

from amaranth import Module, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..hdl.decoder import Decoder, first_core
from ..hdl.export.verilog import convert
from ..hdl.formats import ACTIVITY
from ..hdl.lib.ports import Platform
from ..model.decoding.parameters import Parameters
from ..model.errors import ToolError
from ..model.sizing.design import design_of
from ..tools.memory import failure_message
from ..tools.run import Progress, quiet
from .ports import Ports
from .verilator import simulator


class _Probed(wiring.Component):
    """The decoder, with one more port that shows what its first core's stages are doing.

    Where the decoder lacks a port that others have, one that leads nowhere stands in.
    """

    activity: Signal

    def __init__(self, params: Parameters) -> None:
        self._decoder = Decoder(params)
        optional = {"s_axis_tuser": In(1), "s_axis_tkeep": In(1), "m_axis_tkeep": Out(1)}
        own = self._decoder.signature.members
        super().__init__({**optional, **own, "activity": Out(ACTIVITY.size)})

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.submodules.decoder = decoder = self._decoder
        for name, member in decoder.signature.members.items():
            outer, inner = getattr(self, name), getattr(decoder, name)
            m.d.comb += outer.eq(inner) if member.flow == Out else inner.eq(outer)
        m.d.comb += self.activity.eq(first_core(decoder).activity)
        return m


def design_key(params: Parameters) -> str:
    """Text that differs between any two designs."""
    return repr(astuple(params))


class CompiledPorts(Ports):
    """The simulator runs as a child process. Its RAMs power up with noise from `seed`."""

    def __init__(self, params: Parameters, progress: Progress = quiet, seed: int = 0) -> None:
        super().__init__(params.kind.ports)

        def source() -> str:
            return convert(_Probed(params), "top", progress, checks=True)

        limit = design_of(params).worst_latency
        program = simulator(design_key(params), source, ("rslist.sim", "ports.cpp"), progress)
        self._activity: list[int] = []
        command = [program, str(limit), str(seed), str(self._all_lanes)]
        self._process = Popen(command, stdin=PIPE, stdout=PIPE, text=True)

    def activity(self) -> dict[str, int]:
        """The cycles so far in which each field of the first core's ACTIVITY was set."""
        self._do("activity")
        return dict(zip(ACTIVITY.members, self._activity))

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError):
            self._process.communicate()

    def _run(self, command: str, numbers: Sequence[int]) -> None:
        process = self._process
        assert process.stdin and process.stdout
        with suppress(BrokenPipeError):  # the missing answer below says so
            text = " ".join(map(str, numbers))
            print(command, len(numbers), text, file=process.stdin, flush=True)
        for line in process.stdout:
            kind, *rest = line.split()
            if kind == "done":
                return
            if kind == "error":
                raise ToolError(f"the simulated hardware failed: {' '.join(rest)}")
            if kind == "activity":
                self._activity = list(map(int, rest))
            else:
                self._event(kind, list(map(int, rest)))
        name, status = "the compiled simulator", process.wait()
        raise ToolError(failure_message(name, status, "") or f"{name} stopped with status {status}")
