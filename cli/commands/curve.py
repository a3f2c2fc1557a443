"""`rslist curve`."""

import time
from argparse import Namespace
from contextlib import ExitStack
from dataclasses import asdict
from decimal import Decimal, DecimalException

from ...model.channels import Curve, Point, eb_n0, error_curves
from ...model.channels.modulation import check_channel
from ...model.decoding.parameters import Parameters
from ...model.decoding.radius_choice import choose_radius
from ...model.errors import InputError
from .. import console
from ..code_flags import HARDWARE_FLAGS, code_from, notice_unused, parameters_from, refuse
from ..console import notice, print_json, print_table

#: A range with more points than this is taken for a slip in its step.
MAX_POINTS = 1000
#: The word error rate at which decoders are compared.
REFERENCE = 0.1


def curve(args: Namespace) -> int:
    code = code_from(args)
    offset = eb_n0(code, args.channel, 0)
    if args.ebn0 is None:
        snrs = _steps("--snr", args.snr)
    else:
        snrs = [level - offset for level in _steps("--ebn0", args.ebn0)]
    refuse(args, ("interleave", "variable_length"), "curve, whose words are whole and independent")
    if args.chase is None:  # the radius and multiplicity are those of the hard decoder beside it
        radius, _ = choose_radius(code, args.radius, args.multiplicity)
        params = parameters_from(args, soft=True, radius=None, multiplicity=None)
    else:
        radius, params = None, parameters_from(args)
    if args.engine in (None, "model"):
        notice_unused(args, HARDWARE_FLAGS, "curve, unless --engine runs the hardware")
    for snr in snrs:
        check_channel(code.field, args.channel, snr)
    if args.plot:
        from ..plots import check_picture_name

        check_picture_name(args.plot)
    with ExitStack() as stack:
        engine = None
        reported = time.monotonic()

        def progress(snr: float, done: int) -> None:
            nonlocal reported
            if done == args.words or time.monotonic() - reported > console.PROGRESS_INTERVAL:
                notice(f"{round(snr, 3):g} dB: {done:,} of {args.words:,} words done")
                reported = time.monotonic()

        if args.engine:
            from ...sim.engines import open_engine

            engine = stack.enter_context(open_engine(params, args.engine, notice)).decode
        options = {"radius": radius, "seed": args.seed, "engine": engine, "progress": progress}
        curves = error_curves(params, args.channel, snrs, args.words, **options)
    (_print_json if args.json else _print)(args, params, curves, offset)
    if args.plot:
        from ..plots import plot_curves

        title = f"{code} on {args.channel}: {args.words:,} words a point"
        plot_curves(args.plot, title, curves, offset)
    return 0


def _steps(flag: str, text: str) -> list[float]:
    """FROM:TO:STEP with both ends, or a single value."""
    try:
        parts = [Decimal(part) for part in text.split(":")]
        first, last, step = parts if len(parts) != 1 else (*parts, *parts, Decimal(1))
        if step <= 0 or last < first:
            raise InputError(f"{flag} {text} does not rise: it needs FROM <= TO, and STEP > 0")
        if (last - first) / step >= MAX_POINTS:
            raise InputError(f"{flag} {text} has more than {MAX_POINTS:,} points")
        return [float(first + i * step) for i in range(int((last - first) / step) + 1)]
    except InputError:  # which is a ValueError too
        raise
    except (ValueError, DecimalException):
        raise InputError(f"{flag} {text!r} is not FROM:TO:STEP in dB, such as 5:8:0.25") from None


def _print_json(args: Namespace, params: Parameters, curves: list[Curve], offset: float) -> None:
    """`offset` is Eb/N0 less Es/N0, in dB."""

    def point(p: Point) -> dict[str, float]:
        return asdict(p) | {"ebn0": p.snr + offset, "rate": p.rate, "low": p.low, "high": p.high}

    def crossing(snr: float | None) -> dict[str, float | None]:
        ebn0 = None if snr is None else snr + offset
        return {"snr_at_one_in_ten": snr, "ebn0_at_one_in_ten": ebn0}

    rows = [
        asdict(c) | crossing(c.snr_at(REFERENCE)) | {"points": [point(p) for p in c.points]}
        for c in curves
    ]
    print_json(
        {"channel": args.channel, "seed": args.seed, "engine": args.engine}
        | params.kind.facts
        | {"curves": rows}
    )


def _print(args: Namespace, params: Parameters, curves: list[Curve], offset: float) -> None:
    print(f"{params.code} on {args.channel}, {args.words:,} words at each Es/N0.")
    for c in curves:
        snr = c.snr_at(REFERENCE)
        crossing = "" if snr is None else f"{snr:.2f} dB (Eb/N0 {snr + offset:.2f} dB)"
        print(f"\n{c.label}" + (crossing and f": one word in ten fails at {crossing}"))
        print_table(
            ("Es/N0, dB", "failed", "word error rate", "95% confidence", "Eb/N0, dB"),
            (
                (
                    f"{round(p.snr, 3):g}",
                    p.failures,
                    f"{p.rate:.3g}",
                    f"{p.low:.3g} to {p.high:.3g}",
                    f"{p.snr + offset:.2f}",
                )
                for p in c.points
            ),
        )
    print("", *params.kind.on_noise, sep="\n")
