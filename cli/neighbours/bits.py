"""Readings that differ in how bits make symbols."""

import shlex
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from itertools import chain

from ...model.algebra.field import symbol_bytes
from ...model.codes.captures import randomize
from ...model.decoding.frames import join_frame, split_frame
from ...model.decoding.parameters import Parameters
from ..wordfiles.runs import BIT_INPUTS
from .fit import fits
from .sample import TRIED_WORDS, Packet, Sample, as_in_file, as_words, file_depth

#: Bytes around 128, read as signed, have the other sign. They decode, but ranked upside down.
_UNSIGNED = " (but if the bytes are unsigned, first subtract 128 from each)"


def soft_bits_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """The other sign, the other order of a symbol's bits, or both."""
    if args.soft_input not in BIT_INPUTS:
        return None
    bits, packets = params.code.field.bits, sample.packets[:TRIED_WORDS]
    other, meaning = ("bits", 1) if args.soft_input == "llr" else ("llr", 0)
    sign = f"a positive number means {meaning}: use --soft-input {other}"
    sign += _UNSIGNED * (args.format == "i8")
    order = f"each symbol's lowest bit is taken first: reverse each {bits} numbers of the file"

    def mixed(packet: Packet) -> Packet:
        """A randomiser is undone after the bits are packed, so it is put back around a change."""
        return (
            split_frame(randomize(join_frame(packet)), len(packet)) if args.randomizer else packet
        )

    for mask, step, found in (-1, 1, sign), (0, -1, order), (-1, -1, f"{sign}; and {order}"):
        table = [int(f"{(s ^ mask) % 2**bits:0{bits}b}"[::step], 2) for s in range(2**bits)]
        changed = ([[table[s or 0] for s in word] for word in mixed(p)] for p in packets)
        if fits(params.code, [*map(mixed, changed)]):
            return f"the words decode when {found}"
    return None


def bits_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """Each byte or number is a bit: unpacked, or in a raw file a soft one."""
    field, raw = params.code.field, args.format == "bin"
    if field.characteristic != 2 or field.bits == 1:
        return None
    width, size = symbol_bytes(field), file_depth(args) * params.code.n
    runs = [
        [symbol or 0 for packet in run for symbol in as_in_file(packet, frames=args.frames)]
        for run in sample.runs
    ]
    if raw:
        runs = [[byte for s in run for byte in s.to_bytes(width, "little")] for run in runs]

    def packs_to_words(bits: Iterable[list[int]], weights: list[int]) -> bool:
        streams = (_packed(run, weights)[:size] for run in bits)
        whole = (stream for stream in streams if len(stream) == size)
        return fits(params.code, [as_words(s, file_depth(args), frames=args.frames) for s in whole])

    rising, levels = [1 << place for place in range(field.bits)], sorted(set(chain(*runs)))
    # The bit is the lowest of each: 0 and 1, 0 and 255, or the digits in ASCII.
    for first, weights in ("highest", rising[::-1]), ("lowest", rising):
        if len(levels) == 2 and packs_to_words(runs, weights):
            found = (
                f"the file holds unpacked bits: the words decode when each {field.bits} make a "
                f"symbol, the {first} bit first"
            )
            if first == "lowest" or levels[0]:
                return f"{found}. {_packing(args, weights, width)}"
            kind = "llr" if raw and levels[1] > 127 else "bits"  # as a signed byte, 255 is -1
            return f"{found}. Read them with --soft-input {kind}{' --format i8' * raw}"
    for kind in BIT_INPUTS:
        signs = ([int(0 < b < 128 if kind == "bits" else b >= 128) for b in run] for run in runs)
        if raw and packs_to_words(signs, rising[::-1]):
            return f"the words decode as soft bits: use --soft-input {kind} --format i8{_UNSIGNED}"
    if raw and _are_floats(runs[0]):
        return "the file seems to hold floats: use --format f32, with --soft-input"
    return None


def _are_floats(data: Sequence[int]) -> bool:
    """Whether each fourth byte is a float's sign and exponent, of a size from 2^-31 to 2^17.

    Of all bytes 3 in 16 are, so noise passes for 12 such floats once in 500 million.
    """
    exponents = [byte % 128 for byte in data[3::4] if byte]
    return len(exponents) >= 12 and len(set(data)) > 2 and all(48 <= e < 72 for e in exponents)


def _packed(bits: Sequence[int], weights: Sequence[int]) -> list[int]:
    groups = zip(*[iter(bits)] * len(weights))
    return [sum(bit % 2 * weight for bit, weight in zip(group, weights)) for group in groups]


def _packing(args: Namespace, weights: list[int], width: int) -> str:
    """A command that does what `_packed` does. This Python is sure to have NumPy."""
    bits = "fromfile(sys.argv[1], 'u1')" if args.format == "bin" else "loadtxt(sys.argv[1], int)"
    symbols = f"numpy.{bits}.reshape(-1, {len(weights)}) % 2 @ {weights}"
    program = f"import sys, numpy; ({symbols}).astype('<u{width}').tofile(sys.argv[2])"
    command = f'{shlex.quote(sys.executable)} -c "{program}" BITS PACKED'
    if args.format == "bin":
        return f"With your file as BITS, pack them with: {command}"
    return (
        "Save what rslist read writes for this file as BITS. For a file that --format bin reads, "
        f"pack them with: {command}"
    )
