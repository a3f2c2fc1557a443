"""The reference configurations, which the benchmark and the soak run."""

from ..algebra.field import Field
from ..codes.catalogue import standard_code
from ..codes.code import Code
from .parameters import Parameters


def paper_code() -> Code:
    """The (16,4) code over GF(17) of the paper's examples."""
    return Code.generalized(Field(17), 4, range(1, 17))


def reference_configurations() -> dict[str, Parameters]:
    return {
        "gf17-r8": Parameters(paper_code(), radius=8),
        "qr-r10": Parameters(standard_code("qr", 26, 9), radius=10),
        "jt65-r30": Parameters(standard_code("jt65"), radius=30),
        "jt65-r33": Parameters(standard_code("jt65"), radius=33),
        "gf256-r107": Parameters(Code.cyclic(Field(256), 255, 63), radius=107),
    }


def classical_configurations() -> dict[str, Parameters]:
    """Those of the key-equation decoder."""
    return {
        "dvb": Parameters(standard_code("dvb")),
        "ccsds-i5": Parameters(standard_code("ccsds"), interleave=5),
        "g709-p16": Parameters(standard_code("g709"), symbols=16, no_erasures=True),
        "kp4-p16": Parameters(standard_code("kp4"), symbols=16, no_erasures=True),
    }
