"""What the hardware cannot do, though the model can."""

from ..algebra.field import Field, prime_power
from ..decoding.parameters import Parameters
from ..decoding.radius import least_list_size, least_multiplicity
from ..errors import InputError
from ..inputs import instance

MAX_SYMBOL_BITS = 12
MAX_LIST_SIZE = 64
#: The status has a bit for each word of a frame.
MAX_DEPTH = 16


def check_hardware(params: Parameters) -> None:
    """Refuse what only the model can do."""
    code = instance(params, Parameters, "the decoder").code
    roots = code.roots
    if params.variable_length and roots and (roots.punctured or roots.padding == "middle"):
        raise InputError(
            "the hardware cannot shorten a code that is punctured or padded in the middle, as it "
            "learns a word's length too late: --engine model can"
        )
    if not _hardware_takes(code.field):
        orders = (q for q in range(code.n, 2**MAX_SYMBOL_BITS + 1) if prime_power(q))
        usable = [q for q in orders if q & (q - 1) == 0 or prime_power(q) == (q, 1)]
        nearest = min(usable, key=lambda q: abs(q - code.field.order), default=None)
        raise InputError(
            f"the hardware takes GF(2^m) up to m = {MAX_SYMBOL_BITS} and GF(p) for primes below "
            f"{2**MAX_SYMBOL_BITS}, not {code.field}: "
            + (f"the nearest is GF({nearest}), and " if nearest else "")
            + "--engine model takes any field"
        )
    if params.depth > 1 and code.k == code.n:
        raise InputError(
            "with k = n the hardware has nothing to decode together: use --engine model"
        )
    if params.depth > MAX_DEPTH:
        raise InputError(
            f"the hardware interleaves up to {MAX_DEPTH} words, not {params.depth}: "
            "--engine model takes any number"
        )
    if params.soft and params.list_size > MAX_LIST_SIZE:
        raise InputError(
            f"the profile needs list size {params.list_size}, and the hardware's limit is "
            f"{MAX_LIST_SIZE}: a smaller profile works, and so does --engine model"
        )
    if params.list_size > MAX_LIST_SIZE:
        n, k = code.n, code.k
        radius = next(
            t
            for t in range(params.radius, -1, -1)
            if least_list_size(n, k, t, least_multiplicity(n, k, t)) <= MAX_LIST_SIZE
        )
        raise InputError(
            f"radius {params.radius} at multiplicity {params.multiplicity} needs list size "
            f"{params.list_size}, and the hardware's limit is {MAX_LIST_SIZE}: "
            f"--radius {radius} works, and so does --engine model"
        )


def _hardware_takes(field: Field) -> bool:
    return field.bits <= MAX_SYMBOL_BITS and (field.characteristic == 2 or field.degree == 1)
