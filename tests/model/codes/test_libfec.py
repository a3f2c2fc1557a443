"""CCSDS in both bases, against libfec."""

import ctypes
import ctypes.util
import os
from random import Random

import pytest

from rslist.model import Parameters, decode, standard_code
from rslist.model.codes.channel import corrupt
from rslist.sim import open_engine
from support import needs_compiler

LIBRARY = ctypes.util.find_library("fec")
pytestmark = pytest.mark.skipif(not LIBRARY and not os.environ.get("CI"), reason="no libfec")


def libfec_codeword(function, n, rng):
    message, parity = rng.randbytes(n - 32), ctypes.create_string_buffer(32)
    getattr(ctypes.CDLL(LIBRARY), function)(message, parity, 255 - n)
    return list(message + parity.raw)


@pytest.mark.parametrize(
    "name, function", [("ccsds", "encode_rs_8"), ("ccsds-dual", "encode_rs_ccsds")]
)
@pytest.mark.parametrize("n", [255, 40])
def test_the_model(name, function, n):
    code, rng = standard_code(name, n), Random(n)
    codeword, params = libfec_codeword(function, n, rng), Parameters(code, multiplicity=1)
    assert code.encode(codeword[: code.k]) == codeword
    (match,) = decode(params, corrupt(code, codeword, params.radius, rng)).matches
    assert (match.codeword, match.message) == (codeword, codeword[: code.k])


@needs_compiler
def test_the_hardware_in_the_dual_basis():
    code, rng = standard_code("ccsds-dual"), Random(1)
    codewords = [libfec_codeword("encode_rs_ccsds", 255, rng) for _ in range(4)]
    words = [corrupt(code, codeword, 16, rng) for codeword in codewords[:3]]
    words.append([None] * 32 + codewords[3][32:])
    with open_engine(Parameters(code, lanes=8)) as engine:
        assert [result.matches[0].codeword for result in engine.decode(words)] == codewords
