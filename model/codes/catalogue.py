"""The Reed-Solomon conventions of published standards."""

from dataclasses import dataclass, replace
from difflib import get_close_matches

from ..algebra.field import Field
from ..errors import InputError
from .code import Code


@dataclass(frozen=True)
class Standard:
    field: int
    poly: int | None
    first_root: int
    order: str = "high-first"
    root_step: int = 1
    #: The (n, k) that the standard fixes. Empty where each block has its own.
    sizes: tuple[tuple[int, int], ...] = ()
    #: Whether the standard allows its one size to be shortened, n-k kept.
    shortens: bool = False
    dual_basis: bool = False


_CCSDS = Standard(256, 0x187, 112, root_step=11, sizes=((255, 223),), shortens=True)

STANDARDS = {
    "jt65": Standard(64, 0x43, 3, "low-first", sizes=((63, 12),)),
    "qr": Standard(256, 0x11D, 0),
    "datamatrix": Standard(256, 0x12D, 1),
    "aztec-mode": Standard(16, 0x13, 1, sizes=((7, 2), (10, 4))),
    "maxicode": Standard(64, 0x43, 1),
    "p25": Standard(64, 0x43, 1),
    "pdf417": Standard(929, None, 1),
    "hqc": Standard(256, 0x11D, 1, "low-first", sizes=((46, 16), (56, 24), (90, 32))),
    "dvb": Standard(256, 0x11D, 0, sizes=((204, 188),)),
    "ccsds": _CCSDS,
    "ccsds-dual": replace(_CCSDS, dual_basis=True),
}


def standard_code(name: str, n: int | None = None, k: int | None = None) -> Code:
    """The code of a standard. Give n and k where it has several block sizes.

    Args:
        name: A name that `--code` takes, such as "jt65", "qr" or "ccsds".
        n: The symbols in a codeword.
        k: The symbols in a message.

    >>> standard_code("qr", 26, 9)
    (26,9) over GF(256)
    """
    if name not in STANDARDS:
        close = get_close_matches(name.lower(), STANDARDS, n=1)
        hint = f"did you mean {close[0]}? " if close else ""
        raise InputError(f"unknown code {name!r}: {hint}The codes are {', '.join(STANDARDS)}")
    standard = STANDARDS[name]
    field = Field(standard.field, standard.poly)
    code = Code.cyclic(
        field,
        *_size(name, standard, n, k),
        first_root=standard.first_root,
        root_step=standard.root_step,
        order=standard.order,
    )
    return replace(code, basis=_dual_basis(field)) if standard.dual_basis else code


def _size(name: str, standard: Standard, n: int | None, k: int | None) -> tuple[int, int]:
    if not standard.sizes:
        if n is None or k is None:
            raise InputError(f"{name} has many block sizes: give --n and --k")
        return n, k
    fitting = [size for size in standard.sizes if n in (None, size[0]) and k in (None, size[1])]
    if len(fitting) == 1:
        return fitting[0]
    parity = standard.sizes[0][0] - standard.sizes[0][1]
    if standard.shortens and n is not None and k in (None, n - parity):
        return n, n - parity
    choices = " or ".join(f"--n {n} --k {k}" for n, k in standard.sizes)
    if standard.shortens:
        choices += f", or shortened with n - k = {parity}"
    raise InputError(f"{name} comes as {choices}; for another size describe the code with --field")


def _dual_basis(field: Field) -> tuple[int, ...]:
    """Berlekamp's representation in CCSDS: bit 7-i of the symbol for z is Tr(z * a^(117 i))."""

    def trace(z: int) -> int:
        return field.sum(field.pow(z, 1 << e) for e in range(8))

    return tuple(
        sum(trace(field.pow(field.base, e + 117 * i)) << (7 - i) for i in range(8))
        for e in range(8)
    )
