"""The Reed-Solomon conventions of published standards."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches

from ..algebra.field import Field
from ..errors import InputError
from ..inputs import optional_integer
from .code import Code


@dataclass(frozen=True)
class Standard:
    """One standard's conventions. Those with no comment are as `Code.cyclic` takes them."""

    #: q, the size of the field.
    field: int
    #: The field's modulus; None for a prime field.
    poly: int | None
    #: None where, as in CCSDS, the roots are symmetric about a^(127.5 * root_step). The first
    #: is then 128 - (n-k)/2.
    first_root: int | None
    order: str = "high-first"
    root_step: int = 1
    #: The (n, k) that the standard fixes. Empty where each block has its own.
    sizes: tuple[tuple[int, int], ...] = ()
    #: Whether the sizes may be shortened, keeping n-k. The first size is then the default.
    shortens: bool = False
    #: Whether symbols are written in CCSDS's dual basis.
    dual_basis: bool = False
    padding: str = "front"


_CCSDS = Standard(256, 0x187, None, root_step=11, sizes=((255, 223), (255, 239)), shortens=True)
#: For each number of parity symbols, FX.25's message lengths.
_FX25_MESSAGES = {16: (239, 128, 64, 32), 32: (223, 128, 64, 32), 64: (191, 128, 64)}
_FX25_SIZES = tuple((k + parity, k) for parity, lengths in _FX25_MESSAGES.items() for k in lengths)

#: By the name that `--code` takes.
STANDARDS = {
    "jt65": Standard(64, 0x43, 3, "low-first", sizes=((63, 12),)),
    "qr": Standard(256, 0x11D, 0),
    "datamatrix": Standard(256, 0x12D, 1),
    "aztec-mode": Standard(16, 0x13, 1, sizes=((7, 2), (10, 4))),
    "aztec-6": Standard(64, 0x43, 1),
    "aztec-8": Standard(256, 0x12D, 1),
    "aztec-10": Standard(1024, 0x409, 1),
    "aztec-12": Standard(4096, 0x1069, 1),
    "maxicode": Standard(64, 0x43, 1),
    "p25": Standard(64, 0x43, 1),
    "pdf417": Standard(929, None, 1),
    "hqc": Standard(256, 0x11D, 1, "low-first", sizes=((46, 16), (56, 24), (90, 32))),
    "dvb": Standard(256, 0x11D, 0, sizes=((204, 188),)),
    "dab+": Standard(256, 0x11D, 0, sizes=((120, 110),)),
    "fx25": Standard(256, 0x11D, 1, sizes=_FX25_SIZES, padding="middle"),
    "ccsds": _CCSDS,
    "ccsds-dual": replace(_CCSDS, dual_basis=True),
    "kp4": Standard(1024, 0x409, 0, sizes=((544, 514),)),
    "kr4": Standard(1024, 0x409, 0, sizes=((528, 514),)),
    "g709": Standard(256, 0x11D, 0, sizes=((255, 239),)),
}
_OTHER_NAMES = {"qr-code": "qr", "aztec-param": "aztec-mode", "apco-25": "p25", "otn": "g709"}
_OTHER_NAMES |= {f"aztec-data-{bits}": f"aztec-{bits}" for bits in (6, 8, 10, 12)}
_OTHER_NAMES |= {f"dvb-{medium}": "dvb" for medium in "cst"}


def standard_code(name: str, n: int | None = None, k: int | None = None) -> Code:
    """The code of a standard. Give n and k where it has several block sizes.

    Args:
        name: A name that `--code` takes, such as "jt65", "qr" or "ccsds". Case, spaces and
            punctuation do not matter.
        n: The number of symbols in a codeword.
        k: The number of symbols in a message.

    >>> standard_code("qr", 26, 9)
    (26,9) over GF(256)
    """
    name = _known_name(name)
    standard = STANDARDS[name]
    n, k = _size(name, standard, optional_integer(n, "n"), optional_integer(k, "k"))
    field = Field(standard.field, standard.poly)
    code = Code.cyclic(
        field,
        n,
        k,
        first_root=128 - (n - k) // 2 if standard.first_root is None else standard.first_root,
        root_step=standard.root_step,
        order=standard.order,
        padding=standard.padding,
    )
    return replace(code, basis=_dual_basis(field)) if standard.dual_basis else code


def _known_name(typed: str) -> str:
    """The key in STANDARDS that a typed name means, or an error that suggests the nearest."""

    def bare(name: str) -> str:
        return re.sub(r"[\W_]", "", name.lower().replace("+", "plus"))

    names = {bare(other): name for other, name in _OTHER_NAMES.items()}
    names |= {bare(name): name for name in STANDARDS}
    key = bare(typed) if isinstance(typed, str) else ""
    if key in names:
        return names[key]
    if key in ("aztec", "aztecdata"):
        raise InputError(
            "Aztec's field depends on the symbol's layers: use aztec-6 for 1 or 2, aztec-8 up to "
            "8, aztec-10 up to 22, aztec-12 up to 32, or aztec-mode for the mode message"
        )
    close = get_close_matches(key, names, n=1)
    hint = f"did you mean {names[close[0]]}? " if close else ""
    raise InputError(f"unknown code {typed!r}: {hint}The codes are {', '.join(STANDARDS)}")


def _size(name: str, standard: Standard, n: int | None, k: int | None) -> tuple[int, int]:
    """The (n, k) of a standard, where the caller may have given either, both or neither."""
    if not standard.sizes:
        if n is None or k is None:
            raise InputError(f"{name} has many block sizes: give --n and --k")
        return n, k
    fitting = [size for size in standard.sizes if n in (None, size[0]) and k in (None, size[1])]
    if len(fitting) == 1:
        return fitting[0]
    parities = [n - k for n, k in standard.sizes]
    if standard.shortens and k is None:
        n = standard.sizes[0][0] if n is None else n
        return n, n - parities[0]
    if standard.shortens and n is not None and k is not None and n - k in parities:
        return n, k
    choices = " or ".join(f"--n {n} --k {k}" for n, k in standard.sizes)
    if standard.shortens:
        choices += f", or shortened with n - k = {' or '.join(map(str, parities))}"
    raise InputError(f"{name} comes as {choices}; for another size describe the code with --field")


def _dual_basis(field: Field) -> tuple[int, ...]:
    """Berlekamp's representation in CCSDS: bit 7-i of the symbol for z is Tr(z * a^(117 i))."""

    def trace(z: int) -> int:
        return field.sum(field.pow(z, 1 << e) for e in range(8))

    return tuple(
        sum(trace(field.pow(field.base, e + 117 * i)) << (7 - i) for i in range(8))
        for e in range(8)
    )
