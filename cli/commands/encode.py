"""`rslist encode`."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from itertools import islice
from random import Random

from ...model.codes.channel import check_errors, corrupt_columns, erase_columns, random_codeword
from ...model.codes.code import Code, Word
from ...model.codes.soft_word import SoftWord
from ...model.decoding.frames import join_frame
from ...model.decoding.parameters import Parameters
from ...model.errors import InputError
from ..code_flags import code_from, refuse
from ..console import counted, print_json
from ..wordfiles.words import open_words, write_word


def encode(args: Namespace) -> int:
    code, rng = code_from(args), Random(args.seed)
    check_errors(code, args.errors, args.erasures)
    if args.erasures and not args.json and (args.output_format or args.format) == "bin":
        raise InputError("raw symbols have no mark for an erasure: use --output-format hex")
    _check_channel(args, code)
    if args.variable_length:
        Parameters(code, variable_length=True)  # which refuses a code that cannot be shortened
    if args.random is None:
        lengths = range(1 if args.variable_length else code.k, code.k + 1)
        with open_words(args, code.field, lengths, "message") as messages:
            codewords = (
                _fitted(code, len(m) - code.k).encode([s or 0 for s in m]) for m in messages
            )
            _write(args, code, codewords, rng)
    elif args.file != "-":
        raise InputError("--random makes up the messages, so takes no FILE")
    elif args.random < 0:
        raise InputError(f"--random {args.random} is negative: the least is 0")
    elif args.frames and args.random % args.interleave:
        raise InputError(
            f"--random counts words, and {args.random} do not fill frames of {args.interleave}: "
            f"--random {args.random * args.interleave} makes {args.random} frames"
        )
    else:
        _write(args, code, (random_codeword(code, rng) for _ in range(args.random)), rng)
    return 0


def _fitted(code: Code, excess: int) -> Code:
    """The code with so many more symbols: none, or a negative number."""
    return code.shortened(code.n + excess) if excess else code


def _write(args: Namespace, code: Code, codewords: Iterable[list[int]], rng: Random) -> None:
    depth, source = args.interleave or 1, iter(codewords)
    blocks = iter(lambda: list(islice(source, depth)), [])
    for turn, block in enumerate(
        counted(blocks, args.random, shown=not sys.stdout.isatty(), each=depth)
    ):
        if args.frames and len(block) < depth:
            raise InputError(f"the last frame has {len(block)} of its {depth} messages")
        own = _fitted(code, len(join_frame(block)) // len(block) - code.n)
        words: Sequence[Word]
        if args.channel:
            words = [_transmitted(args, own, block[0], rng)]
        else:
            words = corrupt_columns(own, block, args.errors, rng)
            if args.erasures:
                check_errors(own, args.errors, args.erasures)
                words = erase_columns(words, block, args.erasures, rng)
        if args.json:
            for number, (codeword, word) in enumerate(zip(block, words), turn * depth):
                soft = {"reliabilities": word.reliabilities} if isinstance(word, SoftWord) else {}
                row = {"word": number, "received": word, **soft}
                print_json(row | {"codeword": codeword, "message": own.message(codeword)})
        else:
            for row in [join_frame(words)] if args.frames else words:
                write_word(row, code.field, args.output_format or args.format)


def _check_channel(args: Namespace, code: Code) -> None:
    if args.channel is None:
        if args.snr is not None:
            raise InputError("--snr needs --channel")
        return
    from ...model.channels.modulation import check_channel  # numpy is slow to load

    if args.snr is None:
        raise InputError("--channel needs --snr, its Es/N0 in dB")
    check_channel(code.field, args.channel, args.snr)
    if args.errors:
        raise InputError("--errors does not go with --channel, which makes the errors")
    refuse(args, ("interleave",), "--channel, whose errors are independent")
    if not args.json and (args.output_format or args.format) == "bin":
        raise InputError("raw symbols have no room for reliabilities: use --output-format text")


def _transmitted(args: Namespace, code: Code, codeword: list[int], rng: Random) -> SoftWord:
    from ...model.channels import transmit

    symbols, reliabilities = transmit(code, codeword, args.channel, args.snr, rng.getrandbits(64))
    erased = set(rng.sample(range(code.n), args.erasures))
    rounded = (0 if j in erased else float(f"{r:.5g}") for j, r in enumerate(reliabilities))
    return SoftWord(symbols, rounded)
