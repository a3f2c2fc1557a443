"""The flags that choose a code and a decoder, which all commands share."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from itertools import groupby
from typing import Any

from ..model.algebra.field import MAX_ORDER, Field, spell_poly
from ..model.codes.catalogue import STANDARDS, standard_code
from ..model.codes.checks import doubt_generator
from ..model.codes.code import Code
from ..model.codes.cyclic import ORDERS, PADDINGS, Roots
from ..model.decoding.parameters import SCANS, Parameters
from ..model.errors import InputError
from ..model.sizing.encoder import encoder_config
from .console import notice

_CYCLIC = ("first_root", "root_step", "order", "generator", "padding")
_DESCRIBED = ("field", "poly", "locators", "multipliers", *_CYCLIC)
#: The flags that choose a decoder and leave the words as they are.
DECODER_FLAGS = (
    *("radius", "multiplicity", "soft", "profile", "trials", "confirm", "deep", "chase"),
    *("no_erasures", "scan", "lanes", "cores"),
)
#: The flags that say how words lie in a packet. With DECODER_FLAGS, they are the arguments of
#: `Parameters` that every command takes.
_PACKET = ("interleave", "variable_length", "symbols")
#: The flags of some commands, which say what a core sends.
_OUTPUT = ("best", "message_only")
#: Those of DECODER_FLAGS that change speed and area, but never results.
HARDWARE_FLAGS = ("scan", "lanes", "cores")
#: The flags that count as not given at these values, as at None.
_DEFAULTS = {"trials": 1, "cores": 1}


def number(text: str) -> int:
    """A whole number, decimal or with 0x."""
    digits = re.fullmatch(r"\s*[+-]?(?:0[xX]([0-9a-fA-F]+)|0[bB]([01]+)|([0-9]+))\s*", text)
    if not digits:
        raise ArgumentTypeError(f"{text[:40]!r} is not a whole number (write hex with 0x)")
    if len(digits[digits.lastindex or 0]) > 30:
        raise ArgumentTypeError(f"{text.strip()[:30]}... is too large")
    return int(text, 0 if re.search("[xXbB]", text) else 10)


def positive(text: str) -> int:
    if number(text) < 1:
        raise ArgumentTypeError(f"{text} is too small: the least is 1")
    return number(text)


def chance(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ArgumentTypeError(f"{text[:40]!r} is not a number such as 0.01 or 1e-4") from None


def numbers(text: str) -> list[int]:
    """A list such as 0,3,5..9."""
    values: list[int] = []
    for item in re.split(r"\s*,\s*|\s+", text.strip("[], \t")):
        low, dots, high = item.partition("..")
        span = number(high if dots else low) - number(low)
        if not 0 <= span < MAX_ORDER:
            raise ArgumentTypeError(f"{item} is not a rising range of at most {MAX_ORDER} numbers")
        values += range(number(low), number(low) + span + 1)
    return values


def add_code_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the code").add_argument
    add("--code", metavar="NAME", help="a standard: " + ", ".join(STANDARDS))
    add("--n", type=number, help="symbols in a word")
    add("--k", type=number, help="symbols in a message")
    add("--field", metavar="Q", help="the field's size, such as 256 or 2^8, for a code of your own")
    add("--poly", metavar="P", help="its polynomial; default: the least primitive")
    add("--first-root", type=number, metavar="B", help="the roots are a^(H*(B+i)); default: 1")
    add("--root-step", type=number, metavar="H", help="default: 1")
    add("--order", choices=ORDERS, help="of a cyclic code's symbols; default: high-first")
    add("--generator", type=number, metavar="A", help="a; default: x, or the least primitive root")
    add("--padding", choices=PADDINGS, help="where a shortened code's zeros lie; default: front")
    add("--puncture", type=numbers, metavar="P,Q..R", help="positions, from 0, that are never sent")
    add("--locators", type=numbers, metavar="A,B,..", help="a generalized code's; 1..16 is a range")
    add("--multipliers", type=numbers, metavar="U,V,..", help="default: all 1")
    add = parser.add_argument_group("the decoder").add_argument
    add("--radius", type=number, metavar="T", help="list every codeword within T errors")
    add("--multiplicity", type=number, metavar="S", help="the largest radius that S reaches")
    add("--soft", action="store_true", help="words have reliabilities; the profile suits the code")
    text = "soft decisions: the A surest positions get the highest multiplicity, and so on"
    add("--profile", type=numbers, metavar="A,B,..", help=text)
    add("--trials", type=number, metavar="T", help="tries at a soft word; default: 1")
    text = "a soft word must confirm its codeword, so that noise decodes with a chance of P at most"
    add("--confirm", type=chance, metavar="P", help=text)
    text = "the profile, trials and --confirm that reach deepest; each may be given too"
    add("--deep", action="store_true", help=text)
    text = "soft decisions at a high rate: try the E least sure symbols' second choices"
    add("--chase", type=number, metavar="E", help=text)
    add("--interleave", type=positive, metavar="I", help="each I words in a row share their errors")
    add("--frames", action="store_true", help="with --interleave: files hold frames, as sent")
    add("--variable-length", action="store_true", help="a short word is a shortened one")
    add("--symbols", type=number, metavar="P", help="symbols in a beat, for the key equation")
    add("--no-erasures", action="store_true", help="a smaller core, with no port for erasures")
    add("--scan", choices=SCANS, help="the order of the FIA's steps; default: diagonals")
    add("--lanes", type=number, metavar="P", help="the datapath's width; default: to suit")
    add("--cores", type=number, default=1, metavar="N", help="decoders side by side")


def given(args: Namespace, flags: Iterable[str]) -> list[str]:
    """Those of the flags that differ from their defaults, spelt as they are typed."""
    values = {flag: getattr(args, flag, False) for flag in flags}
    return [
        f"--{flag.replace('_', '-')}"
        for flag, value in values.items()
        if value is not False and value not in (None, _DEFAULTS.get(flag))
    ]


def notice_unused(args: Namespace, flags: Iterable[str], other: str) -> None:
    """Names the `flags` that were given, though they mean nothing to `other`."""
    if unused := given(args, flags):
        notice(f"ignoring {', '.join(unused)}: of no use to {other}")


def refuse(args: Namespace, flags: Iterable[str], other: str) -> None:
    """No flag is ignored in silence."""
    if unwanted := given(args, flags):
        raise InputError(f"{unwanted[0]} does not go with {other}")


def names_a_decoder(args: Namespace) -> bool:
    """Whether a flag says how far to decode. Those that only shape the hardware do not count."""
    return bool(given(args, {*DECODER_FLAGS, *_PACKET, "frames"}.difference(HARDWARE_FLAGS)))


def names_a_code(args: Namespace) -> bool:
    return bool(given(args, ("code", "n", "k", "puncture", *_DESCRIBED))) or names_a_decoder(args)


def code_from(args: Namespace) -> Code:
    if args.frames and args.interleave is None:
        raise InputError("--frames needs --interleave, the number of words in a frame")
    code = _whole_code(args)
    return code if args.puncture is None else code.punctured(args.puncture)


def _whole_code(args: Namespace) -> Code:
    if args.code is not None:
        refuse(args, _DESCRIBED, "--code, which fixes it; describe the code with --field instead")
        return standard_code(args.code, args.n, args.k)
    if args.field is None:
        raise InputError("choose a code: --code NAME, or --field Q with --n and --k")
    field = Field(args.field, args.poly)
    if args.k is None:
        raise InputError("--field needs --k, the length of a message")
    if args.locators is not None:
        refuse(args, _CYCLIC, "--locators; it describes a cyclic code")
        if args.n not in (None, len(args.locators)):
            raise InputError(f"--n is {args.n}, but there are {len(args.locators)} locators")
        return Code.generalized(field, args.k, args.locators, args.multipliers)
    if args.multipliers is not None:
        raise InputError("--multipliers needs --locators")
    if args.n is None:
        raise InputError("--field needs --n for a cyclic code, or --locators for a generalized one")
    roots = {flag: getattr(args, flag) for flag in _CYCLIC if getattr(args, flag) is not None}
    code = Code.cyclic(field, args.n, args.k, generator=roots.pop("generator", field.base), **roots)
    if args.generator is None and (doubt := doubt_generator(field)):
        notice(f"{doubt}: say --generator {field.primitive} or --generator {field.base}")
        args.generator = field.base  # so that it is said once
    return code


def hardware_from(args: Namespace) -> dict[str, Any]:
    """The arguments of `Parameters` that change speed and area, but never results."""
    return {"lanes": args.lanes, "cores": args.cores, "scan": args.scan or SCANS[0]}


def parameters_from(args: Namespace, **changes: Any) -> Parameters:
    """The decoder that the flags choose, but for these arguments."""
    flags = {flag: getattr(args, flag) for flag in (*DECODER_FLAGS, *_PACKET)}
    flags |= {flag: getattr(args, flag, False) for flag in _OUTPUT}
    return Parameters(code_from(args), **flags | hardware_from(args) | changes)


def encoder_parameters(args: Namespace) -> Parameters:
    """Those of a decoder that takes the encoder's packets."""
    refuse(args, (*DECODER_FLAGS, *_OUTPUT), "--encoder: it is for a decoder")
    code = code_from(args)
    encoder_config(code)  # which refuses a large field, before a decoder is found too long
    return Parameters(code, radius=0, **{flag: getattr(args, flag) for flag in _PACKET})


def field_flags(field: Field) -> str:
    if field.poly is None:
        return f"--field {field.order}"
    return f"--field {field.order} --poly {spell_poly(field.characteristic, field.poly)}"


def cyclic_flags(field: Field, n: int, k: int, roots: Roots) -> str:
    flags = f"{field_flags(field)} --n {n} --k {k} --first-root {roots.first}"
    flags += f" --root-step {roots.step} --order {roots.order}"
    if not roots.generator == field.base == field.primitive:
        flags += f" --generator {roots.generator}"
    return flags + " --padding middle" * (roots.padding == "middle")


def spell_numbers(values: Iterable[int]) -> str:
    """As `numbers` reads them."""
    runs = ([v for _, v in run] for _, run in groupby(enumerate(values), lambda p: p[1] - p[0]))
    return ",".join(f"{run[0]}..{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def code_flags(code: Code) -> str:
    """Flags that choose this code."""
    if code.roots and code.roots.punctured:
        return f"{code_flags(code.whole)} --puncture {spell_numbers(code.roots.punctured)}"
    if code.basis:
        return f"--code ccsds-dual --n {code.n} --k {code.k}"
    if code.roots:
        return cyclic_flags(code.field, code.n, code.k, code.roots)
    flags = f"{field_flags(code.field)} --k {code.k} --locators {','.join(map(str, code.locators))}"
    if set(code.multipliers) != {1}:
        flags += f" --multipliers {','.join(map(str, code.multipliers))}"
    return flags


def decoder_flags(params: Parameters) -> str:
    """Flags that choose this code, this decoder and this hardware."""
    flags = f"{code_flags(params.code)} {params.kind.flags}"
    flags += f" --lanes {params.lanes}" if params.lanes else ""
    flags += f" --cores {params.cores}" + f" --scan {params.scan}" * (params.scan != SCANS[0])
    return flags + " --best" * params.best + " --message-only" * params.message_only
