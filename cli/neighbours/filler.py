"""Words that have filler in place of their parity."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterable
from itertools import chain, zip_longest
from math import comb

from ...model.codes.code import Word
from ...model.decoding.parameters import Parameters
from ...model.decoding.shortened import with_length
from .fit import ODDS
from .sample import TRIED_WORDS, Sample, is_constant

#: Channel errors may have changed this share of a filler's symbols.
FILLER_ERRORS = 0.2


def filler_neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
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
