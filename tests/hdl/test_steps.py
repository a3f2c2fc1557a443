"""In Amaranth's simulator: every step of the FIA, Q and the lists are the model's."""

from contextlib import closing
from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from benches import q_rows
from rslist.hdl.fia.engine import StepAction
from rslist.model import Action, Code, Field, Parameters, Step, interpolate, standard_code
from rslist.model.codes.sample_words import between_codewords, noisy_words
from rslist.model.decoding.decoder import scan_diagonals
from rslist.model.decoding.diagonals import Move
from rslist.model.decoding.references import paper_code
from rslist.model.decoding.syndromes import closed_form_matrix
from rslist.model.sizing.design import design_of
from rslist.sim.native import AmaranthPorts
from support import check_packets, packet

GF8 = Code.generalized(Field(8), 2, [3, 0, 1, 7, 5, 2], [3, 1, 7, 2, 5, 6])


def slow(params):
    return pytest.param(params, marks=pytest.mark.slow)


def degenerate_words(params):
    code, rng = params.code, Random(1)
    full = noisy_words(code, params.radius, 1)[0]
    return [
        full,
        [0] * code.n,
        noisy_words(code, 0, 1)[0],
        [rng.randrange(code.field.order) for _ in range(code.n)],
        between_codewords(code, rng),
        [None, *full[1:-1], None],
        [None] * (code.n - code.k) + full[-code.k :],
    ]


class Watcher:
    """Notes what the FIA engine does on each cycle."""

    def __init__(self):
        self.arrivals, self.starts, self.steps, self.polynomials = [], [], [], [[]]
        self.running = False

    def __call__(self, ctx, cycle, core):
        fia = core.fia
        if ctx.get(fia.syndromes.commit):
            self.arrivals.append(cycle + 1)
        was_running, self.running = self.running, ctx.get(fia.running)
        self.starts += [cycle] * (self.running and not was_running)
        if (step := ctx.get(fia.step)).action != StepAction.NONE:
            self.steps.append((cycle, Action[step.action.name], step))
        if ctx.get(fia.q.valid):
            self.polynomials[-1].append(ctx.get(fia.q.row))
            self.polynomials += [[]] * ctx.get(fia.q.last)


def watched(params, words):
    watcher = Watcher()
    with closing(AmaranthPorts(params, watch=watcher)) as ports:
        check_packets(ports, params, [packet(word) for word in words])
    return design_of(params).fia, watcher


def check_columns(params, words):
    config, seen = watched(params.replace(scan="columns"), words)
    assert [
        Step(step.column, step.row, step.discrepancy, action, cycle)
        for cycle, action, step in seen.steps
    ] == [
        replace(step, cycle=start + step.cycle)
        for word, start in zip(words, seen.starts, strict=True)
        for step in config.schedule(closed_form_matrix(params, word)).steps
    ]
    qs = [interpolate(params, word).q for word in words]
    assert seen.polynomials[:-1] == [q_rows(config.field, q, config.q_rows) for q in qs]


def check_diagonals(params, words):
    config, seen = watched(params, words)
    scans = [scan_diagonals(params, word) for word in words]
    jobs = [
        (at, word.count(None), scan.moves)
        for at, word, scan in zip(seen.arrivals, words, scans, strict=True)
    ]
    assert [
        (cycle, s.bank, Move(s.band, s.round - 1, s.power, s.weight, s.discrepancy, action))
        for cycle, action, s in seen.steps
    ] == sorted(
        (cycle, number % config.banks, move)
        for number, moves in enumerate(config.schedule(jobs))
        for cycle, move in moves
    )
    for scan, rows in zip(scans, seen.polynomials):
        if scan.q:  # it leaves times the power of x that brings it up to the limit
            weight = max(
                len(part) + t * (params.code.k - 1) for t, part in enumerate(scan.q) if part
            )
            assert rows == [0] * (config.q_rows - weight) + q_rows(config.field, scan.q, weight)
    return config, seen


def name(params):
    return f"{params}, {params.lanes} lanes"


@pytest.mark.parametrize(
    "params",
    [
        Parameters(paper_code(), radius=7, lanes=5),
        Parameters(Code.cyclic(Field(16), 15, 3), multiplicity=1, lanes=7),
        Parameters(GF8, multiplicity=2, lanes=1),
        Parameters(GF8, multiplicity=2, lanes=20),
        Parameters(GF8, multiplicity=3, lanes=6),
        slow(Parameters(paper_code(), radius=7, lanes=1)),
        slow(Parameters(paper_code(), radius=8)),
        slow(Parameters(Code.cyclic(Field(256), 15, 3), multiplicity=2, lanes=24)),  # a wide one
        slow(Parameters(Code.cyclic(Field(37), 5, 2), multiplicity=3, lanes=4)),
    ],
    ids=name,
)
def test_every_step_of_the_columns(params):
    check_columns(params, degenerate_words(params))


@pytest.mark.parametrize(
    "params",
    [
        Parameters(Code.cyclic(Field(8), 7, 2), multiplicity=2, lanes=9),  # a quiet first T
        Parameters(Code.generalized(Field(7), 2, range(7)), multiplicity=1, lanes=2),
        Parameters(Code.cyclic(Field(4), 3, 1), multiplicity=2, lanes=2),
        Parameters(GF8, multiplicity=2, lanes=1),
        Parameters(GF8, multiplicity=2, lanes=40),
        slow(Parameters(GF8, multiplicity=3, lanes=6)),
        slow(Parameters(paper_code(), radius=8)),
    ],
    ids=name,
)
def test_every_step_of_the_diagonals(params):
    words = degenerate_words(params)
    config, seen = check_diagonals(params, [*words, words[0]])
    banks = [step.bank for _, _, step in seen.steps]
    turns = sum(a != b for a, b in pairwise(banks))
    assert (turns > len(words)) == (config.contexts > 1), "the words took turns"


@pytest.mark.slow
def test_every_step_in_a_large_prime_field():
    params = Parameters(Code.cyclic(Field(37), 5, 2), multiplicity=3, lanes=4)
    check_diagonals(params, degenerate_words(params))


def test_every_step_of_an_engine_that_holds_one_word(monkeypatch):
    """Only designs that are too slow for this simulator come to that by themselves."""
    monkeypatch.setattr("rslist.model.sizing.diagonals.config.MAX_CONTEXTS", 1)
    params = Parameters(Code.cyclic(Field(8), 5, 2), multiplicity=2, lanes=5)
    config, _ = check_diagonals(params, degenerate_words(params)[::5])
    assert config.contexts == 1


@pytest.mark.slow
@pytest.mark.parametrize("check, count", [(check_columns, 1), (check_diagonals, 3)])
def test_every_step_of_jt65(check, count):
    params = Parameters(standard_code("jt65"), radius=33)
    check(params, noisy_words(params.code, 33, count))
