"""The list decoder's steps on a word under each scan, with their cycles where there is hardware."""

from dataclasses import replace

from ...codes.code import Word
from ...decoding.decoder import interpolate, scan_diagonals
from ...decoding.fia import Trace
from ...decoding.parameters import Parameters
from ...decoding.syndromes import closed_form_matrix, interpolation_shape
from ..columns.config import ColumnsConfig
from ..diagonals.traces import moves_as_trace
from ..limits import hardware_limit
from .core import diagonal_engine


def column_trace(params: Parameters, word: Word) -> Trace:
    found = interpolate(params, word)
    if not _reaches_an_engine(params, word):
        return found
    steps = ColumnsConfig.of(params).schedule(closed_form_matrix(params, word)).steps
    cycles = {(s.column, s.row): s.cycle for s in steps}
    return replace(found, steps=[replace(s, cycle=cycles[s.column, s.row]) for s in found.steps])


def diagonal_trace(params: Parameters, word: Word) -> Trace:
    engine = diagonal_engine(params) if _reaches_an_engine(params, word) else None
    scan = scan_diagonals(params, word)
    return moves_as_trace(interpolation_shape(params), scan, engine, word.count(None))


def _reaches_an_engine(params: Parameters, word: Word) -> bool:
    """Whether there is hardware, and its intake passes the word on: it has at most n-k erasures."""
    return not hardware_limit(params) and word.count(None) <= params.code.n - params.code.k
