"""`rslist decode`."""

import sys
import textwrap
from argparse import Namespace
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import asdict
from itertools import islice
from typing import TYPE_CHECKING

from ...model.codes.code import Code, Word, distance
from ...model.decoding import decoder
from ...model.decoding.classical import decode_interleaved, erased_columns, interleaved_radius
from ...model.decoding.parameters import Parameters
from ...model.decoding.results import Match, Result, ScoredMatch, SoftResult
from ...model.errors import InputError
from ...model.sizing.limits import check_hardware
from ..code_flags import code_from, parameters_from, refuse
from ..console import counted, notice, print_json
from ..wordfiles.words import WordFile, open_words, write_word

if TYPE_CHECKING:
    from ...sim.engines import Engine

Decoded = Generator[tuple[Word, Result], None, None]


def decode(args: Namespace) -> int:
    code = code_from(args)
    if args.engine != "board":
        refuse(args, ("port", "baud", "timeout"), "this engine: add --engine board")
    if args.output_format and (args.json or not args.best):
        raise InputError("--output-format is for the words that --best writes, without --json")
    words = failures = 0
    with open_words(args, code.field, code.n) as file:
        decoded = _interleaved(args, code, file) if args.interleave else _listed(args, file)
        with closing(decoded):
            for word, result in counted(decoded, shown=not sys.stdout.isatty()):
                _report(args, code, words, word, result)
                words, failures = words + 1, failures + (not result.matches)
    if not words:
        notice("there were no words to decode")
    elif failures == words:
        notice(
            "no word decoded. If the conventions may be wrong, give a few clean codewords to: "
            f"rslist identify --field {code.field.order} --k {code.k} FILE"
        )
    if failures and file.could_be_hex:
        notice("the symbols were read as decimals; if they are bare hex, use --format hex")
    return 1 if failures else 0


def _listed(args: Namespace, file: WordFile) -> Decoded:
    params = parameters_from(args)
    if args.engine == "model":  # without loading Amaranth
        yield from ((word, decoder.decode(params, word)) for word in file)
        return
    inside: deque[Word] = deque()
    source = iter(file)

    def words(first: Word) -> Iterator[Word]:
        """Someone at a keyboard gets each answer before typing the next word."""
        word: Word | None = first
        while word is not None:
            inside.append(word)
            yield word
            word = None if file.interactive else next(source, None)

    check_hardware(params)
    first = next(source, None)  # a bad file is refused before the simulator is compiled
    with _open_engine(args, params) as engine:
        while first is not None:
            yield from ((inside.popleft(), result) for result in engine.decode(words(first)))
            first = next(source, None)


def _open_engine(args: Namespace, params: Parameters) -> "Engine":
    if args.engine != "board":
        from ...sim.engines import open_engine

        if args.engine == "amaranth":
            notice("simulating in Amaranth, at about a thousand cycles a second")
        return open_engine(params, args.engine or "rtl", notice)
    if args.port is None:
        raise InputError("--engine board needs --port, such as /dev/ttyUSB0 or COM3")
    from ...boards.link.host import BoardEngine

    link = {flag: getattr(args, flag) for flag in ("baud", "timeout")}
    link = {flag: value for flag, value in link.items() if value is not None}
    return BoardEngine(params, args.port, progress=notice, **link)


def _interleaved(args: Namespace, code: Code, file: WordFile) -> Decoded:
    depth = args.interleave
    if args.engine not in (None, "model"):
        raise InputError("only the model decodes interleaved words: use --engine model")
    refuse(
        args,
        ("multiplicity", "soft", "profile"),
        "--interleave, which solves the classical key equation",
    )
    most = interleaved_radius(code, depth) or 0
    if args.radius is not None and not 0 <= args.radius <= most:
        raise InputError(f"depth {depth} does not reach radius {args.radius}: use 0..{most}")
    source, first = iter(file), 0
    while block := list(islice(source, depth)):
        if len(block) < depth:
            raise InputError(f"the last block has {len(block)} of its {depth} words")
        radius = interleaved_radius(code, depth, len(erased_columns(block)))
        if radius is not None and args.radius is not None:
            radius = min(radius, args.radius)
        codewords = decode_interleaved(code, block, radius)
        if codewords is None:
            notice(f"interleaved decoding failed for words {first} to {first + depth - 1}")
            yield from ((word, Result(radius, [], 0, False)) for word in block)
        for word, c in zip(block, codewords or ()):
            yield word, Result(radius, [Match(distance(word, c), c, code.message(c))], 1, False)
        first += depth


def _report(args: Namespace, code: Code, number: int, word: Word, result: Result) -> None:
    soft = isinstance(result, SoftResult)
    if args.json:
        row: dict[str, object] = {"word": number, "radius": result.radius}
        row |= {"threshold": result.threshold, "trial": result.trial} if soft else {}
        row |= {} if result.cycles is None else {"cycles": result.cycles}
        row |= {"count": result.count, "tie": result.tie} if args.best else {}
        print_json(row | {"list": [asdict(match) for match in result.matches]})
    elif args.best:
        if not result.matches:
            reach = "that reaches the threshold" if soft else "within the radius"
            notice(f"word {number} has no codeword {reach}: writing it as received")
        elif result.tie:
            best = "best" if soft else "nearest"
            notice(f"word {number} has two {best} codewords: writing the first in sorted order")
        nearest = result.matches[0].codeword if result.matches else list(word)
        write_word(nearest, code.field, args.output_format or args.format)
    else:
        print(_describe(code, number, word, result), flush=True)


def _describe(code: Code, number: int, word: Word, result: Result) -> str:
    cycles = "" if result.cycles is None else f" ({result.cycles:,} cycles)"
    if isinstance(result, SoftResult):
        reach = f"with a score of {result.threshold} or more"
        reach += "" if result.trial is None else f", in trial {result.trial}"
    elif result.radius is None:
        return f"word {number}: more than n-k = {code.n - code.k} erasures, so no radius{cycles}"
    else:
        reach = f"within {result.radius} errors"
    found = {0: "no codeword", 1: "1 codeword"}.get(result.count, f"{result.count} codewords")
    lines = [f"word {number}: {found} {reach}{cycles}"]
    erasures = sum(symbol is None for symbol in word)
    classical = (code.n - code.k - erasures) // 2
    for match in result.matches:
        changes = f"{match.distance} symbol{'' if match.distance == 1 else 's'} corrected"
        changes = f"score {match.score}, {changes}" if isinstance(match, ScoredMatch) else changes
        changes += f", {erasures} erased filled in" if erasures else ""
        changes += (
            f"; a classical decoder stops at {classical}" if match.distance > classical else ""
        )
        marked = (
            str(c) if c == r else f"[{'?' if r is None else r}>{c}]"
            for r, c in zip(word, match.codeword)
        )
        lines += [f"  {changes}", _wrapped("codeword", marked), _wrapped("message", match.message)]
    return "\n".join(lines)


def _wrapped(label: str, symbols: Iterable[object]) -> str:
    indent = f"    {label:10}"
    text = " ".join(map(str, symbols))
    return textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=" " * len(indent))
