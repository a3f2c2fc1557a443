"""Other readings of words that did not decode, tried on a sample of them.

Each `..._neighbour` gives advice only where its reading fits too well to be chance.
"""

from argparse import Namespace

from ...model.decoding.parameters import Parameters
from .bits import bits_neighbour, soft_bits_neighbour
from .filler import filler_neighbour
from .links import ccsds_neighbour, frames_neighbour
from .sample import Sample


def neighbour(args: Namespace, params: Parameters, sample: Sample) -> str | None:
    """Advice that names the first reading that fits, if one does."""
    # Bits come before filler, which a run of zero bits resembles.
    bits = soft_bits_neighbour if args.soft_input else bits_neighbour
    tries = bits, ccsds_neighbour, frames_neighbour, filler_neighbour
    return next(filter(None, (attempt(args, params, sample) for attempt in tries)), None)
