"""In Amaranth's simulator: every step of the FIA, Q and the lists are the model's."""

from contextlib import closing
from random import Random

import pytest

from benches import q_rows
from rslist.model import Code, Field, Parameters, interpolate, standard_code
from rslist.model.codes.channel import between_codewords, noisy_words
from rslist.model.decoding.references import paper_code
from rslist.model.decoding.syndromes import closed_form_matrix
from rslist.model.sizing.architecture import architecture
from rslist.sim.native import AmaranthPorts
from rslist.sim.ports import packet
from support import check_packets

GF8 = Code.generalized(Field(8), 2, [3, 0, 1, 7, 5, 2], [3, 1, 7, 2, 5, 6])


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
    ]


def check_steps(params, words):
    config = architecture(params).fia
    with closing(AmaranthPorts(params, watch=True)) as ports:
        check_packets(ports, params, [packet(word) for word in words])
    assert ports.steps == [
        config.schedule(closed_form_matrix(params, word)).steps for word in words
    ]
    qs = [interpolate(params, word).q for word in words]
    assert ports.polynomials == [q_rows(config.field, q, config.q_rows) for q in qs]


@pytest.mark.parametrize(
    "params",
    [
        Parameters(paper_code(), radius=7, lanes=1),
        Parameters(paper_code(), radius=7, lanes=5),
        Parameters(paper_code(), radius=8),
        Parameters(Code.cyclic(Field(16), 15, 3), multiplicity=1, lanes=7),
        Parameters(Code.cyclic(Field(256), 15, 3), multiplicity=2, lanes=24),  # a wide datapath
        Parameters(GF8, multiplicity=2, lanes=1),
        Parameters(GF8, multiplicity=2, lanes=20),
        Parameters(GF8, multiplicity=3, lanes=6),
        Parameters(Code.cyclic(Field(37), 5, 2), multiplicity=3, lanes=4),
    ],
    ids=lambda params: f"{params}, {params.lanes} lanes",
)
def test_every_step(params):
    check_steps(params, degenerate_words(params))


@pytest.mark.slow
def test_every_step_of_jt65():
    params = Parameters(standard_code("jt65"), radius=33)
    check_steps(params, noisy_words(params.code, 33, 1))
