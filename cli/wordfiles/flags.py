"""The flags that say how to read a file, and which of them go together."""

from argparse import Namespace

from ...model.algebra.field import Field
from ...model.errors import InputError
from ..code_flags import refuse
from .runs import BIT_INPUTS, NUMBER_BYTES, RAW_FORMATS, Wanted

#: The formats of symbols, which are written as well as read.
FORMATS = ("text", "hex", "bin")
#: Raw files have no use for the flags that are about text.
_TEXT_FLAGS = ("index", "leading_zeros", "signed", "columns", "transpose", "array")
READING_FLAGS = ("header", "wrap", *_TEXT_FLAGS)


def wanted_from(
    args: Namespace, field: Field, length: int | range | None, what: str, *, to_end: bool
) -> Wanted:
    if args.frames and args.interleave is None:
        raise InputError("--frames needs --interleave, the number of words in a frame")
    if args.format in RAW_FORMATS:
        refuse(args, _TEXT_FLAGS, f"--format {args.format}")
    if args.columns and args.index == "yes":
        raise InputError("--index yes does not go with --columns: leave the index out of those")
    flags = READING_FLAGS
    if what == "word":  # a message has none of these, and `encode` adds the first two to its words
        _check_soft_input(args, field)
        check_capture_flags(args, field, args.format)
        flags += "marker", "randomizer", "soft_input"
    return Wanted(
        field,
        [length] if isinstance(length, int) else length or [],
        what,
        depth=args.interleave if args.frames else 1,
        to_end=to_end,
        form=args.format,
        **{flag: getattr(args, flag) for flag in flags},
    )


def output_format(args: Namespace) -> str | None:
    """By default that of the input; but text after raw soft numbers, which are not symbols."""
    return args.output_format or (args.format if args.format in FORMATS else "text")


def check_capture_flags(args: Namespace, field: Field, form: str | None) -> None:
    """Refuses --marker and --randomizer where they have no meaning, in a file of this `form`."""
    if args.randomizer and field.order != 256:
        raise InputError(f"--randomizer works on bytes, so on GF(256) and not on {field}")
    if args.marker and field.order != 256 and form != "bin":
        raise InputError(f"a marker is bytes, which in {field} only the format bin has room for")
    if (args.marker or args.randomizer) and (args.interleave or 1) > 1 and not args.frames:
        flag = "--marker" if args.marker else "--randomizer"
        raise InputError(f"{flag} is for whole packets, and here a packet is a frame: add --frames")


def _check_soft_input(args: Namespace, field: Field) -> None:
    kind = args.soft_input
    if kind is None:
        if args.format in NUMBER_BYTES:
            raise InputError(
                f"--format {args.format} holds soft numbers: say what they are with --soft-input "
                "llr, bits, scores or pairs. For raw symbols use --format bin"
            )
        return
    flag = f"--soft-input {kind}"
    if args.format in ("hex", "bin"):
        raise InputError(
            f"--format {args.format} holds symbols, and {flag} reads numbers: as text, as .npy, "
            "or raw with --format f32 or i8"
        )
    if kind != "pairs":
        refuse(args, ("signed", "leading_zeros"), f"{flag}, whose numbers are signed decimals")
    if kind in BIT_INPUTS and field.characteristic != 2:
        raise InputError(f"the symbols of {field} are not whole bits, as {flag} needs: use scores")
    if kind == "pairs" and args.format == "i8" and field.order > 256:
        raise InputError(f"a symbol of {field} does not fit --format i8: use --format f32")
    if args.marker and kind not in BIT_INPUTS:
        raise InputError(f"--marker is sought among bits, and does not go with {flag}")
    if args.marker and field.order != 256:
        raise InputError(f"among soft bits --marker finds packets of bytes, not of {field}")
