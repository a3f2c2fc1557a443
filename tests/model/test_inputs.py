"""The Python interface takes arrays wherever it takes lists, and names the cause of a slip."""

import gc
from contextlib import suppress

import numpy
import pytest

from rslist.boards import VirtualBoard
from rslist.hdl import Decoder, StreamDecoder, verilog
from rslist.model import (
    Code,
    Field,
    InputError,
    Parameters,
    SoftWord,
    decode,
    decode_classical,
    decode_frame,
    decode_interleaved,
    first_dependence,
    interpolate,
    join_frame,
    split_frame,
    standard_code,
)
from rslist.model.channels import (
    Curve,
    Point,
    error_curves,
    transmit,
    words_from_llrs,
    words_from_scores,
)
from rslist.model.inputs import boolean
from rslist.sim import open_engine

F = Field(256)
CODE = Code.cyclic(F, 8, 3)
PARAMS, SOFT = Parameters(CODE), Parameters(CODE, profile=(2, 5))
FRAMES = Parameters(CODE, interleave=2, variable_length=True)
MESSAGE = [200, 1, 255]
WORDS = [[0, *CODE.encode(MESSAGE)[1:]], CODE.encode([7, 8, 9])]
WORD, SURE = WORDS[0], [1, 2, 3, 4, 5, 6, 7, 8]


class FieldArray(numpy.ndarray):
    """As in galois, whose elements are arrays too, and whose arithmetic is not the integers'."""

    def __array_ufunc__(self, *arguments, **options):
        raise TypeError("this would be done in the field")

    def __getitem__(self, key):
        return numpy.asarray(super().__getitem__(key)).view(FieldArray)


KINDS = {
    "bytes": lambda values: numpy.array(values, numpy.uint8),
    "floats": lambda values: numpy.array(values, float),
    "masked": numpy.ma.array,
    "galois": lambda values: numpy.array(values, numpy.uint8).view(FieldArray),
    "2-D": numpy.atleast_2d,
    "a list of its elements": lambda values: list(numpy.array(values).view(FieldArray)),
}
USES = {
    "locators": lambda a: Code.generalized(F, 2, a(MESSAGE), a(MESSAGE)),
    "punctured": lambda a: CODE.punctured(a([1, 7])),
    "encode": lambda a: CODE.encode(a(MESSAGE)),
    "evaluate": lambda a: CODE.evaluate(a(MESSAGE)),
    "message": lambda a: CODE.message(a(WORD)),
    "profile": lambda a: Parameters(CODE, profile=a([2, 5])),
    "decode": lambda a: decode(PARAMS, a(WORD)),
    "short": lambda a: decode(Parameters(CODE, variable_length=True), a(WORD[1:])),
    "soft": lambda a: decode(SOFT, a(WORD), a(SURE)),
    "interpolate": lambda a: interpolate(PARAMS, a(WORD)).q,
    "classical": lambda a: decode_classical(CODE, a(WORD)),
    "interleaved": lambda a: decode_interleaved(CODE, a(WORDS)),
    "frame": lambda a: decode_frame(FRAMES, a(WORDS)),
    "join": lambda a: [int(symbol) for symbol in join_frame(a(WORDS))],
    "split": lambda a: [[*map(int, word)] for word in split_frame(a(WORD), 2)],
    "dependence": lambda a: first_dependence(F, a(WORDS)),
    "engine": lambda a: list(open_engine(PARAMS, "model").decode(a(WORDS))),
    "soft engine": lambda a: list(open_engine(SOFT, "model").decode(a(WORDS), a([SURE, SURE]))),
    "llrs": lambda a: words_from_llrs(CODE, a([WORD] * 8), positive=1),
    "scores": lambda a: words_from_scores(CODE, a(WORD * 256)),
    "transmit": lambda a: transmit(CODE, a(WORDS), "fsk", 5, 1)[0].tolist(),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("use", USES)
def test_arrays_give_what_lists_give(use, kind):
    # The repr would show any type but Python's own.
    assert repr(USES[use](KINDS[kind])) == repr(USES[use](list))


def test_a_masked_symbol_is_an_erasure_and_a_column_is_a_word():
    masked, erased = numpy.ma.masked_equal(WORDS, 0), [None, *WORD[1:]]
    assert decode(PARAMS, erased).matches[0].distance == 0
    for word in masked[0], list(masked[0]), masked[0].reshape(-1, 1):
        assert decode(PARAMS, word) == decode(PARAMS, erased)
    assert next(open_engine(PARAMS, "model").decode(masked)) == decode(PARAMS, erased)


def test_numbers_of_any_type():
    given = Code.cyclic(Field(256.0), numpy.uint8(8), 3.0, first_root=numpy.int8(1))
    assert given == CODE and type(given.k) is int
    assert Parameters(CODE, radius=4 / 2, lanes=numpy.int64(2)) == Parameters(
        CODE, radius=2, lanes=2
    )


def test_a_flag_is_true_or_false_and_nothing_else():
    for value in True, 1, 1.0, numpy.True_, numpy.uint8(1), numpy.array(True):
        assert boolean(value, "best") is True
    for value in False, 0, None, numpy.False_, numpy.int64(0):
        assert boolean(value, "best") is False
    for value in "no", "", "False", 2, -1, 0.5, numpy.nan, [], [True], numpy.ones(2), bool:
        with pytest.raises(InputError, match=r"best is .*, not True or False"):
            boolean(value, "best")


@pytest.mark.parametrize(
    "slip, cause",
    [
        (
            lambda: decode(CODE, WORD),
            r"must be a Parameters, such as Parameters\(code\), not a Code",
        ),
        (lambda: Code.cyclic(256, 26, 9), r"must be a Field, such as Field\(256\), not 256"),
        (lambda: verilog(WORD), "the decoder must be a Parameters"),
        (lambda: Parameters("jt65"), "such as standard_code"),
        (lambda: decode_classical(PARAMS, WORD), "such as params.code"),
        (lambda: decode(PARAMS, numpy.array(WORDS)), "one row, not 2 of them"),
        (lambda: decode(PARAMS, "1 2 3 4 "), "a list or an array, not '1 2 3 4 '"),
        (lambda: decode(PARAMS, [numpy.nan, *WORD[1:]]), "symbol 1 is nan"),
        (lambda: list(open_engine(PARAMS, "model").decode(WORD)), r"for one word, pass \[word\]"),
        (lambda: Parameters(CODE, radius=2.5), "radius is 2.5, not a whole number"),
        (lambda: interpolate(PARAMS, WORD, adapted="no"), "adapted is 'no', not True or False"),
        (lambda: decode_interleaved(CODE, WORDS, -1), "radius -1 is negative"),
        (lambda: CODE.punctured(numpy.arange(8) > 5), "not a mask"),
        (lambda: CODE.punctured([0]).message([None, *WORD[2:]]), "an erasure hides"),
        (lambda: Code(Field(4), 1, (1, 2), (1, 1), basis=(3, 3)), "independent symbols"),
        (lambda: transmit(CODE, WORD, "fsk", 3, seed=-1), "the seed is -1"),
        (lambda: error_curves(SOFT, "fsk", [3], 1, engine="rtl"), "function, not 'rtl'"),
    ],
)
def test_slips_are_named(slip, cause):
    with pytest.raises(InputError, match=cause):
        slip()


def first_result(params, words, reliabilities):
    return next(open_engine(params, "model").decode(words, reliabilities))


CALLS = [
    (Field, {"order": 256, "poly": 0x11D}),
    (standard_code, {"name": "qr", "n": 9, "k": 3}),
    (Code.generalized, {"field": F, "k": 1, "locators": [1, 2], "multipliers": [1, 2]}),
    (
        Code.cyclic,
        {"field": F, "n": 9, "k": 3, "first_root": 0, "root_step": 1, "generator": 2}
        | {"order": "low-first", "padding": "middle"},
    ),
    (
        Code,
        {
            "field": F,
            "k": 1,
            "locators": (1, 2),
            "multipliers": (1, 2),
            "roots": None,
            "basis": None,
        },
    ),
    (CODE.encode, {"message": MESSAGE}),
    (CODE.message, {"codeword": WORD}),
    (CODE.shortened, {"n": 7}),
    (CODE.punctured, {"positions": [1]}),
    (Parameters, {"code": CODE, "radius": 2, "multiplicity": 1, "lanes": 1, "cores": 1}),
    (Parameters, {"code": CODE, "interleave": 2, "scan": "diagonals"}),
    (Parameters, {"code": CODE, "profile": (2, 5), "trials": 2}),
    (SoftWord, {"symbols": WORD, "reliabilities": SURE}),
    (decode, {"params": SOFT, "word": WORD, "reliabilities": SURE}),
    (interpolate, {"params": PARAMS, "word": WORD}),
    (decode_classical, {"code": CODE, "word": WORD}),
    (decode_interleaved, {"code": CODE, "words": WORDS, "radius": 1}),
    (decode_frame, {"params": FRAMES, "words": WORDS}),
    (join_frame, {"words": WORDS}),
    (split_frame, {"frame": WORD, "depth": 2}),
    (first_dependence, {"field": F, "matrix": WORDS}),
    (first_result, {"params": SOFT, "words": WORDS, "reliabilities": [SURE, SURE]}),
    (open_engine, {"params": PARAMS, "name": "model"}),
    (words_from_llrs, {"code": CODE, "llrs": WORD * 8, "length": 8, "positive": 1}),
    (words_from_scores, {"code": CODE, "scores": WORD * 256, "length": 8}),
    (transmit, {"code": CODE, "codewords": WORD, "channel": "fsk", "snr": 3, "seed": 1}),
    (
        error_curves,
        {"params": SOFT, "channel": "fsk", "snrs": [3], "words": 1}
        | {"radius": 2, "seed": 1, "engine": None, "progress": max},
    ),
    (Curve("hard", "", None, [Point(1, 9, 5), Point(2, 9, 1)]).snr_at, {"rate": 0.3}),
]
WRONG = [object(), "text", {1: 2}, 2.5j, numpy.zeros((2, 2, 2)), [[1], [1, [2]]], numpy.array(0.5)]


@pytest.mark.parametrize("function, arguments", CALLS, ids=lambda f: getattr(f, "__name__", ""))
def test_any_wrong_argument_is_an_input_error(function, arguments):
    function(**arguments)
    for name in arguments:
        with pytest.raises(InputError):
            function(**arguments | {name: object()})
        for value in *WRONG, None, 7, CODE, PARAMS, F:
            with suppress(InputError):
                function(**arguments | {name: value})


@pytest.mark.parametrize("function", [Decoder, StreamDecoder, verilog, open_engine, VirtualBoard])
@pytest.mark.filterwarnings("ignore:.* created but never used")
def test_hardware_needs_parameters(function):
    with pytest.raises(InputError, match="must be a Parameters"):
        function(CODE)
    gc.collect()  # so that Amaranth's warning about a half-made component falls in this test
