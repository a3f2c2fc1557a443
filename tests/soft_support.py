"""What the tests of soft decisions share. The oracles here use nothing of the decoder.

Only the weights, and the dealings after trial 0, are its own: they are choices, not results.
"""

from itertools import count, islice

from rslist.model import Code, Field, InputError, Parameters, SoftWord
from rslist.model.decoding.evidence import rank_weights
from rslist.model.decoding.trials import dealings
from support import all_codewords, random_parameters

#: A small soft decoder with every feature: three multiplicities, unused positions, trials.
SOFT = Parameters(Code.cyclic(Field(16), 12, 3), profile=(2, 3, 4), trials=6)
SOFT_FLAGS = "--field 16 --n 12 --k 3 --profile 2,3,4 --trials 6"
#: One that confirms. Its dealer has a picker, and noise often gives a trial a list.
CONFIRMED = Parameters(Code.cyclic(Field(16), 12, 3), profile=(5,), trials=6, confirm=0.1)


def multiplicities(profile):
    return [len(profile) - i for i, number in enumerate(profile) for _ in range(number)]


def threshold_by_definition(profile, k):
    conditions = sum(m * (m + 1) // 2 for m in multiplicities(profile))
    powers = range(conditions + 1)
    return next(d for d in count() if sum(max(0, d - j * (k - 1)) for j in powers) > conditions)


def first_dealing(profile, word):
    """Trial 0: the surest first, of equals the earlier, and nothing for an erasure."""
    sure = [j for j, symbol in enumerate(word) if symbol is not None]
    sure.sort(key=lambda j: (-word.reliabilities[j], j))
    dealt = dict(zip(sure, multiplicities(profile)))
    return [dealt.get(j, 0) for j in range(len(word))]


def exhaustive_scores(params, word, dealt):
    """(score, codeword) for all that reach the threshold, in the list's order."""
    least = threshold_by_definition(params.profile, params.code.k)
    scored = (
        (sum(m for m, r, c in zip(dealt, word, codeword) if r == c), codeword)
        for codeword in all_codewords(params.code)
    )
    return sorted((pair for pair in scored if pair[0] >= least), key=lambda p: (-p[0], p[1]))


def weighed(params, word, codeword):
    """The codeword's evidence."""
    ranking = sorted(range(len(word)), key=lambda j: (-word.reliabilities[j], j))
    return sum(
        {word.seconds[j]: second, word[j]: first}.get(codeword[j], 0)
        for j, (first, second) in zip(ranking, rank_weights(params.code))
    )


def exhaustive_confirmed(params, word, bar):
    """The first trial that has any at the bar, and each one's (score, codeword, evidence)."""
    trials = islice(dealings(params.code, params.profile, word), params.trials)
    for trial, dealt in enumerate(trials):
        listed = [(*e, weighed(params, word, e[1])) for e in exhaustive_scores(params, word, dealt)]
        if confirmed := [each for each in listed if each[2] >= bar]:
            return trial, confirmed
    return None, []


def decoyed_words():
    """For CONFIRMED: zeros, but for two sure symbols that lead trial 0 to another codeword."""
    decoys = (c for c in all_codewords(CONFIRMED.code) if any(c) and not any(c[:2]))
    return [SoftWord([0, 0, 0, *c[3:5], *[0] * 7], range(12, 0, -1)) for c in islice(decoys, 3)]


def scores(result):
    return [(match.score, match.codeword) for match in result.matches]


def random_soft(rng, orders, *, list_size=10, **options):
    """A random small soft decoder, of a code from `random_parameters`."""
    while True:
        code = random_parameters(rng, orders).code
        ends = sorted(rng.randint(0, code.n) for _ in range(rng.randint(1, 4)))
        ends[-1] = rng.choice([ends[-1], code.n])
        profile = [end - start for start, end in zip([0, *ends], ends)]
        try:
            params = Parameters(code, profile=profile, **options)
        except InputError:
            continue
        if params.list_size <= list_size:
            return params


def fill_banks(link, banks):
    """A testbench that fills banks through a `BankLink`. A list is written from address 0."""

    async def bench(ctx):
        for bank in banks:
            await ctx.tick().until(link.ready)
            for name, values in bank.items():
                port = getattr(link, name)
                if not isinstance(values, list):
                    ctx.set(port, values)
                    continue
                for address, value in enumerate(values):
                    ctx.set(port.valid, 1)
                    ctx.set(port.payload, {"address": address, "data": value})
                    await ctx.tick()
                ctx.set(port.valid, 0)
            ctx.set(link.commit, 1)
            await ctx.tick()
            ctx.set(link.commit, 0)

    return bench


async def banks_of(ctx, bench, link, number, names, beside=0):
    """What so many banks hold at their `commit`, with its "cycle" and the value `beside` it."""
    banks, held = [], {name: {} for name in names}
    ctx.set(link.ready, 1)
    while len(banks) < number:
        for name in names:
            if ctx.get(getattr(link, name).valid):
                write = ctx.get(getattr(link, name).payload)
                held[name][write.address] = write.data
        if ctx.get(link.commit):
            bank = {name: [ram[i] for i in range(len(ram))] for name, ram in held.items()}
            banks.append(bank | {"cycle": bench.now(), "with": ctx.get(beside)})
            held = {name: {} for name in names}
        await ctx.tick()
    return banks
