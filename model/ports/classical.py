"""The key-equation decoder's port formats: for lone words, and for frames of interleaved ones."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from ..codes.code import Word
from ..decoding.frames import decode_frame, frame_results, join_frame, split_frame
from ..decoding.results import Result
from ..errors import ToolError
from .format import STATUS_FIELDS, UPPER_HALF, Answer, Beat, PortFormat

#: A status takes no cycle of its own.
_ORDER = (
    "Results leave in input order. A status is offered once its packet has been taken, perhaps "
    "beside the next packet's first beat. Both outputs must be read: no second beat follows until "
    "the status has been taken."
)


class ClassicalFormat(PortFormat):
    """A list decoder's, but a list never has more than one codeword."""

    upper_meanings: ClassVar[Mapping[str, str]] = {}
    order = _ORDER
    outputs = (
        "A word that decodes leaves as one packet of its own length. Any other gets only a status.",
        "Exactly one packet leaves for each word of a right length: its codeword, or with count 0 "
        "the word as received and `tuser` 0.",
    )


class FrameFormat(PortFormat):
    """A packet is a frame, and the status has a bit for each of its words that did not decode."""

    status_fields: ClassVar[Mapping[str, tuple[int, int]]] = STATUS_FIELDS | {"failed": UPPER_HALF}
    content = "frame"
    order = _ORDER
    needs_best = True  # without it, no word leaves if one of them fails
    measure_meaning = "the symbols corrected in the frame, erasures aside"
    count_meaning = "1 if every word decoded"
    upper_meanings: ClassVar[Mapping[str, str]] = {
        "16+i": "word i did not decode; with bit 8 there are no words"
    }
    outputs = (
        "A frame leaves as one packet if all its words decode. Any other gets only a status.",
        "Every frame of a right length leaves as one packet, with the words that did not decode "
        "as they were received.",
    )

    def packet(self, words: Sequence[Word]) -> list[Beat]:
        return self.beats(join_frame(words))

    def _answer(self, beats: Sequence[Beat]) -> Answer:
        params, depth = self.params, self.params.depth
        if len(beats) % depth or len(beats) // depth not in params.word_lengths:
            return Answer([], self.pack_status({"wrong_length": 1}))
        words = split_frame(self.symbols(beats), depth)
        faults = [self._faults(word) for word in words]
        # A word with a symbol outside the field is of no more use than one that is all erased.
        params = params.replace(no_erasures=False) if params.no_erasures else params
        usable = [[None] * len(w) if any(f.values()) else w for w, f in zip(words, faults)]
        matches = [result.matches for result in decode_frame(params, usable)]
        status = {name: int(any(each[name] for each in faults)) for name in faults[0]}
        status["failed"] = sum(1 << i for i, found in enumerate(matches) if not found)
        status["count"] = int(all(matches))
        echoes = split_frame([beat.data for beat in beats], depth)
        frame = join_frame([found[0].codeword if found else w for found, w in zip(matches, echoes)])
        corrected = sum(found[0].distance for found in matches if found)
        packets = [(corrected, frame)] if params.best or all(matches) else []
        return Answer(packets, self.pack_status(status))

    def results(self, words: Sequence[Word], answer: Answer, cycles: int) -> list[Result]:
        """The words share the frame's cycles."""
        status, depth = self.unpack_status(answer.status), self.params.depth
        if status["wrong_length"] or status["outside_field"] or len(answer.packets) != 1:
            raise ToolError(f"the hardware refused a good frame, with status {answer.status:#x}")
        ((corrected, frame),) = answer.packets
        sent = enumerate(split_frame(frame, depth))
        codewords = [None if status["failed"] >> i & 1 else word for i, word in sent]
        results = frame_results(self.params, words, codewords)
        changed = sum(match.distance for result in results for match in result.matches)
        if corrected != changed:
            raise ToolError(f"the hardware counted {corrected} corrections and made {changed}")
        return [replace(result, cycles=(cycles + i) // depth) for i, result in enumerate(results)]
