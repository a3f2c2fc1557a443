"""Timing libfec, Phil Karn's classical decoder in C, where it is installed."""

import ctypes
import ctypes.util
import time

from ..model.codes.code import Code
from ..model.codes.sample_words import noisy_blocks
from ..model.decoding.classical import decode_classical
from ..model.decoding.parameters import Parameters
from ..model.errors import ToolError
from ..tools.run import Progress

#: The words are decoded again and again for this much CPU time, in seconds. It is a choice: far
#: above the clock's resolution, and short beside the rest of `bench`.
SECONDS = 0.3


def libfec_words_per_second(params: Parameters, count: int, progress: Progress) -> float | None:
    """Its speed on one CPU core, on the `count` words that the hardware is timed on.

    None without libfec, or if it cannot do what this decoder does. Its codewords are checked
    against the model's, outside the timing.
    """
    code, name = params.code, ctypes.util.find_library("fec")
    hard = params.kind.has_radius and params.depth == 1
    if name is None or not hard or params.radius > code.classical_radius or not _takes(code):
        return None
    assert code.roots is not None
    field, library = code.field, ctypes.CDLL(name)
    suffix, symbol = ("char", ctypes.c_ubyte) if field.bits <= 8 else ("int", ctypes.c_int)
    begin, decode, end = (getattr(library, f"{f}_rs_{suffix}") for f in ("init", "decode", "free"))
    begin.restype, period = ctypes.c_void_p, field.order - 1
    roots = code.roots.first % period, code.roots.step % period, code.n - code.k
    codec = ctypes.c_void_p(begin(field.bits, field.poly, *roots, period - code.n))
    progress("timing libfec")
    words = [word for (word,) in noisy_blocks(code, 1, params.radius, count)]
    originals = [bytes((symbol * code.n)(*word)) for word in words]
    spent, done, blocks = 0.0, 0, []
    while spent < SECONDS:
        blocks = [(symbol * code.n).from_buffer_copy(original) for original in originals]
        start = time.process_time()
        for block in blocks:
            decode(codec, block, None, 0)
        spent, done = spent + time.process_time() - start, done + len(blocks)
    end(codec)
    for number, (word, block) in enumerate(zip(words, blocks)):
        if list(block) != decode_classical(code, word):
            raise ToolError(f"libfec and the model disagree on word {number}")
    return done / spent


def _takes(code: Code) -> bool:
    """Whether a code has libfec's conventions, in which x generates the field."""
    field, roots = code.field, code.roots
    if roots is None or field.characteristic != 2 or code.basis or roots.punctured:
        return False
    usual = (roots.order, roots.padding, roots.generator) == ("high-first", "front", field.base)
    primitive = field.element_order(field.pow(field.base, roots.step)) == field.order - 1
    return usual and primitive and code.k < code.n
