"""`rslist decode`."""

import sys
import textwrap
from argparse import Namespace
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import asdict
from itertools import chain, islice
from typing import TYPE_CHECKING

from ...model.codes.code import Code, Word
from ...model.decoding.frames import decode_frame, frames_of, join_frame
from ...model.decoding.parameters import Parameters
from ...model.decoding.results import Result, ScoredMatch, SoftResult
from ...model.errors import InputError
from ...model.sizing.limits import check_hardware
from ..advice import Failures, too_many_erasures
from ..code_flags import names_a_code, parameters_from, refuse
from ..console import counted, notice, print_json
from ..pauses import Bursts
from ..wordfiles.words import WordFile, open_words, symbol_text, write_word

if TYPE_CHECKING:
    from ...boards.link.host import BoardEngine
    from ...sim.engines import Engine

Decoded = Generator[tuple[Sequence[Word], list[Result]], None, None]


def decode(args: Namespace) -> int:
    # --frames tells of the file, which no board can.
    has_code = names_a_code(Namespace(**vars(args) | {"frames": False}))
    params = _ask_board(args) if args.engine == "board" and not has_code else parameters_from(args)
    code = params.code
    if args.engine != "board":
        refuse(args, ("port", "baud", "timeout"), "this engine: add --engine board")
    _check_output(args)
    failures = Failures(params)
    with open_words(args, code.field, params.word_lengths) as file:
        with closing(_decoded(args, params, file)) as decoded:
            for block, results in counted(
                decoded, shown=not sys.stdout.isatty(), each=params.depth
            ):
                _report_packet(args, params, failures.words, block, results)
                for word, result in zip(block, results):
                    failures.add(word, decoded=bool(result.matches))
    if not failures.words:
        notice("there were no words to decode")
    for advice in failures.advice(args):
        notice(advice)
    if failures.failed and file.could_be_hex:
        notice("the symbols were read as decimals; if they are bare hex, use --format hex")
    return 1 if failures.failed else 0


def _check_output(args: Namespace) -> None:
    if args.json:
        refuse(args, ("output_format", "message_only"), "--json, which has a form of its own")
    if args.message_only and not args.best:
        raise InputError("--message-only needs --best, which writes one word for each")
    if args.output_format == "bin" and not args.best:
        raise InputError("--output-format bin needs --best, which writes one word for each")


def _decoded(args: Namespace, params: Parameters, file: WordFile) -> Decoded:
    """The words of each packet, and their results."""
    name, source = args.engine or _default_engine(params), frames_of(params, file)
    if name == "model":  # without loading Amaranth
        yield from ((block, decode_frame(params, block)) for block in source)
        return
    inside: deque[Sequence[Word]] = deque()

    def words(blocks: Iterable[Sequence[Word]]) -> Iterator[Word]:
        for block in blocks:
            inside.append(block)
            yield from block

    check_hardware(params)
    # A bad file is refused before the simulator is compiled.
    blocks = chain(list(islice(source, 1)), source)
    # The engine reads ahead of its results, and gives the last ones when its words end.
    bursts = Bursts(blocks) if file.may_pause else [blocks]
    with _open_engine(args, params) as engine:
        for burst in bursts:
            results = engine.decode(words(burst))
            while found := list(islice(results, params.depth)):
                yield inside.popleft(), found


def _open_engine(args: Namespace, params: Parameters) -> "Engine":
    if args.engine != "board":
        from ...sim.engines import open_engine

        if args.engine == "amaranth":
            notice("simulating in Amaranth, at about a thousand cycles a second")
        return open_engine(params, args.engine or "rtl", notice)
    return _open_board(args, params)


def _ask_board(args: Namespace) -> Parameters:
    """The board's own decoder. Its port and its interleaving join the flags."""
    with _open_board(args, None) as board:
        args.port, args.interleave = board.port, board.params.interleave
    notice(f"the board on {board.port} decodes {board.params}")
    if args.frames and args.interleave is None:
        raise InputError("--frames needs a bitstream that was built with --interleave")
    return board.params.replace(best=args.best)


def _open_board(args: Namespace, params: Parameters | None) -> "BoardEngine":
    from ...boards.link.host import BoardEngine

    link = {flag: getattr(args, flag) for flag in ("baud", "timeout")}
    link = {flag: value for flag, value in link.items() if value is not None}
    return BoardEngine(params, args.port, progress=notice, **link)


def _default_engine(params: Parameters) -> str:
    """Frames that the hardware does not take are decoded all the same."""
    try:
        check_hardware(params)
    except InputError as error:
        if params.interleave is None:
            raise
        notice(f"using the model, as {str(error).partition(': ')[0]}")
        return "model"
    return "rtl"


def _report_packet(
    args: Namespace, params: Parameters, first: int, block: Sequence[Word], results: list[Result]
) -> None:
    failed = sum(not result.matches for result in results)
    if args.interleave and failed:
        alone = f", and {failed} of them failed alone too" * (len(block) > 1)
        notice(f"interleaved decoding failed for words {first} to {first + len(block) - 1}{alone}")
    for number, (word, result) in enumerate(zip(block, results), first):
        _report(args, params, number, word, result)
    if args.best and not args.json:
        rows = [_best(args, params, word, result) for word, result in zip(block, results)]
        for row in [join_frame(rows)] if args.frames else rows:
            write_word(row, params.code.field, args.output_format or args.format)


def _best(args: Namespace, params: Parameters, word: Word, result: Result) -> Word:
    """With no codeword, what was received. A message that the word does not show is erased."""
    if result.matches:
        return result.matches[0].message if args.message_only else result.matches[0].codeword
    if args.message_only:
        return [None if j is None else word[j] for j in params.code_for(word).message_places]
    return list(word)


def _report(args: Namespace, params: Parameters, number: int, word: Word, result: Result) -> None:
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
            cause = too_many_erasures(params, word) or f"has no codeword {reach}"
            what = "what it shows of its message" if args.message_only else "it as received"
            notice(f"word {number} {cause}: writing {what}")
        elif result.tie:
            best = "best" if soft else "nearest"
            notice(f"word {number} has two {best} codewords: writing the first in sorted order")
    else:
        form = args.output_format or args.format
        print(_describe(params.code, number, word, result, form), flush=True)


def _describe(code: Code, number: int, word: Word, result: Result, form: str | None) -> str:
    def text(symbol: int | None) -> str:
        return symbol_text(symbol, code.field, form)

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
            text(c) if c == r else f"[{text(r)}>{text(c)}]" for r, c in zip(word, match.codeword)
        )
        message = map(text, match.message)
        lines += [f"  {changes}", _wrapped("codeword", marked), _wrapped("message", message)]
    return "\n".join(lines)


def _wrapped(label: str, symbols: Iterable[str]) -> str:
    indent = f"    {label:10}"
    text = " ".join(symbols)
    return textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=" " * len(indent))
