"""`rslist encode`."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from itertools import count, islice
from random import Random

from ...model.codes.captures import randomize
from ...model.codes.code import Code, Word
from ...model.codes.sample_words import (
    check_errors,
    corrupt_columns,
    erase_columns,
    random_codeword,
)
from ...model.codes.soft_word import SoftWord
from ...model.decoding.frames import check_one_length, join_frame
from ...model.decoding.parameters import Parameters
from ...model.decoding.shortened import with_length
from ...model.errors import InputError
from ..code_flags import DECODER_FLAGS, code_from, notice_unused, refuse
from ..console import counted, print_json
from ..wordfiles.flags import READING_FLAGS, check_capture_flags, output_format
from ..wordfiles.held import Held
from ..wordfiles.runs import NUMBER_BYTES
from ..wordfiles.words import open_words, word_json, write_word

#: The codewords that share their errors: one, or with --interleave those of a frame.
Block = list[list[int]]


def encode(args: Namespace) -> int:
    code, rng = code_from(args), Random(args.seed)
    check_errors(code, args.errors, args.erasures)
    if args.soft_input or args.format in NUMBER_BYTES:
        flag = "--soft-input" if args.soft_input else f"--format {args.format}"
        raise InputError(f"{flag} is for soft words, and encode reads messages")
    _check_output(args, code)
    _check_channel(args, code)
    if args.variable_length:
        Parameters(code, variable_length=True)  # which refuses a code that cannot be shortened
    notice_unused(
        args, (*DECODER_FLAGS, "symbols"), "encode, whose words are the same for every decoder"
    )
    if args.random is not None:
        _check_random(args)
        codewords = (random_codeword(code, rng) for _ in range(args.random))
        _write(args, code, _blocks(args, code, codewords), rng)
        return 0
    lengths = range(1 if args.variable_length else code.k, code.k + 1)
    with (
        open_words(args, code.field, lengths, "message", to_end=True) as file,
        closing(Held[Block]()) as held,
    ):
        messages = ([symbol or 0 for symbol in message] for message in file)
        codewords = (with_length(code, code.n - code.k + len(m)).encode(m) for m in messages)
        blocks = _blocks(args, code, codewords)
        if args.variable_length and args.errors + args.erasures and not file.may_pause:
            # Any message may be too short for them, so all are checked before one is written.
            for block in blocks:
                held.add(block)
            blocks = held.release()
        _write(args, code, blocks, rng)
    return 0


def _blocks(args: Namespace, code: Code, codewords: Iterator[list[int]]) -> Iterator[Block]:
    """The codewords in blocks, each known to have room for its errors and erasures."""
    depth = args.interleave or 1
    for first in count(0, depth):
        if not (block := list(islice(codewords, depth))):
            return
        if args.frames and len(block) < depth:
            raise InputError(f"the last frame has {len(block)} of its {depth} messages")
        try:
            check_one_length(block)
            check_errors(with_length(code, len(block[0])), args.errors, args.erasures)
        except InputError as error:
            raise InputError(f"message {first}: {error}") from None
        yield block


def _write(args: Namespace, full_code: Code, blocks: Iterable[Block], rng: Random) -> None:
    depth = args.interleave or 1
    shown = counted(blocks, args.random, shown=not sys.stdout.isatty(), each=depth)
    for first, block in zip(count(0, depth), shown):
        code = with_length(full_code, len(block[0]))
        words = _received(args, code, block, rng)
        if args.json:
            for number, (codeword, word) in enumerate(zip(block, words), first):
                sent = {"codeword": codeword, "message": code.message(codeword)}
                print_json(word_json(number, word) | sent)
            continue
        for packet in [join_frame(words)] if args.frames else words:
            packet = randomize(packet, args.randomizer) if args.randomizer else packet
            write_word(packet, code.field, output_format(args), args.marker or b"")


def _received(args: Namespace, code: Code, block: Block, rng: Random) -> Sequence[Word]:
    if not args.channel:
        words = corrupt_columns(code, block, args.errors, rng)
        return erase_columns(words, block, args.erasures, rng) if args.erasures else words
    from ...model.channels import transmit  # numpy is slow to load

    seed, second = rng.getrandbits(64), args.second
    received = transmit(code, block, args.channel, args.snr, seed, second=second)
    erased = set(rng.sample(range(code.n), args.erasures))
    words = []
    for symbols, reliabilities, *seconds in zip(*received):
        # Five digits keep the lines short, and seldom make two reliabilities equal.
        rounded = (0 if j in erased else float(f"{r:.5g}") for j, r in enumerate(reliabilities))
        words.append(SoftWord(symbols, rounded, *seconds))
    return words


def _check_output(args: Namespace, code: Code) -> None:
    form = output_format(args)
    if args.json:
        refuse(args, ("marker", "randomizer"), "--json, whose rows are words and not packets")
    elif form == "bin" and args.channel:
        raise InputError("raw symbols have no room for reliabilities: use --output-format text")
    elif form == "bin" and args.erasures:
        raise InputError("raw symbols have no mark for an erasure: use --output-format hex")
    check_capture_flags(args, code.field, form)


def _check_random(args: Namespace) -> None:
    if args.file != "-":
        raise InputError("--random makes up the messages, so takes no FILE")
    if args.random < 0:
        raise InputError(f"--random {args.random} is negative: the least is 0")
    if args.frames and args.random % args.interleave:
        raise InputError(
            f"--random counts words, and {args.random} do not fill frames of {args.interleave}: "
            f"--random {args.random * args.interleave} makes {args.random} frames"
        )
    notice_unused(args, READING_FLAGS, "--random, which reads no file")


def _check_channel(args: Namespace, code: Code) -> None:
    if args.channel is None:
        if args.snr is not None:
            raise InputError("--snr needs --channel")
        if args.second:
            raise InputError("--second needs --channel, whose demodulator makes the second choices")
        return
    from ...model.channels.modulation import check_channel  # numpy is slow to load

    if args.snr is None:
        raise InputError("--channel needs --snr, its Es/N0 in dB")
    check_channel(code.field, args.channel, args.snr)
    if args.errors:
        raise InputError("--errors does not go with --channel, which makes the errors")
    if not args.frames:
        refuse(args, ("interleave",), "--channel, whose errors are independent: add --frames")
    refuse(args, ("marker",), "--channel, since a marker's bytes have no reliabilities")
