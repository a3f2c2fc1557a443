"""What differs between FPGA families: tools, clock primitives, and the names of resources."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from amaranth import Instance, Module, Signal
from amaranth.lib import io

from ..hdl.lib.memory import MemoryUse
from ..model.errors import InputError, ToolError
from ..tools.run import yowasp


@dataclass(frozen=True)
class Family:
    name: str
    synthesis: str
    #: The options that name the device and its pins, from the amaranth-boards platform.
    place_and_route: Callable[[Any], list[str]]
    constraints: str
    routed_file: tuple[str, str]
    placer: str
    pack: tuple[str, list[str]]
    bitstream: str
    #: nextpnr's names for what `build` reports, and for the multiplier blocks.
    lut4: str
    ff: str | None
    bram: str
    dsp: str
    #: The (width, depth) that one RAM block can take.
    block_shapes: tuple[tuple[int, int], ...]
    link_bytes: int
    pll_tool: tuple[str, list[str]]
    pll_mhz: tuple[float, float]
    #: Connects the module that `pll_tool` writes: (module, clock pin, output, locked).
    pll_instance: Callable[[Module, Any, Signal, Signal], None]

    @property
    def block_bits(self) -> int:
        return max(width * depth for width, depth in self.block_shapes)

    def blocks(self, uses: list[MemoryUse]) -> int:
        """The RAM blocks that these memories take. Synthesis may put small ones there too."""
        return sum(
            min(-(-use.width // w) * -(-use.depth // d) for w, d in self.block_shapes)
            for use in uses
            if use.in_block
        )

    def write_pll(self, folder: Path, input_mhz: float, mhz: float) -> float:
        """Write `pll.v` for the nearest frequency there is, and return that."""
        low, high = self.pll_mhz
        if not low <= mhz <= high:
            raise InputError(
                f"a clock of {mhz:g} MHz is outside the range of the PLL: use {low:g} to {high:g}"
            )
        tool, options = self.pll_tool
        arguments = ["-i", f"{input_mhz:g}", "-o", f"{mhz:g}", "-n", "pll", *options, "-f", "pll.v"]
        log = yowasp(tool, arguments, folder)
        found = re.search(r"clkout0 frequency: ([\d.]+)|([\d.]+) MHz \(achieved\)", log)
        if found is None:
            raise ToolError(f"{tool} did not say which frequency it reached:\n{log}")
        return float(found[1] or found[2])


def _ecp5_device(platform: Any) -> list[str]:
    series, size = platform.device.removeprefix("LFE5").removesuffix("F").split("-")
    prefix = {"U": "", "UM": "um-", "UM5G": "um5g-"}[series]
    package = {"BG": "CABGA", "MG": "CSFBGA", "TG": "TQFP"}[platform.package[:2]]
    device = [f"--{prefix}{size}k", "--package", package + platform.package[2:]]
    return [*device, "--speed", platform.speed, "--lpf", "top.lpf"]


def _ecp5_pll(m: Module, pin: Any, clock: Signal, locked: Signal) -> None:
    m.submodules.clock_pin = buffer = io.Buffer(io.Direction.Input, pin)
    m.submodules.pll = Instance("pll", i_clkin=buffer.i, o_clkout0=clock, o_locked=locked)


def _ice40_device(platform: Any) -> list[str]:
    device = ["--" + platform.device.removeprefix("iCE40").lower()]
    return [*device, "--package", platform.package.lower(), "--pcf", "top.pcf"]


def _ice40_pll(m: Module, pin: Any, clock: Signal, locked: Signal) -> None:
    m.submodules.pll = Instance("pll", i_clock_in=pin.io, o_clock_out=clock, o_locked=locked)


ECP5 = Family(
    name="ecp5",
    synthesis="synth_ecp5 -top top -nowidelut",  # wide LUTs only make XOR-heavy logic larger
    place_and_route=_ecp5_device,
    constraints="top.lpf",
    routed_file=("--textcfg", "top.config"),
    placer="static",  # the default one leaves RAM blocks far from their logic
    pack=("ecppack", ["--compress", "--input", "top.config", "--bit", "top.bit"]),
    bitstream="top.bit",
    lut4="TRELLIS_COMB",
    ff="TRELLIS_FF",
    bram="DP16KD",
    dsp="MULT18X18D",
    block_shapes=((36, 512), (18, 1024), (9, 2048), (4, 4096), (2, 8192), (1, 16384)),
    link_bytes=4096,
    pll_tool=("ecppll", []),
    pll_mhz=(10, 400),
    pll_instance=_ecp5_pll,
)

ICE40 = Family(
    name="ice40",
    # Yosys 0.71 reorders a block's contents with XORs, so the undefined bits beside a ROM narrower
    # than the block would spread into its data. They are made zero before that.
    synthesis="synth_ice40 -top top -run :map_ram; memory_libmap -lib +/ice40/brams.txt; "
    "setundef -zero -params t:$__ICE40_RAM4K_; synth_ice40 -top top -run map_ram:",
    place_and_route=_ice40_device,
    constraints="top.pcf",
    routed_file=("--asc", "top.asc"),
    placer="heap",
    pack=("icepack", ["top.asc", "top.bin"]),
    bitstream="top.bin",
    lut4="ICESTORM_LC",
    ff=None,  # they share the logic cells, so are counted in the netlist
    bram="ICESTORM_RAM",
    dsp="ICESTORM_DSP",
    block_shapes=((16, 256), (8, 512), (4, 1024), (2, 2048)),
    link_bytes=512,
    pll_tool=("icepll", ["-p", "-m"]),
    pll_mhz=(16, 275),
    pll_instance=_ice40_pll,
)
