"""Soft input as raw numbers, and as NumPy's arrays."""

from collections.abc import Iterator
from io import BufferedReader
from typing import IO, Any

import numpy as np

from ....model.channels.soft_input import Numbers, cut_array
from ....model.errors import InputError
from ..forms.binary import mapped_array, npy_header, raw_rows
from ..reshape import chosen
from ..runs import Wanted
from .pieces import Piece, are_symbols, expected, symbols_advice

#: Numbers in a piece where words do not set its size. It bounds memory, and is not tuned.
_PIECE = 2**14


def raw_pieces(stream: "BufferedReader[Any]", wanted: Wanted) -> Iterator[Piece]:
    """--format f32 or i8. Neither a symbol nor a reliability is negative, so pairs have no sign."""
    byte = "u1" if wanted.soft_input == "pairs" else "i1"
    dtype, begun = np.dtype("<f4" if wanted.form == "f32" else byte), b""
    for where, data in raw_rows(stream, wanted):
        # With --marker a read gives what has come, which may end within a number.
        data = begun + data
        whole = len(data) - len(data) % dtype.itemsize
        begun = data[whole:]
        yield Piece(where, np.frombuffer(data[:whole], dtype))


def array_pieces(stream: IO[bytes], wanted: Wanted, name: str) -> Iterator[Piece]:
    """The rows of the next array in a .npy file. Its shape is checked before the first."""
    header = npy_header(stream, wanted)
    with mapped_array(stream, *header) as array:
        array = _chosen_cells(array, wanted)
        if wanted.marker:
            flat = array.reshape(-1)
            rows = (flat[start : start + _PIECE] for start in range(0, len(flat), _PIECE))
        else:
            rows = _rows(array, wanted)
        if rows is None:
            can_turn = array.ndim > 1 and _rows(array.swapaxes(-1, -2), wanted) is not None
            turn = "leave out" if wanted.transpose else "use"
            advice = f": if its last two axes are swapped, {turn} --transpose" * can_turn
            advice += symbols_advice(array[(0,) * (array.ndim - 1)], wanted)
            raise InputError(f"the array's shape is {header[0]}, and {expected(wanted)}{advice}")
        for number, row in enumerate(rows):
            yield Piece(f"{name}{wanted.row} {number}", np.array(row).reshape(-1))


def _chosen_cells(array: Numbers, wanted: Wanted) -> Numbers:
    """--columns, then --transpose."""
    if wanted.columns:
        array = np.atleast_1d(array)
        array = array[..., chosen(range(array.shape[-1]), wanted.columns, "the array's row")]
    return array.swapaxes(-1, -2) if wanted.transpose and array.ndim > 1 else array


def _rows(array: Numbers, wanted: Wanted) -> Iterator[Numbers] | None:
    if wanted.soft_input == "pairs":
        array = _pairs_last(array.squeeze(), wanted)
        if array.ndim > 1 and array.shape[-1] != 2:
            return None
    array = array.reshape(-1) if wanted.wrap else array
    return cut_array(array, wanted.numbers_per_symbol, wanted.row_lengths)


def _pairs_last(array: Numbers, wanted: Wanted) -> Numbers:
    """The array with each symbol beside its reliability, if its shape shows where those are."""
    if array.ndim < 2 or array.shape[-1] == 2:
        return array
    if array.ndim == 2 and len(array) > 2 and len(array) % 2 == 0:  # two rows for each word
        return array.reshape(-1, 2, array.shape[-1]).swapaxes(-1, -2)
    axes = sorted(axis for axis in {0, array.ndim - 2} if array.shape[axis] == 2)
    readings = [np.moveaxis(array, axis, -1) for axis in axes]
    if len(readings) > 1:  # as with two words: only one reading may have symbols where they belong
        valid = [r for r in readings if are_symbols(r[..., 0], wanted).all()]
        if len(valid) > 1:
            raise InputError(
                f"the array's shape is {array.shape}, so two of its axes could part symbols from "
                "reliabilities: for --soft-input pairs, stack them with axis=-1"
            )
        readings = valid or readings
    return readings[0] if readings else array
