"""Whole designs that nobody chose, for the tests and the soak. Every flag belongs in this draw."""

from contextlib import suppress
from random import Random

from ..algebra.field import Field
from ..codes.catalogue import standard_code
from ..codes.code import Code
from ..codes.cyclic import ORDERS, PADDINGS
from ..decoding.parameters import Parameters
from ..errors import InputError
from ..sizing.limits import hardware_limit
from . import KINDS
from .kind import Kind

#: Small fields come up most. GF(37) and up multiply in another way than GF(31), and symbols of
#: GF(512) and GF(929) take two bytes.
FIELD_ORDERS = (2, 3, 4, 5, 7, 8, 11, 13, 16, 16, 17, 31, 32, 32, 37, 64, 64, 256, 256, 512, 929)
#: These limits keep a design's simulator to about ten seconds of compiling.
LONGEST, MOST_ROWS, LARGEST_LIST = 32, 150, 8


def random_design(rng: Random, kind: type[Kind] | None = None) -> Parameters:
    """A small decoder that the hardware takes, of this kind or else of any."""
    kind = kind or rng.choice(KINDS)
    while True:
        with suppress(InputError):  # a draw that makes no decoder is drawn again
            code = random_code(rng)
            params = Parameters(
                code,
                lanes=rng.choice([None, None, 1, 2, 3, 5, 7, 11, 19, 64]),
                cores=rng.choice([1, 1, 2, 3]),
                best=rng.random() < 0.4,
                message_only=rng.random() < 0.25,
                **kind.random_arguments(code, rng),
            )
            small = params.rows <= MOST_ROWS and params.list_size <= LARGEST_LIST
            if small and type(params.kind) is kind and not hardware_limit(params):
                return params


def random_code(rng: Random) -> Code:
    """A cyclic or generalized code with any conventions, or an InputError for an impossible one."""
    field = _random_field(rng)
    longest = min(field.order, LONGEST)
    n = rng.choice([longest, longest - 1, rng.randint(2, longest)])
    # Rates from a fifth to a half, where a list decoder gains, come up most.
    k = max(1, rng.choice([rng.randint(1, n), *(rng.randint(n // 5, n // 2) for _ in range(2))]))
    elements, form = range(1, field.order), rng.random()
    if form < 0.05:
        code = standard_code("ccsds-dual", 16 + k, k)
    elif form < 0.35:
        locators = rng.sample(range(field.order), n)
        code = Code.generalized(field, k, locators, rng.choices(elements, k=n))
    else:
        code = Code.cyclic(
            field,
            n,
            k,
            first_root=rng.randrange(field.order),
            root_step=rng.choice([1, rng.choice(elements)]),
            order=rng.choice(ORDERS),
            generator=rng.choice([field.primitive, rng.choice(elements)]),
            padding=rng.choice([PADDINGS[0], *PADDINGS]),
        )
    if rng.random() < 0.25:
        return code.punctured(rng.sample(range(code.n), rng.randint(0, (code.n - k + 1) // 2)))
    return code


def _random_field(rng: Random) -> Field:
    """A binary field may have any irreducible polynomial, primitive or not."""
    order = rng.choice(FIELD_ORDERS)
    is_binary = order > 2 and order % 2 == 0
    while is_binary and rng.random() < 0.9:
        with suppress(InputError):  # a reducible one
            return Field(order, rng.choice([None, rng.randrange(order + 1, 2 * order, 2)]))
    return Field(order)
