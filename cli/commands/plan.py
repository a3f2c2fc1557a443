"""`rslist plan`."""

from argparse import Namespace
from dataclasses import asdict, dataclass

from ...boards.catalogue import BOARDS
from ...boards.families import ECP5
from ...hdl.export.verilog import decoder_memories
from ...model.codes.code import Code
from ...model.decoding import radius as count
from ...model.decoding.parameters import Parameters, choose_radius, largest_multiplicity
from ...model.errors import InputError
from ...model.sizing.architecture import architecture
from ...model.sizing.limits import check_hardware
from ..code_flags import code_from, parameters_from
from ..console import print_json, print_table
from .soft_plan import soft_plan

LARGEST_BOARD = "ulx3s-85f"
#: Beyond this many times the largest board's RAM, only a chosen design is worked out in full.
DETAILED = 8


@dataclass
class Option:
    """One multiplicity. The hardware's figures are None where it was not worked out."""

    multiplicity: int
    radius: int
    list_size: int
    rows: int
    #: The least A store: a triangle of symbols.
    triangle_bits: int
    chosen: bool = False
    lanes: int | None = None
    cycles: int | None = None
    a_store_bits: int | None = None
    memory_bits: int | None = None
    ecp5_blocks: int | None = None


def plan(args: Namespace) -> int:
    if args.soft or args.profile is not None or args.trials != 1:
        return soft_plan(args)
    code = code_from(args)
    asked = args.radius is not None or args.multiplicity is not None
    special = parameters_from(args) if args.interleave or args.variable_length else None
    if asked:
        parameters_from(args)
    chosen = [] if special else [choose_radius(code, args.radius, args.multiplicity)]
    options = [
        _option(code, radius, s, args, chosen=(radius, s) in chosen)
        for radius, s in sorted({*_steps(code), *chosen}, key=lambda pair: pair[::-1])
    ]
    verdict = _verdict(code, options)
    if special:
        option = Option(1, special.radius, 1, special.depth * (code.n - code.k), 0, chosen=True)
        options.insert(0, _with_hardware(option, special))
    if special and special.depth > 1:
        verdict += f" Together, {special.depth} words correct {special.radius} bad columns."
    if args.plot:
        from ..plots import plot_failure_rates

        plot_failure_rates(
            args.plot, code, {o.multiplicity: o.radius for o in options[bool(special) :]}
        )
    johnson = count.johnson_radius(code.n, code.k)
    if args.json:
        print_json(
            {"field": code.field.order, "n": code.n, "k": code.k}
            | {"classical_radius": code.classical_radius, "johnson_radius": johnson}
            | {"options": [asdict(option) for option in options], "verdict": verdict}
        )
        return 0
    print(
        f"{code}: a classical decoder corrects {code.classical_radius} errors; "
        f"the Johnson bound is {johnson}.\n"
    )
    heading = "", "multiplicity", "radius", "list size", "lanes", "cycles a word"
    print_table(
        (*heading, "A store, kbit", "all memory, kbit", "ECP5 RAM blocks"),
        (
            ("*" * o.chosen, o.multiplicity, o.radius, o.list_size, o.lanes, o.cycles,
             (o.a_store_bits or o.triangle_bits) / 1024, o.memory_bits and o.memory_bits / 1024,
             o.ecp5_blocks)
            for o in options
        ),
    )  # fmt: skip
    print(f"\n* is what these flags choose. Cycles are sustained, at the full radius.\n{verdict}")
    return 0


def _steps(code: Code) -> list[tuple[int, int]]:
    """(radius, s) for each multiplicity that gains something; past the limits, two more."""
    n, k = code.n, code.k
    radii = {count.largest_radius(n, k, s) for s in range(1, max(1, largest_multiplicity(n)) + 1)}
    johnson = count.johnson_radius(n, k)
    radii |= {min(max(radii) + 1, johnson), johnson}
    return [(radius, count.least_multiplicity(n, k, radius)) for radius in radii]


def _option(code: Code, radius: int, s: int, args: Namespace, *, chosen: bool) -> Option:
    rows, bits = count.conditions(code.n, s), code.field.bits
    size = count.least_list_size(code.n, code.k, radius, s)
    option = Option(s, radius, size, rows, rows * (rows + 1) // 2 * bits, chosen)
    if s > largest_multiplicity(code.n):
        return option
    hardware = {"lanes": args.lanes, "cores": args.cores}
    return _with_hardware(option, Parameters(code, radius=radius, multiplicity=s, **hardware))


def _with_hardware(option: Option, params: Parameters) -> Option:
    try:
        check_hardware(params)
    except InputError:
        return option
    if option.chosen or params.classical or option.triangle_bits <= DETAILED * _board_bits():
        arch, uses = architecture(params), decoder_memories(params)
        option.lanes, option.cycles = arch.lanes, round(arch.cycles_per_word)
        option.a_store_bits = arch.a_store_symbols * params.code.field.bits * params.cores
        option.memory_bits = sum(use.bits for use in uses)
        option.ecp5_blocks = ECP5.blocks(uses)
    return option


def _board_bits() -> int:
    return BOARDS[LARGEST_BOARD].ram_blocks * ECP5.block_bits


def _verdict(code: Code, options: list[Option]) -> str:
    classical = code.classical_radius
    gaining = [option for option in options if option.radius > classical]
    if not gaining:
        return "List decoding gains nothing for this code: its radius is the classical one."
    try:
        check_hardware(Parameters(code, radius=0))
    except InputError as error:
        gain = gaining[-1].radius - classical
        return f"List decoding corrects up to {gain} more, but {error}."
    blocks = BOARDS[LARGEST_BOARD].ram_blocks
    fitting = [o for o in gaining if o.ecp5_blocks is not None and o.ecp5_blocks <= blocks]
    if not fitting:
        first = gaining[0]
        return (
            f"List decoding gains nothing at a buildable size: radius {first.radius} needs "
            f"multiplicity {first.multiplicity}, and an A store of "
            f"{(first.a_store_bits or first.triangle_bits) / 2**20:,.1f} Mbit or more, where all "
            f"the RAM of {LARGEST_BOARD} is {_board_bits() / 2**20:.1f} Mbit."
        )
    best = max(fitting, key=lambda option: option.radius)
    return (
        f"List decoding corrects {best.radius - classical} more, up to radius {best.radius}, "
        f"within the RAM of {LARGEST_BOARD}."
    )
