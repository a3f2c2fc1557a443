"""Raw symbols, and NumPy's .npy and .npz files."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BufferedReader
from itertools import count, product
from math import prod
from tokenize import TokenError
from typing import IO, Any, TypeVar

from ....model.errors import InputError
from ...console import notice
from ..reshape import choosing_columns
from ..runs import BIT_INPUTS, SOFT_ADVICE, End, Located, Run, Token, Wanted, raw_symbols, spell
from .arrays import CHOOSE_ONE, listed

T = TypeVar("T")
#: Reads the next array of a stream. Its last argument is what to call that array in a message.
ArrayReader = Callable[[IO[bytes], Wanted, str], Iterator[T]]

NPY, _ZIP = b"\x93NUMPY", b"PK\x03\x04"
#: A start of 16 decimals in text. As raw soft numbers these bytes would all be positive, and of a
#: few sizes.
_DECIMALS = re.compile(rb"\s*+(?:[-+]?\d[-+\d.eE]*+[\s,;]++){16}")
#: How files begin that hold words in a wrapper that is not read, and what to do with each.
_WRAPPED = {
    b"\x1f\x8b": "compressed with gzip: unpack it first",
    b"MATLAB 5.0 MAT": "a MATLAB .mat file: save the words with writematrix",
    b"MATLAB 7.3 MAT": "a MATLAB .mat file: save the words with writematrix",
    b"\x89HDF": "an HDF5 file: save the words as .npy or CSV",
    b"\xd0\xcf\x11\xe0": "an Office document: save the words as CSV",
}
SIGNATURES = (NPY, _ZIP, *_WRAPPED)
#: Elements of a row that is read whole: 128 MB of doubles, and 256 times the longest word.
_LONGEST_ROW = 2**24
#: Elements that are copied at a time: half a megabyte at most.
_COPIED = 2**16


def read_binary(
    stream: "BufferedReader[Any]", start: bytes, wanted: Wanted, forms: list[str]
) -> Iterator[Run]:
    """Raw symbols, or a file that has one of the `SIGNATURES`. Its form is added to `forms`."""
    if wanted.form == "bin":
        forms.append("raw symbols")
        rows = raw_rows(stream, wanted)
        return (Run(where, raw_symbols(data, wanted.field), End.ROW) for where, data in rows)
    runs = read_arrays(stream, start, wanted, forms, _read_array)
    return choosing_columns(runs, wanted.columns) if wanted.columns else runs


def read_arrays(
    stream: IO[bytes], start: bytes, wanted: Wanted, forms: list[str], read: ArrayReader[T]
) -> Iterator[T]:
    """What `read` gives for each array, in a file that has one of the `SIGNATURES`."""
    for signature, kind in _WRAPPED.items():
        if start.startswith(signature):
            raise InputError(f"it is {kind}")
    is_npy = start.startswith(NPY)
    if is_npy and wanted.array:
        raise InputError("it is a .npy file, whose arrays have no names: leave out --array")
    forms.append("a NumPy .npy file" if is_npy else "a NumPy .npz file")
    return (_read_npy if is_npy else _read_npz)(stream, wanted, read)


def check_raw_start(start: bytes, wanted: Wanted) -> None:
    """Refuses a .npy file in a raw format, and text where raw soft numbers should be."""
    if wanted.soft_input and _DECIMALS.match(start):
        raise InputError(f"it is text: leave out --format {wanted.form} to read its numbers")
    if start.startswith(NPY) and wanted.header != "no":
        what = "numbers" if wanted.soft_input else "symbols"
        raise InputError(
            f"it is a NumPy .npy file: leave out --format {wanted.form} to read its array, or "
            f"add --header no to take all its bytes as {what}"
        )


def check_raw_size(size: int, wanted: Wanted) -> None:
    """Refuses so many bytes of a raw file, unless they are whole rows."""
    sizes = wanted.raw_sizes
    extra = size % sizes[-1]
    if extra and extra not in sizes:
        raise InputError(
            f"{extra} of its {size} bytes are left over, where a {wanted.row} has {spell(sizes)}"
            f"{_flags(wanted)}: a byte may be missing or extra anywhere. If it was only cut off at "
            f"its end, take its start with head -c {size - extra}"
            + ". If each packet follows a sync marker, use --marker"
            * (wanted.soft_input in BIT_INPUTS)
        )


def _flags(wanted: Wanted) -> str:
    """The flags that set the size of raw soft input."""
    flags = f" with --soft-input {wanted.soft_input} --format {wanted.form}"
    return flags if wanted.soft_input else ""


def raw_rows(stream: "BufferedReader[Any]", wanted: Wanted) -> Iterator[tuple[str, bytes]]:
    """Each row's place, and its bytes."""
    if not wanted.lengths:
        raise InputError(f"--format {wanted.form} needs --n, the length of a word")
    sizes = wanted.raw_sizes
    # With --marker a packet may end anywhere, and must not wait for the bytes after it.
    read = stream.read1 if wanted.marker else stream.read
    for number in count():
        data, where = read(sizes[-1]), f"{wanted.row} {number}"
        if not data:
            return
        if len(data) not in sizes and not wanted.marker:
            cause = f"the file ends after {len(data)} of its {spell(sizes)} bytes{_flags(wanted)}"
            shifted = "; unless it was cut off, the words before may be shifted" * (number > 0)
            raise Located(where, cause + shifted)
        yield where, data


def _read_npz(stream: IO[bytes], wanted: Wanted, read: ArrayReader[T]) -> Iterator[T]:
    """A zip archive has its directory at its end, so a pipe must go to disk first."""
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(stream, copy)
        try:
            archive = zipfile.ZipFile(copy)
            names = [name[:-4] for name in archive.namelist() if name.endswith(".npy")]
            if not names:
                raise InputError("it is a zip archive, such as .xlsx: save the words as CSV")
            name = wanted.array or names[0]
            if name not in names or (len(names) > 1 and not wanted.array):
                raise InputError(f"it holds {listed(names)}: {CHOOSE_ONE}")
            with archive.open(f"{name}.npy") as member:
                yield from _read_npy(member, wanted, read)
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError):
            raise InputError(
                "it is a zip archive, such as .npz, but is damaged or locked"
            ) from None


def _read_npy(stream: Any, wanted: Wanted, read: ArrayReader[T]) -> Iterator[T]:
    """Every array that `numpy.save` appended to the file."""
    arrays = 0
    while stream.peek(1):
        try:
            yield from read(stream, wanted, f"array {arrays}, " * (arrays > 0))
        except Located:
            raise
        except InputError as error:
            raise Located(f"array {arrays}", error) if arrays else error from None
        arrays += 1
    if arrays > 1:
        notice(f"the file holds {arrays:,} arrays, and all were read as {wanted.what}s")


def _read_array(stream: IO[bytes], wanted: Wanted, name: str) -> Iterator[Run]:
    """The last axis runs along a word. A flat array, or one column, may hold many."""
    shape, by_columns, dtype = npy_header(stream, wanted)
    size, width = prod(shape), prod(shape[-1:])
    lengths = [] if wanted.columns else wanted.row_lengths
    may_be_soft = wanted.what == "word"
    is_flat = not size or size == max(shape, default=1)
    if is_flat and lengths:
        step, end = lengths[-1], End.FLOW
    else:
        step, end = size if is_flat and not (wanted.columns or wanted.transpose) else width, End.ROW
    if not (is_flat or wanted.wrap) and lengths and width not in lengths:
        cause = f"the array's shape is {shape}, where a {wanted.row} has {spell(lengths)} symbols"
        advice = [wanted.soft_advice(shape) or SOFT_ADVICE * (may_be_soft and dtype.kind == "f")]
        if len(shape) == 2 and prod(shape[:1]) in lengths:
            advice.append(f"if each column is a {wanted.row}, use --transpose")
        raise InputError(": ".join(filter(None, [cause, "; ".join(filter(None, advice))])))
    if by_columns and not is_flat:
        rows = _fortran_rows(stream, shape, dtype)
    else:
        rows = (_elements(stream, min(step, size - at), dtype) for at in range(0, size, step or 1))
    for number, row in enumerate(rows):
        where = f"{name}row {number}"
        yield Run(
            where,
            _whole(row.tolist(), where, f": {SOFT_ADVICE}" * may_be_soft),
            end,
            hold=size % step > 0,
        )
    yield Run(f"{name}its end", [], End.ROW)


def npy_header(stream: IO[bytes], wanted: Wanted) -> tuple[tuple[int, ...], bool, Any]:
    """The array's shape, whether it is stored by columns, and its dtype."""
    from numpy.lib import format as npy  # numpy is slow to load

    try:
        old = npy.read_magic(stream) == (1, 0)
        header = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
    except (ValueError, TypeError, SyntaxError, TokenError):
        header = None
    if header is None or min(header[0], default=0) < 0:
        raise InputError("a NumPy array should begin here, but its header is damaged")
    if header[2].kind == "c":
        raise InputError("the array holds complex numbers: save their real parts, or their powers")
    if header[2].kind not in "biuf":
        suited = "float" if wanted.soft_input else "int"
        raise InputError(f"the array holds {header[2]}, not numbers: save it with astype({suited})")
    return header


def _elements(stream: IO[bytes], number: int, dtype: Any) -> Any:
    """The next so many elements, as an array."""
    import numpy

    if number > _LONGEST_ROW:
        raise InputError(f"the array's rows have {number:,} elements, too many for a word")
    data = stream.read(number * dtype.itemsize)
    if len(data) < number * dtype.itemsize:
        raise InputError("the file ends before its array does")
    return numpy.frombuffer(data, dtype)


@contextmanager
def mapped_array(
    stream: IO[bytes], shape: tuple[int, ...], by_columns: bool, dtype: Any
) -> Iterator[Any]:
    """The array that follows its header, copied to disk so that it can be read in any order."""
    import numpy

    if not prod(shape):  # which cannot be mapped
        yield numpy.zeros(0, dtype)
        return
    with tempfile.TemporaryFile() as copy:
        for at in range(0, prod(shape), _COPIED):
            copy.write(_elements(stream, min(_COPIED, prod(shape) - at), dtype))
        copy.flush()
        yield numpy.memmap(copy, dtype, "r", shape=shape or 1, order="F" if by_columns else "C")


def _fortran_rows(stream: IO[bytes], shape: tuple[int, ...], dtype: Any) -> Iterator[Any]:
    """Each row of a Fortran array is spread over the whole file."""
    with mapped_array(stream, shape, True, dtype) as array:
        yield from (array[place] for place in product(*map(range, shape[:-1])))


def _whole(values: list[Any], where: str, advice: str) -> list[Token]:
    for place, value in enumerate(values, 1):
        if value % 1 != 0:
            raise Located(f"{where}, symbol {place}", f"{value} is not a whole number{advice}")
    return [int(value) for value in values]
