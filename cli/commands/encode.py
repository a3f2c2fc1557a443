"""`rslist encode`."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import islice
from random import Random

from ...model.codes.channel import check_errors, corrupt_columns, random_codeword
from ...model.codes.code import Code, Word
from ...model.codes.soft_word import SoftWord
from ...model.errors import InputError
from ..code_flags import code_from, refuse
from ..console import counted, print_json
from ..wordfiles.words import open_words, write_word


def encode(args: Namespace) -> int:
    code, rng = code_from(args), Random(args.seed)
    check_errors(code, args.errors)
    _check_channel(args, code)
    if args.random is None:
        with open_words(args, code.field, code.k, "message") as messages:
            _write(args, code, (code.encode([s or 0 for s in m]) for m in messages), rng)
    elif args.file != "-":
        raise InputError("--random makes up the messages, so takes no FILE")
    elif args.random < 0:
        raise InputError(f"--random {args.random} is negative: the least is 0")
    else:
        _write(args, code, (random_codeword(code, rng) for _ in range(args.random)), rng)
    return 0


def _write(args: Namespace, code: Code, codewords: Iterable[list[int]], rng: Random) -> None:
    def corrupted() -> Iterator[tuple[list[int], Word]]:
        source = iter(codewords)
        if args.channel:
            yield from ((c, _transmitted(args, code, c, rng)) for c in source)
        while block := list(islice(source, args.interleave or 1)):
            yield from zip(block, corrupt_columns(code, block, args.errors, rng))

    pairs = counted(corrupted(), args.random, shown=not sys.stdout.isatty())
    for number, (codeword, word) in enumerate(pairs):
        if args.json:
            message = code.message(codeword)
            soft = {"reliabilities": word.reliabilities} if isinstance(word, SoftWord) else {}
            row = {"word": number, "received": word, **soft}
            print_json(row | {"codeword": codeword, "message": message})
        else:
            write_word(word, code.field, args.output_format or args.format)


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
    return SoftWord(symbols, (float(f"{r:.5g}") for r in reliabilities))
