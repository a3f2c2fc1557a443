"""What every reader is told, and what it gives."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from ...model.algebra.field import Field, symbol_bytes
from ...model.errors import InputError

#: A symbol as it is written; or its value, where the form leaves no doubt about that.
Token = str | int

#: The values of --soft-input: those with a number for each bit, and all.
BIT_INPUTS = ("llr", "bits")
SOFT_INPUTS = (*BIT_INPUTS, "scores", "pairs")
#: The formats of raw soft numbers, and the bytes of one.
NUMBER_BYTES = {"f32": 4, "i8": 1}
RAW_FORMATS = ("bin", *NUMBER_BYTES)


@dataclass(frozen=True)
class Wanted:
    """What a file should hold, and what its flags say of it."""

    field: Field
    #: The lengths that a word may have, rising. With none, the first word sets its own.
    lengths: Sequence[int]
    #: "word" or "message".
    what: str = "word"
    #: The words in each row of the file, interleaved.
    depth: int = 1
    #: Whether the whole file is there already, so that a word can wait for later lines to confirm
    #: it. A pipe that is still being written is not.
    complete: bool = False
    #: Whether the command reads to the file's end, and not just its first words.
    to_end: bool = False
    #: --format: "text", "hex", a raw one, or None for text that must not look like hex.
    form: str | None = None
    # The others are the flags of the same names. An empty marker is --marker none.
    header: str | None = None
    index: str | None = None
    leading_zeros: str | None = None
    signed: bool = False
    wrap: bool = False
    columns: Sequence[int] | None = None
    transpose: bool = False
    array: str | None = None
    marker: bytes | None = None
    randomizer: str | None = None
    soft_input: str | None = None

    @cached_property
    def row_lengths(self) -> list[int]:
        """The lengths that a row may have: a frame's, or that of one message on its own line."""
        lone = self.depth > 1 and self.what == "message" and len(self.lengths) == 1
        return [*self.lengths] * lone + [self.depth * length for length in self.lengths]

    @property
    def row(self) -> str:
        """What a row is called."""
        if self.depth == 1:
            return self.what
        return "frame" if self.what == "word" else "frame of messages"

    @property
    def numbers_per_symbol(self) -> int:
        """How many numbers the file has for each symbol."""
        widths = {None: 1, "pairs": 2, "scores": self.field.order}
        return widths.get(self.soft_input, self.field.bits)

    @property
    def raw_sizes(self) -> list[int]:
        """The bytes that a word or frame may have in a raw file."""
        size = NUMBER_BYTES.get(self.form or "", symbol_bytes(self.field))
        return [size * self.numbers_per_symbol * self.depth * length for length in self.lengths]

    def soft_advice(self, shape: Sequence[int]) -> str:
        """The --soft-input that would read rows of this shape, which hold no words; or nothing."""
        lengths, field = self.row_lengths, self.field
        if self.what != "word" or not shape:
            return ""
        for width, each, kind in (
            (field.order, "each field element", "scores"),
            (field.bits * (field.characteristic == 2), "each bit", "llr or bits"),
            (2, "a symbol and one for its reliability", "pairs"),
        ):
            has_symbol_rows = shape[-1] == width and any(size in lengths for size in shape[-2:-1])
            if width > 1 and (has_symbol_rows or (shape[-1] / width in lengths and width > 2)):
                return f"if there is a number for {each}, use --soft-input {kind}"
        return ""

    @property
    def hex_widths(self) -> tuple[int, int]:
        """The hex digits of a symbol: in whole bytes, and just enough."""
        return 2 * symbol_bytes(self.field), (self.field.bits + 3) // 4


#: For a file that has fractions, or negative numbers, where symbols should be.
SOFT_ADVICE = "for a demodulator's soft numbers use --soft-input llr, bits, scores or pairs"

#: For a file that is not text.
RAW_ADVICE = (
    "for raw symbols use --format bin, and for soft numbers --soft-input with --format f32 or i8"
)


class End(Enum):
    """What the end of a run says about the row that it is in."""

    #: The row ends: a line's end, or a bracket.
    ROW = auto()
    #: The row ends if it is long enough, and else goes on: a line's end within brackets.
    OPEN = auto()
    #: The row goes on in the next run.
    MORE = auto()
    #: Nothing: the symbols flow on, and are cut into rows by their count alone.
    FLOW = auto()
    #: The row ends, and may be one word even in a file of frames.
    WORD = auto()
    #: The run is a line with no symbol, which in a column may be an empty cell. Its token, if it
    #: has one, is a comment such as #WERT! that may be a spreadsheet's error cell.
    BLANK = auto()


class Run(NamedTuple):
    """Tokens that stand together."""

    #: The place to name in a message, such as "line 3".
    where: str
    tokens: Sequence[Token]
    end: End
    #: Whether later runs may yet show its words to be wrong. They are then held back until a run
    #: without `hold`, or the file's end.
    hold: bool = False
    #: Whether this is a language in which a leading zero means octal.
    octal: bool = False
    #: Whether the symbols were declared as signed bytes.
    signed: bool = False
    #: The line of each token, where they are not on one: in a column that was transposed.
    lines: Sequence[str] = ()


class Row(NamedTuple):
    """The symbols of one word, or of a frame of `depth` words."""

    where: str
    symbols: list[int | None]
    depth: int


class Reader:
    """One form of text. Each line goes to the first reader that claims it."""

    #: What `rslist read` calls the form.
    form = ""

    def __init__(self, wanted: Wanted) -> None:
        self.wanted = wanted

    def claims(self, line: str) -> bool:
        raise NotImplementedError

    def read(self, line: str, where: str) -> Iterator[Run]:
        """The runs of a line that it claimed. An InputError need not say where it is."""
        raise NotImplementedError

    def finish(self, where: str) -> Iterator[Run]:
        """The runs that it still has when the file ends."""
        return iter(())


class Located(InputError):
    """An error that says where it is. The words before it are sound, and are still written."""

    def __init__(self, where: str, message: object) -> None:
        super().__init__(f"{where}: {message}")


class Shifted(Located):
    """An error that puts the words that are held back in doubt. They are never written."""


def spell(lengths: Sequence[int]) -> str:
    """Such as "204", "17 to 204", or "165 to 1275, in steps of 5"."""
    if len(lengths) <= 2:
        return " or ".join(map(str, lengths))
    step = lengths[1] - lengths[0]
    return f"{lengths[0]} to {lengths[-1]}" + f", in steps of {step}" * (step > 1)


def raw_symbols(data: bytes, field: Field) -> list[int]:
    """One byte each, or in a larger field two, the low one first."""
    size = symbol_bytes(field)
    if size == 1:
        return list(data)
    if len(data) % size:
        raise InputError(f"{len(data)} bytes, where each symbol of {field} has {size}")
    return [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]
