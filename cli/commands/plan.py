"""`rslist plan`."""

from argparse import Namespace
from dataclasses import asdict, fields
from math import ceil

from ...boards.catalogue import find_board
from ...boards.flow.fit import fitted
from ...model.codes.code import Code
from ...model.decoding import radius as count
from ...model.decoding.parameters import (
    MAX_ROWS,
    SCANS,
    Parameters,
    choose_radius,
    largest_multiplicity,
)
from ...model.errors import InputError
from ...model.sizing.limits import MAX_LIST_SIZE, check_hardware
from ...tools.run import quiet
from ..code_flags import code_from, parameters_from
from ..console import print_json, print_table
from .plan_options import Hardware, Option, ram_bits, steps
from .soft_plan import soft_plan


def plan(args: Namespace) -> int:
    if args.soft or args.profile is not None or args.trials != 1:
        return soft_plan(args)
    code, board, scan = code_from(args), find_board(args.board), args.scan or SCANS[0]
    special = parameters_from(args) if args.interleave or args.variable_length else None
    if args.radius is not None or args.multiplicity is not None:
        parameters_from(args)
    chosen = [] if special else [choose_radius(code, args.radius, args.multiplicity)]
    options = []
    for radius, s in sorted({*steps(code), *chosen}, key=lambda pair: pair[::-1]):
        options.append(option := Option.of(code, radius, s))
        option.chosen = (radius, s) in chosen
        if s <= largest_multiplicity(code.n):
            option.work_out(_parameters(code, option, args), board)
    verdict = _verdict(code, options, args)
    if args.plot:
        from ..plots import plot_failure_rates

        plot_failure_rates(args.plot, code, {o.multiplicity: o.radius for o in options})
    if special:
        option = Option(1, special.radius, 1, special.depth * (code.n - code.k), 0, chosen=True)
        option.work_out(special, board, (scan,))
        options.insert(0, option)
        if special.depth > 1:
            verdict += f" Together, {special.depth} words correct {special.radius} bad columns."

    johnson = count.johnson_radius(code.n, code.k)
    if args.json:
        print_json(
            {"field": code.field.order, "n": code.n, "k": code.k, "board": args.board}
            | {"classical_radius": code.classical_radius, "johnson_radius": johnson}
            | {"options": [_json(option, scan) for option in options], "verdict": verdict}
        )
        return 0
    print(
        f"{code}: a classical decoder corrects {code.classical_radius} errors; "
        f"the Johnson bound is {johnson}.\n"
    )
    _print_options(options)
    print(
        f"\n* is what these flags choose. Cycles a word are sustained, at the full radius. "
        f"{args.board} has {board.ram_blocks} RAM blocks.\n{verdict}"
    )
    return 0


def _parameters(code: Code, option: Option, args: Namespace) -> Parameters:
    params = Parameters(code, radius=option.radius, multiplicity=option.multiplicity)
    return params.replace(lanes=args.lanes, cores=args.cores, scan=args.scan or SCANS[0])


def _json(option: Option, scan: str) -> dict[str, object]:
    """Beside `scans`, the chosen scan's figures stand on their own."""
    row = asdict(option)
    return row | row["scans"].get(scan, dict.fromkeys(field.name for field in fields(Hardware)))


def _print_options(options: list[Option]) -> None:
    def figures(hardware: Hardware | None) -> tuple[int | None, ...]:
        if hardware is None:
            return (None,) * 4
        return hardware.lanes, hardware.cycles, -(-hardware.memory_bits // 1024), hardware.blocks

    titles = (title for scan in SCANS for title in (f"{scan}: lanes", "cycles", "kbit", "blocks"))
    print_table(
        ("", "multiplicity", "radius", "list size", *titles),
        (
            ["*" * o.chosen, o.multiplicity, o.radius, o.list_size]
            + [figure for scan in SCANS for figure in figures(o.scans.get(scan))]
            for o in options
        ),
    )


def _verdict(code: Code, options: list[Option], args: Namespace) -> str:
    classical, scan, board = code.classical_radius, args.scan or SCANS[0], find_board(args.board)
    gaining = [option for option in options if option.radius > classical]
    if not gaining:
        return "List decoding gains nothing for this code: its radius is the classical one."
    try:
        check_hardware(Parameters(code, radius=0))
    except InputError as error:
        gain = gaining[-1].radius - classical
        return f"List decoding corrects up to {gain} more, but {error}."
    for option in reversed(gaining):
        if scan in option.scans and option.least_bits(code, scan) <= ram_bits(board):
            try:
                fitted(_parameters(code, option, args), args.board, quiet)
            except InputError:
                continue
            return (
                f"List decoding corrects {option.radius - classical} more, up to radius "
                f"{option.radius}, within the RAM of {args.board}."
            )
    first = gaining[0]
    if first.rows > MAX_ROWS:
        need = f"a matrix of {first.rows:,} rows, where the limit is {MAX_ROWS:,}"
    elif first.list_size > MAX_LIST_SIZE:
        need = f"list size {first.list_size}, where the hardware's limit is {MAX_LIST_SIZE}"
    else:
        least = ceil(first.least_bits(code, scan) / board.family.block_bits)
        blocks = first.scans[scan].blocks if scan in first.scans else f"over {least:,}"
        need = f"{blocks} RAM blocks, where {args.board} has {board.ram_blocks}"
    return (
        f"List decoding gains nothing at a buildable size: radius {first.radius} needs "
        f"multiplicity {first.multiplicity}, and {need}."
    )
