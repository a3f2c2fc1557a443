"""Readings that differ in what a link does: its basis, its randomiser and its frames."""

from argparse import Namespace
from dataclasses import replace

from ...model.codes.captures import randomize
from ...model.codes.catalogue import standard_code
from ...model.codes.code import Code
from ...model.decoding.frames import join_frame, split_frame
from ...model.decoding.parameters import Parameters
from ...model.errors import InputError
from ..code_flags import spell_numbers
from ..wordfiles.runs import RAW_FORMATS
from .fit import fits
from .sample import Sample, as_in_file, as_words, file_depth


def ccsds_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """The other basis, the randomiser, or both."""
    if params.code.field.order != 256:
        return None
    other, packets = _other_basis(params.code), sample.packets
    if other and fits(other[0], packets):
        return f"the words decode {other[1]}"
    if file_depth(args) > 1 and not args.frames:  # a randomiser covers a whole frame
        return None
    packets = [split_frame(randomize(join_frame(packet)), file_depth(args)) for packet in packets]
    change = "leave out --randomizer" if args.randomizer else "add --randomizer ccsds"
    found = f"the words decode with{'out' * bool(args.randomizer)} CCSDS's randomiser: {change}"
    if fits(params.code, packets):
        return found
    return f"{found}; and {other[1]}" if other and fits(other[0], packets) else None


def _other_basis(code: Code) -> tuple[Code, str] | None:
    """For a code of CCSDS, however it was described: its twin, and how to choose that."""
    whole = code.whole
    name, basis = ("ccsds", "conventional") if code.basis else ("ccsds-dual", "dual")
    try:
        other = standard_code(name, whole.n, whole.k)
    except InputError:
        return None
    if replace(whole, basis=other.basis) != other:
        return None
    flags = f"--code {name}" + f" --n {whole.n} --k {whole.k}" * (other != standard_code(name))
    if code.roots and code.roots.punctured:
        flags += f" --puncture {spell_numbers(code.roots.punctured)}"
    return replace(code, basis=other.basis), f"in the {basis} basis: give the code as {flags}"


def frames_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """In a raw file with no markers, nothing shows whether it holds frames or words in a row."""
    if file_depth(args) == 1 or args.format not in RAW_FORMATS or args.marker or args.randomizer:
        return None
    streams = (as_in_file(packet, frames=args.frames) for packet in sample.packets)
    packets = [as_words(stream, file_depth(args), frames=not args.frames) for stream in streams]
    if not fits(params.code, packets):
        return None
    if args.frames:
        flags = "--frames" if params.interleave else "--interleave and --frames"
        return f"the words decode when they are read one after another: leave out {flags}"
    return "the words decode when they are read as interleaved frames: add --frames"
