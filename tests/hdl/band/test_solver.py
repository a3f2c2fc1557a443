"""The band against the model's steps: each discrepancy, on its very cycle."""

import pytest

from benches import pack
from key_equation_support import REDUNDANCY, matrix_for, problems, solve
from rslist.hdl.band.solver import BandSolver
from rslist.model import Field
from rslist.model.decoding.locator import shortest_locator
from rslist.model.sizing.band import BandConfig


@pytest.mark.parametrize("order, depth, lanes", [(16, 2, 7), (8, 3, 2), (8, 2, 1), (7, 2, 3)])
def test_a_vertical_band(order, depth, lanes):
    field = Field(order)
    config = BandConfig(field, REDUNDANCY, depth, 3, lanes)
    cases = list(problems(field, depth))
    band = BandSolver(config, matrix_for(field))
    for (steps, solution, cycle), (sequences, erased) in zip(solve(band, field, cases), cases):
        model = shortest_locator(field, sequences, erased)
        cycles = range(REDUNDANCY + 3, config.latency - 1, config.step_cycles)
        assert steps == list(zip(cycles, [0, *model.discrepancies], strict=True))
        assert cycle == config.latency
        assert solution.locator == pack(field, model.coefficients)
        within = model.length - len(erased) <= 3
        assert (solution.length, solution.plausible) == (model.length, model.unique and within)
