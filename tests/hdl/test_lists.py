"""The compiled hardware's lists, against exhaustive search and the model."""

from itertools import product
from random import Random
from statistics import mean

import pytest

from rslist.model import Code, Field, Parameters, standard_code
from rslist.model.codes.sample_words import noisy_words
from rslist.model.decoding.references import reference_configurations
from rslist.model.sizing.design import design_of
from rslist.sim import open_engine
from rslist.sim.measure import measure_cycles
from rslist.sim.soak import soak, soak_sent
from support import (
    SMALL,
    awkward_words,
    exhaustive,
    needs_compiler,
    outcome,
    random_parameters,
    tiny_decoders,
    words_for,
)

pytestmark = needs_compiler
REFERENCES = reference_configurations()
each_scan = pytest.mark.parametrize(
    "scan", ["diagonals", pytest.param("columns", marks=pytest.mark.slow)]
)


def check_exhaustively(params, words):
    with open_engine(params) as engine:
        for word, result in zip(words, engine.decode(words), strict=True):
            radius, found = exhaustive(params, word)
            assert outcome(result) == (radius, found[:1] if params.best else found), word
            assert result.count == len(found)
            assert result.tie == (len(found) > 1 and found[0][0] == found[1][0])


@each_scan
@pytest.mark.parametrize("params", tiny_decoders(), ids=str)
def test_every_word_of_a_tiny_code(params, scan):
    symbols = [*range(params.code.field.order), None]
    check_exhaustively(params.replace(scan=scan), list(product(symbols, repeat=params.code.n)))


@each_scan
def test_awkward_words(scan):
    params, words = awkward_words()
    check_exhaustively(params.replace(scan=scan), list(words.values()))


@pytest.mark.parametrize(
    "params",
    [SMALL, SMALL.replace(best=True, cores=3), SMALL.replace(scan="columns")],
    ids=["diagonals", "best", "columns"],
)
def test_assorted_words(params):
    check_exhaustively(params, words_for(params, 240))


@pytest.mark.parametrize(
    "scan, seed",
    [
        pytest.param(scan, seed, marks=[pytest.mark.slow] * (seed >= 3 or scan == "columns"))
        for scan, seeds in (("diagonals", 24), ("columns", 12))
        for seed in range(seeds)
    ],
)
def test_random_configurations(scan, seed):
    rng = Random(seed)
    hardware = {"lanes": rng.choice([None, 1, 2, 3, 5, 7, 11, 19, 64]), "best": seed % 4 == 3}
    params = random_parameters(
        rng, [3, 4, 5, 7, 8, 11, 16, 17, 32, 37], codewords=1400, scan=scan, **hardware
    )
    check_exhaustively(params, words_for(params, 120, seed))


@pytest.mark.slow
@pytest.mark.parametrize(
    "params",
    [
        Parameters(Code.cyclic(Field(4096), 12, 3), radius=6),  # several root finders
        Parameters(Code.cyclic(Field(4093), 9, 2), radius=5),
        Parameters(standard_code("pdf417", 20, 4), lanes=5),
        Parameters(Code.cyclic(Field(256, 0x11B), 30, 29, generator=2), scan="columns"),
        Parameters(Code.cyclic(Field(512), 300, 20), radius=30, scan="columns"),
        Parameters(Code.cyclic(Field(256, 0x11B), 30, 29, generator=2), multiplicity=2, lanes=4),
    ],
    ids=str,
)
def test_large_fields_against_the_model(params):
    assert not any(soak(params, 24, seed=1))


@pytest.mark.parametrize(
    "params",
    [
        Parameters(Code.cyclic(Field(8), 7, 7), multiplicity=2),
        Parameters(Code.cyclic(Field(8), 7, 2), no_erasures=True),
    ],
    ids=str,
)
def test_soaks_of_decoders_that_correct_no_erasure(params):
    assert not any(soak(params, 48, seed=1)) and not any(soak_sent(params, 48, seed=1))


@each_scan
@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * ("jt65" not in name)) for name in REFERENCES],
)
def test_reference_configurations(name, scan):
    params = REFERENCES[name].replace(scan=scan)
    assert not any(soak(params, 24, seed=1))
    cycles = measure_cycles(params, 24)
    assert cycles.sustained == pytest.approx(design_of(params).cycles_per_word, rel=0.1)
    if scan == "columns":
        assert max(cycles.waiting.values()) < 0.02 * cycles.sustained
    else:
        assert (
            max([*cycles.by_errors.values(), *cycles.by_erasures.values()]) < 1.1 * cycles.sustained
        )


@pytest.mark.slow
@pytest.mark.parametrize(
    "n, k, s", [(63, 12, 1), (255, 63, 1), (127, 31, 2), (63, 12, 3), (255, 63, 4)]
)
def test_cycles_grow_no_faster_than_the_papers_complexity(n, k, s):
    params = Parameters(Code.cyclic(Field(256), n, k), multiplicity=s, lanes=16, scan="columns")
    words = noisy_words(params.code, params.radius, 18 if s < 4 else 3)
    with open_engine(params) as engine:
        results = list(engine.decode(words))
    assert all(result.matches for result in results)
    cycles = mean(result.cycles for result in results[1:-1])
    ratio = cycles / (params.list_size * s**4 * n**2 / 16)
    print(f"{params}: {cycles:,.0f} cycles a word, {ratio:.2f} of the paper's figure")
    assert ratio < 3
    assert cycles == pytest.approx(design_of(params).cycles_per_word, rel=0.1)
