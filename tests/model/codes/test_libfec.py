"""CCSDS in both bases, and the codes of Ethernet and OTN, against libfec."""

from random import Random

import pytest

from libfec import (
    LINK_CODES,
    libfec_codeword,
    libfec_codeword_239,
    libfec_link_codeword,
    needs_libfec,
)
from rslist.model import Parameters, decode, standard_code
from rslist.model.codes.sample_words import corrupt
from rslist.sim import open_engine
from support import needs_compiler

pytestmark = needs_libfec


@pytest.mark.parametrize("name", ["ccsds", "ccsds-dual"])
@pytest.mark.parametrize("n", [255, 40])
def test_the_model(name, n):
    code, rng = standard_code(name, n), Random(n)
    codeword, params = libfec_codeword(name, n, rng), Parameters(code, multiplicity=1)
    assert code.encode(codeword[: code.k]) == codeword
    (match,) = decode(params, corrupt(code, codeword, params.radius, rng)).matches
    assert (match.codeword, match.message) == (codeword, codeword[: code.k])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["ccsds", "ccsds-dual"])
@pytest.mark.parametrize("n", [255, 40])
def test_the_code_that_corrects_eight(name, n):
    code, codeword = standard_code(name, n, n - 16), libfec_codeword_239(name, n, Random(n))
    assert code.encode(codeword[: code.k]) == codeword
    # The standard chose its first root to make the generator polynomial its own mirror image.
    assert code.generator_polynomial == code.generator_polynomial[::-1]


@pytest.mark.parametrize("name", LINK_CODES)
def test_ethernet_and_otn(name):
    code, codeword = standard_code(name), libfec_link_codeword(name, Random(1))
    assert code.encode(codeword[: code.k]) == codeword
    word = corrupt(code, codeword, code.classical_radius, Random(2))
    assert decode(Parameters(code), word).matches[0].codeword == codeword


@needs_compiler
def test_the_list_decoder_in_the_dual_basis():
    code, rng = standard_code("ccsds-dual"), Random(1)
    codewords = [libfec_codeword("ccsds-dual", 255, rng) for _ in range(4)]
    words = [corrupt(code, codeword, 16, rng) for codeword in codewords[:3]]
    words.append([None] * 32 + codewords[3][32:])
    with open_engine(Parameters(code, lanes=8, scan="columns")) as engine:
        assert [result.matches[0].codeword for result in engine.decode(words)] == codewords
