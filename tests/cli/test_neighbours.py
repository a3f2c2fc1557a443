"""The other readings that `decode` tries when words fail. Its advice is followed, and must work."""

import random
import re
import subprocess

import pytest

from rslist.cli.neighbours import fit
from support import as_text

QR = "--code qr --n 26 --k 9"
CCSDS_BY_HAND = "--field 256 --poly 0x187 --n 255 --k 223 --first-root 112 --root-step 11"
BEST = "--engine model --best --message-only"
NEIGHBOURS = "basis|--randomizer|--frames|unpacked|filler"


def named(done):
    return set(re.findall(NEIGHBOURS, done.err))


def messages(k, count, q=256):
    rng = random.Random(k)
    return [[rng.randrange(q) for _ in range(k)] for _ in range(count)]


@pytest.mark.parametrize(
    "sent_as, read_as, size, layout, k, damage",
    [
        ("ccsds", "--code ccsds-dual", "", "", 223, "--errors 16"),
        ("ccsds-dual", "--code ccsds", "", "", 223, "--errors 3 --erasures 9"),
        ("ccsds-dual", CCSDS_BY_HAND, "", "", 223, ""),
        ("ccsds-dual", "--code ccsds", "--n 60 --k 44", "", 44, "--errors 4"),
        ("ccsds", "--code ccsds-dual", "--n 60 --puncture 58,59", "", 28, "--errors 4"),
        ("ccsds", "--code ccsds-dual", "", "--variable-length", 30, "--errors 4"),
        # No word of these frames decodes alone.
        ("ccsds-dual", "--code ccsds", "--n 80", "--interleave 4 --frames", 48, "--errors 20"),
    ],
)
def test_the_other_basis(rslist, sent_as, read_as, size, layout, k, damage):
    plain = as_text(messages(k, 4))
    words = rslist(f"encode --code {sent_as} {size} {layout} {damage} --seed 1", stdin=plain).out
    decoder = f"{layout or '--multiplicity 1'} {BEST}"
    done = rslist(f"decode {read_as} {size} {decoder}", stdin=words)
    assert done.status == 1 and named(done) == {"basis"} and "identify" not in done.err
    advised = re.search("give the code as (.*)", done.err)[1]
    again = rslist(f"decode {advised} {decoder}", stdin=words)
    assert again.status == 0 and sorted(again.out.split()) == sorted(plain.split())


@pytest.mark.parametrize("layout", ["", "--interleave 5 --frames --marker 1ACFFC1D"])
@pytest.mark.parametrize(
    "sent, read, advice",
    [
        ("ccsds --randomizer ccsds", "ccsds", "add --randomizer ccsds\n"),
        ("ccsds", "ccsds --randomizer ccsds", "leave out --randomizer\n"),
        ("ccsds-dual --randomizer ccsds", "ccsds", "add --randomizer ccsds; and in the dual basis"),
    ],
)
def test_the_randomiser(rslist, layout, sent, read, advice):
    flags = f"--n 40 --k 24 {layout} --format bin"
    capture = rslist(f"encode --code {sent} {flags} --random 10 --errors 2 --seed 1").raw
    assert advice in rslist(f"decode --code {read} {flags} {BEST}", stdin=capture).err


def test_words_are_found_behind_noise_and_an_idle_link(rslist):
    size = "--n 24 --k 8 --format bin"
    words = rslist(f"encode --code ccsds {size} --random 100 --seed 1").raw
    capture = random.Random(0).randbytes(24 * 200) + bytes(24 * 400) + words
    done = rslist(f"decode --code ccsds-dual {size} --radius 8 {BEST}", stdin=capture)
    assert named(done) == {"basis"}


@pytest.mark.parametrize(
    "sent, read, advice", [("--frames", "", "add --frames"), ("", "--frames", "leave out --frames")]
)
def test_frames_or_words_in_a_row(rslist, sent, read, advice):
    flags = f"{QR} --interleave 3 --format bin"
    words = rslist(f"encode {flags} {sent} --random 6 --errors 2 --seed 1").raw
    assert advice in rslist(f"decode {flags} {read} {BEST}", stdin=words).err


def unpacked(words, bits, order=1, levels=(0, 1)):
    digits = (digit for word in words for s in word for digit in f"{s:0{bits}b}"[::order])
    return [levels[int(digit)] for digit in digits]


@pytest.mark.parametrize(
    "code, bits, order, levels",
    [
        (QR, 8, 1, (0, 1)),
        (QR, 8, 1, (0, 255)),
        (QR, 8, -1, (0, 255)),
        (f"{QR} --interleave 2 --frames", 8, 1, b"01"),
        # Any 63 bits are within the radius of all zeros or all ones, so no word fails.
        ("--code jt65 --radius 33", 6, 1, (0, 1)),
        ("--code aztec-10 --n 21 --k 11", 10, 1, (0, 1)),
    ],
)
def test_unpacked_bits(rslist, tmp_path, code, bits, order, levels):
    send = f"encode {code} --random {1 + ('--frames' in code)} --errors 2 --seed 1"
    words = [map(int, line.split()) for line in rslist(send).out.splitlines()]
    (tmp_path / "BITS").write_bytes(bytes(unpacked(words, bits, order, levels)))
    done = rslist(f"decode {code} --format bin {BEST}", tmp_path / "BITS")
    assert named(done) == {"unpacked"} and ("highest" in done.err) == (order == 1)
    if order == 1 and not levels[0]:
        flags = re.search("Read them with (.*)", done.err)[1]
        again = rslist(f"decode {code} {flags} {BEST}", tmp_path / "BITS")
        assert again.out == rslist(f"decode {code} {BEST}", stdin=rslist(send).out).out != ""
        return
    packer = re.search("pack them with: (.*)", done.err)[1]
    subprocess.run(packer, shell=True, cwd=tmp_path, check=True)
    assert (tmp_path / "PACKED").read_bytes() == rslist(f"{send} --output-format bin").raw


def test_unpacked_bits_in_text(rslist, tmp_path):
    words = [row["received"] for row in rslist(f"encode {QR} --random 1 --seed 1 --json").rows]
    done = rslist(f"decode {QR} --wrap {BEST}", stdin=as_text([unpacked(words, 8)]))
    assert "Read them with --soft-input bits\n" in done.err
    text = as_text([unpacked(words, 8, order=-1)])
    done = rslist(f"decode {QR} --wrap {BEST}", stdin=text)
    (tmp_path / "BITS").write_text(rslist(f"read {QR} --wrap", stdin=text).out)
    packer = re.search("rslist read .* pack them with: (.*)", done.err)[1]
    subprocess.run(packer, shell=True, cwd=tmp_path, check=True)
    assert [*(tmp_path / "PACKED").read_bytes()] == words[0]


@pytest.mark.parametrize(
    "code, k, filler, count",
    [
        ("--code dvb", 188, [0] * 16, 1),
        ("--code dvb", 188, [*range(16)], 2),
        ("--code dvb --variable-length", 50, [255] * 16, 3),
        ("--code dvb --interleave 2", 188, [255] * 16, 4),
        # The list decoder takes these words for the zero codeword.
        (QR, 9, [0] * 17, 3),
        ("--code hqc --n 46", 16, [*range(30)], 3),
    ],
)
def test_filler_for_parity(rslist, code, k, filler, count):
    sent = messages(k, count)
    words = as_text(filler + m if "hqc" in code else m + filler for m in sent)
    done = rslist(f"decode {code} --engine model", stdin=words)
    assert named(done) == {"filler"}
    advised = re.search("as received with (.*)", done.err)[1]
    assert rslist(f"decode {code} {advised}", stdin=words).out == as_text(sent)


def test_filler_that_has_crossed_a_channel(rslist):
    words = [[*m, *range(17)] for m in messages(9, 12)]
    for place, word in enumerate(words):
        word[place + 9] ^= 0x80
    assert named(rslist(f"decode {QR} {BEST}", stdin=as_text(words))) == {"filler"}


@pytest.mark.parametrize(
    "code, n, q",
    [
        ("--code ccsds --n 40 --radius 16", 40, 256),
        (f"{QR} --interleave 2", 26, 256),
        (f"{QR} --radius 8", 26, 2),
        # In these codes most of the noise decodes, however it is read.
        ("--field 8 --n 7 --k 5 --interleave 2 --radius 0", 7, 8),
        ("--field 8 --n 7 --k 5 --radius 0", 7, 2),
        ("--field 4 --n 3 --k 2 --radius 0", 3, 2),
    ],
)
def test_noise_fits_no_neighbour(rslist, code, n, q):
    rng = random.Random(n)
    for count in 2, 6, 24, 96:
        noise = bytes(rng.randrange(q) for _ in range(n * count))
        assert not named(rslist(f"decode {code} --format bin {BEST}", stdin=noise))


@pytest.mark.parametrize("errors", [0, 2, 9])
def test_one_word_sent_again_and_again_is_not_filler(rslist, errors):
    sent = as_text(messages(188, 1) * 8)
    words = rslist(
        f"encode --code datamatrix --n 204 --k 188 --errors {errors} --seed 1", stdin=sent
    )
    done = rslist(f"decode --code dvb {BEST}", stdin=words.out)
    assert not named(done) and "identify" in done.err


def test_the_tries_are_few_and_small_for_a_large_code(rslist, monkeypatch):
    checks, real = [], fit.decode_interleaved

    def counting(code, words):
        checks.append(code.n - code.k)
        return real(code, words)

    monkeypatch.setattr(fit, "decode_interleaved", counting)
    flags = "--field 256 --n 120 --k 20 --interleave 2 --radius 0 --format bin"
    words = rslist(f"encode {flags} --frames --random 2 --errors 30 --seed 1").raw
    assert named(rslist(f"decode {flags} {BEST}", stdin=words)) == {"--frames"}
    checks.clear()
    rslist(f"decode {flags} {BEST}", stdin=random.Random(0).randbytes(120 * 40))
    assert set(checks) == {64} and len(checks) <= 36
