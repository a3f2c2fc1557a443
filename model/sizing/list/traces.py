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
    if hardware_limit(params):
        return found
    steps = ColumnsConfig.of(params).schedule(closed_form_matrix(params, word)).steps
    cycles = {(s.column, s.row): s.cycle for s in steps}
    return replace(found, steps=[replace(s, cycle=cycles[s.column, s.row]) for s in found.steps])


def diagonal_trace(params: Parameters, word: Word) -> Trace:
    engine = None if hardware_limit(params) else diagonal_engine(params)
    scan = scan_diagonals(params, word)
    return moves_as_trace(interpolation_shape(params), scan, engine, word.count(None))
