"""Each standard against a program that implements it, or a vector that was published for it.

QR and JT65 are in test_code.py, and CCSDS and KR4 in test_libfec.py.
"""

from random import Random

import aztec_code_generator as aztec
import pytest
from pdf417gen.encoding import encode_high

from rslist.model import Field, InputError, decode_classical, standard_code
from rslist.model.codes.sample_words import corrupt


def check(name, message, parity, *, parity_first=False):
    message, parity = list(message), list(parity)
    codeword = parity + message if parity_first else message + parity
    code = standard_code(name, len(codeword), len(message))
    assert code.encode(message) == codeword
    errors = min(code.classical_radius, 8)
    assert decode_classical(code, corrupt(code, codeword, errors, Random(1))) == codeword


@pytest.mark.parametrize(
    "name, message, parity",
    [
        # The standards' own examples, as zint's backend/tests/test_reedsol.c quotes them:
        # ISO/IEC 16022 annex O, ISO/IEC 24778 section G.4, and MaxiCode's annex H.
        ("datamatrix", [142, 164, 186], [114, 25, 5, 88, 102]),
        ("aztec-mode", [0, 9], [12, 2, 3, 1, 9]),
        ("aztec-6", [9, 50, 1, 41, 47, 2, 39, 37, 1, 27], [38, 50, 8, 16, 10, 20, 40]),
        ("maxicode", [4, 13, 63, 1, 24, 9, 59, 3, 15, 4], [50, 2, 42, 51, 53, 34, 22, 20, 5, 16]),
        # From ZXing's ReedSolomonTestCase.
        ("aztec-mode", [2, 8, 8, 7], [14, 12, 10, 9, 6, 8]),
    ],
)
def test_published_barcodes(name, message, parity):
    check(name, message, parity)


@pytest.mark.parametrize(
    "k, row",
    [
        (12, "62 44 03 25 14 16 27 03 53 04 36 47"),
        (16, "51 45 67 15 64 67 52 12"),
        (20, "74 37 34 06 02 07 44 64 26 14 26 44 54 13 77 05"),
    ],
)
def test_p25(k, row):
    """The first rows of its generator matrices, in octal, as kchmck/p25.rs has them."""
    check("p25", [1] + [0] * (k - 1), [int(symbol, 8) for symbol in row.split()])


def test_dvb_and_g709():
    """Ahmet Inan's vector for DVB's mother code, G.709's, in aicodix/code's rs_encoder_test.cc.

    Its message is 1, 2, .., 239. A codeword less 51 leading zeros is one of the (204,188) code.
    """
    field = standard_code("dvb").field
    parity = [1, 126, 147, 48, 155, 224, 3, 157, 29, 226, 40, 114, 61, 30, 244, 75]
    check("g709", range(1, 240), parity)
    rest, generator = [*range(1, 240), *parity], standard_code("dvb").encode([0] * 187 + [1])[187:]
    for place in range(239):
        if place == 51:
            check("dvb", rest[51:239], rest[239:])
        rest[place:] = field.add_scaled(rest[place:], rest[place], generator)
    assert not any(rest)


@pytest.mark.parametrize(
    "k, parity",
    [
        (16, "f6e5bd12916edfb18cb2c55996a93f9b4db2be376ff1385ea1f5a657e0bb"),
        (24, "29b91c3aafa85ffdfd9c8aad94e94ad31450263bdca09d78ba0a434d26d0c632"),
        (
            32,
            "0798b360b5f861d00b1b4d6d0ce29be52c7c776440ef80bcd944b8007369a6d600070da045d2023bdff3bf"
            "7a390e9036019555aef9825e6ffca2",
        ),
    ],
)
def test_hqc(k, parity):
    """What PQClean's reed_solomon_encode wrote, in the pqcrypto 0.3.4 wheel."""
    check("hqc", range(1, k + 1), bytes.fromhex(parity), parity_first=True)


@pytest.mark.parametrize(
    "k, parity",
    [
        (32, "144cdc9351346b1ae5aeb276c8c51c0e"),
        (32, "7544e3f79da039dbc3238966d11ea21c00e453d85b5289a1a52a0b32caed78e0"),
        (
            64,
            "0432fb18dcf9a923f0b96038fd0d27a58314a6da4e3705e8a114920b63c8279a"
            "c4258e42f8865f10ad76ecc82a0cf6bc2627075f129fd7318e63fb0c8c879ccf",
        ),
    ],
)
def test_fx25(k, parity):
    """Demodulated from Dire Wolf 1.6: `gen_packets -X 16`, 32 and 64 on "N0CALL>TEST:hi"."""
    frame = bytes.fromhex("7ea88aa6a84040e09c6086829898e103e0d1d234a5fd").ljust(k, b"\xfc")
    check("FX.25", frame, bytes.fromhex(parity))


def test_kp4():
    """The generator polynomial of IEEE 802.3bj, below its x^30, is the parity of the message 1."""
    generator = [575, 552, 187, 230, 552, 1, 108, 565, 282, 249, 593, 132, 94, 720, 495]
    generator += [385, 942, 503, 883, 361, 788, 610, 193, 392, 127, 185, 158, 128, 834, 523]
    check("kp4", [0] * 513 + [1], generator)


def test_dab_plus():
    """A superframe of two interleaved words, as DABlin 1.14 restored it from ten errors."""
    parity = bytes.fromhex("59e90906d2401885c9926015673bb5e65b7cb80e")
    for word in 0, 1:
        check("DAB+", range(word, 220, 2), parity[word::2])


@pytest.mark.parametrize(
    "name, size, compact",
    [
        ("aztec-6", 19, True),
        ("aztec-8", 27, True),
        ("aztec-10", 53, False),
        ("aztec-12", 113, False),
    ],
)
def test_aztec_against_a_generator(name, size, compact, monkeypatch):
    blocks, encode = [], aztec.reed_solomon

    def spy(symbols, k, *others):
        encode(symbols, k, *others)
        blocks.append((symbols[:k], symbols[k:]))

    monkeypatch.setattr(aztec, "reed_solomon", spy)
    config = aztec.configs[size, compact]
    letters = (config.codewords - 12) * config.cw_bits // 5
    aztec.AztecCode("".join(Random(1).choices("HIJKLMNOP", k=letters * 9 // 10)), size, compact)
    data, mode = sorted(blocks, key=lambda block: -len(block[0]))
    check(name, *data)
    check("aztec-mode", *mode)


@pytest.mark.parametrize("level", [0, 2, 4])
def test_pdf417_against_a_generator(level):
    codeword = encode_high(b"Reed and Solomon, 1960", 4, level)
    check("pdf417", codeword[: codeword[0]], codeword[codeword[0] :])


@pytest.mark.parametrize(
    "typed, name",
    [
        ("JT65", "jt65"),
        (" jt-65 ", "jt65"),
        ("CCSDS_Dual", "ccsds-dual"),
        ("DVB-T", "dvb"),
        ("dabplus", "dab+"),
    ],
)
def test_names_as_people_type_them(typed, name):
    assert standard_code(typed) == standard_code(name)


@pytest.mark.parametrize(
    "arguments, advice",
    [
        (("Aztec", 40, 20), "aztec-6 for 1 or 2"),
        (("dab",), "did you mean"),
        (("fx25", 50, 34), "--n 48 --k 32"),
        (("ccsds", None, 231), "n - k = 32 or 16"),
    ],
)
def test_what_is_no_standard(arguments, advice):
    with pytest.raises(InputError, match=advice):
        standard_code(*arguments)


@pytest.mark.parametrize("order", ["256", "2^8", "2**8", "GF(256)", "gf(2^8)", "GF256", "0x100"])
@pytest.mark.parametrize("poly", ["0x12d", "301", "x^8 + x^5 + x^3 + x^2 + 1", "D^8+D^5+D^3+D^2+1"])
def test_fields_as_people_type_them(order, poly):
    assert Field(order, poly) == Field(256, 0x12D)


def test_other_fields_as_typed():
    assert Field("2^8+1") == Field(257)
    assert Field("3^2", "x^2+2x+2") == Field(9, 17)
    for order in str(2**127 - 1), "2^127-1", "9" * 5000, 2**20000:
        with pytest.raises(InputError, match="too large"):
            Field(order)
