"""What the decoder's ports should give for any packet, according to the model."""

from collections.abc import Sequence

from ..hdl.formats import FRAME_STATUS, SOFT_STATUS
from ..model.codes.code import Code
from ..model.codes.soft_word import SoftWord
from ..model.decoding.decoder import decode
from ..model.decoding.frames import decode_frame, join_frame, split_frame
from ..model.decoding.parameters import Parameters
from ..model.decoding.soft import decode_soft
from .ports import Beat


def expected_reply(
    params: Parameters, beats: Sequence[Beat]
) -> tuple[list[tuple[int, list[int]]], int]:
    """The (tuser, symbols) of the packets on `m_axis`, sorted, and the status."""
    if params.interleave is not None:
        return _frame_reply(params, beats)
    word = [None if beat.erased or beat.reliability == 0 else beat.data for beat in beats]
    status = {"wrong_length": len(word) not in params.word_lengths} | _faults(params.code, word)
    packets, trial = [], 0
    if params.soft and not any(status.values()):
        result = decode_soft(params, SoftWord(word, [beat.reliability for beat in beats]))
        packets = [(match.score, match.codeword) for match in result.matches]
        status |= {"count": result.count, "tie": result.tie}
        trial = result.trial or 0
    elif not any(status.values()):
        result = decode(params, word)
        packets = [(match.distance, match.codeword) for match in result.matches]
        status |= {"count": result.count, "tie": result.tie}
    if params.best and not packets and not status["wrong_length"]:
        packets = [(0, [beat.data for beat in beats])]
    return sorted(packets), _packed(status) | trial << SOFT_STATUS["trial"].offset


def _packed(status: dict[str, int]) -> int:
    return sum(value << FRAME_STATUS[name].offset for name, value in status.items())


def _faults(code: Code, word: list[int | None]) -> dict[str, int]:
    return {
        "outside_field": any(symbol is not None and symbol >= code.field.order for symbol in word),
        "too_many_erasures": word.count(None) > code.n - code.k,
    }


def _frame_reply(
    params: Parameters, beats: Sequence[Beat]
) -> tuple[list[tuple[int, list[int]]], int]:
    depth = params.depth
    if len(beats) % depth or len(beats) // depth not in params.word_lengths:
        return [], _packed({"wrong_length": 1})
    words = split_frame([None if beat.erased else beat.data for beat in beats], depth)
    faults = [_faults(params.code, word) for word in words]
    # A word with a symbol outside the field is of no more use than one that is all erased.
    usable = [[None] * len(w) if any(f.values()) else w for w, f in zip(words, faults)]
    matches = [result.matches for result in decode_frame(params, usable)]
    status = {name: int(any(each[name] for each in faults)) for name in faults[0]}
    status["failed"] = sum(1 << i for i, found in enumerate(matches) if not found)
    status["count"] = int(all(matches))
    echoes = split_frame([beat.data for beat in beats], depth)
    frame = join_frame([found[0].codeword if found else w for found, w in zip(matches, echoes)])
    corrected = sum(found[0].distance for found in matches if found)
    packets = [(corrected, frame)] if params.best or all(matches) else []
    return packets, _packed(status)
