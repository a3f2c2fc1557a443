"""A diagonal scan as steps in the paper's matrix, each with the cycle that the engine gives it."""

from itertools import chain, repeat

from ...algebra.matrix import Shape
from ...decoding.diagonals import Scan
from ...decoding.fia import Step, Trace
from .config import DiagonalsConfig


def moves_as_trace(
    shape: Shape, scan: Scan, engine: DiagonalsConfig | None, erasures: int = 0
) -> Trace:
    """A step has no cycle if there is no engine, or if the engine skips it as a known zero."""
    timed = engine.schedule([(0, erasures, scan.moves)])[0] if engine else []
    cycles = {move: cycle for cycle, move in timed}
    columns, rows = ({at: i for i, at in enumerate(order)} for order in (shape.columns, shape.rows))
    steps = [
        Step(
            columns[move.power, move.weight - move.power * shape.column_stagger],
            rows[move.band, move.diagonal - move.weight],
            move.discrepancy,
            move.action,
            cycles.get(move),
        )
        for move in scan.moves
    ]
    parts = zip(chain(scan.q or (), repeat(())), shape.widths)
    q = scan.q and [[*part, *[0] * (width - len(part))] for part, width in parts]
    return Trace(shape.columns, shape.rows, steps, q)
