"""From parameters to a bitstream: synthesis, place and route, and the verdict on both."""

import hashlib
import json
import re
from dataclasses import asdict, dataclass
from math import floor
from pathlib import Path
from typing import Any

from ...hdl.export.verilog import convert
from ...model.decoding.parameters import Parameters
from ...model.errors import InputError, ToolError
from ...model.sizing.architecture import architecture
from ...tools.folders import staged
from ...tools.run import Progress, quiet, yowasp
from ..catalogue import BOARDS, Board, find_board
from ..families import Family
from ..link.protocol import DEFAULT_BAUD, VERSION
from ..link.serial_decoder import SerialDecoder
from .fit import SMALLER, fitted
from .top import DESIGN, BoardTop

MANIFEST = "build.json"
MANIFEST_FORMAT = 1
#: How far the UART's rate may be off, and the fewest cycles for a bit.
BAUD_TOLERANCE, MIN_DIVISOR = 0.02, 8
#: The share of its LUTs beyond which a device is too full to place in good time.
CROWDED = 0.92


@dataclass(frozen=True)
class Build:
    """A routed design. `lut4` counts logic, carry and distributed RAM alike."""

    bitstream: Path
    clock_mhz: float
    fmax_mhz: float
    lut4: int
    ff: int
    bram: int
    dsp: int
    lanes: int


class FitError(ToolError):
    """A design that is too large for its device."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"the design does not fit: it {cause}. To fit, {SMALLER}")
        self.cause = cause


class TimingError(ToolError):
    """A design that routes, but not at its clock."""

    def __init__(self, routed: Build) -> None:
        clock, fmax = routed.clock_mhz, routed.fmax_mhz
        super().__init__(
            f"the design misses {clock:g} MHz by {clock - fmax:.1f} MHz "
            f"({1e3 / fmax - 1e3 / clock:.2f} ns): it reaches {fmax:.1f} MHz. "
            f"Use --clock {floor(fmax * 0.97)}, another --seed, or fewer --lanes or --cores"
        )
        self.routed = routed


def build(
    params: Parameters,
    board: str,
    folder: Path | str,
    *,
    clock_mhz: float | None = None,
    baud: int = DEFAULT_BAUD,
    seed: int = 1,
    progress: Progress = quiet,
) -> Build:
    """Build a bitstream in `folder`. Unless that succeeds, the folder stays as it was.

    Without a number of lanes in `params`, the datapath is narrowed until the design fits.

    Args:
        params: The decoder.
        board: A name that `--board` takes, such as "ulx3s-85f".
        folder: Where the bitstream, its logs and `build.json` go.
        clock_mhz: The clock to make and to meet; by default the board's usual one.
        baud: The rate of the serial link.
        seed: The placer's seed. Another may meet a clock that this one misses.
        progress: Called with a line of text when long work begins.
    """
    family, folder = find_board(board).family, Path(folder)
    if not 0 <= seed < 2**31:
        raise InputError(f"seed {seed} is out of range: use 0..{2**31 - 1}")
    attempt = fitted(params, board, progress)
    with staged(folder, progress) as work:
        while True:
            lanes = architecture(attempt).lanes
            may_narrow = params.lanes is None and lanes > 1
            try:
                mhz = _synthesise(attempt, board, work, clock_mhz, baud, progress)
                _route(board, work, mhz, seed, may_narrow, progress)
                break
            except FitError as error:
                if not may_narrow:
                    raise
                attempt = params.replace(lanes=lanes * 2 // 3)
                progress(f"with {lanes} lanes the design {error.cause}: trying {attempt.lanes}")
        routed = _measured(attempt, family, work, folder, mhz)
        if routed.fmax_mhz < mhz:
            raise TimingError(routed)

        progress("packing the bitstream")
        yowasp(*family.pack, work)
        _write_manifest(work, attempt, board, baud, routed)
        for bulky in "top.il", family.routed_file[1]:
            (work / bulky).unlink()
    return routed


def _synthesise(
    params: Parameters,
    name: str,
    work: Path,
    clock_mhz: float | None,
    baud: int,
    progress: Progress,
) -> float:
    """Make the netlist. Returns the clock that the design has."""
    board = BOARDS[name]
    family, platform = board.family, board.new_platform()
    mhz = _prepare(params, board, platform, work, clock_mhz, baud, progress)

    progress("synthesising")
    sources = " ".join(sorted(file.name for file in work.glob("*.v")))
    script = f"read_verilog {sources}; read_rtlil top.il; {family.synthesis} -json top.json"
    yowasp("yosys", ["-q", "-l", "synthesis.log", "-p", script], work, progress)
    return mhz


def _route(
    name: str, work: Path, mhz: float, seed: int, may_narrow: bool, progress: Progress
) -> None:
    family, platform = BOARDS[name].family, BOARDS[name].new_platform()
    progress("placing and routing")
    options = [*family.place_and_route(platform), "--freq", f"{mhz:g}", "--seed", str(seed)]
    options += ["--json", "top.json"]
    tool, log = f"nextpnr-{family.name}", work / "routing.log"
    if may_narrow:  # a crowded design can take the placer many minutes to give up on
        packed = yowasp(tool, [*options, "--pack-only"], work, progress)
        if cause := misfit(packed, family, name):
            raise FitError(cause)
    options += ["--placer", family.placer, *family.routed_file]
    options += ["--report", "report.json", "--log", log.name]
    try:
        yowasp(tool, [*options, "--quiet", "--timing-allow-fail"], work, progress)
    except ToolError:
        if cause := misfit(log.read_text() if log.exists() else "", family, name):
            raise FitError(cause) from None
        raise


def misfit(log: str, family: Family, board: str) -> str | None:
    """From nextpnr's log: how the design is too large, if it is."""
    names = {family.lut4: "LUT4", family.ff: "flip-flops", family.bram: "RAM blocks"}
    names[family.dsp] = "multiplier blocks"
    usage = [
        (names.get(kind, kind), int(used), int(has))
        for kind, used, has in re.findall(r"(\w+):\s+(\d+)/\s*(\d+)", log)
    ]
    over = [
        f"{used:,} {kind}, {used - has:,} more than the {has:,} of {board}"
        for kind, used, has in usage
        if used > has
    ]
    crowded = [
        f"{used:,} of the {has:,} {kind} of {board}, too many to place and route"
        for kind, used, has in usage
        if kind == "LUT4" and used > CROWDED * has
    ]
    return f"needs {'; '.join(over or crowded)}" if over or crowded else None


def _prepare(
    params: Parameters,
    board: Board,
    platform: Any,
    work: Path,
    clock_mhz: float | None,
    baud: int,
    progress: Progress,
) -> float:
    """Write the design, its pins and its PLL. Returns the clock that it will have."""
    asked = board.clock_mhz if clock_mhz is None else clock_mhz
    oscillator = platform.default_clk_frequency / 1e6
    use_pll = asked != oscillator
    mhz = board.family.write_pll(work, oscillator, asked) if use_pll else oscillator
    if mhz != asked:
        progress(f"the PLL's nearest clock to {asked:g} MHz is {mhz:g} MHz")
    clock_hz = round(mhz * 1e6)
    divisor = _divisor(clock_hz, baud)

    progress("generating the hardware")
    design = convert(
        SerialDecoder(params, clock_hz, divisor, board.family.link_bytes), DESIGN, progress
    )
    (work / "design.v").write_text(design, encoding="utf-8")
    top = BoardTop(board.family, clock_hz, use_pll)
    files = platform.prepare(top, "top", emit_src=False).files
    for name in "top.il", board.family.constraints:
        (work / name).write_text(files[name], encoding="utf-8")
    return mhz


def _divisor(clock_hz: int, baud: int) -> int:
    def works(rate: int) -> bool:
        divisor = round(clock_hz / rate)
        return divisor >= MIN_DIVISOR and abs(clock_hz / divisor / rate - 1) <= BAUD_TOLERANCE

    if baud > 0 and works(baud):
        return round(clock_hz / baud)
    usual = (3_000_000, 2_000_000, 1_000_000, 500_000, 230_400, 115_200, 9_600)
    nearest = min(filter(works, usual), key=lambda rate: abs(rate - baud))
    raise InputError(
        f"a clock of {clock_hz / 1e6:g} MHz cannot make {baud} baud: --baud {nearest} works"
    )


def _measured(params: Parameters, family: Family, work: Path, folder: Path, mhz: float) -> Build:
    report = json.loads((work / "report.json").read_text())
    used = {kind: entry["used"] for kind, entry in report["utilization"].items()}
    if family.ff:
        flip_flops = used[family.ff]
    else:
        cells = json.loads((work / "top.json").read_text())["modules"]["top"]["cells"]
        flip_flops = sum(cell["type"].startswith("SB_DFF") for cell in cells.values())
    return Build(
        bitstream=folder / family.bitstream,
        clock_mhz=float(mhz),
        fmax_mhz=floor(min(clock["achieved"] for clock in report["fmax"].values()) * 100) / 100,
        lut4=used[family.lut4],
        ff=flip_flops,
        bram=used[family.bram],
        dsp=used.get(family.dsp, 0),
        lanes=architecture(params).lanes,
    )


def _write_manifest(work: Path, params: Parameters, board: str, baud: int, routed: Build) -> None:
    name = routed.bitstream.name
    manifest = {
        "format": MANIFEST_FORMAT,
        "board": board,
        "decoder": str(params),
        "cores": params.cores,
        "protocol": VERSION,
        "baud": baud,
        **asdict(routed),
        "bitstream": name,
        "sha256": hashlib.sha256((work / name).read_bytes()).hexdigest(),
    }
    (work / MANIFEST).write_text(json.dumps(manifest, indent=2) + "\n", encoding="utf-8")
