"""`rslist encode`."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import islice
from random import Random

from ...model.codes.channel import check_errors, corrupt_columns, random_codeword
from ...model.codes.code import Code
from ...model.errors import InputError
from ..code_flags import code_from
from ..console import counted, print_json
from ..wordfiles.words import open_words, write_word


def encode(args: Namespace) -> int:
    code, rng = code_from(args), Random(args.seed)
    check_errors(code, args.errors)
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
    def corrupted() -> Iterator[tuple[list[int], list[int]]]:
        source = iter(codewords)
        while block := list(islice(source, args.interleave or 1)):
            yield from zip(block, corrupt_columns(code, block, args.errors, rng))

    pairs = counted(corrupted(), args.random, shown=not sys.stdout.isatty())
    for number, (codeword, word) in enumerate(pairs):
        if args.json:
            message = code.message(codeword)
            print_json({"word": number, "received": word, "codeword": codeword, "message": message})
        else:
            write_word(word, code.field, args.output_format or args.format)
