"""Other readings of words that did not decode, tried on a sample of them.

Each `_..._neighbour` gives advice only where its reading fits too well to be chance.
"""

import shlex
import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, islice, zip_longest
from math import comb

from ..model.algebra.field import symbol_bytes
from ..model.codes.captures import randomize
from ..model.codes.catalogue import standard_code
from ..model.codes.code import Code, Word, distance
from ..model.decoding.classical import decode_interleaved
from ..model.decoding.frames import join_frame, split_frame
from ..model.decoding.parameters import Parameters
from ..model.decoding.shortened import with_length
from ..model.errors import InputError
from .code_flags import spell_numbers
from .wordfiles.runs import BIT_INPUTS, RAW_FORMATS

Packet = Sequence[Word]

#: A reading fits when noise would do as well at most once in so many files.
ODDS = 10**6
#: The words tried for each reading: enough for `ODDS` with one parity symbol of 4 bits.
TRIED_WORDS = 16
#: A try uses at most so many parity checks, since its time grows with their square.
TRIED_CHECKS = 64
#: Leaving out checks makes a new code, whose set-up takes n^2 steps: about a second at this n.
LONGEST_CUT_CODE = 2048
#: Channel errors may have changed this share of a filler's symbols.
FILLER_ERRORS = 0.2


class Sample:
    """A few runs of packets, spread evenly over a file of any length, which may begin with noise.

    A run has a packet for each bit of a symbol. So if the file holds bits, a run is one packet.
    """

    def __init__(self, params: Parameters) -> None:
        self._run_length = params.code.field.bits
        self._kept: list[list[Packet]] = []
        self._run: list[Packet] = []
        #: One in every `_stride` of the runs that were `_seen` is kept.
        self._seen, self._stride = 0, 1

    def add(self, packet: Packet) -> None:
        self._run.append([list(word) for word in packet])  # first choices alone are tried
        if len(self._run) < self._run_length:
            return
        run, self._run = self._run, []
        if all(is_constant(word) for packet in run for word in packet):  # an idle link
            return
        if self._seen % self._stride == 0:
            self._kept.append(run)
        self._seen += 1
        if len(self._kept) > TRIED_WORDS:
            self._kept, self._stride = self._kept[::2], 2 * self._stride

    @property
    def runs(self) -> list[list[Packet]]:
        """The last is what the file ends with, and may be short."""
        return [*self._kept, self._run]

    @property
    def packets(self) -> list[Packet]:
        """The first of each run, then the second of each, and so on."""
        packets = chain.from_iterable(zip_longest(*self.runs))
        return [packet for packet in packets if packet and not all(map(is_constant, packet))]


def is_constant(word: Word) -> bool:
    """One repeated symbol is a codeword of many codes, so it says nothing for any of them."""
    return len(set(word) - {None}) < 2


def neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """Advice that names the first reading that fits, if one does."""
    # Bits come before filler, which a run of zero bits resembles.
    bits = _soft_bits_neighbour if args.soft_input else _bits_neighbour
    tries = bits, _ccsds_neighbour, _frames_neighbour, _filler_neighbour
    return next(filter(None, (attempt(args, params, sample) for attempt in tries)), None)


def _depth(args: Namespace) -> int:
    """The words in a packet of the file, which a soft decoder takes one by one."""
    return args.interleave or 1


def _ccsds_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """The other basis, the randomiser, or both."""
    if params.code.field.order != 256:
        return None
    other, packets = _other_basis(params.code), sample.packets
    if other and _fits(other[0], packets):
        return f"the words decode {other[1]}"
    if _depth(args) > 1 and not args.frames:  # a randomiser covers a whole frame
        return None
    packets = [split_frame(randomize(join_frame(packet)), _depth(args)) for packet in packets]
    change = "leave out --randomizer" if args.randomizer else "add --randomizer ccsds"
    found = f"the words decode with{'out' * bool(args.randomizer)} CCSDS's randomiser: {change}"
    if _fits(params.code, packets):
        return found
    return f"{found}; and {other[1]}" if other and _fits(other[0], packets) else None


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


def _frames_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """In a raw file with no markers, nothing shows whether it holds frames or words in a row."""
    if _depth(args) == 1 or args.format not in RAW_FORMATS or args.marker or args.randomizer:
        return None
    streams = (_as_in_file(packet, frames=args.frames) for packet in sample.packets)
    packets = [_as_words(stream, _depth(args), frames=not args.frames) for stream in streams]
    if not _fits(params.code, packets):
        return None
    if args.frames:
        flags = "--frames" if params.interleave else "--interleave and --frames"
        return f"the words decode when they are read one after another: leave out {flags}"
    return "the words decode when they are read as interleaved frames: add --frames"


def _soft_bits_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """The other sign, the other order of a symbol's bits, or both."""
    if args.soft_input not in BIT_INPUTS:
        return None
    bits, packets = params.code.field.bits, sample.packets[:TRIED_WORDS]
    other, meaning = ("bits", 1) if args.soft_input == "llr" else ("llr", 0)
    sign = f"a positive number means {meaning}: use --soft-input {other}"
    order = f"each symbol's lowest bit is taken first: reverse each {bits} numbers of the file"

    def mixed(packet: Packet) -> Packet:
        """A randomiser is undone after the bits are packed, so it is put back around a change."""
        return (
            split_frame(randomize(join_frame(packet)), len(packet)) if args.randomizer else packet
        )

    for mask, step, found in (-1, 1, sign), (0, -1, order), (-1, -1, f"{sign}; and {order}"):
        table = [int(f"{(s ^ mask) % 2**bits:0{bits}b}"[::step], 2) for s in range(2**bits)]
        changed = ([[table[s or 0] for s in word] for word in mixed(p)] for p in packets)
        if _fits(params.code, [*map(mixed, changed)]):
            return f"the words decode when {found}"
    return None


def _bits_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """Each byte or number is a bit: unpacked, or in a raw file a soft one."""
    field, raw = params.code.field, args.format == "bin"
    if field.characteristic != 2 or field.bits == 1:
        return None
    width, size = symbol_bytes(field), _depth(args) * params.code.n
    runs = [
        [symbol or 0 for packet in run for symbol in _as_in_file(packet, frames=args.frames)]
        for run in sample.runs
    ]
    if raw:
        runs = [[byte for s in run for byte in s.to_bytes(width, "little")] for run in runs]

    def fits(bits: Iterable[list[int]], weights: list[int]) -> bool:
        streams = (_packed(run, weights)[:size] for run in bits)
        whole = (stream for stream in streams if len(stream) == size)
        return _fits(params.code, [_as_words(s, _depth(args), frames=args.frames) for s in whole])

    rising, levels = [1 << place for place in range(field.bits)], sorted(set(chain(*runs)))
    # The bit is the lowest of each: 0 and 1, 0 and 255, or the digits in ASCII.
    for first, weights in ("highest", rising[::-1]), ("lowest", rising):
        if len(levels) == 2 and fits(runs, weights):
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
        if raw and fits(signs, rising[::-1]):
            return f"the words decode as soft bits: use --soft-input {kind} --format i8"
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


def _filler_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """A sender that computes no parity, or a receiver that has used it, may leave filler there."""
    words = [word for packet in sample.packets for word in packet if not is_constant(word)]
    if None in params.code.message_places or not words:
        return None
    messages, parities = [], []
    for word in words[:TRIED_WORDS]:
        places = set(with_length(params.code, len(word)).message_places)
        messages.append([symbol for j, symbol in enumerate(word) if j in places])
        parities.append([symbol for j, symbol in enumerate(word) if j not in places])
    # The filler is either one repeated symbol, which a lone word shows, or a pattern.
    repeated = [[*chain(*messages)]], [[*chain(*parities)]]
    if not _steadier(*repeated) and not _steadier(zip_longest(*messages), zip(*parities)):
        return None
    found = "the words have the same filler in place of parity, so their errors cannot be found"
    if not params.kind.has_radius:
        return found
    flags = "--engine model --radius 0 --best --message-only"
    return f"{found}. The messages are written as received with {flags}"


def _steadier(message: Iterable[Word], parity: Iterable[Word]) -> bool:
    """Whether these columns of parity hardly change, while those of the messages do.

    One word that is sent again and again has steady parity too. But then the changes are
    errors, which fall on message and parity alike.
    """
    (in_message, message_cells), (in_parity, parity_cells) = _changes(message), _changes(parity)
    changes = in_message + in_parity
    if in_parity > FILLER_ERRORS * parity_cells:
        return False
    # Fisher's exact test: the ways for as few of the changes to fall on the parity.
    ways = (comb(parity_cells, i) * comb(message_cells, changes - i) for i in range(in_parity + 1))
    return ODDS * sum(ways) <= comb(message_cells + parity_cells, changes)


def _changes(columns: Iterable[Word]) -> tuple[int, int]:
    """How many symbols differ from the commonest of their column, and how many could have."""
    changed = cells = 0
    for column in columns:
        if counts := Counter(symbol for symbol in column if symbol is not None):
            changed += counts.total() - max(counts.values())
            cells += counts.total() - 1
    return changed, cells


def _as_in_file(packet: Packet, *, frames: bool) -> list[int | None]:
    return join_frame(packet) if frames else [*chain(*packet)]


def _as_words(stream: Word, depth: int, *, frames: bool) -> Packet:
    if frames:
        return split_frame(stream, depth)
    n = len(stream) // depth
    return [stream[start : start + n] for start in range(0, len(stream), n)]


def _fits(code: Code, packets: Sequence[Packet]) -> bool:
    """Whether words lie so near to codewords that noise would do so once in `ODDS` at most.

    Each word multiplies the odds by a factor whose mean on noise is at most 1: a half if it
    fails, and more the rarer its distance is. So a code with little parity, in which noise often
    decodes, needs more words or cleaner ones.
    """
    if code.n > LONGEST_CUT_CODE and code.n - code.k > TRIED_CHECKS:
        return False
    odds, seen = Fraction(1), set[tuple[int, ...]]()
    for checks, word, codeword in islice(_decoded(code, packets), TRIED_WORDS):
        factor = Fraction(1, 2)
        if codeword and not is_constant(codeword) and tuple(codeword) not in seen:
            seen.add(tuple(codeword))
            q, errors, erasures = code.field.order, distance(word, codeword), word.count(None)
            patterns = comb(len(word) - erasures, errors) * (q - 1) ** errors
            # The shares 1/((e+1)(e+2)) of all distances e add up to 1.
            share = Fraction(1, (errors + 1) * (errors + 2))
            factor += share * q ** (checks - erasures) / patterns / 2
        odds *= factor
        if odds >= ODDS:
            return True
    return False


def _decoded(code: Code, packets: Sequence[Packet]) -> Iterator[tuple[int, Word, list[int] | None]]:
    """The parity checks used, each word, and its codeword by the classical key equation."""
    for packet in packets:
        words = [list(word) for word in packet[: TRIED_WORDS // 4]]  # to reach 4 frames at least
        own = with_length(code, len(words[0]))
        # A larger k on the same locators holds every codeword, and has fewer checks.
        if own.n - own.k > TRIED_CHECKS:
            own = replace(own, k=own.n - TRIED_CHECKS, roots=None)
        together = decode_interleaved(own, words) if len(words) > 1 else None
        for place, word in enumerate(words):
            found = together[place:] if together else decode_interleaved(own, [word])
            yield own.n - own.k, word, found[0] if found else None
