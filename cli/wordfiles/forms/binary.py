"""Raw symbols, and NumPy's .npy files."""

import shutil
import tempfile
from collections.abc import Iterator
from itertools import count
from math import prod
from tokenize import TokenError
from typing import IO, Any

from ....model.algebra.field import symbol_bytes
from ....model.errors import InputError
from ..runs import End, Located, Run, Token, Wanted, raw_symbols, spell

NPY = b"\x93NUMPY"
#: How files begin that hold words in a wrapper, and what to do with each.
WRAPPED = {
    b"PK\x03\x04": "a zip archive, such as .npz or .xlsx: save the words as .npy or CSV",
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"MATLAB 5.0 MAT": "a MATLAB .mat file: save the words with writematrix",
    b"MATLAB 7.3 MAT": "a MATLAB .mat file: save the words with writematrix",
    b"\x89HDF": "an HDF5 file: save the words as .npy or CSV",
    b"\xd0\xcf\x11\xe0": "an Office document: save the words as CSV",
}


def read_raw(stream: IO[bytes], wanted: Wanted) -> Iterator[Run]:
    if not wanted.lengths:
        raise InputError("--format bin needs --n, the length of a word")
    size = symbol_bytes(wanted.field) * wanted.depth
    sizes = [size * length for length in wanted.lengths]
    for number in count():
        data, where = stream.read(sizes[-1]), f"{wanted.row} {number}"
        if not data:
            return
        if len(data) not in sizes:
            raise Located(where, f"the file ends after {len(data)} of its {spell(sizes)} bytes")
        yield Run(where, raw_symbols(data, wanted.field), End.ROW)


def read_npy(stream: IO[bytes], wanted: Wanted) -> Iterator[Run]:
    """The last axis runs along a word. A flat array, or one column, may hold many."""
    shape, by_columns, dtype = _npy_header(stream)
    lengths, size = wanted.row_lengths, prod(shape)
    flat = not size or size == max(shape, default=1)
    if not flat and not wanted.wrap and lengths and shape[-1] not in lengths:
        turned = ": it needs transposing" if shape[0] in lengths else ""
        raise InputError(
            f"the array's shape is {shape}, where a {wanted.row} has {spell(lengths)} "
            f"symbols{turned}"
        )
    if by_columns and not flat:
        rows = _transposed(stream, shape, dtype)
    else:
        step = shape[-1] if not flat else lengths[-1] if lengths else min(size, 2**16)
        rows = (_elements(stream, min(step, size - at), dtype) for at in range(0, size, step or 1))
    for number, row in enumerate(rows):
        where = f"row {number}"
        yield Run(where, _whole(row.tolist(), where), End.FLOW if flat and lengths else End.ROW)


def _npy_header(stream: IO[bytes]) -> tuple[tuple[int, ...], bool, Any]:
    from numpy.lib import format as npy  # numpy is slow to load

    try:
        old = npy.read_magic(stream) == (1, 0)
        header = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
    except (ValueError, TypeError, SyntaxError, TokenError):
        header = None
    if header is None or min(header[0], default=0) < 0:
        raise InputError("it begins as a NumPy .npy file, but its header is damaged")
    if header[2].kind not in "biuf":
        raise InputError(f"the array holds {header[2]}, not numbers: save it with astype(int)")
    return header


def _elements(stream: IO[bytes], number: int, dtype: Any) -> Any:
    import numpy

    if number > 2**24:
        raise InputError(f"the array's rows have {number:,} elements, too many for a word")
    data = stream.read(number * dtype.itemsize)
    if len(data) < number * dtype.itemsize:
        raise InputError("the file ends before its array does")
    return numpy.frombuffer(data, dtype)


def _transposed(stream: IO[bytes], shape: tuple[int, ...], dtype: Any) -> Iterator[Any]:
    """Each row of a Fortran array is spread over the whole file, so that goes to disk first."""
    import numpy

    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy)
        if copy.tell() < prod(shape) * dtype.itemsize:
            raise InputError("the file ends before its array does")
        copy.flush()
        array = numpy.memmap(copy, dtype, "r", shape=shape, order="F")
        yield from (array[place] for place in numpy.ndindex(shape[:-1]))


def _whole(values: list[Any], where: str) -> list[Token]:
    for place, value in enumerate(values, 1):
        if value % 1 != 0:
            raise Located(f"{where}, symbol {place}", f"{value} is not a whole number")
    return [int(value) for value in values]
