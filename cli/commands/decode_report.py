"""What `rslist decode` writes for each word: a listing, a row of JSON, or its best codeword."""

import textwrap
from argparse import Namespace
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import asdict, fields

from ...model.codes.code import Word
from ...model.decoding.frames import join_frame
from ...model.decoding.parameters import Parameters
from ...model.decoding.results import Match, Result
from ...model.decoding.shortened import with_length
from ..advice import too_many_erasures
from ..console import notice, print_json
from ..wordfiles.flags import output_format
from ..wordfiles.words import symbol_text, write_word

#: So many notices of one kind are shown, which leaves room on a screen for the advice.
SHOWN_NOTICES = 10


class RepeatedNotices:
    """Notices about single words or frames. After the first few of a kind, they are counted."""

    def __init__(self) -> None:
        self._counts = Counter[str]()

    def give(self, message: str, *, kind: str) -> None:
        """`kind` says what is counted, such as "words written uncorrected"."""
        self._counts[kind] += 1
        if self._counts[kind] <= SHOWN_NOTICES:
            notice(message)
        elif self._counts[kind] == SHOWN_NOTICES + 1:
            notice(f"further {kind} are only counted")

    def close(self) -> None:
        for kind, count in self._counts.items():
            if count > SHOWN_NOTICES:
                notice(f"there were {count:,} {kind}")


def report_packet(
    args: Namespace,
    params: Parameters,
    first: int,
    block: Sequence[Word],
    results: list[Result],
    notices: RepeatedNotices,
) -> None:
    failed = sum(not result.matches for result in results)
    if params.interleave and failed:
        alone = f", and {failed} of them failed alone too" * (len(block) > 1)
        notices.give(
            f"interleaved decoding failed for words {first} to {first + len(block) - 1}{alone}",
            kind="frames in which a word failed",
        )
    for number, (word, result) in enumerate(zip(block, results), first):
        _report(args, params, number, word, result, notices)
    if args.best and not args.json:
        rows = [_best(args, params, word, result) for word, result in zip(block, results)]
        for row in [join_frame(rows)] if args.frames else rows:
            write_word(row, params.code.field, output_format(args))


def _best(args: Namespace, params: Parameters, word: Word, result: Result) -> Word:
    """With no codeword, what was received. A message that the word does not show is erased."""
    if result.matches:
        return result.matches[0].message if args.message_only else result.matches[0].codeword
    if args.message_only:
        places = with_length(params.code, len(word)).message_places
        return [None if j is None else word[j] for j in places]
    return list(word)


def _report(
    args: Namespace,
    params: Parameters,
    number: int,
    word: Word,
    result: Result,
    notices: RepeatedNotices,
) -> None:
    if args.json:
        row: dict[str, object] = {"word": number, "radius": result.radius}
        row |= _added_fields(result, Result)
        row |= {} if result.cycles is None else {"cycles": result.cycles}
        row |= {"count": result.count, "tie": result.tie} if args.best else {}
        print_json(row | {"list": [asdict(match) for match in result.matches]})
    elif args.best:
        if not result.matches:
            criterion = params.kind.criterion(result)
            cause = too_many_erasures(params, word) or f"has no codeword {criterion}"
            what = "what it shows of its message" if args.message_only else "it as received"
            notices.give(f"word {number} {cause}: writing {what}", kind="words written uncorrected")
        elif result.tie:
            best = params.kind.best_word
            notices.give(
                f"word {number} has two {best} codewords: writing the first in sorted order",
                kind=f"words with two {best} codewords",
            )
    else:
        form = output_format(args)
        print(_describe(params, number, word, result, form), flush=True)


def _added_fields(value: Result | Match, base: type[Result | Match]) -> dict[str, object]:
    """What a kind of decoder tells beyond what all do, such as a score or a trial."""
    added = (field.name for field in fields(value)[len(fields(base)) :])
    return {name: getattr(value, name) for name in added}


def _describe(params: Parameters, number: int, word: Word, result: Result, form: str | None) -> str:
    code, criterion = params.code, params.kind.criterion(result)

    def text(symbol: int | None) -> str:
        return symbol_text(symbol, code.field, form)

    cycles = "" if result.cycles is None else f" ({result.cycles:,} cycles)"
    if criterion is None:
        return f"word {number}: more than n-k = {code.n - code.k} erasures, so no radius{cycles}"
    found = {0: "no codeword", 1: "1 codeword"}.get(result.count, f"{result.count} codewords")
    lines = [f"word {number}: {found} {criterion}{cycles}"]
    erasures = sum(symbol is None for symbol in word)
    classical = (code.n - code.k - erasures) // 2
    for match in result.matches:
        changes = f"{match.distance} symbol{'' if match.distance == 1 else 's'} corrected"
        changes = "".join(f"{k} {v}, " for k, v in _added_fields(match, Match).items()) + changes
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
