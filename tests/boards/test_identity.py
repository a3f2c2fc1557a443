"""What a bitstream tells of itself is enough to rebuild its parameters."""

from random import Random

import pytest

from rslist.boards.link.identity import DECISIVE, Identity
from rslist.model import Code, Field, Parameters, standard_code
from rslist.model.kinds.random_designs import random_design

CYCLIC = Code.cyclic(Field(16), 12, 4)


def told(params, buffer_bytes=510):
    payload = bytes(Identity.of(params, 10**8, buffer_bytes))
    assert len(payload) <= buffer_bytes
    return Identity.from_bytes(payload)


@pytest.mark.parametrize(
    "params",
    [
        Parameters(standard_code("jt65"), radius=33, cores=3, lanes=20),
        Parameters(standard_code("ccsds-dual"), radius=16),
        Parameters(standard_code("pdf417", 20, 12), scan="columns"),
        Parameters(Code.cyclic(Field(256, 0x11B), 20, 10, generator=3, first_root=0)),
        Parameters(Code.cyclic(Field(16), 12, 4, padding="middle", order="low-first")),
        Parameters(CYCLIC.punctured([1, 10])),
        Parameters(CYCLIC, profile=(2, 0, 4), trials=300),
        Parameters(CYCLIC, interleave=3, variable_length=True),
        Parameters(Code.cyclic(Field(16), 5, 5)),
        Parameters(CYCLIC.shortened(10)),
        Parameters(Code.generalized(Field(17), 3, range(17), [2] * 16 + [3])),
    ],
    ids=str,
)
def test_the_parameters_come_back(params):
    board = told(params)
    assert board.parameters(board.code()) == params


def test_random_decoders_come_back_with_the_same_codewords_and_messages():
    """A new kind or flag fails here until the hello tells it, and the host compares it."""
    rng = Random(0)
    for _ in range(60):
        params = random_design(rng).replace(best=False, message_only=False)  # the host's business
        board, code = told(params), params.code
        message = [rng.randrange(code.field.order) for _ in range(code.k)]
        assert board.code().encode(message) == code.encode(message)
        assert board.parameters(code) == params
        assert set(params.kind.arguments) <= {*DECISIVE, "symbols"}  # which the converter hides


def test_a_code_that_is_too_long_to_tell_is_still_recognised():
    locators = Random(0).sample(range(64), 60)
    code = Code.generalized(Field(64), 50, locators)
    board = told(Parameters(code, radius=5), buffer_bytes=62)
    assert board.code() is None and board.has_code(code)
    assert not board.has_code(Code.generalized(Field(64), 50, locators[::-1]))


@pytest.mark.parametrize("payload", [b"\x7f\x01", b"\x03", b"\x0d\x05\x01"])
def test_an_unknown_fact_or_a_short_one_is_not_guessed_at(payload):
    with pytest.raises(ValueError):
        Identity.from_bytes(payload)


@pytest.mark.parametrize(
    "name, decoder, payload",
    [
        ("jt65", {"radius": 33}, "00fe03020103400443053f060c0703090111211202"),
        ("dvb", {"variable_length": True}, "00fe0301020201038002049d0205cc0106bc01070011081601"),
        ("ccsds", {"interleave": 5}, "00fe030102020103800204870305ff0106df010770080b111a1505"),
        ("jt65", {"profile": (6, 11, 24)}, "00fe03020103400443053f060c070309011303060b18"),
    ],
)
def test_a_released_hello_of_version_2_is_still_understood(name, decoder, payload):
    board = Identity.from_bytes(bytes.fromhex(payload))
    assert board.parameters(board.code()) == Parameters(standard_code(name), **decoder)
