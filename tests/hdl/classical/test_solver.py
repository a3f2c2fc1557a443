"""The solver against the model's rounds: each discrepancy, on its very cycle."""

from itertools import product

import pytest

from benches import pack, vectors
from key_equation_support import REDUNDANCY, matrix_for, problems, solve
from rslist.hdl.classical.solver import Solver
from rslist.model import Field
from rslist.model.algebra import poly
from rslist.model.decoding.locator import shortest_locator
from rslist.model.sizing.classical.solver import SolverConfig


@pytest.mark.parametrize("order, lanes", [(16, 13), (16, 7), (8, 4), (16, 1), (7, 13), (37, 2)])
def test_one_hankel_matrix(order, lanes):
    field = Field(order)
    config = SolverConfig(field, REDUNDANCY, REDUNDANCY // 2, lanes=lanes)
    cases = list(problems(field, 1))
    solver = Solver(config, matrix_for(field))
    for (steps, solution, cycle), (sequences, erased) in zip(solve(solver, field, cases), cases):
        model = shortest_locator(field, sequences, erased)
        assert steps == [(r * config.round_cycles, d) for r, d in enumerate(model.discrepancies)]
        assert cycle == config.latency
        assert solution.locator == pack(field, model.coefficients)
        assert (solution.length, solution.plausible) == (model.length, model.unique)
        both = poly.multiply(field, model.coefficients, sequences[0])
        assert solution.evaluator == pack(field, both[REDUNDANCY:])


@pytest.mark.parametrize(
    "radius, lanes, start",
    [
        *product([3], [9, 3, 2], ["parallel", "ahead"]),
        (2, 8, "ahead"),
        (3, 3, "serial"),
        (3, 2, "serial"),
        (0, 1, "serial"),
    ],
)
def test_with_no_erasures_half_the_locator_is_enough(radius, lanes, start):
    """Over GF(8), random syndromes have zeros in every place, and locators of every length."""
    field = Field(8)
    config = SolverConfig(field, REDUNDANCY, radius, False, lanes, start)
    cases = [([sequence], []) for sequence in vectors(field, REDUNDANCY, 40, lanes)]
    cases += [([[0] * REDUNDANCY], []), ([[0, 1] * 3], []), ([[3] * REDUNDANCY], [])]
    solver = Solver(config, matrix_for(field, radius))
    for (_, solution, cycle), (sequences, _) in zip(solve(solver, field, cases), cases):
        model = shortest_locator(field, sequences)
        assert cycle == config.latency == (REDUNDANCY - (start == "ahead")) * config.chunks + 1
        assert (solution.length, solution.plausible) == (model.length, model.length <= radius)
        if solution.plausible:
            both = poly.multiply(field, model.coefficients, sequences[0])
            assert solution.locator == pack(field, model.coefficients)
            assert solution.evaluator == pack(field, both[REDUNDANCY:])
