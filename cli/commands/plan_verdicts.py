"""The sentences in which `plan` sums its table up."""

from math import ceil

from ...boards.catalogue import find_board
from ...boards.flow.fit import block_bits, fitted, ram_blocks
from ...model.decoding.parameters import Parameters
from ...model.decoding.radius_choice import MAX_ROWS
from ...model.errors import InputError
from ...model.sizing.design import design_of
from ...model.sizing.limits import MAX_LIST_SIZE, field_limit, hardware_limit
from ...tools.run import quiet
from .plan_options import Option


def list_verdict(options: list[Option], scan: str, name: str) -> str:
    """What list decoding gains on the board of this name, given options of rising radius."""
    code, board = options[0].code, find_board(name)
    gaining = [option for option in options if option.radius > code.classical_radius]
    if not gaining:
        return "List decoding gains nothing for this code: its radius is the classical one."
    gain = gaining[-1].radius - code.classical_radius
    if code.n > MAX_ROWS:
        return f"List decoding corrects up to {gain} more, but here n is at most {MAX_ROWS:,}."
    if limit := field_limit(code):
        return f"List decoding corrects up to {gain} more, but only in the model, as {limit}."
    for option in reversed(gaining):
        if option.params and scan in option.scans and option.least_bits(scan) <= board.ram_bits:
            try:
                fitted(option.params, name, quiet)
            except InputError:
                continue
            return (
                f"List decoding corrects {option.radius - code.classical_radius} more, up to "
                f"radius {option.radius}, within the RAM of {name}."
            )
    first = gaining[0]
    if first.rows > MAX_ROWS:
        need = f"a matrix of {first.rows:,} rows, where the limit is {MAX_ROWS:,}"
    elif first.list_size > MAX_LIST_SIZE:
        need = f"list size {first.list_size}, where the hardware's limit is {MAX_LIST_SIZE}"
    else:
        least = ceil(first.least_bits(scan) / board.family.block_bits)
        blocks = first.scans[scan].blocks if scan in first.scans else f"over {least:,}"
        need = f"{blocks} RAM blocks, where {name} has {board.ram_blocks}"
    return (
        f"List decoding gains nothing at a buildable size: radius {first.radius} needs "
        f"multiplicity {first.multiplicity}, and {need}."
    )


def fit_verdict(params: Parameters, name: str) -> str:
    """Whether one decoder fits the board of this name, once `build` has narrowed it."""
    board = find_board(name)
    if limit := hardware_limit(params):
        return f"There is no core for it: {limit}."
    try:
        narrowed = fitted(params, name, quiet)
    except InputError as error:
        return f"It does not fit: {error}."
    blocks = ram_blocks(narrowed, board.family, block_bits(narrowed, board))
    lanes = design_of(narrowed).lanes
    return (
        f"At {lanes} lane{'s' * (lanes != 1)}, with its serial link, it takes "
        f"{blocks} of the {board.ram_blocks} RAM blocks of {name}."
    )


def cores_verdicts(params: Parameters) -> list[str]:
    """A sentence if some of the cores would only wait for the ports."""
    if hardware_limit(params) or params.cores <= (useful := design_of(params).useful_cores):
        return []
    return [
        f"--cores {params.cores} buys nothing over --cores {useful}: the ports take "
        f"{design_of(params).port_cycles:,.0f} cycles for a word, at a beat a cycle."
    ]
