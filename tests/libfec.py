"""Phil Karn's libfec, as an independent encoder and decoder."""

import ctypes
import ctypes.util
import os
from functools import cache

import pytest

LIBRARY = ctypes.util.find_library("fec")
needs_libfec = pytest.mark.skipif(not LIBRARY and not os.environ.get("CI"), reason="no libfec")
_SUFFIXES = {"ccsds": "rs_8", "ccsds-dual": "rs_ccsds"}


def libfec_codeword(name, n, rng):
    message, parity = rng.randbytes(n - 32), ctypes.create_string_buffer(32)
    getattr(ctypes.CDLL(LIBRARY), f"encode_{_SUFFIXES[name]}")(message, parity, 255 - n)
    return list(message + parity.raw)


def libfec_decode(name, word):
    """The codeword, or None. A short word is padded here: libfec counts erasures from the pad."""
    pad = 255 - len(word)
    block = ctypes.create_string_buffer(bytes(pad) + bytes(symbol or 0 for symbol in word), 255)
    erased = [pad + j for j, symbol in enumerate(word) if symbol is None]
    decode = getattr(ctypes.CDLL(LIBRARY), f"decode_{_SUFFIXES[name]}")
    failed = decode(block, (ctypes.c_int * 32)(*erased), len(erased), 0) < 0
    return None if failed or any(block.raw[:pad]) else list(block.raw[pad:])


def libfec_codeword_239(name, n, rng):
    """Its general encoder with CCSDS's constants for E = 8, and its table for the dual basis."""
    library, message = ctypes.CDLL(LIBRARY), rng.randbytes(n - 16)
    library.init_rs_char.restype = ctypes.c_void_p
    codec = ctypes.c_void_p(library.init_rs_char(8, 0x187, 120, 11, 16, 255 - n))
    library.encode_rs_char(codec, message, parity := ctypes.create_string_buffer(16))
    library.free_rs_char(codec)
    dual = bytes((ctypes.c_ubyte * 256).in_dll(library, "Taltab"))
    return list((message + parity.raw).translate(dual if name == "ccsds-dual" else None))


#: The bits of a symbol, the field's polynomial, n and k, from the standards. The first root is 0.
LINK_CODES = {
    "g709": (8, 0x11D, 255, 239),
    "kp4": (10, 0x409, 544, 514),
    "kr4": (10, 0x409, 528, 514),
}


@cache
def _link_codec(name):
    (bits, poly, n, k), library = LINK_CODES[name], ctypes.CDLL(LIBRARY)
    library.init_rs_int.restype = ctypes.c_void_p
    return library, ctypes.c_void_p(library.init_rs_int(bits, poly, 0, 1, n - k, 2**bits - 1 - n))


def libfec_link_codeword(name, rng):
    (bits, _, n, k), (library, codec) = LINK_CODES[name], _link_codec(name)
    message, parity = [rng.getrandbits(bits) for _ in range(k)], (ctypes.c_int * (n - k))()
    library.encode_rs_int(codec, (ctypes.c_int * k)(*message), parity)
    return [*message, *parity]


def libfec_link_decode(name, word):
    """The codeword, or None. It says nothing of an error in the pad, so it is checked again."""
    (library, codec), block = _link_codec(name), (ctypes.c_int * len(word))(*word)
    library.decode_rs_int(codec, block, None, 0)
    decoded = list(block)
    return decoded if library.decode_rs_int(codec, block, None, 0) == 0 else None
