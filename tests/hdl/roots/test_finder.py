"""The root finders alone, on polynomials whose factors are known."""

from random import Random

import pytest

from benches import q_rows, receive, simulate
from rslist.hdl.links import descriptor_layout
from rslist.hdl.roots.pool import RootFinders
from rslist.model import Code, Field
from rslist.model.algebra import poly
from rslist.model.decoding.roots import candidates
from rslist.model.sizing.roots import RootFinderConfig

DESCRIPTOR = descriptor_layout(Code.cyclic(Field(16), 15, 1))


def product_of_factors(field, roots):
    """The product of y - f, for each f, as a polynomial in x for each power of y."""
    q = [[1]]
    for f in roots:
        lower = [poly.multiply(field, part, f) for part in q] + [[]]
        q = [poly.add_scaled(field, a, field.neg(1), b) for a, b in zip([[], *q], lower)]
    return q


def run(config, polynomials, rng=None):
    """Each polynomial's candidates, and the cycles for which it kept the root finders busy.

    With an `rng`, the rows have gaps, the candidates stall, and no Q waits for the one before.
    """
    finders, found, cycles = RootFinders(config, DESCRIPTOR), [], []

    async def source(ctx):
        for number, q in enumerate(polynomials):
            while not rng and len(found) < number:
                await ctx.tick()
            await ctx.tick().until(finders.q.ready)
            began = bench.now()
            ctx.set(finders.q.descriptor.erasures, number % 15)
            for place, row in enumerate(q_rows(config.field, q, config.load_cycles), 1):
                while rng and rng.random() < 0.5:
                    await ctx.tick()
                ctx.set(finders.q.row, row)
                ctx.set(finders.q.last, place == config.load_cycles)
                ctx.set(finders.q.valid, 1)
                await ctx.tick()
                ctx.set(finders.q.valid, 0)
            while not rng and ctx.get(finders.busy):
                await ctx.tick()
            cycles.append(bench.now() - began)

    async def bench(ctx):
        for number in range(len(polynomials)):
            values = []
            while not (beat := await receive(ctx, finders.candidates, rng)).end:
                assert beat.descriptor.erasures == number % 15
                values.append(beat.value)
            found.append([values[i : i + config.k][::-1] for i in range(0, len(values), config.k)])

    simulate(finders, bench, source)
    return found, cycles


def finder_for(order, k, degree, spare_rows=0, **options):
    return RootFinderConfig(Field(order), k, degree, degree * (k - 1) + 1 + spare_rows, **options)


SHAPES = [
    (32, 3, 4, {"neighbours": 4}),
    (8, 5, 2, {}),
    (8, 4, 7, {}),
    (7, 3, 3, {"folded": True}),
    (7, 4, 2, {"count": 2}),
    (37, 2, 2, {}),
    (4, 1, 3, {}),
    (4, 3, 1, {}),
]


@pytest.mark.parametrize("order, k, degree, options", SHAPES)
def test_every_factor_comes_out_once_and_in_time(order, k, degree, options):
    config, rng = finder_for(order, k, degree, **options), Random(1)
    field, rows = config.field, config.load_cycles

    def random():
        return [rng.randrange(order) for _ in range(k)]

    f, g = random(), random()
    cases = [
        [],
        [f],
        [f] * degree,
        [f, g] * (degree // 2),
        [[*f[:-1], order - 1 - i] for i in range(degree)],  # which part at the last coefficient
        [[i, *random()[1:]] for i in range(degree)],  # and at the first, as neighbours
        [[0] * k, random()][:degree],
    ]
    polynomials = [product_of_factors(field, roots) for roots in cases]
    # These have roots that begin a power series and no polynomial.
    polynomials += [
        [[rng.randrange(1, order) for _ in range(rows - t * (k - 1))] for t in range(degree + 1)]
        for _ in range(3)
    ]
    found, cycles = run(config, polynomials)
    for roots, listed in zip(cases, found):
        assert sorted(listed) == [list(f) for f in sorted(set(map(tuple, roots)))]
    assert list(map(sorted, found)) == [sorted(candidates(field, q, k)) for q in polynomials]
    assert max(cycles) <= config.worst_cycles < 2.5 * max(cycles)


@pytest.mark.parametrize("order, k, degree, options", SHAPES)
def test_close_roots_with_gaps_and_stalls(order, k, degree, options):
    """Roots that part at any depth, branches that die, and a Q that x divides."""
    config, rng = finder_for(order, k, degree, spare_rows=2, **options), Random(2)
    field, polynomials = config.field, []
    for _ in range(12):
        roots = [[rng.randrange(order) for _ in range(k)]]
        for _ in range(degree - 1):
            shared = rng.choice(roots)[: rng.randint(0, k)]
            roots.append(shared + [rng.randrange(order) for _ in range(k - len(shared))])
        zeros = [0] * rng.choice([0, 2])
        q = [zeros + part for part in product_of_factors(field, roots)]
        if rng.random() < 0.4:
            q[0] = poly.add_scaled(field, q[0], 1, [0] * rng.randrange(config.load_cycles) + [1])
        polynomials.append(q)
    found, _ = run(config, polynomials, rng)
    assert list(map(sorted, found)) == [sorted(candidates(field, q, k)) for q in polynomials]


def test_the_rows_of_a_dead_branch_do_not_meet_the_next_q():
    config, f = finder_for(8, 20, 2), [*range(8), *range(8), 1, 2, 3, 4]
    dead = [[0, 1], [], [1]]  # y^2 + x, whose double root at x = 0 leads to no other
    found, _ = run(config, [dead, product_of_factors(config.field, [f])], Random(0))
    assert found == [[], [f]]


@pytest.mark.parametrize("order, neighbours", [(64, 4), (17, 1)])
@pytest.mark.parametrize("multiplicities", [[1, 1], [2], [2, 2], [1, 1, 1, 1], [3]])
def test_a_word_takes_about_the_cycles_that_are_expected(order, neighbours, multiplicities):
    degree = sum(multiplicities)
    config, rng = finder_for(order, 12, degree, neighbours=neighbours), Random(3)
    roots = [[order - 1 - i, *rng.choices(range(order), k=11)] for i in range(len(multiplicities))]
    repeated = [f for f, count in zip(roots, multiplicities) for _ in range(count)]
    _, (cycles,) = run(config, [product_of_factors(config.field, repeated)])
    assert cycles == pytest.approx(config.word_cycles(degree, multiplicities), rel=0.1)
