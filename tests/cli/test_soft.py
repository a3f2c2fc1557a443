"""Soft decisions on the command line."""

import pytest

from rslist.cli.wordfiles.words import word_text
from rslist.model.algebra import poly
from rslist.sim import verilator
from soft_support import SOFT, SOFT_FLAGS, first_dealing
from support import check_generated, icarus, needs_compiler, needs_icarus, words_for

SEND = "encode --code jt65 --random 4 --seed 1 --channel fsk --snr 6.5"
DECODE = "decode --code jt65 --soft --engine model"


@pytest.mark.parametrize("form", ["text", "hex"])
def test_over_a_channel_and_back(rslist, form):
    sent, text = rslist(f"{SEND} --json").rows, rslist(f"{SEND} --format {form}").out
    run = rslist(f"{DECODE} --trials 8 --json --format {form}", stdin=text)
    for row, truth in zip(run.rows, sent, strict=True):
        (match,) = row["list"]
        assert (row["radius"], row["threshold"]) == (None, 40) and 0 <= row["trial"] < 8
        assert match["message"] == truth["message"] and 40 <= match["score"] <= 64
        errors = sum(r != c for r, c in zip(truth["received"], truth["codeword"]))
        assert match["distance"] == errors > 10
    assert [float(token.split(":")[1]) for token in text.split()[:63]] == sent[0]["reliabilities"]


def test_a_word_that_fails(rslist):
    noise = rslist("encode --code jt65 --random 1 --seed 1 --channel fsk --snr -20").out
    run = rslist(f"{DECODE} --json", stdin=noise)
    assert run.status == 1
    assert run.rows == [{"word": 0, "radius": None, "threshold": 40, "trial": None, "list": []}]
    assert "no codeword with a score of 40" in rslist(DECODE, stdin=noise).out
    run = rslist(f"{DECODE} --best", stdin=noise)
    assert run.out.split() == [token.split(":")[0] for token in noise.split()]
    assert "no codeword with a score of 40 or more" in run.err


@pytest.mark.parametrize("channel, offset", [("bpsk", 3.0103), ("fsk", -3.0103)])
def test_curve_gives_and_takes_eb_n0(rslist, channel, offset):
    """At rate 1/2 a bit carries half a bit of the message, and one of 16 tones carries two."""
    flags = f"curve --field 16 --n 14 --k 7 --chase 2 --channel {channel} --words 200"
    (report,) = rslist(f"{flags} --ebn0 0:6:1 --json").rows
    for curve in report["curves"]:
        assert [p["ebn0"] for p in curve["points"]] == pytest.approx(range(7))
        assert [p["snr"] + offset for p in curve["points"]] == pytest.approx(range(7), abs=1e-4)
        assert curve["ebn0_at_one_in_ten"] == pytest.approx(
            curve["snr_at_one_in_ten"] + offset, abs=1e-4
        )
    assert rslist(f"{flags} --snr 0").out.count(f"{offset:.2f}\n") == 4
    assert "--ebn0 2:1:1 does not rise" in rslist(f"{flags} --ebn0 2:1:1").err


def test_curve(rslist, tmp_path):
    flags = f"curve {SOFT_FLAGS} --channel bpsk --snr -3:-2:0.5 --words 25"
    run = rslist(f"{flags} --json --plot", tmp_path / "curve.svg")
    curves = run.rows[0]["curves"]
    assert [c["decoder"] for c in curves] == ["classical", "erasures", "hard", "soft", "soft"]
    for c in curves:
        assert [p["snr"] for p in c["points"]] == [-3, -2.5, -2]
        assert all(p["low"] <= p["failures"] / 25 <= p["high"] for p in c["points"])
        assert c["label"] in (tmp_path / "curve.svg").read_text()
    assert "-2.5 dB: 25 of 25 words done" in run.err
    assert rslist(f"{flags} --json --engine model").rows[0]["curves"] == curves
    assert "hard list, radius 5" in rslist(f"{flags} --radius 5").out


@pytest.mark.parametrize(
    "flags, message",
    [
        ("encode --random 1 --channel fsk", "needs --snr"),
        ("encode --random 1 --snr 3", "needs --channel"),
        ("encode --random 1 --channel fsk --snr nan", "out of range"),
        ("encode --random 1 --channel fsk --snr 3 --errors 1", "--errors does not go"),
        ("encode --random 1 --channel fsk --snr 3 --format bin", "no room for reliabilities"),
        ("curve --channel fsk --snr 5:6", "not FROM:TO:STEP"),
        ("curve --channel fsk --snr nan", "not FROM:TO:STEP"),
        ("curve --channel fsk --snr 6:5:1", "does not rise"),
        ("curve --channel fsk --snr 5:6:0", "does not rise"),
        ("curve --channel fsk --snr 5:6:1e-9", "more than 1,000 points"),
        ("curve --channel fsk --snr 5 --plot curve.txt", "cannot draw"),
        ("plan --soft --plot plan.png", "use rslist curve"),
        ("curve --channel fsk --snr 5 --scan columns", "diagonal scan"),
        ("plan --soft --board none", "board"),
        ("plan --trials 2", "add --soft"),
        ("plan --confirm 0.01", "add --soft"),
        ("plan --deep --confirm 1%", "not a number such as 0.01"),
        ("plan --deep --encoder", "--deep does not go with"),
        ("trace --soft --scan columns", "diagonal scan"),
        ("trace --soft", "no reliabilities"),
        ("decode --engine model --soft", "no reliabilities"),
        ("decode --engine model --soft --interleave 2", "does not go with"),
        ("decode --engine model --trials 2", "add --soft"),
        ("decode --engine model --profile 40,40", "longer than the word"),
        ("decode --engine model --profile 2,2", "can decode nothing"),
    ],
)
def test_refused(rslist, flags, message):
    run = rslist(f"{flags} --code jt65", stdin="0 " * 63)
    assert run.status == 2 and message in run.err


def test_plan(rslist):
    soft = rslist("plan --code jt65 --soft --trials 64 --json").rows[0]["soft"]
    assert (soft["profile"], soft["threshold"], soft["rows"]) == ([6, 11, 24], 40, 93)
    assert soft["sure_errors"] == 9  # which lose 3 in six positions and 2 in three
    assert soft["worst_latency"] > 64 * soft["cycles_per_trial"] > 0
    assert "At 27 lanes" in rslist("plan --code jt65 --soft").out
    assert "does not fit" in rslist("plan --code dvb --soft --board icebreaker").out
    run = rslist("plan --field 9 --n 8 --k 3 --profile 3,4")
    assert run.status == 0 and "no core for it: the hardware takes GF(2^m)" in run.out


def test_trace_follows_trial_0(rslist):
    code, word = SOFT.code, words_for(SOFT, 1)[0]
    (found,) = rslist(f"trace {SOFT_FLAGS} --json", stdin=word_text(word)).rows
    assert len(found["rows"]) == 2 * 6 + 3 * 3 + 4 and any(s["cycle"] for s in found["steps"])
    for alpha, y, m in zip(code.locators, code.points(word), first_dealing(SOFT.profile, word)):
        at_alpha = [poly.evaluate(code.field, part, [alpha])[0] for part in found["q"]]
        orders = (poly.derivative(code.field, at_alpha, order) for order in range(m))
        assert not any(poly.evaluate(code.field, each, [y])[0] for each in orders)


@needs_compiler
def test_bench_and_soak(rslist):
    (row,) = rslist(f"bench {SOFT_FLAGS} --no-route --json").rows[0]["configurations"]
    assert row["cycles_per_trial"] == pytest.approx(row["predicted_cycles_per_trial"], rel=0.05)
    assert row["cycles_per_trial"] < row["latency"] < row["worst_latency"]
    assert "noise that never decodes" in rslist(f"bench {SOFT_FLAGS} --no-route --words 1").out
    assert rslist(f"soak {SOFT_FLAGS} --words 24 --json").rows[0]["configurations"] == [
        {"configuration": "gf16-soft", "words": 24, "differing": 0}
    ]


@needs_icarus
@pytest.mark.parametrize(
    "flags",
    [
        "--field 8 --n 7 --k 2 --profile 2,4 --trials 20",
        pytest.param(
            "--field 7 --n 6 --k 2 --profile 2,3 --trials 2 --best", marks=pytest.mark.slow
        ),
    ],
)
def test_generate(rslist, flags, tmp_path):
    sheet = check_generated(rslist, flags, tmp_path)
    assert "| `s_axis_tuser` | input | 8 | its reliability" in sheet and "| 31..16 |" in sheet
    assert " ".join(flags.split()[6:10]) in sheet and "radius" not in sheet.lower()


def test_curve_names_the_hardware_flags_that_it_has_no_use_for(rslist):
    flags = f"curve {SOFT_FLAGS} --channel bpsk --snr 3 --words 1 --lanes 2 --cores 3"
    for engine in "", "--engine model":
        assert "ignoring --lanes, --cores" in rslist(f"{flags} {engine}").err


def test_deep_from_the_channel_to_the_report(rslist):
    text = rslist("encode --code jt65 --random 1 --seed 2 --channel fsk --snr 5.5 --second").out
    (row,) = rslist("decode --code jt65 --deep --engine model --json", stdin=text).rows
    plan = rslist("plan --code jt65 --deep --json").rows[0]["soft"]
    assert (plan["profile"], plan["trials"], plan["confirm"]) == ([16], 65_536, 0.01)
    assert plan["bar_without_seconds"] < plan["bar"] == row["bar"] <= row["list"][0]["evidence"]
    assert row["list"][0]["message"] == [7, 11, 10, 46, 21, 39, 32, 27, 4, 20, 55, 50]
    assert rslist("plan --code jt65 --deep --trials 1 --json").rows[0]["soft"]["trials"] == 1


def test_a_profile_points_to_the_decoder_that_reaches_further(rslist):
    assert "--chase 4" in rslist("plan --code dvb --soft").out
    assert "--chase takes far fewer cycles" in rslist("plan --code dvb --deep").out
    assert "--chase" not in rslist("plan --code jt65 --soft").out
    for code, flags, advice in (
        ("--field 256 --n 64 --k 48", "--soft", "try --chase 4"),
        ("--code jt65", "--profile 28 --trials 300", "--deep"),
        ("--field 8 --n 7 --k 3", "--deep", "a larger --confirm"),
    ):
        noise = rslist(f"encode {code} --random 1 --seed 1 --channel fsk --snr -9").out
        assert advice in rslist(f"decode {code} {flags} --engine model", stdin=noise).err


@needs_icarus
def test_generate_with_confirm(rslist, tmp_path):
    flags = "--field 8 --n 7 --k 2 --deep --confirm 0.2"
    assert rslist(f"generate {flags} --name core -o", tmp_path).status == 0
    assert "PASS" in icarus(tmp_path, "core_tb.v", "core.v").stdout
    assert "Warning" not in verilator.verilator(["--lint-only", "-Wall", "core.v"], tmp_path)
    sheet = (tmp_path / "core.md").read_text()
    assert "| `s_axis_tuser` | input | 16 |" in sheet and "| Bar | evidence of" in sheet
