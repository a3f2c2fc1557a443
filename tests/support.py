"""What the tests share. The oracles here use nothing of the decoder."""

import shutil
import subprocess
import sys
from contextlib import closing
from functools import lru_cache
from itertools import islice, product
from pathlib import Path
from random import Random

import pytest

from rslist.model import Code, Field, Parameters
from rslist.model.decoding.radius import largest_radius
from rslist.model.sizing.design import design_of
from rslist.sim.compiled import CompiledPorts
from rslist.sim.ports import Traffic
from rslist.sim.soak import with_bad_copy
from rslist.sim.verilator import lacking, verilator

ROOT = Path(__file__).parent.parent
needs_compiler = pytest.mark.skipif(bool(lacking()), reason=str(lacking()))
needs_icarus = pytest.mark.skipif(not shutil.which("iverilog"), reason="no Icarus Verilog")

#: A small decoder with every feature: s = 2, l = 4, and lanes in several groups.
SMALL = Parameters(Code.cyclic(Field(16), 12, 3), radius=6)
SMALL_FLAGS = "--field 16 --n 12 --k 3 --radius 6"
#: About the least hardware there is.
TINY = Parameters(Code.cyclic(Field(8), 7, 2), radius=3, lanes=2)
TINY_FLAGS = "--field 8 --n 7 --k 2 --radius 3 --lanes 2"
#: The percentage of cycles in which the input, the codewords and the status each pause.
PAUSES = [(0, 0, 0), (60, 0, 0), (0, 90, 0), (0, 0, 99), (90, 50, 50), (20, 99, 99)]


def words_for(params, count, seed=0):
    return list(islice(params.kind.assorted_packets(seed), count))


@lru_cache(maxsize=4)
def all_codewords(code):
    """From the definition: (v'_j f(alpha_j)) for every f of degree below k."""
    field, codewords = code.field, [[0] * code.n]
    for power in range(code.k):
        row = [field.mul(v, field.pow(a, power)) for a, v in zip(code.locators, code.multipliers)]
        multiples = [[field.mul(c, x) for x in row] for c in range(field.order)]
        codewords = [list(map(field.add, a, b)) for a, b in product(codewords, multiples)]
    return [[code.to_symbol(value) for value in codeword] for codeword in codewords]


def radius_by_definition(params, erasures):
    n, k = params.code.n - erasures, params.code.k
    s, size = params.multiplicity, params.list_size
    if n < k:
        return None
    return max(
        t
        for t in range(params.radius + 1)
        if sum(max(0, s * (n - t) - j * (k - 1)) for j in range(size + 1)) > n * s * (s + 1) // 2
    )


def exhaustive(params, word):
    """The radius, and the sorted (distance, codeword) within it, by trying every codeword."""
    radius = radius_by_definition(params, sum(symbol is None for symbol in word))
    if radius is None:
        return None, []
    distances = (
        (sum(r is not None and r != c for r, c in zip(word, codeword)), codeword)
        for codeword in all_codewords(params.code)
    )
    return radius, sorted(pair for pair in distances if pair[0] <= radius)


def outcome(result):
    return result.radius, [(match.distance, match.codeword) for match in result.matches]


def random_parameters(rng, orders, *, codewords=700, rows=70, **hardware):
    """A random small decoder. The extremes of n and k come up often."""
    field = Field(rng.choice(orders))
    q = field.order
    cyclic = q > 2 and rng.random() < 0.5
    longest = min(q - cyclic, 17)
    n = rng.choice([longest, rng.randint(2, longest)])
    largest_k = max(k for k in range(1, n) if k == 1 or q**k <= codewords)
    k = rng.choice([largest_k, rng.randint(1, largest_k)])
    if cyclic:
        steps = [h for h in range(1, q) if field.element_order(field.pow(field.base, h)) >= n]
        order = rng.choice(["high-first", "low-first"])
        first, step = rng.randrange(-q, 2 * q), rng.choice(steps)
        code = Code.cyclic(field, n, k, first_root=first, root_step=step, order=order)
    else:
        multipliers = [rng.randrange(1, q) for _ in range(n)]
        code = Code.generalized(field, k, rng.sample(range(q), n), multipliers)
    s = rng.choice([s for s in (1, 2, 3, 4) if s == 1 or n * s * (s + 1) // 2 <= rows])
    reach = largest_radius(n, k, s, 10)
    radius = rng.choice([reach, reach, rng.randint(0, reach)])
    return Parameters(code, radius=radius, multiplicity=s, **hardware)


def random_variant(rng, orders, *, most):
    """A cyclic code of any generator and padding, perhaps punctured, perhaps down to k = n.

    `most` bounds both k and n-k.
    """
    field = Field(rng.choice(orders))
    n = rng.randint(2, min(field.order - 1, 2 * most))
    k = rng.randint(max(1, n - most), min(n, most))
    code = Code.cyclic(
        field,
        n,
        k,
        first_root=rng.randrange(field.order),
        order=rng.choice(["high-first", "low-first"]),
        generator=rng.choice([a for a in range(1, field.order) if field.element_order(a) >= n]),
        padding=rng.choice(["front", "middle"]),
    )
    return code.punctured(rng.sample(range(n), rng.randint(0, n - max(k, 2)) * rng.randrange(2)))


def packet(symbols):
    """The beats of hard symbols, however many."""
    return TINY.kind.ports.beats(symbols)


def compiled(params, seed=0):
    return closing(CompiledPorts(params, seed=seed))


def check_packets(ports, params, packets):
    """Send the packets, and compare all that comes back with the model."""
    replies = [reply for beats in packets for reply in ports.send(beats)] + ports.drain()
    found = [reply.answer for reply in replies]
    assert found == [params.kind.ports.expected(beats) for beats in packets]
    return replies


def mixed_packets(params, count, seed):
    """So many packets, made as a soak makes them: good ones among every kind of bad one."""
    rng, words = Random(seed), params.kind.assorted_packets(seed)
    return list(
        islice((beats for word in words for beats in with_bad_copy(params, word, rng)), count)
    )


def check_under_pauses(params, count, pauses=PAUSES):
    """For each set of pauses, hold a newly started core to the model on so many mixed packets."""
    for seed, traffic in enumerate(pauses):
        with compiled(params, seed) as ports:
            ports.set_traffic(Traffic(*traffic, seed))
            check_packets(ports, params, mixed_packets(params, count, seed))


def check_resets(params, two_packets, after):
    """Reset a core on each cycle of two packets' way through it. It must then get `after` right."""
    with compiled(params) as ports:
        answered, wanted = [], params.kind.ports.expected(after)
        while not answered or answered[-1] < 2:
            ports.offer(two_packets)
            answered.append(len(ports.wait(len(answered))))
            ports.reset()
            (reply,) = ports.send(after) + ports.drain()
            assert (reply.packets, reply.status) == wanted
        assert ports.wait(design_of(params).worst_latency) == []


def as_text(words):
    return "".join(" ".join("?" if s is None else str(s) for s in word) + "\n" for word in words)


def command(*arguments):
    return [sys.executable, "-m", "rslist.cli", *map(str, arguments)]


def run(*arguments, **options):
    """Another program, which must succeed. Gives its output."""
    done = subprocess.run(list(map(str, arguments)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def icarus(folder, *sources, mode="-g2005"):
    run("iverilog", mode, "-o", "tb", *sources, cwd=folder)
    return subprocess.run(["vvp", "tb"], cwd=folder, capture_output=True, text=True)


def check_generated(rslist, flags, folder):
    """Generate a core, which must pass its testbench and Verilator's lint. Gives its data sheet."""
    assert rslist(f"generate {flags} --name core -o", folder).status == 0
    assert "PASS" in icarus(folder, "core_tb.v", "core.v").stdout
    assert "Warning" not in verilator(["--lint-only", "-Wall", "core.v"], folder)
    return (folder / "core.md").read_text()


def tiny_decoders():
    """Codes so small that every word can be tried: n = q, k = 1, k = n-1, a zero locator."""
    return [
        Parameters(Code.generalized(Field(4), 2, range(4), [1, 2, 3, 2]), multiplicity=2),
        Parameters(Code.generalized(Field(5), 2, range(5)), radius=2),
        Parameters(Code.cyclic(Field(5), 4, 1, first_root=0), radius=3),
        Parameters(Code.cyclic(Field(4), 3, 2, order="low-first"), multiplicity=2),
        Parameters(Code.generalized(Field(2), 1, [1, 0])),
    ]


def awkward_words():
    """A decoder, and the words on which decoders tend to go wrong."""
    code = Code.generalized(Field(8), 2, range(8))
    params = Parameters(code, radius=4)
    a, b, c = (code.encode(message) for message in ([3, 1], [3, 2], [6, 5]))
    wrong = [symbol ^ 1 for symbol in a]
    return params, {
        "zero": [0] * 8,
        "first erased": [None, *wrong[1:4], *a[4:]],
        "last erased": [*a[:4], *wrong[4:7], None],
        "correct symbols erased": [None, None, *wrong[2:4], *a[4:]],
        "n-k erasures": [None] * 6 + wrong[6:],
        "n-k+1 erasures": [None] * 7 + a[7:],
        "all erased": [None] * 8,
        "differ in the last coefficient": a[:4] + b[4:],
        "a full list": a[:4] + c[4:],
        "beyond the radius": [code.field.pow(x, 2) for x in range(8)],
    }
