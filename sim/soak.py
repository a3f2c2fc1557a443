"""Comparing the compiled hardware with the model, under stalls and among bad packets."""

from collections.abc import Iterator
from contextlib import closing
from itertools import chain, islice, tee
from random import Random

from ..model.codes.code import Word
from ..model.decoding.assortment import decodable_words
from ..model.decoding.parameters import Parameters
from ..model.ports.format import Beat, port_bits
from .compiled import CompiledPorts
from .engines import open_engine
from .ports import Traffic

#: The words that go in before the streams get other pauses.
BATCH = 24


def soak(params: Parameters, count: int, seed: int) -> Iterator[Word | None]:
    """For each of `count` assorted words: None if hardware and model agree, else the word.

    The streams pause at random, and the RAMs start with noise. A bad packet goes in before one
    word in four, and a wrong answer to it counts against that word. The words of a frame count
    together, and a frame that differs is given whole, once.
    """
    rng = Random(seed)
    words: Iterator[Word] = params.kind.assorted_packets(seed)
    if params.kind.is_guruswami_sudan:  # every other word is one that must decode
        words = chain.from_iterable(zip(words, (word for _, word in decodable_words(params, seed))))
    words = islice(words, -(-count // params.depth))
    with closing(CompiledPorts(params, seed=seed % 2**30)) as ports:
        while batch := list(islice(words, BATCH)):
            pauses = [rng.choice((0, 0, 30, 70, 97)) for _ in range(3)]
            ports.set_traffic(Traffic(*pauses, seed=rng.getrandbits(30)))
            ports.stall(rng.choice((0, 0, 5000)))  # long enough to fill a small core
            groups = [with_bad_copy(params, word, rng) for word in batch]
            sent = [reply for group in groups for beats in group for reply in ports.send(beats)]
            found = (reply.answer for reply in sent + ports.drain())
            for word, group in zip(batch, groups):
                wanted = [params.kind.ports.expected(beats) for beats in group]
                yield None if list(islice(found, len(group))) == wanted else word
                yield from [None] * (params.depth - 1)


def soak_sent(params: Parameters, count: int, seed: int) -> Iterator[Word | None]:
    """For each of `count` words within the radius: None if what was sent is listed, else the word.

    That takes no model, so it is faster than `soak`, and owes nothing to the model's being right.
    """
    pairs, again = tee(islice(decodable_words(params, seed), count))
    with open_engine(params) as engine:
        for (sent, word), result in zip(pairs, engine.decode(word for _, word in again)):
            yield None if any(match.codeword == sent for match in result.matches) else word


def with_bad_copy(params: Parameters, word: Word, rng: Random) -> list[list[Beat]]:
    """The word's packet, with noise in its erased beats. A bad copy may come before it."""
    limit = 2 ** port_bits(params.code)
    good = params.kind.ports.beats(word)
    good = [
        beat._replace(data=rng.randrange(limit)) if symbol is None else beat
        for beat, symbol in zip(good, word)
    ]
    bad = list(good)
    match rng.randrange(12):
        case 0:  # too short
            bad = bad[: rng.randint(1, len(bad) - 1)]
        case 1:  # too long, perhaps by so much that a counter would wrap round
            bad += rng.choices(good, k=rng.choice([1, 2, 16, 32, len(good), 256]))
        case 2:  # a symbol outside the field, where the port has room for one
            place, symbol = rng.randrange(len(bad)), rng.choice([params.code.field.order, limit])
            bad[place] = bad[place]._replace(data=min(symbol, limit - 1))
        case _:
            return [good]
    return [[beat._replace(last=i == len(bad)) for i, beat in enumerate(bad, 1)], good]
