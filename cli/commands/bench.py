"""`rslist bench`."""

import re
from argparse import Namespace
from tempfile import TemporaryDirectory
from typing import Any

from ...boards.catalogue import find_board
from ...boards.flow.bitstream import TimingError, build
from ...model.codes.channel import noisy_words
from ...model.decoding.parameters import Parameters
from ...model.errors import InputError
from ...model.sizing.architecture import architecture
from ...sim.measure import measure_cycles
from ...sim.soft_measure import measure_trials
from ..code_flags import refuse
from ..console import notice, print_json, print_table
from ..sage import sage_words_per_second
from .soak import configurations
from .soft_bench import print_soft, soft_row

_ROUTED = "clock_mhz", "fmax_mhz", "lut4", "ff", "bram", "dsp"


def bench(args: Namespace) -> int:
    find_board(args.board)
    if args.no_route:
        refuse(args, ("plot", "clock"), "--no-route")
    if args.plot:
        from ..plots import check_picture_name

        check_picture_name(args.plot)
    designs = [
        (name, variant)
        for name, params in configurations(args).items()
        for variant in _sweep(params, args.sweep)
    ]
    for _, params in designs:
        architecture(params)  # which refuses what the hardware cannot do
    rows = [_measure(name, params, args) for name, params in designs]
    if args.json:
        print_json({"board": None if args.no_route else args.board, "configurations": rows})
    else:
        (print_soft if designs[0][1].soft else _print)(rows)
    if args.plot:
        _plot(args, rows)
    return 0


def _sweep(params: Parameters, sweep: str | None) -> list[Parameters]:
    if sweep is None:
        return [params]
    if not re.fullmatch(r"[0-9]{1,4}(x[0-9]{1,4})?(,[0-9]{1,4}(x[0-9]{1,4})?)*", sweep):
        raise InputError(f"--sweep {sweep!r} is not a list such as 16,32,48x2")
    sizes = (item.partition("x") for item in sweep.split(","))
    return [params.replace(lanes=int(p), cores=int(n or params.cores)) for p, _, n in sizes]


def _measure(name: str, params: Parameters, args: Namespace) -> dict[str, Any]:
    def progress(message: str) -> None:
        notice(f"{name}: {message}")

    routed = None
    if not args.no_route:
        with TemporaryDirectory(prefix="rslist-") as folder:
            try:
                routed = build(
                    params,
                    args.board,
                    folder,
                    clock_mhz=args.clock,
                    seed=args.seed,
                    progress=progress,
                )
            except TimingError as error:
                progress(str(error))
                routed = error.routed
        if routed.lanes != architecture(params).lanes:  # narrowed to fit
            params = params.replace(lanes=routed.lanes)

    progress("counting cycles")
    if params.soft:
        return soft_row(name, params, routed, measure_trials(params, args.words, progress))
    arch, cycles = architecture(params), measure_cycles(params, args.words, progress)
    met = routed and routed.fmax_mhz >= routed.clock_mhz
    speed = routed.clock_mhz * 1e6 / cycles.sustained if routed and met else None
    words = noisy_words(params.code, params.radius, args.words)
    triangle = params.rows * (params.rows + 1) / 2
    return {
        "configuration": name,
        "decoder": str(params),
        "lanes": arch.lanes,
        "cores": params.cores,
        "cycles_per_word": cycles.sustained,
        "predicted_cycles": arch.cycles_per_word,
        "cycles_by_errors": cycles.by_errors,
        "fia_waiting_by_errors": cycles.waiting,
        "latency": cycles.latency,
        "worst_latency": arch.worst_latency,
        "stages": cycles.stages,
        "useful_multiplier_share": cycles.useful,
        "a_store_ratio": None if params.classical else arch.a_store_symbols / triangle,
        **{figure: getattr(routed, figure, None) for figure in _ROUTED},
        "words_per_second": speed,
        "words_per_second_per_1000_lut4": routed and speed and 1000 * speed / routed.lut4,
        "sage_words_per_second": None if params.classical else sage_words_per_second(params, words),
    }


def _print(rows: list[dict[str, Any]]) -> None:
    def table(title: str, columns: dict[str, Any]) -> None:
        print(f"{title}\n")
        print_table(
            ("configuration", "lanes", "cores", *columns),
            (
                [r["configuration"], r["lanes"], r["cores"], *(f(r) for f in columns.values())]
                for r in rows
            ),
        )
        print()

    def by_errors(cycles: dict[int, float]) -> str:
        return "  ".join(f"{errors}: {count:,.0f}" for errors, count in cycles.items())

    def percent(key: str, digits: int | None) -> Any:
        return lambda row: row[key] and round(100 * row[key], digits)

    def whole(key: str) -> Any:
        return lambda row: row[key] and round(row[key])

    table(
        "Cycles, on words at the full radius",
        {
            "a word": whole("cycles_per_word"),
            "predicted": whole("predicted_cycles"),
            "latency": whole("latency"),
            "worst case": whole("worst_latency"),
            "useful multiplies, %": percent("useful_multiplier_share", 1),
            "A store, % of triangle": percent("a_store_ratio", None),
        },
    )
    table(
        "Cycles that each part of a core is at work on a word",
        {s.replace("_", " "): lambda row, s=s: round(row["stages"][s]) for s in rows[0]["stages"]},
    )
    for title, key in (
        ("Cycles a word against the number of errors", "cycles_by_errors"),
        ("Cycles a word that the FIA waits for another stage", "fia_waiting_by_errors"),
    ):
        table(title, {"errors: cycles": lambda row, key=key: by_errors(row[key])})
    table(
        "After routing, serial link included",
        {
            "clock": lambda row: row["clock_mhz"],
            "Fmax": lambda row: row["fmax_mhz"],
            "LUT4": whole("lut4"),
            "FF": whole("ff"),
            "RAM": whole("bram"),
            "words/s": whole("words_per_second"),
            "per 1,000 LUT4": whole("words_per_second_per_1000_lut4"),
            "SageMath words/s": lambda row: row["sage_words_per_second"],
        },
    )


def _plot(args: Namespace, rows: list[dict[str, Any]]) -> None:
    from ..plots import plot_speed

    names = {row["configuration"] for row in rows}
    points = []
    for row in rows:
        label = f"{row['configuration']}, " * (len(names) > 1) + f"{row['lanes']} lanes"
        label += f" x {row['cores']} cores" * (row["cores"] > 1)
        if row["words_per_second"]:
            points.append((label, row["lut4"], row["words_per_second"]))
    subject = f"{rows[0]['decoder']}: " * (len(names) == 1)
    plot_speed(args.plot, f"{subject}{args.board} at {rows[0]['clock_mhz']:g} MHz", points)
