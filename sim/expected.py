"""What the decoder's ports should give for any packet, according to the model."""

from collections.abc import Sequence

from ..hdl.formats import STATUS
from ..model.decoding.decoder import decode
from ..model.decoding.parameters import Parameters
from .ports import Beat


def expected_reply(
    params: Parameters, beats: Sequence[Beat]
) -> tuple[list[tuple[int, list[int]]], int]:
    """The (tuser, symbols) of the packets on `m_axis`, sorted, and the status."""
    code = params.code
    word = [None if beat.erased else beat.data for beat in beats]
    status: dict[str, int] = {
        "wrong_length": len(word) != code.n,
        "outside_field": any(symbol is not None and symbol >= code.field.order for symbol in word),
        "too_many_erasures": word.count(None) > code.n - code.k,
    }
    packets = []
    if not any(status.values()):
        result = decode(params, word)
        packets = [(match.distance, match.codeword) for match in result.matches]
        status |= {"count": result.count, "tie": result.tie}
    if params.best and not packets and not status["wrong_length"]:
        packets = [(0, [beat.data for beat in beats])]
    return packets, sum(value << STATUS[name].offset for name, value in status.items())
