"""Phil Karn's libfec, as an independent CCSDS encoder and decoder."""

import ctypes
import ctypes.util
import os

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
