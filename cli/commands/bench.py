"""`rslist bench`."""

import re
from argparse import Namespace
from dataclasses import asdict
from tempfile import TemporaryDirectory

from ...boards.catalogue import find_board
from ...boards.flow.bitstream import TimingError, build
from ...model.decoding.parameters import Parameters
from ...model.errors import InputError
from ...model.sizing.columns.config import triangle_symbols
from ...model.sizing.design import design_of
from ...sim.measure import measure_cycles
from ..code_flags import refuse
from ..console import notice, print_json
from ..libfec import libfec_words_per_second
from ..sage import sage_words_per_second
from .bench_report import Row, plot_rows, print_rows
from .plan_options import Hardware
from .soak import configurations

_ROUTED = "clock_mhz", "fmax_mhz", "lut4", "ff", "bram", "dsp"


def bench(args: Namespace) -> int:
    find_board(args.board)
    if args.no_route:
        refuse(args, ("plot", "clock"), "--no-route")
    if args.both_scans:
        refuse(args, ("scan",), "--both-scans")
    if args.plot:
        from ..plots import check_picture_name

        check_picture_name(args.plot)
    designs = [
        (name, variant)
        for name, params in configurations(args).items()
        for size in _sweep(params, args.sweep)
        for variant in (_scans(size) if args.both_scans else [size])
    ]
    for _, params in designs:
        design_of(params)  # which refuses what the hardware cannot do
    rows = [_measure(name, params, args) for name, params in designs]
    if args.json:
        print_json({"board": None if args.no_route else args.board, "configurations": rows})
    else:
        print_rows(rows)
    if args.plot:
        plot_rows(args, rows)
    return 0


def _sweep(params: Parameters, sweep: str | None) -> list[Parameters]:
    """The decoder at each size of `--sweep`: lanes, or lanes x cores."""
    if sweep is None:
        return [params]
    if not re.fullmatch(r"[0-9]{1,4}(x[0-9]{1,4})?(,[0-9]{1,4}(x[0-9]{1,4})?)*", sweep):
        raise InputError(f"--sweep {sweep!r} is not a list such as 16,32,48x2")
    sizes = (item.partition("x") for item in sweep.split(","))
    return [params.replace(lanes=int(p), cores=int(n or params.cores)) for p, _, n in sizes]


def _scans(params: Parameters) -> list[Parameters]:
    """The same decoder under each scan that it can have."""
    return [params.replace(scan=scan) for scan in params.kind.scans]


def _predicted(params: Parameters, board: str) -> dict[str, dict[str, int]]:
    return {each.scan: asdict(Hardware.of(each, find_board(board))) for each in _scans(params)}


def _measure(name: str, params: Parameters, args: Namespace) -> Row:
    """A row of the report, with the keys of `bench --json`."""

    def progress(message: str) -> None:
        notice(f"{name}: {message}")

    routed = None
    if not args.no_route:
        with TemporaryDirectory(prefix="rslist-") as folder:
            try:
                options = {"clock_mhz": args.clock, "seed": args.seed, "progress": progress}
                routed = build(params, args.board, folder, **options)
            except TimingError as error:
                progress(str(error))
                routed = error.routed
        if routed.lanes != design_of(params).lanes:  # narrowed to fit
            params = params.replace(lanes=routed.lanes)

    design, cycles = design_of(params), measure_cycles(params, args.words, progress)
    hertz = routed.clock_mhz * 1e6 if routed and routed.fmax_mhz >= routed.clock_mhz else None
    speed = hertz and hertz / cycles.sustained
    ratio = sage = None
    if params.kind.is_guruswami_sudan:
        ratio = design.a_store_symbols / triangle_symbols(params.rows)
        sage = sage_words_per_second(params, args.words, progress)
    return {
        "configuration": name,
        "decoder": str(params),
        "scan": params.scan,
        "scans": _predicted(params, args.board),
        "lanes": design.lanes,
        "cores": params.cores,
        "cycles_per_word": cycles.sustained,
        # With several trials, a design predicts only the words that take them all.
        "predicted_cycles": design.cycles_per_word if params.trials == 1 else None,
        "cycles_per_trial": cycles.per_trial,
        "predicted_cycles_per_trial": design.cycles_per_word / params.trials,
        "cycles_by_errors": cycles.by_errors,
        "fia_waiting_by_errors": cycles.waiting,
        "cycles_with_erasures": cycles.by_erasures.get(1),
        "cycles_by_erasures": cycles.by_erasures,
        "latency": cycles.latency,
        "worst_latency": design.worst_latency,
        "stages": cycles.stages,
        "useful_multiplier_share": cycles.useful,
        "a_store_ratio": ratio,
        **{figure: getattr(routed, figure, None) for figure in _ROUTED},
        "words_per_second": speed,
        "trials_per_second": hertz and cycles.per_trial and round(hertz / cycles.per_trial),
        "words_per_second_per_1000_lut4": routed and speed and 1000 * speed / routed.lut4,
        "sage_words_per_second": sage,
        "symbols": params.beat_symbols,
        "bits_per_second": speed and speed * params.code.n * params.code.field.bits,
        "libfec_words_per_second": libfec_words_per_second(params, args.words, progress),
    }
