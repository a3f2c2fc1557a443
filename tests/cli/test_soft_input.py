"""Soft input through the commands: in frames, in captures, and shortened."""

import re

import numpy as np
import pytest

from rslist.model import CCSDS_MARKER, Code, Field, Parameters, SoftWord, decode
from rslist.model.decoding.shortened import cut_down, filled_up
from support import as_text

QR = "--code qr --n 26 --k 9"
BEST = "--engine model --best --message-only"
MESSAGES = np.random.default_rng(1).integers(256, size=(4, 9))


def soft_bits(data, weak=()):
    """Positive for 1. In each byte of `weak`, one bit is wrong, and has the smallest size."""
    bits = np.unpackbits(np.frombuffer(data, np.uint8)).reshape(-1, 8) * 2.0 - 1
    bits *= np.random.default_rng(2).uniform(20, 99, bits.shape)
    for place in weak:
        bits[place, place % 8] /= -20
    return bits.ravel()


def sent(rslist, flags):
    return rslist(f"encode {flags} --output-format bin", stdin=as_text(MESSAGES.tolist())).raw


def test_a_hard_decoder_takes_first_choices_in_every_command(rslist):
    flags, bits = (
        "--soft-input bits --format i8",
        soft_bits(sent(rslist, QR)).astype("i1").tobytes(),
    )
    done = rslist(f"decode {QR} {flags} {BEST}", stdin=bits)
    assert (done.out, done.err) == (as_text(MESSAGES.tolist()), "")
    assert "--code qr" in rslist(f"identify --field 256 --n 26 --k 9 {flags}", stdin=bits).out
    hard = rslist(f"trace {QR} --radius 8 --format bin", stdin=sent(rslist, QR))
    assert rslist(f"trace {QR} --radius 8 {flags}", stdin=bits).out == hard.out != ""


@pytest.mark.parametrize("decoder", ["--chase 3", "--soft"])
@pytest.mark.parametrize("sign, noise", [(1, 0), (1, 4003), (-1, 13)])
def test_a_capture_of_soft_bits(rslist, decoder, sign, noise):
    link = f"{QR} --interleave 2 --frames --marker 1ACFFC1D --randomizer ccsds"
    # 11 errors in each word, where a classical decoder corrects 8, and one in a marker.
    weak = [*range(4, 26), 57, *range(90, 112)]
    before = np.random.default_rng(3).normal(size=noise)
    stream = sign * np.concatenate([before, soft_bits(sent(rslist, link), weak)])
    flags = f"decode {link} --soft-input bits --format f32 {BEST}"
    done = rslist(f"{flags} {decoder}", stdin=stream.astype("<f4").tobytes())
    frames = MESSAGES.reshape(2, 2, 9).swapaxes(1, 2).reshape(2, 18)
    assert (done.status, done.out) == (0, as_text(frames.tolist()))
    assert (f"skipped {noise} bits" in done.err) == (noise > 0)
    cut_off = rslist(f"{flags} {decoder}", stdin=stream[:-1].astype("<f4").tobytes())
    assert cut_off.out == as_text(frames[:1].tolist())


def test_inverted_unpacked_bits_of_any_length_after_markers(rslist):
    packets = [bytes([7] * 20), bytes(range(26)), bytes([255] * 18)]
    capture = b"".join(CCSDS_MARKER + packet for packet in packets)
    bits = 1 - np.unpackbits(np.frombuffer(capture, np.uint8))
    flags = f"read {QR} --variable-length --marker 1ACFFC1D --soft-input bits --json"
    done = rslist(flags, stdin=as_text([[0, 1, 1], bits.tolist()]))
    assert [bytes(row["received"]) for row in done.rows] == packets


@pytest.mark.parametrize("decoder", ["--chase 2", "--profile 2,5 --trials 3"])
def test_frames_of_shortened_words_are_decoded_alone_on_any_engine(rslist, decoder):
    code, frames = "--field 8 --n 7 --k 3 --variable-length", "--interleave 2 --frames"
    messages = "1 2 3 4\n5 6\n7 0 1 2 3 4\n"
    channel = "--channel bpsk --snr 4 --second --seed 1"
    words = rslist(f"encode {code} {frames} {channel}", stdin=messages).out
    apart = rslist(f"read {code} {frames}", stdin=words).out
    alone = rslist(f"decode {code} {decoder} --engine model --json", stdin=apart).rows
    for engine in "model", "amaranth":
        flags = f"decode {code} {frames} {decoder} --engine {engine}"
        rows = rslist(f"{flags} --json", stdin=words).rows
        assert [row | {"cycles": 0} for row in rows] == [row | {"cycles": 0} for row in alone]
    assert rslist(f"decode {code} {frames} {decoder} {BEST}", stdin=words).out == messages


@pytest.mark.parametrize("order", ["high-first", "low-first"])
@pytest.mark.parametrize("padding", ["front", "middle"])
@pytest.mark.parametrize("n, is_punctured", [(15, False), (12, False), (12, True)])
def test_a_shortened_codeword_filled_up_is_a_codeword(order, padding, n, is_punctured):
    code = Code.cyclic(Field(16), n, 6, order=order, padding=padding)
    code = code.punctured([1 if order == "low-first" else n - 2] * is_punctured)
    short = code.shortened(code.n - 2).encode([1, 2, 3, 4])
    word = filled_up(code, SoftWord(short, [9] * len(short)))
    assert code.encode(code.message(list(word))) == list(word)
    assert [word[j] for j in word.ranking()] == [0, 0, *short]


def test_only_codewords_that_are_zero_where_the_word_is_filled_are_kept():
    code, rng = Code.cyclic(Field(8), 7, 2), np.random.default_rng(1)
    params, counts = Parameters(code, profile=[7]), set()
    for _ in range(60):
        word = SoftWord(rng.integers(8, size=6), rng.random(6))
        whole = decode(params, filled_up(code, word))
        result = cut_down(code, word, whole, best=False)
        codewords = (code.shortened(6).encode([symbol]) for symbol in range(8))
        near = [c for c in codewords if 1 + np.equal(c, word).sum() >= params.threshold]
        assert sorted(match.codeword for match in result.matches) == sorted(near)
        assert (result.count, result.trial) == (len(near), 0 if near else None)
        counts.add((whole.count > 0, result.count > 0))
    assert len(counts) == 3


def test_a_shortened_word_that_fails_is_written_as_received(rslist):
    word = " ".join(f"{symbol}:1" for symbol in range(1, 21))
    done = rslist(f"decode {QR} --variable-length --soft {BEST}", stdin=word)
    assert (done.status, done.out) == (1, "1 2 3\n")


@pytest.mark.parametrize("form", ["", "--format hex", "--json"])
def test_second_choices_are_written_and_read_back(rslist, form):
    send = f"encode {QR} --random 2 --channel bpsk --snr 1 --erasures 2 --seed 1"
    rows = rslist(f"{send} --second --json").rows
    written = rslist(f"{send} --second {form}").out
    read = rslist(f"read {QR} --json {form}", stdin=written).rows
    for row, again, plain in zip(rows, read, rslist(f"{send} --json").rows, strict=True):
        assert row.items() >= again.items() and "seconds" in again
        assert row["received"] == plain["received"] and "seconds" not in plain
        flips = [a ^ b for a, b in zip(row["received"], row["seconds"]) if a is not None]
        assert [flip.bit_count() for flip in flips] == [1] * 24


def test_chase_says_when_it_has_no_second_choice(rslist):
    send = f"encode {QR} --random 2 --channel bpsk --snr -2 --seed 1"
    without, with_them = (
        rslist(f"decode {QR} --chase 2 {BEST}", stdin=rslist(send + flag).out).err
        for flag in ("", " --second")
    )
    assert "no word had a second choice" in without and "--chase 4" not in without
    assert "second choice" not in with_them and "--chase 4" in with_them


@pytest.mark.parametrize("link", ["", "--interleave 2 --frames --randomizer ccsds"])
@pytest.mark.parametrize(
    "kind, sign, step, advice",
    [
        ("llr", 1, 1, "means 1: use --soft-input bits\n"),
        ("bits", -1, 1, "means 0: use --soft-input llr\n"),
        ("bits", 1, -1, "decode when each symbol's lowest bit"),
        ("llr", 1, -1, "bits; and each symbol's lowest bit"),
    ],
)
def test_the_other_sign_and_order_are_named(rslist, link, kind, sign, step, advice):
    bits = sign * soft_bits(sent(rslist, f"{QR} {link}"), [3, 30]).reshape(-1, 8)[:, ::step]
    flags = f"decode {QR} {link} --chase 1 --soft-input {kind} --format f32 {BEST}"
    assert advice in rslist(flags, stdin=bits.astype("<f4").tobytes()).err


@pytest.mark.parametrize("sign", [1, -1])
def test_raw_soft_bits_that_are_read_as_symbols_are_named(rslist, sign):
    bits = sign * soft_bits(sent(rslist, QR))
    done = rslist(f"decode {QR} --format bin {BEST}", stdin=bits.astype("i1").tobytes())
    flags = re.search(r"as soft bits: use (.*) \(", done.err)[1]
    again = rslist(f"decode {QR} {flags} {BEST}", stdin=bits.astype("i1").tobytes())
    assert again.out == as_text(MESSAGES.tolist())
    done = rslist(f"decode {QR} --format bin {BEST}", stdin=bits[:208].astype("<f4").tobytes())
    assert "--format f32, with --soft-input" in done.err


@pytest.mark.parametrize(
    "form, convert, advice",
    [
        ("f32", lambda bits: bits.astype("c8"), "32 bits, and not doubles or complex"),
        ("i8", lambda bits: bits.astype("<i2"), "signed bytes"),
        ("i8", lambda bits: (bits + 128).astype("u1"), "are unsigned"),
    ],
)
def test_raw_numbers_of_another_type_are_suspected(rslist, form, convert, advice):
    data = convert(soft_bits(sent(rslist, QR))).tobytes()
    done = rslist(f"decode {QR} --chase 1 --soft-input bits --format {form} {BEST}", stdin=data)
    assert done.status == 1 and advice in done.err


def test_the_advice_to_identify_reads_the_same_file(rslist):
    bits = (
        soft_bits(sent(rslist, "--field 256 --n 26 --k 9 --first-root 77")).astype("<f4").tobytes()
    )
    done = rslist(f"decode {QR} --soft-input bits --format f32 {BEST}", stdin=bits)
    advised = re.search("rslist (identify .*) FILE", done.err)[1]
    assert "--first-root 77" in rslist(advised, stdin=bits).out


def test_trace_names_the_decoder_that_was_given(rslist):
    word = rslist(f"encode {QR} --random 1 --channel bpsk --snr 3 --second").out
    heading = rslist(f"trace {QR} --chase 3", stdin=word).out.splitlines()[0]
    assert "Chase 3" in heading and "trial 0:" in heading


@pytest.mark.parametrize(
    "flags, cause",
    [
        (f"encode {QR} --random 1 --second", "needs --channel"),
        (f"encode {QR} --soft-input llr", "encode reads messages"),
        (f"encode {QR} --random 1 --format f32", "encode reads messages"),
        (f"encode {QR} --random 2 --interleave 2 --channel bpsk --snr 3", "add --frames"),
        (f"decode {QR} --chase 2 --interleave 2", "add --frames"),
        (f"plan {QR} --chase 2 --interleave 2 --frames", "does not go with --chase"),
        ("decode --field 7 --k 2 --locators 1..6 --soft --variable-length", "cyclic"),
        ("decode --field 7 --n 6 --k 2 --soft-input llr", "use scores"),
        ("decode --code jt65 --soft-input llr --marker 1ACFFC1D", "packets of bytes"),
        ("decode --code kp4 --soft-input pairs --format i8", "use --format f32"),
    ],
)
def test_what_has_no_meaning_is_refused(rslist, flags, cause):
    done = rslist(flags)
    assert (done.status, done.out) == (2, "") and cause in done.err
